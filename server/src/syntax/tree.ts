/**
 * A parsed list file. Offsets count UTF-16 code units.
 *
 * A reparse keeps the identity of every command and block whose text did not change, which is what lets the
 * interpreter reuse their effects. So a command's `start` is updated in place, and everything inside a command
 * is placed relative to it.
 */

/** One version of a file. Each change of text gives a new object. */
export interface ListFile {
  readonly source: Source;
  /** Every command in order, block openers and closers included. */
  readonly commands: readonly Command[];
  readonly body: readonly Statement[];
  readonly comments: readonly Span[];
  readonly errors: readonly SyntaxProblem[];
}

/** A file's identity across edits, and its current text. */
export interface Source {
  /** Absolute, with forward slashes. */
  readonly path: string;
  readonly text: string;
  /** Line and character count from 0. */
  positionAt(offset: number): Position;
  offsetAt(position: Position): number;
}

export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SyntaxProblem extends Span {
  readonly message: string;
}

export type Statement = Command | IfBlock | Block;

export interface Command {
  readonly kind: 'command';
  readonly source: Source;
  /** The command's name, in lower case. */
  readonly name: string;
  /** Where the name begins in the current text. */
  start: number;
  readonly length: number;
  /** Nested parentheses are unquoted arguments of their own, as in CMake. */
  readonly args: readonly Argument[];
  /** Half-typed or malformed: `args` holds what could be made out. */
  readonly broken: boolean;
}

export interface IfBlock {
  readonly kind: 'if';
  /** The if(), then each elseif() and the else(). */
  readonly clauses: readonly Clause[];
  readonly end: Command | undefined;
}

export interface Clause {
  readonly command: Command;
  readonly body: readonly Statement[];
}

export interface Block extends Clause {
  readonly kind: 'foreach' | 'while' | 'function' | 'macro' | 'block';
  readonly end: Command | undefined;
}

export interface Argument {
  readonly delimiter: 'unquoted' | 'quoted' | 'bracket';
  /** The offset from the command's start. It and the length include the delimiters. */
  readonly offset: number;
  readonly length: number;
  /** What stands between the delimiters, with escapes as written, CRLF as LF and no line continuations. */
  readonly text: string;
  readonly template: Template;
  /** Why CMake would refuse to evaluate `text`. In a macro, substitution may yet mend it. */
  readonly error?: string;
}

/** Text with its escapes decoded, except `\;`, which CMake keeps until it splits a list. */
export type Template = string | readonly (string | Reference)[];

export type Namespace = 'variable' | 'cache' | 'environment';

/** `${name}`, `$CACHE{name}` or `$ENV{name}`. */
export interface Reference {
  readonly namespace: Namespace;
  readonly name: Template;
  /** The offset of the `$` from the command's start. */
  readonly offset: number;
  /** The length from the `$` through the closing brace. */
  readonly length: number;
}
