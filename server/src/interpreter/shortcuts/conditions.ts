import type { Argument } from '../../syntax/tree.ts';
import { isOff } from '../../values/truth.ts';
import { COMPARISONS } from '../blocks/comparisons.ts';
import { GROUP } from '../blocks/condition-program.ts';
import { isKeyword, programOf } from '../blocks/condition.ts';
import { constantOf } from '../blocks/operands.ts';
import type { Read } from '../events.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { readVariable } from '../run/reads.ts';
import { type Pattern, knownValue } from './known.ts';

/** Undefined unless all that it looks at is known. Given a step, it records its reads. */
export type Test = (step?: RunStep) => boolean | undefined;

/** For a condition that only compares and combines. It assumes that quotes are heeded. */
export function testOf(m: Machine, written: readonly Argument[], args: readonly Pattern[]): Test | undefined {
  const words = args.map((pattern, index) => new Word(m, pattern, index, written[index].delimiter !== 'unquoted'));
  const program = programOf(words.map((word) => word.keyword()));
  if (typeof program === 'string' || program.result === undefined) return undefined;

  const operands: (Word | Part)[] = words.slice();
  const parts: Part[] = [];
  const add = (test: Test): Part => parts[parts.push({ test, outcome: false }) - 1];
  const truth = (operand: Word | Part): Part => (operand instanceof Word ? add(operand.truth) : operand);
  for (const { operator, into, words: span } of program.reductions) {
    const [first, last] = [operands[span[0]], operands[span[span.length - 1]]];
    const test = onParts(operator, first, last, truth) ?? onWords(operator, first, last);
    if (!test) return undefined;
    operands[into] = add(test);
  }
  const result = truth(operands[program.result]);
  return (step) => {
    for (let index = 0; index < parts.length; index++) {
      const outcome = parts[index].test(step);
      if (outcome === undefined) return undefined;
      parts[index].outcome = outcome;
    }
    return result.outcome;
  };
}

/** One step of the evaluation, with its latest outcome. */
interface Part {
  readonly test: Test;
  outcome: boolean;
}

function onParts(
  operator: string,
  first: Word | Part,
  last: Word | Part,
  truth: (operand: Word | Part) => Part,
): Test | undefined {
  if (operator === 'NOT' || operator === GROUP) {
    const only = truth(last);
    return operator === 'NOT' ? () => !only.outcome : () => only.outcome;
  }
  if (operator !== 'AND' && operator !== 'OR') return undefined;
  const [left, right] = [truth(first), truth(last)];
  return operator === 'AND' ? () => left.outcome && right.outcome : () => left.outcome || right.outcome;
}

function onWords(operator: string, first: Word | Part, last: Word | Part): Test | undefined {
  if (!(first instanceof Word && last instanceof Word)) return undefined;
  if (operator === 'DEFINED') return last.isDefined;
  const accepts = COMPARISONS.get(operator)?.accepts;
  if (!accepts) return undefined;
  return (step) => {
    const left = first.side(step);
    const right = last.side(step);
    return left === undefined || right === undefined ? undefined : accepts(left, right);
  };
}

class Word {
  constructor(
    private readonly m: Machine,
    private readonly pattern: Pattern,
    private readonly argument: number,
    private readonly isQuoted: boolean,
  ) {}

  keyword(): string {
    const { start, holes } = this.pattern;
    return !this.isQuoted && holes.length === 0 && isKeyword(start) ? start : '';
  }

  readonly truth: Test = (step) => {
    const text = this.text();
    const constant = text === undefined ? undefined : constantOf(text);
    if (text === undefined || constant !== undefined || this.isQuoted) return text === undefined ? text : !!constant;
    const value = this.value(step, 'value');
    return value === undefined ? value : value !== null && !isOff(value);
  };

  readonly isDefined: Test = (step) => {
    const value = this.text()?.endsWith('}') === false ? this.value(step, 'defined') : undefined;
    return value === undefined ? value : value !== null;
  };

  /** In a comparison. */
  side(step: RunStep | undefined): string | undefined {
    const text = this.text();
    if (text === undefined || this.isQuoted) return text;
    const value = this.value(step, 'value');
    return value === null ? text : value;
  }

  /** A reference that turns out to hold a keyword makes it another condition. */
  private text(): string | undefined {
    const { pattern } = this;
    const text = pattern.word();
    return text !== undefined && pattern.holes.length > 0 && !this.isQuoted && isKeyword(text) ? undefined : text;
  }

  private value(step: RunStep | undefined, purpose: Read['purpose']): string | null | undefined {
    const variable = this.pattern.variable()!;
    if (step) readVariable(this.m, step, variable, this.argument, purpose);
    return knownValue(this.m, variable);
  }
}
