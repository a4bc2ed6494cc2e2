import type { Diagnostic, Position, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { openersAt } from '../features/typing/open-blocks.ts';
import { commandAt } from '../syntax/locate.ts';
import type { ListFile } from '../syntax/tree.ts';

/** After this long without a keystroke, the user has paused. It leaves time to glance at the list of completions. */
const PAUSE_MS = 1500;
/** A keystroke inserts one character, or two where the editor closes a bracket or a quote. Indentation is not counted. */
const KEYSTROKE_LENGTH = 2;

/**
 * Follows where the user types. A half-typed command is wrong at almost every key, so its new problems are held back
 * until the user pauses or types somewhere else.
 */
export class Typing {
  /** Where the last keystroke left the cursor. It is kept through a pause, and forgotten at any other kind of edit. */
  #cursor: { readonly path: string; readonly position: Position } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isHoldingBack = false;
  /** The problems that were last reported for each open file. */
  readonly #reported = new Map<string, Set<string>>();

  /** `paused` is called at each pause, with whether problems were held back that should now be reported. */
  constructor(private readonly paused: (wasHoldingBack: boolean) => void) {}

  get isActive(): boolean {
    return this.#timer !== undefined;
  }

  edited(path: string, change: TextDocumentContentChangeEvent): void {
    clearTimeout(this.#timer);
    if (!('range' in change) || !this.#isTyped(path, change.range.start, change.text)) {
      this.#cursor = undefined;
      return this.#pause();
    }
    this.#cursor = { path, position: positionAfter(change.range.start, change.text) };
    this.#timer = setTimeout(() => this.#pause(), PAUSE_MS);
  }

  closed(path: string): void {
    this.#reported.delete(path);
  }

  /** Returns the diagnostics to report now: all but the new ones on the command that is being typed. */
  holdBack(file: ListFile, diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const { path } = file.source;
    const isOnTyped =
      this.isActive && this.#cursor?.path === path ? causedAt(file, this.#cursor.position) : () => false;
    const known = this.#reported.get(path);
    const shown = diagnostics.filter((diagnostic) => !isOnTyped(diagnostic) || known?.has(keyOf(diagnostic)));
    this.#isHoldingBack ||= shown.length < diagnostics.length;
    this.#reported.set(path, new Set(shown.map(keyOf)));
    return shown;
  }

  /** A longer text on the line of the last keystroke counts as typed too, since it is an accepted completion. */
  #isTyped(path: string, { line }: Position, text: string): boolean {
    return (
      text.trim().length <= KEYSTROKE_LENGTH || (this.#cursor?.path === path && this.#cursor.position.line === line)
    );
  }

  #pause(): void {
    const wasHoldingBack = this.#isHoldingBack;
    this.#timer = undefined;
    this.#isHoldingBack = false;
    this.paused(wasHoldingBack);
  }
}

function positionAfter(start: Position, text: string): Position {
  const lines = text.split('\n');
  const character = lines.at(-1)!.length + (lines.length === 1 ? start.character : 0);
  return { line: start.line + lines.length - 1, character };
}

/** Tells the problems of the command at the cursor, and those of the blocks around it that have no end yet. */
function causedAt(file: ListFile, cursor: Position): (diagnostic: Diagnostic) => boolean {
  const { source } = file;
  const { first, last } = linesAround(file, cursor);
  const openers = new Set(openersAt(file, source.offsetAt(cursor)).map(({ start }) => start));
  return ({ code, range: { start } }) =>
    (first <= start.line && start.line <= last) || (code === 'syntax-error' && openers.has(source.offsetAt(start)));
}

/** The line of the cursor, together with those of the command that it is in. */
function linesAround(file: ListFile, cursor: Position): { first: number; last: number } {
  const { source } = file;
  const command = commandAt(file, source.offsetAt(cursor));
  if (!command) return { first: cursor.line, last: cursor.line };
  const last = Math.max(cursor.line, source.positionAt(command.start + command.length).line);
  return { first: source.positionAt(command.start).line, last };
}

function keyOf({ code, message, range }: Diagnostic): string {
  return JSON.stringify([range.start.line, code, message]);
}
