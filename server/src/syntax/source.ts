import type { Position, Source } from './tree.ts';

/** Lines end at LF, CRLF or a lone CR, as editors count them. */
export class SourceText implements Source {
  readonly path: string;
  #text: string;
  #lineStarts: number[] | undefined;

  constructor(path: string, text: string) {
    this.path = path;
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }

  set text(text: string) {
    this.#text = text;
    this.#lineStarts = undefined;
  }

  positionAt(offset: number): Position {
    const starts = (this.#lineStarts ??= findLineStarts(this.#text));
    const clamped = Math.max(0, Math.min(offset, this.#text.length));
    const line = countLeading(starts, (start) => start <= clamped) - 1;
    return { line, character: clamped - starts[line] };
  }

  offsetAt({ line, character }: Position): number {
    const starts = (this.#lineStarts ??= findLineStarts(this.#text));
    if (line < 0) return 0;
    if (line >= starts.length) return this.#text.length;
    let end = starts[line + 1] ?? this.#text.length;
    while (end > starts[line] && '\r\n'.includes(this.#text[end - 1])) end--;
    return Math.min(starts[line] + Math.max(0, character), end);
  }
}

/** By binary search: how many items pass a test that holds up to some point and never after it. */
export function countLeading<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where the run of spaces and tabs that ends at `offset` begins. */
export function blanksBefore(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start;
}

/** Whether only indentation stands between the start of the line and `offset`. */
export function beginsLine(text: string, offset: number): boolean {
  let start = blanksBefore(text, offset);
  // To CMake a lone CR is a blank.
  while (text[start - 1] === '\r') start = blanksBefore(text, start - 1);
  return start === 0 || text[start - 1] === '\n' || (start === 1 && text[0] === '\uFEFF');
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  if (text.includes('\r')) {
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) starts.push(lineEnd.lastIndex);
  } else {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  }
  return starts;
}
