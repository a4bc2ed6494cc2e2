/** The subcommands of list() that add, remove and move elements, and the old remove(). */
import { mayMatch } from '../../../text/questions.ts';
import { derived } from '../../../text/rewriting.ts';
import { type Condition, and, junction, not, or } from '../../../values/condition.ts';
import {
  type Element,
  type Word,
  extendList,
  joinWords,
  withCondition,
  withText,
  wordOf,
  wordsOf,
} from '../../../values/lists.ts';
import { testByCases } from '../../../values/narrow.ts';
import { type Text, type Value, asText, isDefined, isKnown, keyOf, maybeUnset } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { oneOf, rejectArgument } from '../checks.ts';
import { Search } from '../matches.ts';
import { callbackAfter, isYes } from './callbacks.ts';
import {
  anyHolds,
  areKnown,
  elementOf,
  indexArgument,
  joinElements,
  joinSpliced,
  makeListUnknown,
  positionOf,
  readElements,
  requirePosition,
  setOnlyIf,
  textOf,
  thinned,
  updateList,
} from './elements.ts';

type End = 'front' | 'back';

export function extend(call: Call, end: End): void {
  if (call.texts.length < 3) return;
  const old = call.getForUpdate(1);
  const added = call.list(2);
  if (isKnown(old) && typeof added === 'string') {
    return call.set(1, !old ? added : end === 'back' ? `${old};${added}` : `${added};${old}`);
  }
  const words = call.rest(2);
  const defined = junction('or', [isDefined(old), ...words.map(({ when }) => when)]);
  call.set(1, setOnlyIf(defined, extendList(asText(old), words, end)));
}

export function insert(call: Call): void {
  const index = indexArgument(call, 2);
  const elements = readElements(call, call.getForUpdate(1));
  const position = index < 0 ? requirePosition(call, elements, index, 2) : index && pastElement(call, elements, index);
  call.set(1, joinSpliced(call, elements, position, 0, call.rest(3).map(elementOf)));
}

export function pop(end: End): Handler {
  return {
    run(call) {
      const old = readElements(call, call.getForUpdate(1));
      const { count } = call;
      const popped: Text[] = [];
      let elements = old;
      let rest: Text | undefined;
      for (let left = Math.max(count - 2, 1); left > 0; left--) {
        const position = positionOf(call, elements, end === 'front' ? 0 : -1);
        if (position === undefined) break;
        popped.push(textOf(elements[position]));
        if (left === 1) rest = joinSpliced(call, elements, position, 1);
        else elements = elements.toSpliced(position, 1);
      }
      if (elements !== old) rest ??= joinElements(call, elements);
      for (let output = 2; output < count; output++) call.set(output, popped[output - 2] ?? null);
      if (rest !== undefined) call.set(1, rest);
    },
    approximate(call) {
      for (let output = 2; output < call.texts.length; output++) call.set(output, maybeUnset(call.unknown()));
      makeListUnknown(call);
    },
  };
}

export function removeAt(call: Call): void {
  const elements = readElements(call, call.getForUpdate(1));
  const positions: number[] = [];
  for (let argument = 2; argument < call.count; argument++) {
    call.spend(elements.length >> 7);
    positions.push(requirePosition(call, elements, indexArgument(call, argument), argument));
  }
  if (positions.length === 1) return call.set(1, joinSpliced(call, elements, positions[0], 1));
  const removed = new Set(positions);
  const kept = elements.filter((_, position) => !removed.has(position));
  call.set(1, joinElements(call, kept));
}

export function removeItems(call: Call): void {
  if (call.texts.length > 2) updateList(call, (elements) => without(call, elements, call.rest(2)));
}

/** The old remove() command. Unlike list(REMOVE_ITEM), it splits its arguments and drops empty elements. */
export function remove(call: Call): void {
  const value = call.has(0) ? call.getForUpdate(0) : null;
  if (value === null) return;
  const removed = call.rest(1).flatMap((word) => wordsOf(joinWords([word])));
  call.set(
    0,
    setOnlyIf(isDefined(value), joinElements(call, without(call, wordsOf(asText(value)).map(elementOf), removed))),
  );
}

export function removeDuplicates(call: Call): void {
  updateList(call, (elements) => {
    if (areKnown(elements)) return [...new Set(elements)];
    const words = elements.map(wordOf);
    const earlier = new Members(call);
    return words.flatMap((element, position) => {
      const kept = element.spread
        ? distinct(element, words.slice(0, position))
        : onlyIf(not(earlier.include(element.text)), element);
      earlier.add(element);
      return kept;
    });
  });
}

