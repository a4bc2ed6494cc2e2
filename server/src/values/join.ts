import { type Condition, either, not, sameCondition } from './condition.ts';
import { Facts } from './facts.ts';
import { isLarge, narrow, narrowLightly } from './narrow.ts';
import { hasSemicolon, splitVerbatim, swallowsSeparator } from './split.ts';
import {
  type Item,
  type Text,
  type Value,
  asText,
  choice,
  concat,
  isDefined,
  isFilled,
  isKnown,
  list,
  mayHaveSemicolon,
  sameValue,
} from './value.ts';

/** The two sides of a branch on an unknown condition, with the facts that hold on each. */
export interface Fork {
  readonly condition: Condition;
  readonly then: Facts;
  readonly otherwise: Facts;
}

export function forkOn(condition: Condition, facts = Facts.NONE): Fork {
  return { condition, then: facts.assume(condition), otherwise: facts.assume(not(condition)) };
}

/** The value that is `a` on the fork's first path and `b` on its second. What the two share is factored out. */
export function join(fork: Fork, a: Value, b: Value): Value {
  const shared = common(fork, a, b);
  if (shared !== undefined) return shared;
  if (a !== null && b !== null && looksLikeLists(a, b)) {
    const items = joinItems(fork, itemsOf(asText(a)), itemsOf(asText(b)));
    return list(items, joinConditions(fork, isDefined(a), isDefined(b)));
  }
  return (
    joinExtension(fork, a, b) ??
    joinParts(fork, a, b) ??
    choice(fork.condition, narrowLightly(a, fork.then), narrowLightly(b, fork.otherwise))
  );
}

/** Splits a text into list items that give the text back when joined. An unknown item may hold several elements. */
export function itemsOf(text: Text): readonly Item[] {
  if (typeof text === 'string') {
    return text === '' ? [] : splitVerbatim(text).map((piece) => ({ text: piece, when: true }));
  }
  if (text.kind === 'list') return text.items;
  const filled = isFilled(text);
  if (text.kind === 'choice' && (filled !== true || mayHaveSemicolon(text))) {
    return joinItems(forkOn(text.condition), itemsOf(asText(text.then)), itemsOf(asText(text.otherwise)));
  }
  if (text.kind !== 'concat' || text.parts.some((part) => typeof part === 'string' && swallowsSeparator(part))) {
    return [{ text, when: filled }];
  }
  const pieces: Text[][] = [[]];
  for (const part of text.parts) {
    const [first, ...rest] = typeof part === 'string' ? splitVerbatim(part) : [part];
    pieces[pieces.length - 1].push(first);
    for (const piece of rest) pieces.push([piece]);
  }
  return pieces.map((piece) => ({ text: concat(piece), when: pieces.length > 1 || filled }));
}

/** How far ahead a matching item is looked for. Any pairing is correct; a longer search only gives a shorter list. */
const MAX_LOOK_AHEAD = 200;

function joinItems(fork: Fork, a: readonly Item[], b: readonly Item[]): Item[] {
  const items: Item[] = [];
  const add = (text: Text, inA: Condition, inB: Condition): void => {
    items.push({ text, when: joinConditions(fork, inA, inB) });
  };
  let next = 0;
  for (const item of a) {
    if (item === b[next]) {
      items.push(b[next++]);
      continue;
    }
    const end = Math.min(b.length, next + MAX_LOOK_AHEAD);
    let [counterpart, text]: [number, Value | undefined] = [next, undefined];
    while (counterpart < end && (text = common(fork, item.text, b[counterpart].text)) === undefined) counterpart++;
    if (text === undefined) {
      add(item.text, item.when, false);
      continue;
    }
    for (; next < counterpart; next++) add(b[next].text, false, b[next].when);
    add(asText(text), item.when, b[next++].when);
  }
  for (; next < b.length; next++) add(b[next].text, false, b[next].when);
  return items;
}

function joinConditions(fork: Fork, a: Condition, b: Condition): Condition {
  if (sameCondition(a, b) || sameCondition(a, fork.then.simplify(b))) return b;
  if (sameCondition(fork.otherwise.simplify(a), b)) return a;
  return either(fork.condition, fork.then.simplify(a), fork.otherwise.simplify(b));
}

/** Returns `a` or `b` if that one is right on both paths, as when one is just a narrowed copy of the other. */
function common(fork: Fork, a: Value, b: Value): Value | undefined {
  if (a === b) return a;
  if (isKnown(a) && isKnown(b)) return undefined;
  if (sameValue(a, b)) return b;
  if (isLarge(a) || isLarge(b)) return undefined;
  if (sameValue(a, narrow(b, fork.then))) return b;
  return sameValue(narrow(a, fork.otherwise), b) ? a : undefined;
}

