/** A list variable as elements, some of which may be optional or stand for an unknown number. */
import { type Condition, and, junction } from '../../../values/condition.ts';
import { Facts } from '../../../values/facts.ts';
import { type Word, elementsOf, joinWords, plainWord, wordsOf } from '../../../values/lists.ts';
import { narrow } from '../../../values/narrow.ts';
import { splitList, splitWords } from '../../../values/split.ts';
import { type Text, type Value, asText, choice, isDefined, list, maybeUnset } from '../../../values/value.ts';
import type { Call } from '../../call.ts';
import { leadingInteger, wholeInteger } from '../../text/ascii.ts';
import { holds } from '../../text/questions.ts';
import { derived } from '../../text/rewriting.ts';

/** The elements of a known list. Loops ask for the same few lists again and again, so the latest are kept. */
export function knownElements(call: Call, text: string): readonly string[] {
  if (dropsEmptyElements(call)) return splitWords(text);
  if (text.length < MIN_REMEMBERED_LENGTH) return splitList(text);
  for (const entry of remembered) if (entry.text === text) return entry.elements;
  call.spend(text.length >> 7);
  const elements = splitList(text);
  if (remembered.unshift({ text, elements }) > MAX_REMEMBERED) remembered.pop();
  return elements;
}

export function readElements(call: Call, value: Value): Word[] {
  const split = dropsEmptyElements(call) ? wordsOf : elementsOf;
  const elements = typeof value === 'string' ? knownElements(call, value).map(plainWord) : split(asText(value));
  call.spend(elements.length >> 3);
  return elements;
}

export function joinElements(elements: readonly Word[]): Text {
  const known = elements.every((element) => element.when === true && typeof element.text === 'string');
  return known ? elements.map((element) => element.text).join(';') : joinWords(elements);
}

/** Changes the list named by argument 1. One that is not set stays so. */
export function updateList(call: Call, change: (elements: Word[]) => readonly Word[]): void {
  const value = call.getForUpdate(1);
  if (value !== null) call.set(1, setOnlyIf(isDefined(value), joinElements(change(readElements(call, value)))));
}

/** For a text that has no elements unless `defined` holds. */
export function setOnlyIf(defined: Condition, text: Text): Value {
  if (defined === true) return text;
  if (typeof text !== 'string' && text.kind === 'list') return list(text.items, defined);
  return choice(defined, narrow(text, Facts.NONE.assume(defined)), null);
}

/** Before CMP0121, what is no number counts as the number that it begins with. */
export function indexArgument(call: Call, argument: number): number {
  const word = call.word(argument);
  if (wholeInteger(word) === undefined && call.policy(121)) call.fail(`The index "${word}" is not a number.`, argument);
  return leadingInteger(word);
}

/** Where in `elements` the list's element `index` is, deciding only the optional ones that it is counted past. */
export function positionOf(call: Call, elements: readonly Word[], index: number): number | undefined {
  const [first, step] = index < 0 ? [elements.length - 1, -1] : [0, 1];
  let before = index < 0 ? -index - 1 : index;
  for (let position = first; position >= 0 && position < elements.length; position += step) {
    const { text, when, spread } = elements[position];
    if (when !== true && !call.decide(when)) continue;
    if (spread) call.known(text);
    if (before-- === 0) return position;
  }
  return undefined;
}

export function outOfRange(call: Call, index: number, length: number, argument?: number): never {
  const size = length === 0 ? 'is empty' : `has ${length} ${length === 1 ? 'element' : 'elements'}`;
  return call.fail(`Index ${index} is out of range: the list ${call.word(1)} ${size}.`, argument);
}

/** The same as `positionOf`, and fails if there is no such element. */
export function requirePosition(call: Call, elements: readonly Word[], index: number, argument: number): number {
  const position = positionOf(call, elements, index);
  return position ?? outOfRange(call, index, elements.filter(({ when }) => call.decide(when)).length, argument);
}

export function anyHolds(words: readonly Word[], text: Text): Condition {
  return junction(
    'or',
    words.map((word) => holds(word, text)),
  );
}

/** What is left of an unknown run of elements when some of them are removed: perhaps none. */
export function thinned(operation: string, element: Word): Word {
  const text = derived(operation, element.text);
  return { text, when: and(element.when, isDefined(maybeUnset(text))), spread: true };
}

function dropsEmptyElements(call: Call): boolean {
  return !call.policy(7);
}

/** Shorter lists are split faster than they are looked up. */
const MIN_REMEMBERED_LENGTH = 48;
const MAX_REMEMBERED = 4;
const remembered: { readonly text: string; readonly elements: readonly string[] }[] = [];
