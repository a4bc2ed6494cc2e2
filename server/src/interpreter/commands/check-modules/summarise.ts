/**
 * Stands in for CMake's check modules where a check has no cached result. Projects make hundreds of checks, and
 * following one only leads through the module's inner workings to a try_compile() whose result is unknown. A check
 * whose result is cached still runs the real module, which is then exact.
 */
import { isDefined } from '../../../values/value.ts';
import type { ArgumentList } from '../../machine/arguments/argument-list.ts';
import type { Flow } from '../../machine/branching.ts';
import { dispatch } from '../../machine/dispatch.ts';
import type { FollowCall } from '../../machine/language.ts';
import type { Machine, RunStep } from '../../machine/machine.ts';
import { StableKeys } from '../../machine/stable-keys.ts';
import type { Procedure } from '../../state/command-table.ts';
import type { RunningCall } from '../running-call.ts';
import { footprintOf, leaveScratchVariables } from './footprint.ts';
import { SUMMARIES } from './summaries.ts';

/** Undefined if the procedure is not one of the installed CMake's checks, or if the project has replaced a part of it. */
export function summarise(
  m: Machine,
  step: RunStep,
  procedure: Procedure,
  args: ArgumentList,
  follow: FollowCall,
): Flow | undefined {
  const name = procedure.name.toLowerCase();
  const summary = procedure.own ? undefined : SUMMARIES.get(name);
  const footprint = summary && footprintOf(m, procedure);
  if (!summary || !footprint) return undefined;

  const followModule = (call: RunningCall): void => void (call.flow = follow(m, call.step, procedure, call.args));
  const run = (call: RunningCall): void => {
    const check = summary(call, procedure.block.command.source.text);
    if (!check) return followModule(call);
    const { guard, perform } = check;
    StableKeys.current?.noteResult(call.texts[check.result]);
    const useCached = (): void => {
      call.keepCached(check.result);
      followModule(call);
    };
    call.branch(guard !== undefined && isDefined(call.peek(guard)), useCached, () => {
      for (const input of INPUTS) if (call.peek(input) !== null) call.get(input);
      leaveScratchVariables(call, footprint);
      perform();
    });
  };
  return dispatch(m, step, name, args, { run, approximate: followModule });
}

/** The variables through which a project steers a check. They are read so that references and rules see the use. */
const INPUTS = [
  'CMAKE_EXTRA_INCLUDE_FILES',
  ...['DEFINITIONS', 'FLAGS', 'INCLUDES', 'LIBRARIES', 'LINK_DIRECTORIES', 'LINK_OPTIONS', 'QUIET'].map(
    (kind) => `CMAKE_REQUIRED_${kind}`,
  ),
];
