import type { Text } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { CommandTable, Handler } from './call.ts';

type Entry = Handler<RunningCall> | Map<string, Handler<RunningCall>>;

/** The built-in commands, by their names in lower case. */
export class BuiltIns {
  private readonly entries = new Map<string, Entry>();

  constructor(table: CommandTable<RunningCall>) {
    for (const [name, entry] of Object.entries(table))
      this.entries.set(name, 'subcommands' in entry ? new Map(Object.entries(entry.subcommands)) : entry);
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  /** The handler of the called command, or of the subcommand that its first argument names. */
  handlerFor(call: RunningCall): Handler<RunningCall> {
    const entry = this.entries.get(call.name)!;
    if (!(entry instanceof Map)) return entry;
    if (!call.has(0)) call.fail(`${call.name}() needs a subcommand, but got no arguments.`);
    const name = call.word(0);
    return entry.get(name) ?? call.fail(`${call.name}() has no subcommand "${name}".`, 0);
  }

  /** Undefined if there is no such command, or it has subcommands and `first` names none. */
  find(name: string, first: Text | undefined): Handler<RunningCall> | undefined {
    const entry = this.entries.get(name);
    return entry instanceof Map ? entry.get(first as string) : entry;
  }

  /** The indices of the arguments that name variables which the command writes. */
  outputsOf(name: string, words: readonly Text[]): number[] {
    return outputIndices(this.find(name, words[0])?.outputs, words);
  }
}

/** Works out a handler's `outputs` for these arguments. */
export function outputIndices(outputs: Handler['outputs'] = [], words: readonly Text[]): number[] {
  return (typeof outputs === 'function' ? outputs(words) : outputs)
    .map((index) => (index < 0 ? words.length + index : index))
    .filter((index) => index >= 0 && index < words.length);
}
