/** The modules that project() includes by itself. */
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
  const system = call.attempt(() => call.known(call.peek('CMAKE_SYSTEM_NAME')));
  if (system) includeModule(call, `Platform/${system}-${suffix}.cmake`);
}
