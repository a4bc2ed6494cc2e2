import { argumentSpan, argumentTextSpan, commandAt, commandSpan, commentAt, isClosed } from '../../syntax/locate.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Command, ListFile, Span } from '../../syntax/tree.ts';
import { blockEndedBy, openersAt, opensBlock } from './open-blocks.ts';

/** The text that replaces a line's indentation. */
export interface Reindent extends Span {
  readonly text: string;
}

/** Indents the line that Enter has begun. `unit` is one level of indentation. */
export function indentNewLine(file: ListFile, offset: number, unit: string): Reindent | undefined {
  const blanks = indentationAround(file, offset);
  const command = commandAt(file, blanks.start);
  if (commentAt(file, blanks.start) || (command && isInArgument(command, blanks.start))) return undefined;
  if (command && (!isClosed(command) || blanks.start < commandSpan(command).end)) {
    const above = indentationAround(file, file.source.text.slice(0, blanks.start).trimEnd().length);
    const isFirst = above.start <= command.start;
    return reindent(file, blanks, isFirst ? indentationOf(file, command) + unit : textOf(file, above));
  }
  const before = countLeading(file.commands, ({ start }) => start < blanks.start);
  const [previous, next]: (Command | undefined)[] = [file.commands[before - 1], file.commands[before]];
  if (next?.start === blanks.end && blockEndedBy(next.name)) return alignWithOpener(file, next.start, next.name);
  if (!previous) return undefined;
  const beginsBody = opensBlock(previous.name) || previous.name.startsWith('else');
  return reindent(file, blanks, indentationOf(file, previous) + (beginsBody ? unit : ''));
}

/** Aligns the line on which `(` has been typed, if that makes it an else() or the end of a block. */
export function indentOpenedCommand(file: ListFile, offset: number): Reindent | undefined {
  const command = commandAt(file, offset);
  const isAtName = command && /^\w+\s*\($/.test(file.source.text.slice(command.start, offset));
  return isAtName ? alignWithOpener(file, command.start, command.name) : undefined;
}

/** Gives a command such as `endif`, which starts at the offset, the indentation of its block's first line. */
export function alignWithOpener(file: ListFile, offset: number, name: string): Reindent | undefined {
  const kind = blockEndedBy(name);
  const opener = kind && openersAt(file, offset).findLast((command) => command.name === kind);
  if (!opener) return undefined;
  const { start, end } = indentationAround(file, offset);
  return offset <= end ? reindent(file, { start, end: offset }, indentationOf(file, opener)) : undefined;
}

/** Within quotes or brackets, the blanks are part of the value. */
function isInArgument(command: Command, offset: number): boolean {
  return command.args.some((argument) => {
    const { start, end } = argumentSpan(command, argument);
    const isUnfinished = argument.delimiter !== 'unquoted' && argumentTextSpan(command, argument).end === end;
    return start < offset && (offset <= end || isUnfinished);
  });
}

function reindent(file: ListFile, blanks: Span, text: string): Reindent | undefined {
  return text === textOf(file, blanks) ? undefined : { ...blanks, text };
}

function indentationOf(file: ListFile, { start }: Command): string {
  return textOf(file, indentationAround(file, start));
}

/** The blanks with which the line of the offset begins. */
function indentationAround({ source }: ListFile, offset: number): Span {
  const start = source.offsetAt({ line: source.positionAt(offset).line, character: 0 });
  let end = start;
  while (source.text[end] === ' ' || source.text[end] === '\t') end++;
  return { start, end };
}

function textOf({ source }: ListFile, { start, end }: Span): string {
  return source.text.slice(start, end);
}
