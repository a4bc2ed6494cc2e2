import type { Parser as TreeSitter, TreeCursor } from 'web-tree-sitter';
import {
  type ArgumentReader,
  readBracket,
  readQuoted,
  readUnclosedBracket,
  readUnclosedQuoted,
  readUnquoted,
} from './arguments.ts';
import { beginsLine, blanksBefore } from './source.ts';
import { type Token, childTokens, plainTokens } from './tokens.ts';
import type { Argument, Command, Source, Span, SyntaxProblem } from './tree.ts';

/** The flat content of a stretch of text, each list in order. */
export interface Content {
  readonly commands: Command[];
  readonly comments: Span[];
  readonly errors: SyntaxProblem[];
  /** The commands and comments whose closing delimiter is missing. */
  readonly unclosed: Span[];
}

export const MISSING_PARENTHESIS = 'This command has no closing ")".';

/** Runs tree-sitter and turns its nodes into plain objects. */
export class Converter {
  private readonly invocations = new RecentTexts<ParsedCommand>();
  private readonly args = new RecentTexts<Argument>();
  private readonly names = new RecentTexts<string>();

  constructor(private readonly treeSitter: TreeSitter) {}

  /** Parses `range` as if the file held nothing else. The tree-sitter tree is freed before it returns. */
  convert(source: Source, range: Span): Content {
    const content: Content = { commands: [], comments: [], errors: [], unclosed: [] };
    const tree = this.treeSitter.parse(maskForLexer(source.text.slice(range.start, range.end)))!;
    const cursor = tree.walk();
    try {
      for (let more = cursor.gotoFirstChild(); more; more = cursor.gotoNextSibling()) {
        const type = cursor.nodeType;
        const span = { start: range.start + cursor.startIndex, end: range.start + cursor.endIndex };
        if (type.startsWith('unclosed_')) content.unclosed.push(span);
        if (type.endsWith('command')) {
          const invocation = this.invocationAt(cursor, type, source.text.slice(span.start, span.end));
          addCommand(invocation, source, span.start, content);
        } else {
          addOther(type, source.text, span, content);
        }
      }
    } finally {
      cursor.delete();
      tree.delete();
    }
    return content;
  }

  private invocationAt(cursor: TreeCursor, type: string, written: string): ParsedCommand {
    // How an unclosed command is read depends on the text after it.
    if (type === 'unclosed_command') return this.readInvocation(type, childTokens(cursor), detach(written));
    const known = this.invocations.get(written);
    if (known) return known;
    const text = detach(written);
    const tokens = type === 'plain_command' ? plainTokens(text) : childTokens(cursor);
    return this.invocations.set(text, this.readInvocation(type, tokens, text));
  }

  private readInvocation(type: string, tokens: readonly Token[], text: string): ParsedCommand {
    const closed = type !== 'unclosed_command';
    const hasNul = text.includes('\0');
    const args: Argument[] = [];
    const rest: Pick<Content, 'comments' | 'errors'> = { comments: [], errors: [] };
    const opened = tokens[1].end;
    let length = opened;
    for (let index = 2; index < tokens.length - (closed ? 1 : 0); index++) {
      const token = tokens[index];
      const { start, end } = token;
      const read = ARGUMENT_READERS.get(token.type);
      if (!read || UNCLOSED.has(token.type)) addOther(token.type, text, { start, end }, rest);
      if (!read) continue;
      args.push(this.readArgument(read, text.slice(start, end), start));
      if (hasNul && !UNCLOSED.has(token.type)) refuseNul(text, token, rest.errors);
      length = end;
      if (needsSpace(tokens[index - 1], token)) {
        rest.errors.push({ start, end, message: 'A space is needed between a bracket and the argument next to it.' });
      }
    }
    if (!closed && rest.errors.length === 0) rest.errors.push({ start: 0, end: opened, message: MISSING_PARENTHESIS });
    return {
      name: this.readName(text.slice(0, tokens[0].end)),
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

export function shiftSpan({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}

export function shiftError({ start, end, message }: SyntaxProblem, distance: number): SyntaxProblem {
  return { start: start + distance, end: end + distance, message };
}

/** What all commands with the same text share. Spans count from the command's start. */
interface ParsedCommand extends Pick<Command, 'name' | 'length' | 'args' | 'broken'> {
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

function addCommand(invocation: ParsedCommand, source: Source, start: number, into: Content): void {
  const { name, length, args, broken, comments, errors } = invocation;
  into.commands.push({ kind: 'command', source, name, start, length, args, broken });
  if (!beginsLine(source.text, start)) {
    const message =
      source.text[blanksBefore(source.text, start) - 1] === '\r'
        ? 'To CMake a lone CR does not end a line. Save this file with LF or CRLF line ends.'
        : 'A command must be the first thing on its line.';
    into.errors.push({ start, end: start + name.length, message });
  }
  for (const comment of comments) into.comments.push(shiftSpan(comment, start));
  for (const error of errors) into.errors.push(shiftError(error, start));
}

function addOther(type: string, text: string, span: Span, into: Pick<Content, 'comments' | 'errors'>): void {
  const { start, end } = span;
  if (type.endsWith('_comment')) into.comments.push(text[end - 1] === '\r' ? { start, end: end - 1 } : span);
  if (type === 'line_comment' || refuseNul(text, span, into.errors) || type === 'bracket_comment') return;
  into.errors.push({ start, end, message: UNCLOSED.get(type) ?? describeStray(type, text.slice(start, end)) });
}

function refuseNul(text: string, { start, end }: Span, errors: SyntaxProblem[]): boolean {
  const at = start + text.slice(start, end).indexOf('\0');
  if (at < start) return false;
  const message = 'CMake refuses a NUL character. If this file is UTF-16, save it as UTF-8.';
  errors.push({ start: at, end: at + 1, message });
  return true;
}

function describeStray(type: string, text: string): string {
  if (type === 'stray_backslash') return 'A backslash continues a line only inside quotes. Arguments need none.';
  if (text.startsWith(')')) return 'This ")" closes nothing.';
  const name = /^[A-Za-z_]\w{0,99}(?=\s|$)/.exec(text);
  return name ? `Expected "(" after the command name ${name[0]}.` : 'Expected a command, such as name(arguments).';
}

/** Whether CMake rejects two tokens that have no space between them. For other pairs it only warns. */
function needsSpace({ type: before, end }: Token, { type: after, start }: Token): boolean {
  if (end !== start || before === '(' || after === '(' || after === ')') return false;
  return before === 'bracket_argument' || before === 'bracket_comment' || after === 'bracket_argument';
}

/**
 * Replaces what a generated lexer would misread: it takes NUL for the end of the text, and cannot tell an escaped lone
 * CR from an escaped CRLF.
 */
function maskForLexer(text: string): string {
  return text.replace(/\0|\\\\|\\\r(?!\n)/g, (found) => (found === '\\\\' ? found : `${found.slice(0, -1)}?`));
}

/**
 * Copies a slice. V8's slices keep their parent string alive, which would retain one copy of the file for each edit.
 */
function detach(slice: string): string {
  return ` ${slice}`.slice(1);
}

/** The size of the cache of parsed texts. It holds what a project repeats, in a few megabytes. */
const MAX_RECENT_TEXTS = 16_384;
/** Longer texts are not cached, since they seldom repeat. */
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
