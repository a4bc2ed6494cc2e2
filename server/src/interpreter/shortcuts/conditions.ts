import type { Command } from '../../syntax/tree.ts';
import { isOff } from '../../values/truth.ts';
import { COMPARISONS } from '../blocks/comparisons.ts';
import { GROUP } from '../blocks/condition-program.ts';
import { isKeyword, programOf } from '../blocks/condition.ts';
import { constantOf } from '../blocks/operands.ts';
import type { Read } from '../events.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { readVariable } from '../run/reads.ts';
import { includesKnown } from '../text/known-lists.ts';
import { type Look, knownValue, lookAt } from './known.ts';
import type { Pattern, Recorder } from './pattern.ts';
import { matching } from './searches.ts';

/** It assumes that quotes are heeded. */
export interface KnownCondition {
  readonly evaluate: Test;
  /** Those of the latest evaluation, in CMake's order. */
  readonly reads: readonly Recorder[];
  /** Makes its writes. */
  readonly commit: ((step: RunStep) => void) | undefined;
}

type Test = Look<boolean>;

/** For a condition that only compares and combines, or is one search. */
export function conditionOf(m: Machine, command: Command, args: readonly Pattern[]): KnownCondition | undefined {
  const reads: Recorder[] = [];
  const words = args.map((pattern, index) => new Word(m, pattern, index, reads));
  const keywords = words.map((word) => word.keyword());
  if (SEARCH.test(keywords.join())) {
    const [subject, , pattern] = words.slice(-3);
    const { evaluate, commit } = matching(m, command, subject.side(), pattern.text());
    return { evaluate: words.length > 3 ? negated(evaluate) : evaluate, reads, commit };
  }
  const program = programOf(keywords);
  if (typeof program === 'string' || program.result === undefined) return undefined;

  const operands: Operand[] = words.slice();
  for (const { operator, into, words: span } of program.reductions) {
    const [first, last] = [operands[span[0]], operands[span[span.length - 1]]];
    const test = onTests(operator, first, last) ?? onWords(operator, first, last);
    if (!test) return undefined;
    operands[into] = test;
  }
  return { evaluate: truthOf(operands[program.result]), reads, commit: undefined };
}

/** A search writes CMAKE_MATCH_*, which any other part of its condition might read. */
const SEARCH = /^(?:NOT,)?,MATCHES,$/;

type Operand = Word | Test;

function truthOf(operand: Operand): Test {
  return operand instanceof Word ? operand.truth() : operand;
}

function negated(test: Test): Test {
  return () => {
    const outcome = test();
    return outcome === undefined ? outcome : !outcome;
  };
}

/** CMake evaluates both sides of AND and OR. */
function onTests(operator: string, first: Operand, last: Operand): Test | undefined {
  if (operator === GROUP) return truthOf(last);
  if (operator === 'NOT') return negated(truthOf(last));
  if (operator !== 'AND' && operator !== 'OR') return undefined;
  const [left, right] = [truthOf(first), truthOf(last)];
  return () => {
    const a = left();
    const b = right();
    return a === undefined || b === undefined ? undefined : operator === 'AND' ? a && b : a || b;
  };
}

function onWords(operator: string, first: Operand, last: Operand): Test | undefined {
  if (!(first instanceof Word && last instanceof Word)) return undefined;
  if (operator === 'DEFINED') return last.isDefined();
  if (operator === 'IN_LIST') return last.includes(first.side());
  const accepts = COMPARISONS.get(operator)?.accepts;
  if (!accepts) return undefined;
  const [left, right] = [first.side(), last.side()];
  return () => {
    const a = left();
    const b = right();
    return a === undefined || b === undefined ? undefined : accepts(a, b);
  };
}

/** Makes the look for the role that it has, and adds the read that goes with it. */
class Word {
  constructor(
    private readonly m: Machine,
    private readonly pattern: Pattern,
    private readonly argument: number,
    private readonly reads: Recorder[],
  ) {}

  keyword(): string {
    const { start, holes, isSplit } = this.pattern;
    return isSplit && holes.length === 0 && isKeyword(start) ? start : '';
  }

  /** A reference that turns out to hold a keyword makes it another condition. */
  text(): Look {
    const { word } = this.pattern;
    if (!this.mayBeKeyword()) return word;
    return () => {
      const text = word();
      return text !== undefined && isKeyword(text) ? undefined : text;
    };
  }

  truth(): Test {
    const text = this.text();
    const isName = (word: string): boolean => this.pattern.isSplit && constantOf(word) === undefined;
    const value = this.value(isName);
    return () => {
      const word = text();
      if (word === undefined) return undefined;
      if (!isName(word)) return constantOf(word) === true;
      const found = value(word);
      return found === undefined ? found : found !== null && !isOff(found);
    };
  }

  isDefined(): Test {
    const { m } = this;
    const named = this.pattern.variable('plain');
    const mayBeKeyword = this.mayBeKeyword();
    this.noteRead('defined');
    return () => {
      const variable = named();
      if (!variable || (mayBeKeyword && isKeyword(variable.key))) return undefined;
      const found = knownValue(m, variable);
      return found === undefined ? found : found !== null;
    };
  }

  /** In a comparison. */
  side(): Look {
    const { m, pattern } = this;
    const text = this.text();
    if (!pattern.isSplit) return text;
    const named = pattern.named();
    if (named) {
      this.noteRead('value');
      return lookAt(m, named, named.key);
    }
    const value = this.value();
    return () => {
      const name = text();
      const found = name === undefined ? name : value(name);
      return found === null ? name : found;
    };
  }

  /** After IN_LIST. */
  includes(item: Look): Test {
    const { m } = this;
    const text = this.text();
    const value = this.value();
    return () => {
      const element = item();
      const name = text();
      if (element === undefined || name === undefined || m.isNew(57) !== true) return undefined;
      const list = value(name);
      if (typeof list !== 'string') return list === null ? false : list;
      m.budget.spend(list.length >> 7);
      return includesKnown(list, element);
    };
  }

  /** For the variable that its text names. */
  private value(isName?: (word: string) => boolean): (name: string) => string | null | undefined {
    const { m } = this;
    const named = this.pattern.named();
    this.noteRead('value', isName);
    return named ? lookAt(m, named, null) : (name) => knownValue(m, m.variables.get(name));
  }

  private noteRead(purpose: Read['purpose'], isName?: (word: string) => boolean): void {
    const { m, pattern, argument } = this;
    const variable = pattern.variable();
    this.reads.push((step) => {
      if (!isName || isName(pattern.word()!)) readVariable(m, step, variable()!, argument, purpose);
    });
  }

  /** Keywords have no lower-case letters. */
  private mayBeKeyword(): boolean {
    const { literal, isSplit, start } = this.pattern;
    return literal === undefined && isSplit && !/[a-z]/.test(start);
  }
}
