import { beginsLine, blanksBefore, countLeading } from './source.ts';
import { MAX_REFERENCE_DEPTH } from './template.ts';
import type { Argument, Command, ListFile, Namespace, Reference, Span, Template } from './tree.ts';

/** What stands at a cursor. A cursor that touches something at either end is on it. */
export interface Located {
  readonly command: Command;
  readonly argument: Argument | undefined;
  /** The index of `argument` in `command.args`, or -1. */
  readonly argumentIndex: number;
  /** The references around the cursor, outermost first. */
  readonly references: readonly Reference[];
}

export function locate(file: ListFile, offset: number): Located | undefined {
  const command = commandAt(file, offset);
  if (!command) return undefined;
  const argumentIndex = argumentIndexAt(command, offset);
  const argument: Argument | undefined = command.args[argumentIndex];
  const references = argument ? referencesAt(argument.template, offset - command.start) : [];
  return { command, argument, argumentIndex, references };
}

/** The command at a cursor. One without its `)` reaches to the next command, since its author is still typing there. */
export function commandAt(file: ListFile, offset: number): Command | undefined {
  const command: Command | undefined = file.commands[countLeading(file.commands, ({ start }) => start <= offset) - 1];
  return command && (offset <= command.start + command.length || !isClosed(command)) ? command : undefined;
}

export function isClosed(command: Command): boolean {
  if (!command.broken) return true;
  const end = command.start + command.length;
  const last = command.args.at(-1);
  return command.source.text[end - 1] === ')' && (!last || last.offset + last.length < command.length);
}

export function commentAt(file: ListFile, offset: number): Span | undefined {
  const comment: Span | undefined = file.comments[countLeading(file.comments, ({ start }) => start < offset) - 1];
  if (!comment || offset > comment.end) return undefined;
  return offset === comment.end && BRACKET_COMMENT.test(textOf(file, comment)) ? undefined : comment;
}

export function commandSpan({ start, length }: Command): Span {
  return { start, end: start + length };
}

export function commandNameSpan({ start, name }: Command): Span {
  return { start, end: start + name.length };
}

/** The span of an argument, including its quotes or brackets. */
export function argumentSpan(command: Command, { offset, length }: Argument): Span {
  return { start: command.start + offset, end: command.start + offset + length };
}

/** The span of an argument, excluding its quotes or brackets. */
export function argumentTextSpan(command: Command, argument: Argument): Span {
  const { start, end } = argumentSpan(command, argument);
  if (argument.delimiter === 'unquoted') return { start, end };
  const written = command.source.text.slice(start, end);
  const opener = argument.delimiter === 'quoted' ? '"' : written.slice(0, written.indexOf('[', 1) + 1);
  const hasCloser =
    argument.delimiter === 'quoted' ? endsWithBare(written, '"') : written.endsWith(opener.replaceAll('[', ']'));
  const closed = written.length >= 2 * opener.length && hasCloser;
  return { start: start + opener.length, end: closed ? end - opener.length : end };
}

/** The span of a reference, from the `$` through the closing brace. */
export function referenceSpan(command: Command, { offset, length }: Reference): Span {
  return { start: command.start + offset, end: command.start + offset + length };
}

/** The span of a reference's name, between the braces. */
export function referenceNameSpan(command: Command, reference: Reference): Span {
  const { start, end } = referenceSpan(command, reference);
  const last = typeof reference.name === 'string' ? undefined : reference.name.at(-1);
  const braceIsInner = typeof last === 'object' && last.offset + last.length === reference.offset + reference.length;
  const closed = endsWithBare(command.source.text.slice(start, end), '}') && !braceIsInner;
  return { start: start + OPENER_LENGTHS[reference.namespace], end: closed ? end - 1 : end };
}

/** Every reference, and nested ones as deep as they are evaluated, in the order of their `$`. */
export function referencesIn(template: Template): Reference[] {
  const found: Reference[] = [];
  const visit = (parts: Template, depth: number): void => {
    if (typeof parts === 'string' || depth > MAX_REFERENCE_DEPTH) return;
    for (const part of parts) {
      if (typeof part === 'string') continue;
      found.push(part);
      visit(part.name, depth + 1);
    }
  };
  visit(template, 0);
  return found;
}

/** The comments on lines of their own directly above a command, in order. A blank line ends the run. */
export function commentsAbove(file: ListFile, command: Command): Span[] {
  const { text } = file.source;
  const last = countLeading(file.comments, ({ start }) => start < command.start);
  let first = last;
  for (let below = command.start; first > 0; below = file.comments[--first].start) {
    const { start, end } = file.comments[first - 1];
    if (!beginsLine(text, start) || !/^[ \t]*\r?\n$/.test(text.slice(end, blanksBefore(text, below)))) break;
  }
  return file.comments.slice(first, last);
}

/** A comment without its `#` and the space after it, or without its brackets. */
export function commentText(file: ListFile, comment: Span): string {
  const written = textOf(file, comment);
  const bracket = BRACKET_COMMENT.exec(written);
  return bracket ? bracket[2].replaceAll('\r\n', '\n') : written.replace(/^#+ ?/, '');
}

const BRACKET_COMMENT = /^#\[(=*)\[([^]*)\]\1\]$/;
const OPENER_LENGTHS: Record<Namespace, number> = { variable: 2, environment: 5, cache: 7 };

function textOf(file: ListFile, { start, end }: Span): string {
  return file.source.text.slice(start, end);
}

/** Whether the last character is this one, and not escaped. */
function endsWithBare(text: string, character: string): boolean {
  let backslashes = 0;
  while (text[text.length - 2 - backslashes] === '\\') backslashes++;
  return text.endsWith(character) && backslashes % 2 === 0;
}

function argumentIndexAt({ args, start }: Command, offset: number): number {
  const at = offset - start;
  const index = countLeading(args, (argument) => argument.offset <= at) - 1;
  if (index < 0 || at > args[index].offset + args[index].length) return -1;
  // At the end of `B` in `(A OR B)`, the cursor is on the word.
  const before: Argument | undefined = args[index - 1];
  return args[index].text === ')' && before && before.offset + before.length === at ? index - 1 : index;
}

function referencesAt(template: Template, at: number): Reference[] {
  const chain: Reference[] = [];
  for (let parts = template; typeof parts !== 'string';) {
    const inner = parts.findLast((part): part is Reference => typeof part !== 'string' && part.offset <= at);
    if (!inner || at > inner.offset + inner.length) break;
    chain.push(inner);
    parts = inner.name;
  }
  return chain;
}
