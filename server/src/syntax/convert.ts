import type { Parser as TreeSitter, TreeCursor } from 'web-tree-sitter';
import {
  readBracket,
  readQuoted,
  readUnclosedBracket,
  readUnclosedQuoted,
  readUnquoted,
  type ArgumentReader,
} from './arguments.ts';
import { beginsLine } from './source.ts';
import type { Argument, Command, Source, Span, SyntaxProblem } from './tree.ts';

/** The flat content of a stretch of text, each list in order. */
export interface Content {
  readonly commands: Command[];
  readonly comments: Span[];
  readonly errors: SyntaxProblem[];
  /** The commands and comments whose closer was looked for in vain. */
  readonly unclosed: Span[];
}

export const MISSING_PARENTHESIS = 'This command has no closing ")".';

/** Runs tree-sitter and turns its nodes into plain objects. */
export class Converter {
  private readonly invocations = new RecentTexts<Invocation>();
  private readonly args = new RecentTexts<Argument>();
  private readonly names = new RecentTexts<string>();

  constructor(private readonly treeSitter: TreeSitter) {}

  /** Reads `range` as if the file held nothing else. No tree outlives the call. */
  convert(source: Source, range: Span): Content {
    const content: Content = { commands: [], comments: [], errors: [], unclosed: [] };
    // Generated lexers take NUL for the end of the text.
    const text = source.text.slice(range.start, range.end).replaceAll('\0', '?');
    const tree = this.treeSitter.parse(text)!;
    const cursor = tree.walk();
    try {
      for (let more = cursor.gotoFirstChild(); more; more = cursor.gotoNextSibling()) {
        const type = cursor.nodeType;
        const span = { start: range.start + cursor.startIndex, end: range.start + cursor.endIndex };
        if (type.startsWith('unclosed_')) content.unclosed.push(span);
        if (type.endsWith('command')) this.addCommand(cursor, type, source, span, content);
        else addOther(type, source.text, span, content);
      }
    } finally {
      cursor.delete();
      tree.delete();
    }
    return content;
  }

  private addCommand(cursor: TreeCursor, type: string, source: Source, { start, end }: Span, content: Content): void {
    const written = source.text.slice(start, end);
    const closed = type === 'command';
    // How an unclosed command is read depends on the text after it.
    let invocation = closed ? this.invocations.get(written) : undefined;
    if (!invocation) {
      const text = detach(written);
      invocation = this.readInvocation(cursor, type, text);
      if (closed) this.invocations.set(text, invocation);
    }
    const { name, length, args, broken, comments, errors } = invocation;
    content.commands.push({ kind: 'command', source, name, start, length, args, broken });
    if (!beginsLine(source.text, start)) {
      content.errors.push({
        start,
        end: start + name.length,
        message: 'A command must be the first thing on its line.',
      });
    }
    for (const comment of comments) content.comments.push(shift(comment, start));
    for (const error of errors) content.errors.push(shift(error, start));
  }

  private readInvocation(cursor: TreeCursor, commandType: string, text: string): Invocation {
    const closed = commandType === 'command';
    const base = cursor.startIndex;
    const args: Argument[] = [];
    const rest: Pick<Content, 'comments' | 'errors'> = { comments: [], errors: [] };
    cursor.gotoFirstChild();
    const name = this.readName(text.slice(0, cursor.endIndex - base));
    cursor.gotoNextSibling();
    let previousType = '(';
    let previousEnd = text.indexOf('(') + 1;
    let length = previousEnd;
    while (cursor.gotoNextSibling()) {
      const start = cursor.startIndex - base;
      if (closed && start === text.length - 1) break;
      const type = cursor.nodeType;
      const end = cursor.endIndex - base;
      const read = ARGUMENT_READERS.get(type);
      if (read) args.push(this.readArgument(read, text.slice(start, end), start));
      if (!read || UNCLOSED.has(type)) addOther(type, text, { start, end }, rest);
      if (read && start === previousEnd && needsSpace(previousType, type)) {
        rest.errors.push({ start, end, message: 'A space is needed between a bracket and the argument next to it.' });
      }
      previousType = type;
      previousEnd = end;
      if (read) length = end;
    }
    cursor.gotoParent();
    if (!closed && rest.errors.length === 0) {
      rest.errors.push({ start: 0, end: text.indexOf('(') + 1, message: MISSING_PARENTHESIS });
    }
    return {
      name,
      length: closed ? text.length : length,
      args: args.length > 0 ? args.slice() : NONE,
      broken: rest.errors.length > 0 || args.some((argument) => argument.error !== undefined),
      comments: rest.comments.length > 0 ? rest.comments : NONE,
      errors: rest.errors.length > 0 ? rest.errors : NONE,
    };
  }

