import type { Statement } from '../../syntax/tree.ts';
import type { Condition } from '../../values/condition.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { Procedure } from '../state/command-table.ts';
import type { ArgumentList } from './arguments/argument-list.ts';
import type { Flow } from './branching.ts';
import type { BuiltIns } from './built-ins.ts';
import type { Directory } from './call.ts';
import type { Machine, RunStep } from './machine.ts';

/** The commands and blocks of CMake. The machine is handed them, so that the folders below them need not import them. */
export interface Language {
  readonly builtIns: BuiltIns;
  /** Makes the object through which one attempt at a built-in command reads and writes. */
  newCall(m: Machine, step: RunStep, name: string, args: ArgumentList): RunningCall;
  /** Runs the command that `name` stands for now. */
  invoke(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow;
  /** Allows for all that a command may have done whose definition we have not seen. */
  runUnknownCommand(call: RunningCall): void;
  /** Runs the statements of a file, a branch, a loop or a call. */
  runBody(m: Machine, body: readonly Statement[]): Flow;
  /** Runs the summary of one of CMake's checks, which may `follow` the module after all. Undefined if there is none. */
  summarise(m: Machine, step: RunStep, procedure: Procedure, args: ArgumentList, follow: FollowCall): Flow | undefined;
  /** Runs a function or macro that nothing calls. */
  callUncalled(m: Machine, procedure: Procedure): void;
  /** Evaluates the arguments of an if(), elseif() or while(). */
  evaluateCondition(call: RunningCall): Condition;
  /** Runs in the parent directory, before the first command of a new one. */
  enterDirectory(call: RunningCall, directory: Directory): void;
  /** Runs what the current directory has put off until its end. */
  finishDirectory(m: Machine): Flow;
}

/** Runs the body of a function or macro. */
export type FollowCall = (m: Machine, step: RunStep, procedure: Procedure, args: ArgumentList) => Flow;
