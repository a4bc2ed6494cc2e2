import type { Text } from '../../values/value.ts';
import type { CommandTable, Handler, Subcommands } from '../machine/call.ts';
import { BUILD_COMMANDS } from './build.ts';
import { DATA_COMMANDS } from './data.ts';
import { coreCommands } from './language/core.ts';
import type { RunningCall } from './running-call.ts';

export function isBuiltIn(name: string): boolean {
  return builtIns().has(name);
}

/** The handler of a built-in command, or of the subcommand that its first argument names. */
export function handlerFor(call: RunningCall): Handler<RunningCall> {
  const entry = builtIns().get(call.name)!;
  if (!(entry instanceof Map)) return entry;
  if (!call.has(0)) call.fail(`${call.name}() needs a subcommand, and gets no arguments.`);
  const name = call.word(0);
  return entry.get(name) ?? call.fail(`${call.name}() has no subcommand "${name}".`, 0);
}

/** Undefined if there is no such command, or it has subcommands and `first` names none. */
export function builtInHandler(name: string, first: Text | undefined): Handler<RunningCall> | undefined {
  const entry = builtIns().get(name);
  return entry instanceof Map ? entry.get(first as string) : entry;
}

/** The indices of the arguments that name variables which the command writes. */
export function outputsOf(command: string | Handler<RunningCall>, words: readonly Text[]): number[] {
  const outputs = (typeof command === 'string' ? builtInHandler(command, words[0]) : command)?.outputs ?? [];
  return (typeof outputs === 'function' ? outputs(words) : outputs)
    .map((index) => (index < 0 ? words.length + index : index))
    .filter((index) => index >= 0 && index < words.length);
}

type Entry = Handler<RunningCall> | Map<string, Handler<RunningCall>>;

let entries: ReadonlyMap<string, Entry> | undefined;

/** Built on first use, since the core's commands and the dispatcher import each other. */
function builtIns(): ReadonlyMap<string, Entry> {
  if (entries) return entries;
  const table: CommandTable<RunningCall> = { ...DATA_COMMANDS, ...BUILD_COMMANDS, ...coreCommands() };
  return (entries = new Map(Object.entries(table).map(([name, entry]) => [name, toEntry(entry)])));
}

/** Handlers all get the same shape, which keeps the dispatcher's property reads fast. */
function toEntry(entry: Handler<RunningCall> | Subcommands<RunningCall>): Entry {
  const uniform = ({ run, arity, outputs, shape, approximate, since }: Handler<RunningCall>): Handler<RunningCall> => {
    return { run, arity, outputs, shape, approximate, since };
  };
  if (!('subcommands' in entry)) return uniform(entry);
  return new Map(Object.entries(entry.subcommands).map(([name, handler]) => [name, uniform(handler)]));
}