  private readName(written: string): string {
    return this.names.get(written) ?? this.names.set(written, written.toLowerCase());
  }

  private readArgument(read: ArgumentReader, written: string, offset: number): Argument {
    const known = this.args.get(written);
    if (known?.offset === offset) return known;
    if (typeof known?.template !== 'string') return this.args.set(written, read(written, offset));
    const { delimiter, length, text, template, error } = known;
    return this.args.set(written, { delimiter, offset, length, text, template, error });
  }
}

export function shift<T extends Span>(span: T, distance: number): T {
  return { ...span, start: span.start + distance, end: span.end + distance };
}

/** What all commands with the same text share. Spans count from the command's start. */
interface Invocation extends Pick<Command, 'name' | 'length' | 'args' | 'broken'> {
  readonly comments: readonly Span[];
  readonly errors: readonly SyntaxProblem[];
}

const NONE: readonly never[] = [];

const ARGUMENT_READERS = new Map<string, ArgumentReader>([
  ['unquoted_argument', readUnquoted],
  ['(', readUnquoted],
  [')', readUnquoted],
  ['quoted_argument', readQuoted],
  ['bracket_argument', readBracket],
  ['unclosed_quoted_argument', readUnclosedQuoted],
  ['unclosed_bracket_argument', readUnclosedBracket],
]);

const UNCLOSED = new Map([
  ['unclosed_quoted_argument', 'This quoted argument has no closing quote.'],
  ['unclosed_bracket_argument', 'This bracket argument is never closed.'],
  ['unclosed_bracket_comment', 'This bracket comment is never closed.'],
]);

function addOther(type: string, text: string, span: Span, into: Pick<Content, 'comments' | 'errors'>): void {
  const { start, end } = span;
  if (type.endsWith('_comment')) into.comments.push(text[end - 1] === '\r' ? { start, end: end - 1 } : span);
  if (type === 'line_comment' || type === 'bracket_comment') return;
  into.errors.push({ start, end, message: UNCLOSED.get(type) ?? describeStray(type, text.slice(start, end)) });
}

function describeStray(type: string, text: string): string {
  if (type === 'stray_backslash') return 'A backslash continues a line only inside quotes. Arguments need none.';
  if (text.startsWith(')')) return 'This ")" closes nothing.';
  const name = /^[A-Za-z_]\w{0,99}(?=\s|$)/.exec(text);
  return name ? `Expected "(" after the command name ${name[0]}.` : 'Expected a command, such as name(arguments).';
}

/** CMake only warns about other arguments that touch. */
function needsSpace(before: string, after: string): boolean {
  if (before === '(' || after === '(' || after === ')') return false;
  return before === 'bracket_argument' || before === 'bracket_comment' || after === 'bracket_argument';
}

/** A slice keeps its whole parent string alive, which would be one copy of the file for each edit. */
function detach(slice: string): string {
  return ` ${slice}`.slice(1);
}

/** Holds the commands and arguments that a project repeats, in a few megabytes. */
const MAX_RECENT_TEXTS = 16_384;
/** Longer texts seldom repeat. */
const MAX_RECENT_LENGTH = 256;

class RecentTexts<T> {
  private readonly entries = new Map<string, T>();

  get(text: string): T | undefined {
    return text.length <= MAX_RECENT_LENGTH ? this.entries.get(text) : undefined;
  }

  set(text: string, value: T): T {
    if (this.entries.size >= MAX_RECENT_TEXTS) this.entries.clear();
    if (text.length <= MAX_RECENT_LENGTH) this.entries.set(text, value);
    return value;
  }
}
