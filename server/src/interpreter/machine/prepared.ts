import type { Argument, Command } from '../../syntax/tree.ts';
import type { Text } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { Meaning } from '../state/command-table.ts';
import type { Slot } from '../state/slots.ts';
import { ArgumentList, staysWhole } from './arguments/argument-list.ts';
import type { Handler } from './call.ts';

/** What is the same at each execution of a command. A run keeps it for the commands in loops and calls. */
export class Prepared {
  /** The text of each argument that needs no evaluation, which all executions share if that is all of them. */
  readonly literals: readonly Text[];
  /** The indices of the arguments that have to be evaluated. */
  readonly open: readonly number[];
  /** What the command receives, if that is just the literals. */
  readonly args: ArgumentList | undefined;
  /** The first argument that is evaluated only when a deferred call runs. */
  readonly deferred: number | undefined;
  /** Set once a built-in command's handler is found to depend on no evaluated argument. */
  handler: Handler<RunningCall> | undefined = undefined;
  /** How often it has run since the loop or call with the serial `countedIn` began to limit its logging. */
  executions = 0;
  countedIn = 0;
  /** The serial of the loop or call in which it has run so often that it is no longer recorded. */
  unrecordedIn = -1;

  constructor(
    readonly command: Command,
    readonly meaning: Slot<Meaning>,
  ) {
    const { args } = command;
    const literals = new Array<Text>(args.length);
    const open: number[] = [];
    for (let index = 0; index < args.length; index++) {
      literals[index] = args[index].text;
      if (!isLiteral(args[index])) open.push(index);
    }
    this.literals = literals;
    this.open = open;
    this.args = open.length === 0 ? new ArgumentList(literals) : undefined;
    this.deferred = command.name === 'cmake_language' ? deferredFrom(command) : undefined;
  }
}

/** Whether it is always one argument, with the text that is written. */
export function isLiteral(argument: Argument): boolean {
  return argument.template === argument.text && argument.error === undefined && staysWhole(argument, argument.text);
}

/** The first written argument of a cmake_language(DEFER) that is evaluated only when the deferred call runs. */
export function deferredFrom({ args }: Command): number | undefined {
  const keyword = args[0]?.template === 'DEFER' ? args.findIndex(({ template }) => template === 'CALL') : -1;
  return keyword < 0 ? undefined : Math.min(keyword + 2, args.length);
}
