import { doubtArguments } from '../unseen/unseen.ts';
import type { RunningCall } from './running-call.ts';
import { forgetNamedTargets } from './targets/lookup.ts';

/** A command that is not defined is an error, unless unseen code may have defined it. Either way it may do anything. */
export function runUnknownCommand(call: RunningCall): void {
  const { name } = call;
  if (!call.afterUnseenCode) call.report('unknown-command', `There is no command "${name}" at this point.`);
  call.report('unseen-code', `The code behind ${name}() cannot be seen.`);
  doubtArguments(call.m, call.step, call.texts, `${name}()`);
  forgetNamedTargets(call);
}
