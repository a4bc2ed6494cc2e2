import { isUnfamiliar } from '../../analysis/configuration.ts';
import { freshAtom } from '../../values/condition.ts';
import { callOnUnknowns } from '../control/procedures.ts';
import { isProcedure } from '../state/command-table.ts';
import { doubtArguments, doubtOutputs } from '../unseen/unseen.ts';
import { SUMMARIES } from './check-modules/summaries.ts';
import type { RunningCall } from './running-call.ts';
import { forgetNamedTargets } from './targets/lookup.ts';

/**
 * A command that is not defined is an error, unless unseen code or a newer CMake may have it. Either way it may write
 * what it is given. A misspelt command does no more than that, so that one slip does not make the rest unknown.
 */
export function runUnknownCommand(call: RunningCall): void {
  const { m, step, name, texts } = call;
  const origin = `${name}()`;
  if (call.afterUnseenCode) {
    // One of CMake's checks, whose module the unseen code has included, only writes its result.
    call.unseen(origin, [], SUMMARIES.has(name) ? 'data' : 'command');
  } else {
    if (!isUnfamiliar(call.configuration))
      call.report('unknown-command', `There is no command "${name}" at this point.`);
    call.report('unseen-code', `The code behind ${origin} cannot be seen.`);
  }
  doubtArguments(m, step, texts, origin);
  for (const text of texts) if (typeof text === 'string') mayCallBack(call, text, origin);
  forgetNamedTargets(call);
}

/** A function or macro of the project that the command is given by name may be called any number of times. */
function mayCallBack(call: RunningCall, name: string, origin: string): void {
  const { m } = call;
  const callback = m.store.read(m.state.commands.get(name.toLowerCase()));
  if (!isProcedure(callback) || !callback.own || m.context.standingIn.includes(callback)) return;
  doubtOutputs(m, call.step, { body: callback.block.body, isLocal: callback.kind === 'function' }, [], origin);
  const standingIn = [...m.context.standingIn, callback];
  call.branch(freshAtom(`${origin} calls ${name}()`), () =>
    m.within({ standingIn }, () => void callOnUnknowns(m, call.step, callback, origin)),
  );
}
