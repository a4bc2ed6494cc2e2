import { type Condition, and, junction, not, sameCondition } from './condition.ts';
import { Facts } from './facts.ts';
import { itemsOf } from './join.ts';
import { byCases, isLarge, narrow } from './narrow.ts';
import { SPECIAL, hasSemicolon, splitList, splitWords, swallowsSeparator } from './split.ts';
import { isTidy } from './tidiness.ts';
import {
  type Item,
  type Text,
  type Value,
  asText,
  childrenOf,
  choice,
  firstUnknown,
  isFilled,
  isKnown,
  keyOf,
  list,
  mayHaveSemicolon,
  originOf,
  unknown,
} from './value.ts';

/** An argument, or a list element, that is there only `when` a condition holds. */
export interface Word extends Item {
  /** Whether the word may expand to several arguments or elements, because it has an unknown part. */
  readonly spread: boolean;
}

export function plainWord(text: Text): Word {
  return { text, when: true, spread: false };
}

/** Copies the word with another condition. A spread would give each copy its own hidden class in V8, which is slow. */
export function withCondition(word: Word, when: Condition): Word {
  return when === word.when ? word : { text: word.text, when, spread: word.spread };
}

export function withText({ when, spread }: Word, text: Text): Word {
  return { text, when, spread };
}

/** The word, present only if `condition` holds as well. */
export function under(condition: Condition, word: Word): Word {
  return withCondition(word, and(condition, word.when));
}

/** The arguments that the text makes without quotes. */
export function wordsOf(text: Text): readonly Word[] {
  if (typeof text === 'string') return splitWords(text).map(plainWord);
  if (!isLarge(text)) return splitAbstract(text);
  let words = largeTexts.get(text);
  if (!words) largeTexts.set(text, (words = splitAbstract(text)));
  return words;
}

/** The list's elements, empty ones included. */
export function elementsOf(text: Text): Word[] {
  return elementsIn(text, separateItems(text));
}

/** The arguments with semicolons between them, as set() stores them. */
export function joinWords(words: readonly Item[]): Text;
export function joinWords(words: readonly Item[], defined: Condition): Value;
export function joinWords(words: readonly Item[], defined: Condition = true): Value {
  if (words.length === 1 && words[0].when === true) return words[0].text;
  if (words.length === 0) return choice(defined, '', null);
  return list(words.every(isPlain) ? words : flattened(words), defined);
}

/** What `set(Y ${X})` makes of the text of X. A choice is split side by side, so that it stays a choice. */
export function splitAndJoin(text: Text): Value {
  if (typeof text !== 'string' && text.kind === 'choice' && !isLarge(text) && !isOneOfUnknowns(text)) {
    return choice(text.condition, splitAndJoin(asText(text.then)), splitAndJoin(asText(text.otherwise)));
  }
  const words = wordsOf(text);
  return joinWords(words, anyOf(words));
}

/** The condition under which at least one of the arguments is present. */
export function anyOf(words: readonly Item[]): Condition {
  const conditions = words.map(({ when }) => when);
  return junction('or', conditions);
}

/** list(APPEND) and list(PREPEND): no semicolon is added to an empty text. */
export function extendList(base: Text, words: readonly Item[], end: 'front' | 'back'): Text {
  const old = separateItems(base);
  const added = flattened(words);
  return list(end === 'back' ? [...old, ...added] : [...added, ...old]);
}

/** Caches the arguments of large values, since a project passes the same long list of options to each target. */
const largeTexts = new WeakMap<Exclude<Text, string>, readonly Word[]>();

function splitAbstract(text: Text): Word[] {
  if (isOneOfUnknowns(text)) return [{ text, when: isFilled(text), spread: mayHaveSemicolon(text) }];
  const items = itemsOf(text);
  if (items.every(isBareWord)) return items.map(asWord);
  const words: Word[] = [];
  for (const element of elementsIn(text, items)) {
    const when = and(element.when, isFilled(element.text));
    if (when === false) continue;
    const inner =
      element.text === text || isKnown(element.text) ? element.text : narrow(element.text, Facts.NONE.assume(when));
    if (!element.spread || (inner === element.text && isTidy(inner))) {
      words.push({ text: inner, when, spread: element.spread });
    } else {
      for (const word of inner === element.text ? wordsByCases(inner) : wordsOf(inner)) words.push(under(when, word));
    }
  }
  return words;
}

