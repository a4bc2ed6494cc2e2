/** The 64-bit value of a math(EXPR) expression, or a text that completes "the expression ...". */
export function evaluate(expression: string): bigint | string {
  const operands: bigint[] = [];
  /** Undefined stands for an open parenthesis. */
  const pending: (Operator | undefined)[] = [];
  const reduce = (precedence: number): string | undefined => {
    for (let top = pending.at(-1); top && top.precedence >= precedence; top = pending.at(-1)) {
      pending.pop();
      const right = operands.pop() as bigint;
      const result = top.apply(top.precedence === UNARY_PRECEDENCE ? 0n : (operands.pop() as bigint), right);
      if (typeof result === 'string') return result;
      operands.push(BigInt.asIntN(64, result));
    }
    return undefined;
  };

  let wantsOperand = true;
  for (const token of expression.match(TOKEN) ?? []) {
    const operator: Operator | undefined = (wantsOperand ? UNARY : BINARY).get(token);
    if (wantsOperand) {
      if (operator || token === '(') pending.push(operator);
      else if (token[0] < '0' || token[0] > '9') return `has "${token}" where a number should be`;
      else {
        const number = token.length < 16 ? BigInt(Number(token)) : longLiteral(token);
        if (number > MAX) return 'has a number that does not fit in 64 bits';
        operands.push(number);
        wantsOperand = false;
      }
      continue;
    }
    if (!operator && token !== ')') return `has "${token}" where an operator should be`;
    const fault = reduce(operator?.precedence ?? 0);
    if (fault) return fault;
    if (operator) pending.push(operator);
    else if (pending.length === 0) return 'has a ")" without a "("';
    else pending.pop();
    wantsOperand = operator !== undefined;
  }
  if (wantsOperand) return operands.length + pending.length === 0 ? 'holds no number' : 'ends where a number should be';
  return reduce(0) ?? (pending.length > 0 ? 'has a "(" that is never closed' : operands[0]);
}

interface Operator {
  readonly precedence: number;
  readonly apply: (left: bigint, right: bigint) => bigint | string;
}

/** CMake warns of any other character, and goes on as if it were a space. */
const TOKEN = /0[xX][\da-fA-F]+|\d+|<<|>>|[-+*/%|&^~()]/g;
const MAX = 0x7fff_ffff_ffff_ffffn;
const UNARY_PRECEDENCE = 7;

const UNARY = new Map<string, Operator>([
  ['+', { precedence: UNARY_PRECEDENCE, apply: (_, operand) => operand }],
  ['-', { precedence: UNARY_PRECEDENCE, apply: (_, operand) => -operand }],
  ['~', { precedence: UNARY_PRECEDENCE, apply: (_, operand) => ~operand }],
]);

/** Processors take a shift count modulo 64, and CMake leaves it to them. */
const BINARY = new Map<string, Operator>([
  ['|', { precedence: 1, apply: (a, b) => a | b }],
  ['^', { precedence: 2, apply: (a, b) => a ^ b }],
  ['&', { precedence: 3, apply: (a, b) => a & b }],
  ['<<', { precedence: 4, apply: (a, b) => a << (b & 63n) }],
  ['>>', { precedence: 4, apply: (a, b) => a >> (b & 63n) }],
  ['+', { precedence: 5, apply: (a, b) => a + b }],
  ['-', { precedence: 5, apply: (a, b) => a - b }],
  ['*', { precedence: 6, apply: (a, b) => a * b }],
  ['/', { precedence: 6, apply: (a, b) => (b === 0n ? 'divides by zero' : a / b) }],
  ['%', { precedence: 6, apply: (a, b) => (b === 0n ? 'divides by zero' : a % b) }],
]);

/** Converting a million digits would take minutes, so a literal that is certainly too large is not converted. */
function longLiteral(token: string): bigint {
  return Number(token) > 2 ** 64 ? MAX + 1n : BigInt(token);
}
