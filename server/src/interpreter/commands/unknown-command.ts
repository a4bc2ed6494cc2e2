import { isUnfamiliar } from '../../analysis/configuration.ts';
import { doubtArguments } from '../unseen/unseen.ts';
import type { RunningCall } from './running-call.ts';
import { forgetNamedTargets } from './targets/lookup.ts';

/** A command that is not defined is an error, unless unseen code or a newer CMake may have it. It may do anything. */
export function runUnknownCommand(call: RunningCall): void {
  const { name } = call;
  const mayExist = call.afterUnseenCode || isUnfamiliar(call.configuration);
  if (!mayExist) call.report('unknown-command', `There is no command "${name}" at this point.`);
  call.report('unseen-code', `The code behind ${name}() cannot be seen.`);
  doubtArguments(call.m, call.step, call.texts, `${name}()`);
  forgetNamedTargets(call);
}
