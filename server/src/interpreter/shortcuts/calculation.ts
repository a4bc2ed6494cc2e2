import type { Machine } from '../run/machine.ts';
import { type Operator, parseExpression } from '../text/arithmetic.ts';
import { decimal, smallNumber } from '../text/ascii.ts';
import type { Pattern } from './known.ts';

/** An expression of math() that is parsed once, for as long as each of its references holds one small number. */
export function calculation(m: Machine, { start, holes }: Pattern): (() => string | undefined) | undefined {
  const inputs = holes.map(() => term(0));
  const byOffset = new Map<number, Term>();
  let expression = start;
  holes.forEach(({ after }, index) => {
    byOffset.set(expression.length + 1, inputs[index]);
    expression += STAND_IN + after;
  });
  if (!PLAIN.test(expression)) return undefined;
  const operations: Term[] = [];
  const result = parseExpression<Term>(expression, {
    number: (value, offset) => byOffset.get(offset) ?? term(Number(value)),
    apply: (operator, left, right) => operations[operations.push(term(0, operator, left, right)) - 1],
  });
  if (typeof result === 'string') return undefined;

  const written = expression.length - STAND_IN.length * holes.length;
  return () => {
    let length = written;
    for (let index = 0; index < holes.length; index++) {
      const text = holes[index].text();
      const value = text === undefined ? text : signedNumber(text);
      if (value === undefined) return undefined;
      inputs[index].value = value;
      length += text!.length;
    }
    for (let index = 0; index < operations.length; index++) {
      const operation = operations[index];
      const value = operation.operator!.onNumbers(operation.left!.value, operation.right!.value);
      if (!Number.isSafeInteger(value)) return undefined;
      operation.value = value;
    }
    m.budget.spend(length >> 3);
    return decimal(result.value);
  };
}

/** A number, or an operation with its latest result. */
interface Term {
  value: number;
  readonly operator: Operator | undefined;
  readonly left: Term | undefined;
  readonly right: Term | undefined;
}

/** The spaces make a fault of a reference that is only a part of a number. */
const STAND_IN = ' 0 ';
/** Without letters, which may make a hexadecimal number with a reference, and without numbers that are not exact. */
const PLAIN = /^(?!.*\d{16})[\d ()+\-*/%&|^~<>]{1,1000}$/;

function term(value: number, operator?: Operator, left?: Term, right?: Term): Term {
  return { value, operator, left, right };
}

/** A minus binds more tightly than any operator, so it is as good as a part of the number. */
function signedNumber(text: string): number | undefined {
  const number = smallNumber(text);
  if (number !== undefined || !text.startsWith('-')) return number;
  const size = smallNumber(text.slice(1));
  return size && -size;
}
