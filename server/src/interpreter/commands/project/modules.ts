/** The modules that project() includes by itself. */
import { areEqual } from '../../../text/questions.ts';
import { alternatives } from '../../../values/narrow.ts';
import { asText } from '../../../values/value.ts';
import type { RunningCall } from '../running-call.ts';

/** Runs a module of CMake, or one of that name on CMAKE_MODULE_PATH. False if there is none. */
export function includeModule(call: RunningCall, name: string): boolean {
  const path = modulePath(call, name);
  if (path) call.include(path, 'shared');
  return path !== undefined;
}

export function modulePath(call: RunningCall, name: string): string | undefined {
  return call.configuration.installation && call.attempt(() => call.findModule(name));
}

/** Runs Platform/<system>-<suffix>.cmake, if there is one. */
export function includePlatformModule(call: RunningCall, suffix: string): void {
  const system = asText(call.peek('CMAKE_SYSTEM_NAME'));
  for (const name of alternatives(system) ?? [])
    call.branch(areEqual(system, name ?? ''), () => includeModule(call, `Platform/${name}-${suffix}.cmake`));
}