export function filter(call: Call): void {
  const mode = oneOf(call, 2, ['INCLUDE', 'EXCLUDE']);
  updateList(call, (elements) => {
    if (call.word(3) === 'PREDICATE') return filterByFunction(call, elements, mode);
    if (call.word(3) !== 'REGEX') rejectArgument(call, 3);
    if (!call.has(4)) call.fail('REGEX must be followed by a regular expression.', 3);
    if (call.has(5)) rejectArgument(call, 5);
    const pattern = call.word(4);
    const matches = matcherFor(call, 4);
    if (areKnown(elements)) return elements.filter((element) => matches(element) === (mode === 'INCLUDE'));
    return select(elements, mode === 'INCLUDE' ? matches : (text) => not(matches(text)), () => `${mode} ${pattern}`);
  });
}

function filterByFunction(call: Call, elements: readonly Element[], mode: 'INCLUDE' | 'EXCLUDE'): Element[] {
  const predicate = callbackAfter(call, 3);
  if (call.has(5)) rejectArgument(call, 5);
  return elements.map(wordOf).flatMap((word) => {
    if (word.spread) call.undecidable();
    const holds = isYes(predicate([word.text], word.when));
    return onlyIf(mode === 'INCLUDE' ? holds : not(holds), word).map(elementOf);
  });
}

/** Makes a test for whether the pattern at this argument matches a text. It leaves CMAKE_MATCH_* alone. */
export function matcherFor(call: Call, argument: number): (text: Text) => Condition {
  const pattern = call.word(argument);
  const search = new Search(call, pattern, argument);
  const test = (text: Text): Condition => (typeof text === 'string' ? search.finds(text) : mayMatch(text, pattern));
  const testLeaf = ([leaf]: readonly Value[]): Condition => test(asText(leaf));
  return (text) => (typeof text === 'string' ? search.finds(text) : (testByCases([text], testLeaf) ?? test(text)));
}

export function reverse(call: Call): void {
  const reversed = (element: Element): Element =>
    typeof element !== 'string' && element.spread ? withText(element, derived('reverse', element.text)) : element;
  updateList(call, (elements) => (areKnown(elements) ? elements.toReversed() : elements.map(reversed).reverse()));
}

/** The position for list(INSERT), which may be just past the last element. */
function pastElement(call: Call, elements: readonly Element[], index: number): number {
  const previous = positionOf(call, elements, index - 1);
  return previous === undefined ? requirePosition(call, elements, index, 2) : previous + 1;
}

function without(call: Call, elements: readonly Element[], words: readonly Word[]): readonly Element[] {
  const only = words.length === 1 ? elementOf(words[0]) : undefined;
  if (typeof only === 'string' && areKnown(elements)) {
    return elements.includes(only) ? elements.filter((element) => element !== only) : elements;
  }
  const removed = new Members(call);
  for (const word of words) removed.add(word);
  return select(
    elements,
    (text) => not(removed.include(text)),
    () => `remove ${keyOf(joinWords(words))}`,
  );
}

/**
 * The elements that pass a test. `name` identifies the test, so that filtering an unknown sublist twice gives the same
 * unknown.
 */
function select(elements: readonly Element[], passes: (text: Text) => Condition, name: () => string): Element[] {
  const kept: Element[] = [];
  for (const element of elements) {
    const condition = typeof element !== 'string' && element.spread ? undefined : passes(textOf(element));
    if (condition === true) kept.push(element);
    else if (condition === undefined) kept.push(thinned(name(), wordOf(element)));
    else if (condition !== false) kept.push(...onlyIf(condition, wordOf(element)));
  }
  return kept;
}

function distinct(run: Word, earlier: readonly Word[]): Word {
  if (earlier.length > 0) return thinned(`distinct after ${keyOf(joinWords(earlier))}`, run);
  return withText(run, derived('distinct', run.text));
}

function onlyIf(condition: Condition, element: Word): Word[] {
  return condition === false ? [] : [withCondition(element, and(element.when, condition))];
}

/** A set of words, with constant-time lookup for the known ones. */
class Members {
  private readonly known = new Map<string, Condition>();
  private readonly open: Word[] = [];

  constructor(private readonly call: Call) {}

  add(word: Word): void {
    if (typeof word.text !== 'string') this.open.push(word);
    else this.known.set(word.text, or(this.known.get(word.text) ?? false, word.when));
  }

  include(text: Text): Condition {
    if (typeof text === 'string' && this.open.length === 0) return this.known.get(text) ?? false;
    this.call.spend(this.open.length + (typeof text === 'string' ? 0 : this.known.size));
    if (typeof text === 'string') return or(this.known.get(text) ?? false, anyHolds(this.open, text));
    const known = [...this.known].map(([member, when]) => ({ text: member, when, spread: false }));
    return anyHolds([...known, ...this.open], text);
  }
}
