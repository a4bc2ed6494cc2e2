/** What the text says about a name, whether or not that code ran. */
import { addTo, memoized } from '../../queries/building.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Argument, Command, ListFile } from '../../syntax/tree.ts';

/** Whether the name is a word in these arguments. */
export function mentions(args: readonly Argument[], name: string): boolean {
  return args.some(({ text }) => text.includes(name) && wordsIn(text).includes(name));
}

/** The commands of the file that mention the name, in order. */
export function commandsMentioning(name: string, file: ListFile): readonly Command[] {
  return commandsByWord(file).get(name) ?? [];
}

export function isMentionedBetween(name: string, first: Command, last: Command, file: ListFile): boolean {
  const commands = commandsMentioning(name, file);
  return (commands[countLeading(commands, ({ start }) => start <= first.start)]?.start ?? Infinity) < last.start;
}

export function wordsOf({ args }: Command): string[] {
  return args.flatMap(({ text }) => wordsIn(text));
}

const commandsByWord = memoized((file: ListFile) => {
  const commands = new Map<string, Command[]>();
  for (const command of file.commands) {
    for (const word of new Set(wordsOf(command))) addTo(commands, word, command);
  }
  return commands;
});

/** `-DNAME` mentions NAME. */
function wordsIn(text: string): string[] {
  return text.replace(/(?<!\w)-D/g, ' ').match(/\w+/g) ?? [];
}