/** A longer text is not joined item by item, since it would have more items than a value may have parts. */
const MAX_LIST_LENGTH = 1_000_000;

function looksLikeLists(a: Text, b: Text): boolean {
  if (isTooLong(a) || isTooLong(b)) return false;
  if (isList(a) || isList(b)) return true;
  if (typeof a === 'string' && hasSemicolon(a)) return sharesElement(a, b);
  return typeof b === 'string' && hasSemicolon(b) && sharesElement(b, a);
}

function sharesElement(known: string, other: Text): boolean {
  const elements = new Set<Text>(splitVerbatim(known));
  return itemsOf(asText(other)).some((item) => elements.has(item.text));
}

function isTooLong(text: Text): boolean {
  return typeof text === 'string' && text.length > MAX_LIST_LENGTH;
}

function isList(text: Text): boolean {
  return typeof text !== 'string' && text.kind === 'list';
}

/** `joinExtension` recognises an append of up to this many parts. */
const MAX_ADDED_PARTS = 3;

/**
 * Joins a variable that was appended to on one path (`a`) with its old value (`b`), which may be unset. Where `b` is
 * unset the append read the cache entry, so the two have no common prefix as they stand. Compiler flags are built like
 * this, and would otherwise double in size at each append.
 */
function joinExtension(fork: Fork, a: Value, b: Value): Value | undefined {
  if (isKnown(a) || a.kind !== 'concat' || isKnown(b) || b.kind !== 'choice' || b.otherwise !== null) return undefined;
  const whereSet = Facts.NONE.assume(b.condition);
  for (let kept = a.parts.length - 1; kept > 0 && kept >= a.parts.length - MAX_ADDED_PARTS; kept--) {
    const start = concat(a.parts.slice(0, kept));
    if (!sameValue(narrow(start, whereSet), narrow(b.then, whereSet))) continue;
    const added = choice(fork.condition, concat(a.parts.slice(kept)), '');
    return choice(joinConditions(fork, true, b.condition), concat([start, added]), null);
  }
  return undefined;
}

/** Factors out a shared beginning and end, as string(APPEND) under a condition leaves them. */
function joinParts(fork: Fork, a: Value, b: Value): Value | undefined {
  if (a === null || b === null) return undefined;
  if (typeof a === 'string' && typeof b === 'string' && !a.includes(' ') && !b.includes(' ')) return undefined;
  const left = partsOf(asText(a));
  const right = partsOf(asText(b));
  const head = takeShared(fork, left, right, FRONT);
  const tail = takeShared(fork, left.reverse(), right.reverse(), BACK).reverse();
  if (head.length + tail.length === 0) return undefined;
  const middle = choice(
    fork.condition,
    narrow(concat(left.reverse()), fork.then),
    narrow(concat(right.reverse()), fork.otherwise),
  );
  return choice(joinConditions(fork, isDefined(a), isDefined(b)), concat([...head, middle, ...tail]), null);
}

/** Removes `short` from one end of `long`. Undefined if `long` does not have it at that end. */
type Trim = (long: string, short: string) => string | undefined;
const FRONT: Trim = (long, short) => (long.startsWith(short) ? long.slice(short.length) : undefined);
const BACK: Trim = (long, short) => (long.endsWith(short) ? long.slice(0, -short.length) : undefined);

/** Removes the leading parts that both have, and returns them. */
function takeShared(fork: Fork, left: Text[], right: Text[], trim: Trim): Text[] {
  let identical = 0;
  while (identical < left.length && identical < right.length && left[identical] === right[identical]) identical++;
  const shared = left.splice(0, identical);
  right.splice(0, identical);
  while (left.length > 0 && right.length > 0) {
    const a = left[0];
    const b = right[0];
    const same = common(fork, a, b);
    if (same !== undefined) {
      shared.push(asText(same));
      left.shift();
      right.shift();
      continue;
    }
    if (typeof a !== 'string' || typeof b !== 'string') break;
    const [long, short] = a.length > b.length ? [left, right] : [right, left];
    const rest = trim(long[0] as string, short[0] as string);
    if (rest === undefined) break;
    shared.push(short.shift() as string);
    long[0] = rest;
  }
  return shared;
}

function partsOf(text: Text): Text[] {
  if (typeof text === 'string') return text === '' ? [] : [text];
  return text.kind === 'concat' ? [...text.parts] : [text];
}
