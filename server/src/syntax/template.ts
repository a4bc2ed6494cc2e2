import type { Namespace, Reference, Template } from './tree.ts';

/** References that nest deeper are neither evaluated nor listed. Real ones nest three or four deep. */
export const MAX_REFERENCE_DEPTH = 200;

export interface ParsedTemplate {
  readonly template: Template;
  /** The first reason why CMake would refuse to evaluate the text. */
  readonly error?: string;
}

/**
 * Reads escapes and references as CMake does when it evaluates an argument (CMP0053 NEW).
 * `offset` is added to the offset of each reference. A half-typed reference ends where its name does.
 */
export function parseTemplate(text: string, offset = 0): ParsedTemplate {
  return parseDisplacedTemplate(text, (index) => index + offset);
}

/**
 * Like `parseTemplate`, for a text whose characters do not line up with the source. `place` gives the offset of each.
 */
export function parseDisplacedTemplate(text: string, place: (index: number) => number): ParsedTemplate {
  if (!text.includes('$') && !text.includes('\\')) return { template: text };
  return new TemplateReader(text, place).read();
}

const OPENERS: readonly (readonly [string, Namespace])[] = [
  ['${', 'variable'],
  ['$ENV{', 'environment'],
  ['$CACHE{', 'cache'],
];
const CONTROL_ESCAPES = new Map([
  ['t', '\t'],
  ['n', '\n'],
  ['r', '\r'],
]);
const TEXT_RUN = /[^$\\]*/y;
// CMake lets a line break, like a lone `$`, pass as part of a name.
const NAME_RUN = /[\w/.+\n-]*/y;
const UNKNOWN_OPENER = /\$[\w/.+-]+\{/y;

type Part = string | Reference;

interface OpenReference {
  readonly namespace: Namespace;
  readonly start: number;
  readonly outerParts: Part[];
}

class TemplateReader {
  private index = 0;
  private parts: Part[] = [];
  private readonly open: OpenReference[] = [];
  private error: string | undefined;

  constructor(
    private readonly text: string,
    private readonly place: (index: number) => number,
  ) {}

  read(): ParsedTemplate {
    const { text, open } = this;
    while (this.index < text.length) {
      const run = open.length > 0 ? NAME_RUN : TEXT_RUN;
      run.lastIndex = this.index;
      run.test(text);
      this.append(text.slice(this.index, run.lastIndex), run.lastIndex - this.index);
      const character = text[this.index];
      if (character === '$') this.readDollar();
      else if (character === '\\') this.readEscape();
      else if (character === '}') this.closeReference(++this.index);
      else if (character !== undefined) this.rejectCharacter();
    }
    if (open.length > 0) this.error ??= 'This variable reference has no closing "}".';
    while (open.length > 0) this.closeReference(this.index);
    const template = toTemplate(this.parts);
    return this.error === undefined ? { template } : { template, error: this.error };
  }

  private append(literal: string, consumed: number): void {
    this.index += consumed;
    if (literal === '') return;
    const last = this.parts.length - 1;
    if (last >= 0 && typeof this.parts[last] === 'string') this.parts[last] += literal;
    else this.parts.push(literal);
  }

  private readDollar(): void {
    for (const [opener, namespace] of OPENERS) {
      if (!this.text.startsWith(opener, this.index)) continue;
      this.open.push({ namespace, start: this.index, outerParts: this.parts });
      this.parts = [];
      this.index += opener.length;
      return;
    }
    UNKNOWN_OPENER.lastIndex = this.index;
    const unknown = UNKNOWN_OPENER.exec(this.text);
    if (unknown) this.error ??= `CMake has no ${unknown[0]}} references, only \${}, $ENV{} and $CACHE{}.`;
    this.append('$', 1);
  }

  private readEscape(): void {
    const next = this.text.charAt(this.index + 1);
    const control = CONTROL_ESCAPES.get(next);
    const invalid = control === undefined && /^[A-Za-z0-9]?$/.test(next);
    if (invalid) this.error ??= `"\\${next}" is not an escape sequence. Write "\\\\" for a backslash.`;
    const keepsBackslash = invalid || (next === ';' && this.open.length === 0);
    this.append(control ?? (keepsBackslash ? `\\${next}` : next), 1 + next.length);
  }

  private rejectCharacter(): void {
    const character = String.fromCodePoint(this.text.codePointAt(this.index)!);
    this.error ??= this.text.includes('}', this.index)
      ? `A variable reference cannot contain ${JSON.stringify(character)}.`
      : 'This variable reference has no closing "}".';
    this.closeReference(this.index);
  }

  private closeReference(end: number): void {
    const { namespace, start, outerParts } = this.open.pop()!;
    const offset = this.place(start);
    const name = toTemplate(this.parts);
    outerParts.push({ namespace, name, offset, length: this.place(end - 1) + 1 - offset });
    this.parts = outerParts;
  }
}

function toTemplate(parts: Part[]): Template {
  if (parts.length === 0) return '';
  // The array is copied to drop its spare capacity.
  return parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : parts.slice();
}