/** Whether the item is exactly one known argument. Long lists of compiler options consist of such items. */
function isBareWord({ text, when }: Item): boolean {
  return typeof text === 'string' && when !== false && text !== '' && !hasSemicolon(text) && !SPECIAL.test(text);
}

function asWord({ text, when }: Item): Word {
  return { text, when, spread: false };
}

function elementsIn(text: Text, items: readonly Item[]): Word[] {
  if (items.some((item) => hidesSeparators(item.text))) return [{ text, when: isFilled(text), spread: true }];
  const elements: Word[] = [];
  for (const { text: item, when } of items) {
    const spread = mayHaveSemicolon(item);
    // Narrowing can leave a known item that is several elements.
    if (spread && typeof item === 'string')
      for (const part of splitList(item)) elements.push({ text: part, when, spread: false });
    else elements.push({ text: item, when, spread });
  }
  return elements;
}

/** Splits each alternative separately. This is for a text that splitting changes, such as one with empty elements. */
function wordsByCases(text: Text): readonly Word[] {
  const opaque = (value: Text): Word[] => {
    const rest = unknown(originOf(value), 'any', () => keyOf(value));
    return [{ text: rest, when: isFilled(rest), spread: true }];
  };
  const either = (condition: Condition, a: readonly Word[], b: readonly Word[]): Word[] =>
    a.map((word) => under(condition, word)).concat(b.map((word) => under(not(condition), word)));
  const leaf = ([one]: readonly Value[]): readonly Word[] => (one === text ? opaque(text) : wordsOf(asText(one)));
  return byCases([text], leaf, either) ?? opaque(text);
}

/** The items of a text, such that the empty text has none: CMake takes it for a list without elements. */
function separateItems(text: Text): readonly Item[] {
  const items = itemsOf(text);
  const isFilledIfPresent = ({ text: element, when }: Item): boolean => {
    const filled = isFilled(element);
    return filled === true || sameCondition(filled, when) || Facts.NONE.assume(when).simplify(filled) === true;
  };
  return items.every(isFilledIfPresent) || isFilled(text) === true ? items : [{ text, when: isFilled(text) }];
}

/**
 * Whether the value is a choice of single words, some unknown. It is kept as one argument: several optional ones would
 * make the positions of all later arguments uncertain.
 */
function isOneOfUnknowns(value: Value): boolean {
  const isWhole = (part: Value): boolean =>
    isKnown(part)
      ? !part?.includes(';') && !hidesSeparators(part)
      : part.kind === 'unknown' || (part.kind === 'choice' && childrenOf(part).every(isWhole));
  return !isKnown(value) && value.kind === 'choice' && firstUnknown(value) !== undefined && isWhole(value);
}

function isPlain({ text, when }: Item): boolean {
  return when === true && typeof text === 'string';
}

/** Replaces each word that is itself a list by its items. */
function flattened(words: readonly Item[]): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const filled = mayHaveSemicolon(word.text) && isFilled(word.text);
    if (filled === false || (filled !== true && !sameCondition(filled, word.when))) items.push(word);
    else for (const item of itemsOf(word.text)) items.push({ text: item.text, when: and(word.when, item.when) });
  }
  return items;
}

/** Whether a semicolon after the value may fail to end the element, because of an open bracket or a final backslash. */
function hidesSeparators(value: Value): boolean {
  if (isKnown(value)) return value !== null && swallowsSeparator(value);
  return value.kind !== 'unknown' && childrenOf(value).some(hidesSeparators);
}

/** An element of a list. The usual one, which is known and certainly there, is just its text. */
export type Element = string | Word;

export function wordOf(element: Element): Word {
  return typeof element === 'string' ? plainWord(element) : element;
}
