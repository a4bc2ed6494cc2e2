/**
 * What can be said of a list whose items are not all there. An unquoted reference to a choice gives such a list, with
 * an item for each alternative.
 */
import { not } from '../../values/condition.ts';
import { Facts } from '../../values/facts.ts';
import type { Word } from '../../values/lists.ts';
import { type Item, type Value, choice, isKnown } from '../../values/value.ts';

export interface Count {
  readonly least: number;
  /** Infinite if an unknown may hold any number of them. */
  readonly most: number;
}

export function countOf(words: readonly Word[]): Count {
  const isEndless = words.some(({ spread }) => spread);
  if (areExclusive(words)) {
    const withoutOthers = words.slice(0, -1).reduce((facts, { when }) => facts.assume(not(when)), Facts.NONE);
    return { least: Number(withoutOthers.simplify(words.at(-1)!.when) === true), most: isEndless ? Infinity : 1 };
  }
  return { least: words.filter(({ when }) => when === true).length, most: isEndless ? Infinity : words.length };
}

/** The same value, as a choice if it is a list that never has two of its items. */
export function preferChoice(value: Value): Value {
  if (isKnown(value) || value.kind !== 'list' || !areExclusive(value.items)) return value;
  const from = (index: number, facts: Facts): Value => {
    const item = value.items.at(index);
    if (!item) return choice(facts.simplify(value.defined), '', null);
    return choice(facts.simplify(item.when), item.text, from(index + 1, facts.assume(not(item.when))));
  };
  return from(0, Facts.NONE);
}

/** Each pair of them is tried. */
const MAX_EXCLUSIVE_ITEMS = 20;

function areExclusive(items: readonly Item[]): boolean {
  if (items.length < 2 || items.length > MAX_EXCLUSIVE_ITEMS) return false;
  const rulesOut = (a: Item, b: Item): boolean => Facts.NONE.assume(a.when).simplify(b.when) === false;
  return items.every((a, index) => items.slice(index + 1).every((b) => rulesOut(a, b) || rulesOut(b, a)));
}
