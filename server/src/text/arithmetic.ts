import { isDigit } from './ascii.ts';

/** A 64-bit integer. It is a number while that is exact, because bigints are many times slower. */
type Integer = number | bigint;

/** The value of a math(EXPR) expression, or a text that completes "the expression ...". */
export function evaluate(expression: string): Integer | string {
  return parseExpression(expression, INTEGERS);
}

/** How the parser combines the parts of an expression into a result. */
export interface Algebra<Term> {
  number(value: Integer, offset: number): Term;
  /** Applies an operator; a prefix operator gets a zero on its left. Undefined for a division by zero. */
  apply(operator: Operator, left: Term, right: Term): Term | undefined;
}

export function parseExpression<Term extends Integer | object>(
  expression: string,
  algebra: Algebra<Term>,
): Term | string {
  const operands: Term[] = [];
  const pending: Operator[] = [];
  let wantsOperand = true;
  for (let at = 0; at < expression.length;) {
    const code = expression.charCodeAt(at);
    if (isDigit(code)) {
      const end = endOfNumber(expression, at);
      if (!wantsOperand) return `has "${expression.slice(at, end)}" where an operator should be`;
      const number = literal(expression, at, end);
      if (number === undefined) return 'has a number that does not fit in 64 bits';
      operands.push(algebra.number(number, at));
      wantsOperand = false;
      at = end;
      continue;
    }
    const symbol = SYMBOLS[code];
    // CMake warns of any other character, and goes on as if it were a space.
    if (!symbol || (symbol.text.length === 2 && expression.charCodeAt(at + 1) !== code)) {
      at++;
      continue;
    }
    at += symbol.text.length;
    const operator: Operator | undefined = wantsOperand ? symbol.prefix : symbol.infix;
    if (!operator) return `has "${symbol.text}" where ${wantsOperand ? 'a number' : 'an operator'} should be`;
    if (!wantsOperand && !reduce(algebra, operands, pending, operator.precedence)) return DIVIDES_BY_ZERO;
    if (operator !== CLOSE) pending.push(operator);
    else if (!pending.pop()) return 'has a ")" without a "("';
    wantsOperand = operator !== CLOSE;
  }
  if (wantsOperand) return pending.length === 0 ? 'holds no number' : 'ends where a number should be';
  if (!reduce(algebra, operands, pending, CLOSE.precedence)) return DIVIDES_BY_ZERO;
  return pending.length > 0 ? 'has a "(" that is never closed' : operands[0];
}

export interface Operator {
  readonly precedence: number;
  /** The operation on numbers. If the result is not a safe integer, `onBigints` is used instead. */
  readonly onNumbers: (left: number, right: number) => number;
  /** The operation on bigints. Undefined for a division by zero. */
  readonly onBigints: (left: bigint, right: bigint) => bigint | undefined;
}

const DIVIDES_BY_ZERO = 'divides by zero';
const PREFIX_PRECEDENCE = 8;

const operator = (
  precedence: number,
  onNumbers: Operator['onNumbers'] = () => NaN,
  onBigints: Operator['onBigints'] = () => undefined,
): Operator => ({ precedence, onNumbers, onBigints });

/** JavaScript's bitwise operators take 32 bits. */
const narrow = (a: number, b: number, result: number): number => ((a | 0) === a && (b | 0) === b ? result : NaN);

const CLOSE = operator(1);

/** Processors take a shift count modulo 64, and CMake leaves it to them. */
// prettier-ignore
const INFIX: Readonly<Record<string, Operator>> = {
  ')': CLOSE,
  '|': operator(2, (a, b) => narrow(a, b, a | b), (a, b) => a | b),
  '^': operator(3, (a, b) => narrow(a, b, a ^ b), (a, b) => a ^ b),
  '&': operator(4, (a, b) => narrow(a, b, a & b), (a, b) => a & b),
  '<<': operator(5, (a, b) => a * 2 ** (b & 63), (a, b) => a << (b & 63n)),
  '>>': operator(5, (a, b) => Math.floor(a / 2 ** (b & 63)), (a, b) => a >> (b & 63n)),
  '+': operator(6, (a, b) => a + b, (a, b) => a + b),
  '-': operator(6, (a, b) => a - b, (a, b) => a - b),
  '*': operator(7, (a, b) => a * b, (a, b) => a * b),
  '/': operator(7, (a, b) => (a - (a % b)) / b, (a, b) => (b === 0n ? undefined : a / b)),
  '%': operator(7, (a, b) => a % b, (a, b) => (b === 0n ? undefined : a % b)),
};

// prettier-ignore
const PREFIX: Readonly<Record<string, Operator>> = {
  '(': operator(0),
  '+': operator(PREFIX_PRECEDENCE, (_, a) => a, (_, a) => a),
  '-': operator(PREFIX_PRECEDENCE, (_, a) => -a, (_, a) => -a),
  '~': operator(PREFIX_PRECEDENCE, (_, a) => -a - 1, (_, a) => ~a),
};

/** The operators, indexed by the code of their first character. */
const SYMBOLS = Array.from({ length: 128 }, (_, code) => {
  const text = Object.keys({ ...INFIX, ...PREFIX }).find((candidate) => candidate.charCodeAt(0) === code);
  return text === undefined ? text : { text, prefix: PREFIX[text], infix: INFIX[text] };
});

/** Applies the pending operators that bind at least this tightly. False after a division by zero. */
function reduce<Term>(algebra: Algebra<Term>, operands: Term[], pending: Operator[], precedence: number): boolean {
  while (pending.length > 0 && pending[pending.length - 1].precedence >= precedence) {
    const top = pending.pop() as Operator;
    const right = operands.pop() as Term;
    const left = top.precedence === PREFIX_PRECEDENCE ? algebra.number(0, -1) : (operands.pop() as Term);
    const result = algebra.apply(top, left, right);
    if (result === undefined) return false;
    operands.push(result);
  }
  return true;
}

const INTEGERS: Algebra<Integer> = {
  number: (value) => value,
  apply({ onNumbers, onBigints }, left, right) {
    const quick = typeof left === 'number' && typeof right === 'number' ? onNumbers(left, right) : NaN;
    const result = Number.isSafeInteger(quick) ? quick : onBigints(BigInt(left), BigInt(right));
    return typeof result === 'bigint' ? BigInt.asIntN(64, result) : result;
  },
};

const HEXADECIMAL = /0[xX][\da-fA-F]+/y;

function endOfNumber(text: string, start: number): number {
  let end = start + 1;
  while (end < text.length && isDigit(text.charCodeAt(end))) end++;
  if (end === text.length || (text[end] !== 'x' && text[end] !== 'X')) return end;
  HEXADECIMAL.lastIndex = start;
  return HEXADECIMAL.test(text) ? HEXADECIMAL.lastIndex : end;
}

/** Parses an integer literal. Undefined if it is too large. */
function literal(text: string, start: number, end: number): Integer | undefined {
  let value = 0;
  let at = start;
  while (at < end && isDigit(text.charCodeAt(at))) value = value * 10 + text.charCodeAt(at++) - 48;
  if (at < end) value = Number(text.slice(start, end));
  if (value < 2 ** 52) return value;
  const exact = value < 2 ** 64 ? BigInt(text.slice(start, end)) : undefined;
  return exact !== undefined && exact < 2n ** 63n ? exact : undefined;
}
