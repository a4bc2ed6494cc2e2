/** Lets a computation that is written for known strings work on values that depend on conditions. */
import { type Condition, type OpenCondition, atom, not } from '../values/condition.ts';
import { Facts } from '../values/facts.ts';
import { narrow, openCondition, testByCases } from '../values/narrow.ts';
import { isOn } from '../values/truth.ts';
import { type Text, type Value, choice, firstUnknown, isKnown, keyOf, namedUnknown, unknown } from '../values/value.ts';

/** One combination of conditions. Where a method needs more to be decided, the computation starts again in each case. */
export class Case {
  constructor(readonly facts: Facts) {}

  decide(condition: Condition): boolean {
    const open = this.facts.simplify(condition);
    if (typeof open === 'boolean') return open;
    throw new Undecided(open, TOO_MANY_CASES);
  }

  known(value: Text): string;
  known(value: Value): string | null;
  known(value: Value): string | null {
    const narrowed = narrow(value, this.facts);
    if (isKnown(narrowed)) return narrowed;
    throw new Undecided(openCondition(narrowed), firstUnknown(narrowed)?.origin ?? TOO_MANY_CASES, narrowed);
  }

  /** Gives up: the result is unknown, for the reason given. */
  undecidable(origin: string): never {
    throw new Undecided(undefined, origin);
  }
}

/** Something that makes CMake refuse to generate the build. */
export class GenerateError extends Error {
  constructor(
    message: string,
    /** The text of the expression at fault. */
    public expression?: Text,
  ) {
    super(message);
  }
}

/** A computation starts again for each case, so their number is bounded. */
const MAX_SPLITS = 40;
const TOO_MANY_CASES = 'too many alternatives';

/**
 * Runs `compute` in every case that it tells apart. An error in only some of them makes those unknown.
 * `subject` says what is computed, so that the same computation gives the same unknown in two builds that are compared.
 */
export function inEachCase(compute: (current: Case) => Text, subject: () => Text = () => ''): Text {
  let splits = 0;
  const run = (facts: Facts): Text => {
    try {
      return compute(new Case(facts));
    } catch (thrown) {
      if (!(thrown instanceof Undecided)) throw thrown;
      const { condition, origin, value = null } = thrown;
      if (!condition || ++splits > MAX_SPLITS)
        return namedUnknown(`${origin} ${keyOf(value)} ${keyOf(subject())}`, origin);
      const under = (assumed: Condition): Text => ignoringErrors(() => run(facts.assume(assumed)));
      return choice(condition, under(condition), under(not(condition)));
    }
  };
  return run(Facts.NONE);
}

/** For work that CMake may never do, so that an error in it is not certain. */
export function ignoringErrors(compute: () => Text): Text {
  try {
    return compute();
  } catch (thrown) {
    if (thrown instanceof GenerateError) return unknown(FAULTY_EXPRESSION);
    throw thrown;
  }
}

export const FAULTY_EXPRESSION = 'a generator expression with an error';

/** When the value passes a test that needs it to be known. `question` tells this test from every other. */
export function satisfies(value: Value, question: string, test: (text: string | null) => boolean): Condition {
  if (isKnown(value)) return test(value);
  const open = (leaf: Value): Condition =>
    atom(`${keyOf(leaf)} ${question}`, `‹${firstUnknown(leaf)?.origin ?? TOO_MANY_CASES}› ${question}`);
  return testByCases([value], ([leaf]) => (isKnown(leaf) ? test(leaf) : open(leaf))) ?? open(value);
}

/** When the value is one of CMake's true constants, which is how it reads a switch while it generates. */
export function isSwitchedOn(value: Value): Condition {
  return satisfies(value, 'is true', (text) => isOn(text ?? ''));
}

/** Not an Error, since no stack is wanted. */
class Undecided {
  constructor(
    readonly condition: OpenCondition | undefined,
    readonly origin: string,
    readonly value?: Value,
  ) {}
}
