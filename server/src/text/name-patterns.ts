/** A name that is only partly known, as a pattern that known names can be tried against. */
import { type Condition, atom } from '../values/condition.ts';
import {
  type Text,
  type Value,
  childrenOf,
  isKnown,
  keyOf,
  knownEnd,
  knownPieces,
  knownStart,
} from '../values/value.ts';
import { renderInline } from '../values/render.ts';
import { areEqual } from './questions.ts';

export class NamePattern {
  private readonly expression: RegExp;

  constructor(
    private readonly name: Text,
    private readonly letterCase: 'matters' | 'is ignored',
  ) {
    this.expression = new RegExp(`^${sourceOf(name)}$`, letterCase === 'matters' ? '' : 'i');
  }

  /** Whether enough of the name is known to tell candidates from all other names. */
  get isTelling(): boolean {
    return knownPieces(this.name).some((piece) => piece !== '');
  }

  /** An unknown part stands for any text without a slash. */
  fits(candidate: string): boolean {
    return this.expression.test(candidate);
  }

  /** The condition that the name is this candidate. Where one part is open, it is about that part, as an if() would be. */
  is(candidate: string): Condition {
    const { name } = this;
    if (this.letterCase === 'is ignored')
      return atom(`${keyOf(name)} names ${candidate.toLowerCase()}`, `${renderInline(name)} is "${candidate}"`);
    const parts = typeof name !== 'string' && name.kind === 'concat' ? name.parts : [name];
    const open = parts.filter((part) => typeof part !== 'string');
    if (open.length !== 1) return areEqual(name, candidate);
    return areEqual(open[0], candidate.slice(knownStart(name).length, candidate.length - knownEnd(name).length));
  }
}

function sourceOf(value: Value): string {
  if (isKnown(value)) return (value ?? '').replace(/[^\w/]/g, '\\$&');
  if (value.kind === 'concat') return value.parts.map(sourceOf).join('');
  return value.kind === 'choice' ? `(?:${childrenOf(value).map(sourceOf).join('|')})` : '[^/]*';
}
