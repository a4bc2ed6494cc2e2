import { type Condition, type OpenCondition, either, not } from './condition.ts';
import { Facts } from './facts.ts';
import type { Choice, Concat, Item, List, Text, Value } from './value.ts';
import { asText, childrenOf, choice, concat, isKnown, list } from './value.ts';

/** The value without the alternatives that `facts` rule out. The same object if there are none. */
export function narrow(value: Text, facts: Facts): Text;
export function narrow(value: Value, facts: Facts): Value;
export function narrow(value: Value, facts: Facts): Value {
  if (isKnown(value) || value.kind === 'unknown' || !facts.mayTouch(value)) return value;
  const narrowed =
    value.kind === 'concat'
      ? narrowConcat(value, facts)
      : value.kind === 'choice'
        ? narrowChoice(value, facts)
        : narrowList(value, facts);
  if (narrowed === value) facts.markUnaffected(value);
  return narrowed;
}

function narrowConcat(value: Concat, facts: Facts): Text {
  let parts: Text[] | undefined;
  for (let index = 0; index < value.parts.length; index++) {
    const part = narrow(value.parts[index], facts);
    if (part !== value.parts[index]) (parts ??= value.parts.slice())[index] = part;
  }
  return parts ? concat(parts) : value;
}

function narrowChoice(value: Choice, facts: Facts): Value {
  const condition = facts.simplify(value.condition);
  if (typeof condition === 'boolean') return narrow(condition ? value.then : value.otherwise, facts);
  const then = narrow(value.then, facts);
  const otherwise = narrow(value.otherwise, facts);
  const same = condition === value.condition && then === value.then && otherwise === value.otherwise;
  return same ? value : choice(condition, then, otherwise);
}

function narrowList(value: List, facts: Facts): Value {
  let items: Item[] | undefined;
  for (let index = 0; index < value.items.length; index++) {
    const item = value.items[index];
    const text = narrow(item.text, facts);
    const when = facts.simplify(item.when);
    if (text !== item.text || when !== item.when) (items ??= value.items.slice())[index] = { text, when };
  }
  const defined = facts.simplify(value.defined);
  return items || defined !== value.defined ? list(items ?? value.items, defined) : value;
}

/** Past this many parts, narrowing a value each time that it is extended or joined would take most of a run. */
const LARGE = 24;

export function isLarge(value: Value): boolean {
  return !isKnown(value) && value.size > LARGE;
}

/**
 * Like `narrow`, but narrows only the outermost layer of a large value, so that the rest stays shared between paths.
 */
export function narrowLightly(value: Value, facts: Facts): Value {
  if (isKnown(value) || value.kind === 'unknown' || !isLarge(value)) return narrow(value, facts);
  if (value.kind === 'concat') return value;
  const outermost = facts.simplify(value.kind === 'list' ? value.defined : value.condition);
  if (typeof outermost !== 'boolean') return value;
  if (value.kind === 'choice') return narrowLightly(outermost ? value.then : value.otherwise, facts);
  return outermost ? asText(value) : null;
}

/** A condition that, once decided, brings the value closer to being known. */
export function openCondition(value: Value): OpenCondition | undefined {
  if (isKnown(value) || value.kind === 'unknown') return undefined;
  if (value.kind === 'choice') return value.condition;
  if (value.kind === 'list') {
    for (const { when } of value.items) if (typeof when !== 'boolean') return when;
    if (typeof value.defined !== 'boolean') return value.defined;
  }
  for (const child of childrenOf(value)) {
    const found = openCondition(child);
    if (found) return found;
  }
  return undefined;
}

/** The number of cases doubles with each condition, so `byCases` gives up at this many. */
const MAX_CASES = 48;

/**
 * Calls `leaf` on each combination of the alternatives in `values`, which may still hold unknowns, and puts the
 * results together with `merge`. Undefined if there are too many, or if `leaf` gives up on one.
 */
export function byCases<Result>(
  values: readonly Value[],
  leaf: (values: readonly Value[]) => Result | undefined,
  merge: (condition: Condition, then: Result, otherwise: Result) => Result,
): Result | undefined {
  if (values.some(hasTooManyCases)) return undefined;
  let cases = 1;
  function visit(current: readonly Value[], facts: Facts): Result | undefined {
    const condition = current.map(openCondition).find(Boolean);
    if (!condition) return leaf(current);
    if (++cases > MAX_CASES) return undefined;
    const under = (assumed: Condition): Result | undefined => {
      const inner = facts.assume(assumed);
      const narrowed = current.map((value) => narrow(value, inner));
      return visit(narrowed, inner);
    };
    const then = under(condition);
    const otherwise = then === undefined ? undefined : under(not(condition));
    return then === undefined || otherwise === undefined ? undefined : merge(condition, then, otherwise);
  }
  return visit(values, Facts.NONE);
}

/** Counts the value's conditions up front, which is cheaper than narrowing it for each case and then giving up. */
function hasTooManyCases(value: Value): boolean {
  if (isKnown(value) || value.size < MAX_CASES) return false;
  const keys = new Set<number>();
  const note = (condition: Condition): unknown => typeof condition === 'boolean' || keys.add(Math.abs(condition.key));
  const visit = (part: Value): void => {
    if (isKnown(part) || part.kind === 'unknown' || keys.size >= MAX_CASES) return;
    if (part.kind === 'choice') note(part.condition);
    if (part.kind === 'list') for (const { when } of part.items) note(when);
    childrenOf(part).forEach(visit);
  };
  visit(value);
  return keys.size >= MAX_CASES;
}

/** The condition under which `test` holds for `values`. Undefined if there are too many cases. */
export function testByCases(
  values: readonly Value[],
  test: (values: readonly Value[]) => Condition | undefined,
): Condition | undefined {
  return byCases(values, test, either);
}

/** Every text (or "not set") that the value can be, if they are few and all known. */
export function alternatives(value: Value): (string | null)[] | undefined {
  return byCases(
    [value],
    ([leaf]) => (isKnown(leaf) ? [leaf] : undefined),
    (_, then, otherwise) => [...new Set([...then, ...otherwise])],
  );
}

/** How many combinations the value's conditions have, and in how many of them it is known. */
export function countCases(value: Value): { readonly all: number; readonly known: number } {
  const counts = byCases(
    [value],
    ([leaf]) => ({ all: 1, known: Number(isKnown(leaf)) }),
    (_, then, otherwise) => ({ all: then.all + otherwise.all, known: then.known + otherwise.known }),
  );
  return counts ?? { all: Infinity, known: 0 };
}
