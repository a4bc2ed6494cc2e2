import type { Machine } from '../run/machine.ts';
import { type Operator, parseExpression } from '../text/arithmetic.ts';
import { decimal, smallNumber } from '../text/ascii.ts';
import type { Look } from './known.ts';
import type { Pattern } from './pattern.ts';

/** An expression of math() that is parsed once, for as long as each of its references holds one small number. */
export function calculation(m: Machine, { start, holes }: Pattern): Look | undefined {
  const byOffset = new Map<number, Look>();
  let expression = start;
  for (const { text, after } of holes) {
    byOffset.set(expression.length + 1, text);
    expression += STAND_IN + after;
  }
  if (!PLAIN.test(expression)) return undefined;
  const written = expression.length - STAND_IN.length * holes.length;
  let length = 0;
  const input =
    (look: Look): Term =>
    () => {
      const text = look();
      if (text === undefined) return NaN;
      length += text.length;
      return smallNumber(text) ?? negativeNumber(text);
    };
  const result = parseExpression<Term>(expression, {
    number: (value, offset) => (byOffset.has(offset) ? input(byOffset.get(offset)!) : constant(Number(value))),
    apply: operation,
  });
  if (typeof result === 'string') return undefined;

  const { budget } = m;
  return () => {
    length = written;
    const value = result();
    if (Number.isNaN(value)) return undefined;
    if (length >= 8) budget.spend(length >> 3);
    return decimal(value);
  };
}

/** NaN where small numbers will not do. */
type Term = () => number;

/** The spaces make a fault of a reference that is only a part of a number. */
const STAND_IN = ' 0 ';
/** Without letters, which may make a hexadecimal number with a reference, and without numbers that are not exact. */
const PLAIN = /^(?!.*\d{16})[\d ()+\-*/%&|^~<>]{1,1000}$/;

function constant(value: number): Term {
  return () => value;
}

function operation({ onNumbers }: Operator, left: Term, right: Term): Term {
  return () => {
    const a = left();
    const b = right();
    // A shift by NaN would be one by 0.
    const value = a === a && b === b ? onNumbers(a, b) : NaN;
    return value >= -MAX_EXACT && value <= MAX_EXACT ? value : NaN;
  };
}

const MAX_EXACT = Number.MAX_SAFE_INTEGER;

/** A minus binds more tightly than any operator, so it is as good as a part of the number. */
function negativeNumber(text: string): number {
  const size = text.startsWith('-') ? smallNumber(text.slice(1)) : undefined;
  return size === undefined ? NaN : 0 - size;
}
