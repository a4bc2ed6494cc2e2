import type { Command } from '../../syntax/tree.ts';
import { toByteString } from '../../values/bytes.ts';
import { isOff } from '../../values/truth.ts';
import { COMPARISONS } from '../blocks/comparisons.ts';
import { GROUP } from '../blocks/condition-program.ts';
import { isKeyword, programOf } from '../blocks/condition.ts';
import { constantOf } from '../blocks/operands.ts';
import { Search } from '../commands/matches.ts';
import type { Read } from '../events.ts';
import { ArgumentList } from '../run/argument-list.ts';
import { Interruption, Invocation } from '../run/invocation.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { readVariable } from '../run/reads.ts';
import type { Variable } from '../state/variables.ts';
import { includesKnown } from '../text/known-lists.ts';
import { type Pattern, knownValue } from './known.ts';

/** It assumes that quotes are heeded. */
export interface KnownCondition {
  /** Undefined unless all that it looks at is known. */
  evaluate(): boolean | undefined;
  /** Records the reads of that evaluation, and makes its writes. */
  commit(step: RunStep): void;
}

/** For a condition that only compares and combines, or is one search. */
export function conditionOf(m: Machine, command: Command, args: readonly Pattern[]): KnownCondition | undefined {
  const written = command.args;
  const words = args.map((pattern, index) => new Word(m, pattern, index, written[index].delimiter !== 'unquoted'));
  const keywords = words.map((word) => word.keyword());
  if (SEARCH.test(keywords.join())) return new KnownSearch(m, command, words);
  const program = programOf(keywords);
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
  const evaluate: Test = (step) => {
    for (let index = 0; index < parts.length; index++) {
      const outcome = parts[index].test(step);
      if (outcome === undefined) return undefined;
      parts[index].outcome = outcome;
    }
    return result.outcome;
  };
  return { evaluate, commit: (step) => void (step.logging !== 'none' && evaluate(step)) };
}

/** Given a step, it records its reads. */
type Test = (step?: RunStep) => boolean | undefined;

const SEARCH = /^(?:NOT,)?,MATCHES,$/;

/** A search writes CMAKE_MATCH_*, which any other part of its condition might read. */
class KnownSearch implements KnownCondition {
  private readonly call: Invocation;
  private readonly subject: Word;
  private readonly pattern: Word;
  private readonly isNegated: boolean;
  private search: Search | undefined = undefined;

  constructor(m: Machine, command: Command, words: readonly Word[]) {
    this.call = new Invocation(m, m.stepHere(command, [], 'none'), command.name, ArgumentList.given([]));
    [this.subject, , this.pattern] = words.slice(-3);
    this.isNegated = words.length > 3;
  }

  evaluate(): boolean | undefined {
    const subject = this.subject.side(undefined);
    const pattern = this.pattern.text();
    if (subject === undefined || pattern === undefined) return undefined;
    try {
      this.search = new Search(this.call, pattern);
      return (this.search.note(toByteString(subject)) === undefined) === this.isNegated;
    } catch (thrown) {
      if (thrown instanceof Interruption) return undefined;
      throw thrown;
    }
  }

  commit(step: RunStep): void {
    if (step.logging !== 'none') this.subject.recordSide(step);
    this.call.step = step;
    this.search!.store();
  }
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
  if (operator === 'IN_LIST') return (step) => last.includes(first.side(step), step);
  const accepts = COMPARISONS.get(operator)?.accepts;
  if (!accepts) return undefined;
  return (step) => {
    const left = first.side(step);
    const right = last.side(step);
    return left === undefined || right === undefined ? undefined : accepts(left, right);
  };
}

class Word {
  /** The one that it named when it was last taken for a name. */
  private variable: Variable | undefined = undefined;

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
    const value = this.value(text, step, 'value');
    return value === undefined ? value : value !== null && !isOff(value);
  };

  readonly isDefined: Test = (step) => {
    const text = this.text();
    const value = text === undefined || text.endsWith('}') ? undefined : this.value(text, step, 'defined');
    return value === undefined ? value : value !== null;
  };

  /** In a comparison. */
  side(step: RunStep | undefined): string | undefined {
    const text = this.pattern.literal ?? this.text();
    if (text === undefined || this.isQuoted) return text;
    const value = this.value(text, step, 'value');
    return value === null ? text : value;
  }

  /** Records the read of the latest `side`. */
  recordSide(step: RunStep): void {
    if (this.variable) readVariable(this.m, step, this.variable, this.argument, 'value');
  }

  /** After IN_LIST. */
  includes(element: string | undefined, step: RunStep | undefined): boolean | undefined {
    const name = this.text();
    if (element === undefined || name === undefined || this.m.isNew(57) !== true) return undefined;
    const list = this.value(name, step, 'value');
    if (typeof list !== 'string') return list === null ? false : list;
    if (!step) this.m.budget.spend(list.length >> 7);
    return includesKnown(list, element);
  }

  /** A reference that turns out to hold a keyword makes it another condition. */
  text(): string | undefined {
    const { pattern } = this;
    if (pattern.literal !== undefined) return pattern.literal;
    const text = pattern.word();
    return text !== undefined && !this.isQuoted && isKeyword(text) ? undefined : text;
  }

  private value(name: string, step: RunStep | undefined, purpose: Read['purpose']): string | null | undefined {
    const variable = (this.variable = this.pattern.named ?? this.pattern.variable(name)!);
    if (step) readVariable(this.m, step, variable, this.argument, purpose);
    return knownValue(this.m, variable);
  }
}
