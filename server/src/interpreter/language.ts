import { summarise } from './commands/check-modules/summarise.ts';
import { evaluateCondition } from './commands/conditions/condition.ts';
import { BUILT_INS } from './commands/index.ts';
import { runDeferredCalls } from './commands/language/defer.ts';
import { runPostponedDirectories } from './commands/language/subdirectories.ts';
import { enterDirectory } from './commands/properties/directory.ts';
import { RunningCall } from './commands/running-call.ts';
import { runUnknownCommand } from './commands/unknown-command.ts';
import { runBody } from './control/execute.ts';
import { invoke } from './control/invoke.ts';
import { callUncalled } from './control/procedures.ts';
import type { Language } from './machine/language.ts';

export const CMAKE_LANGUAGE: Language = {
  builtIns: BUILT_INS,
  newCall: (m, step, name, args) => new RunningCall(m, step, name, args),
  invoke,
  runUnknownCommand,
  runBody,
  summarise,
  callUncalled,
  evaluateCondition,
  enterDirectory,
  finishDirectory(m) {
    const flow = runDeferredCalls(m);
    return flow === 'next' ? runPostponedDirectories(m) : flow;
  },
};
