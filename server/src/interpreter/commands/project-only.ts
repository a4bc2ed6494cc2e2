import type { Call, Handler } from '../machine/call.ts';

/** Wraps commands so that they fail under `cmake -P`, as they do in CMake. */
export function projectOnly<Given extends Call>(
  handlers: Readonly<Record<string, Handler<Given>>>,
): Record<string, Handler<Given>> {
  return Object.fromEntries(Object.entries(handlers).map(([name, handler]) => [name, guarded(handler)]));
}

function guarded<Given extends Call>(handler: Handler<Given>): Handler<Given> {
  const { run, outputs } = handler;
  const hasOutputs = outputs !== undefined && (typeof outputs === 'function' || outputs.length > 0);
  return {
    ...handler,
    run(call) {
      if (call.configuration.mode === 'script') call.fail(`${call.name}() cannot be used in a script.`);
      if (run) run(call);
      else if (hasOutputs) call.undecidable();
    },
  };
}
