import type { Inactivity } from '../../analysis/events.ts';
import type { Procedure } from '../state/command-table.ts';
import type { Directory } from './call.ts';
import type { RunFrame } from './frames.ts';
import type { Log } from './log.ts';
import type { Substitution } from './arguments/substitution.ts';

/** Where a run is. A context never changes: `Machine.within` enters a new one, and leaves it again. */
export interface Context {
  readonly frame: RunFrame;
  readonly directory: Directory;
  /** The arguments of the macro whose body is running. */
  readonly substitution: Substitution | undefined;
  /** The number of loops around this point, within the function or directory. */
  readonly loops: number;
  /** The number of blocks, calls and files around this point. */
  readonly nesting: number;
  /** The store's mark at the start of the innermost loop, block, call or file. */
  readonly regionMark: number;
  /** Set while code runs that this configuration does not reach. */
  readonly inactive: Inactivity | undefined;
  /** Whether the code runs only to see what it would do. A trial records nothing. */
  readonly isTrial: boolean;
  /** Whether each statement is recorded for reuse, and not only the whole file. */
  readonly reusesStatements: boolean;
  /** The procedures that are being called on unknown arguments in place of a recursion, outermost first. */
  readonly standingIn: readonly Procedure[];
  /** The variables whose variable_watch() callbacks are running. */
  readonly watching: readonly string[];
  /** Where events are recorded. */
  readonly log: Log;
}

export function topContext(frame: RunFrame, directory: Directory, log: Log): Context {
  return {
    frame,
    directory,
    substitution: undefined,
    loops: 0,
    nesting: 0,
    regionMark: 0,
    inactive: undefined,
    isTrial: false,
    reusesStatements: false,
    standingIn: [],
    watching: [],
    log,
  };
}
