/** Conditions, comparisons, and the expressions that only pass on or drop their content. */
import { compareBytes } from '../../text/ascii.ts';
import { areEqual } from '../../text/questions.ts';
import { compareVersions } from '../../text/versions.ts';
import { type Condition, and, not, or } from '../../values/condition.ts';
import { isTruthy } from '../../values/truth.ts';
import { choice } from '../../values/value.ts';
import {
  type Invocation,
  type Operator,
  type OperatorTable,
  asCondition,
  asDigit,
  onWords,
  unknowable,
} from './invocation.ts';

const KEEP: Operator = { arity: [1, 1], keepsCommas: true, evaluate: (call) => call.text(0) };
const DROP: Operator = { arity: [1, 1], keepsCommas: true, evaluate: () => '' };

const ORDERS: Readonly<Record<string, (order: number) => boolean>> = {
  LESS: (order) => order < 0,
  LESS_EQUAL: (order) => order <= 0,
  EQUAL: (order) => order === 0,
  GREATER_EQUAL: (order) => order >= 0,
  GREATER: (order) => order > 0,
};

export const LOGIC_OPERATORS: OperatorTable = {
  0: DROP,
  1: KEEP,
  BOOL: { arity: [1, 1], evaluate: (call) => asDigit(isTruthy(call.text(0))) },
  NOT: { arity: [1, 1], evaluate: (call) => asDigit(not(call.condition(call.text(0)))) },
  AND: chain(and, true),
  OR: chain(or, false),
  IF: {
    arity: [3, 3],
    evaluate(call) {
      const condition = call.condition(call.text(0));
      return choice(condition, call.textIf(condition, 1), call.textIf(not(condition), 2));
    },
  },
  EQUAL: onWords([2, 2], ([a, b], call) => numberOf(call, a) === numberOf(call, b)),
  ...comparisons('VERSION_', compareVersions),
  ...comparisons('STR', compareBytes, '4.3'),
  STREQUAL: { arity: [2, 2], evaluate: (call) => asDigit(areEqual(call.text(0), call.text(1))) },

  BUILD_INTERFACE: KEEP,
  BUILD_LOCAL_INTERFACE: { ...KEEP, since: '3.26' },
  INSTALL_INTERFACE: DROP,
  INSTALL_PREFIX: unknowable([0, 0]),
  OUTPUT_CONFIG: KEEP,
  COMMAND_CONFIG: KEEP,
  TARGET_NAME: KEEP,

  'ANGLE-R': character('>'),
  COMMA: character(','),
  SEMICOLON: character(';'),
  QUOTE: { ...character('"'), since: '3.30' },
};

/** CMake stops at the first parameter that decides the result. */
function chain(combine: (a: Condition, b: Condition) => Condition, neutral: boolean): Operator {
  return {
    arity: [1, Infinity],
    evaluate(call) {
      let result: Condition = neutral;
      for (let index = 0; index < call.count && result !== !neutral; index++) {
        const next: Condition =
          result === neutral ? call.condition(call.text(index)) : asCondition(call.textIf(result, index));
        result = combine(result, next);
      }
      return asDigit(result);
    },
  };
}

function comparisons(prefix: string, compare: (a: string, b: string) => number, since?: string): OperatorTable {
  return Object.fromEntries(
    Object.entries(ORDERS).map(([name, holds]) => [
      prefix + name,
      { ...onWords([2, 2], ([a, b]) => holds(compare(a, b))), since },
    ]),
  );
}

/** Numbers are written as in C, where a leading zero means octal. */
function numberOf(call: Invocation, text: string): bigint {
  const [, sign, digits] = /^\s*([+-]?)(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) call.fail(`$<EQUAL> compares integers, but got "${text}".`);
  return BigInt(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n);
}

function character(text: string): Operator {
  return { arity: [0, 0], evaluate: () => text };
}
