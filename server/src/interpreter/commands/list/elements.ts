/** A list variable as elements, some of which may be optional or stand for an unknown number. */
import { leadingInteger, smallNumber, wholeInteger } from '../../../text/ascii.ts';
import { holds } from '../../../text/questions.ts';
import { derived } from '../../../text/rewriting.ts';
import { type Condition, and, junction } from '../../../values/condition.ts';
import { Facts } from '../../../values/facts.ts';
import { type Element, type Word, elementsOf, joinWords, wordOf, wordsOf } from '../../../values/lists.ts';
import { narrow } from '../../../values/narrow.ts';
import { splitList, splitWords } from '../../../values/split.ts';
import { type Text, type Value, asText, choice, isDefined, list, maybeUnset } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';

/** The longest list that is processed. Sorting or transforming takes about a hundred bytes for each element. */
export const MAX_ELEMENTS = 2_000_000;

export function readElements(call: Call, value: Value): readonly Element[] {
  if (typeof value === 'string') return knownElements(call, value);
  const words = (call.policy(7) ? elementsOf : wordsOf)(asText(value));
  call.spend(words.length);
  return words.map(elementOf);
}

/** The elements of a known list. Before CMP0007, list() ignores empty ones. */
export function knownElements(call: Call, text: string): readonly string[] {
  call.spend(text.length >> 10);
  const elements = call.policy(7) ? splitList(text) : splitWords(text);
  return elements.length <= MAX_ELEMENTS ? elements : call.limit('The list has more than two million elements.');
}

export function areKnown(elements: readonly Element[]): elements is readonly string[] {
  for (let index = 0; index < elements.length; index++) if (typeof elements[index] !== 'string') return false;
  return true;
}

export function elementOf(word: Word): Element {
  return word.when === true && typeof word.text === 'string' ? word.text : word;
}

export function textOf(element: Element): Text {
  return typeof element === 'string' ? element : element.text;
}

export function joinElements(call: Call, elements: readonly Element[]): Text {
  call.spend(elements.length >> 4);
  return areKnown(elements) ? elements.join(';') : joinWords(elements.map(wordOf));
}

/** The list with `added` in the place of `removed` of its elements. */
export function joinSpliced(
  call: Call,
  elements: readonly Element[],
  position: number,
  removed: number,
  added: readonly Element[] = [],
): Text {
  return joinElements(call, elements.slice(0, position).concat(added, elements.slice(position + removed)));
}

/** Selects or moves the elements of the list named by argument 1. One that is not set stays so. */
export function updateList(call: Call, change: (elements: readonly Element[]) => readonly Element[]): void {
  const value = call.getForUpdate(1);
  if (value === null) return;
  const elements = readElements(call, value);
  call.set(1, setOnlyIf(isDefined(value), joinElements(call, change(elements))));
}

/** The fallback when `updateList` cannot be evaluated: the list becomes unknown. */
export function makeListUnknown(call: Call): void {
  const defined = isDefined(call.getForUpdate(1));
  if (defined !== false) call.set(1, setOnlyIf(defined, call.unknown()));
}

/** The text as a value that is set only if `defined` holds. The text must be empty otherwise. */
export function setOnlyIf(defined: Condition, text: Text): Value {
  if (defined === true) return text;
  if (typeof text !== 'string' && text.kind === 'list') return list(text.items, defined);
  return choice(defined, narrow(text, Facts.NONE.assume(defined)), null);
}

/** Parses an index. Before CMP0121, trailing characters are ignored rather than rejected. */
export function indexArgument(call: Call, argument: number): number {
  const word = call.word(argument);
  const small = smallNumber(word);
  if (small !== undefined) return small;
  if (wholeInteger(word) === undefined && call.policy(121)) call.fail(`The index "${word}" is not a number.`, argument);
  return leadingInteger(word);
}

/**
 * The position in `elements` of the list's element `index`. It splits only on the optional elements that it has to
 * count.
 */
export function positionOf(call: Call, elements: readonly Element[], index: number): number | undefined {
  const first = index < 0 ? elements.length - 1 : 0;
  const step = index < 0 ? -1 : 1;
  let before = index < 0 ? -index - 1 : index;
  for (let position = first; position >= 0 && position < elements.length; position += step) {
    const element = elements[position];
    if (typeof element !== 'string') {
      if (!call.decide(element.when)) continue;
      if (element.spread) call.known(element.text);
    }
    if (before-- === 0) return position;
  }
  return undefined;
}

export function outOfRange(call: Call, index: number, length: number, argument?: number): never {
  const size = length === 0 ? 'is empty' : `has ${length} ${length === 1 ? 'element' : 'elements'}`;
  return call.fail(`Index ${index} is out of range: the list ${call.word(1)} ${size}.`, argument);
}

/** The position in `elements` of the list's element `index`. Fails if there is no such element. */
export function requirePosition(call: Call, elements: readonly Element[], index: number, argument: number): number {
  const position = positionOf(call, elements, index);
  return (
    position ??
    outOfRange(call, index, elements.filter((element) => call.decide(wordOf(element).when)).length, argument)
  );
}

export function anyHolds(words: readonly Word[], text: Text): Condition {
  return junction(
    'or',
    words.map((word) => holds(word, text)),
  );
}

/** What remains of an unknown sublist after some of its elements, perhaps all, are removed. */
export function thinned(operation: string, element: Word): Word {
  const text = derived(operation, element.text);
  return { text, when: and(element.when, isDefined(maybeUnset(text))), spread: true };
}
