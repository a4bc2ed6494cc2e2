/** Loops read and change the same few lists again and again, so the elements of the latest ones are kept. */
import { SPECIAL, hasSemicolon, splitList, splitVerbatim } from '../../values/split.ts';

/** As `splitList`. The result is good only until the next command. */
export function splitKnown(text: string): readonly string[] {
  if (text.length < MIN_LENGTH) return splitList(text);
  return (entryFor(text) ?? entryOf(text)).elements;
}

/** Whether a text that is not empty is the same after it has been split into arguments and joined again. */
export function isTidyKnown(text: string): boolean {
  const entry = text.length < MIN_LENGTH ? undefined : entryFor(text);
  return entry ? entry.isPlain && !entry.elements.includes('') : !UNTIDY.test(text);
}

/** The elements of such a text, as `splitKnown` gives them. Undefined for any other. */
export function tidyElements(text: string): readonly string[] | undefined {
  if (text.length < MIN_LENGTH) return isSingle(text) ? [text] : UNTIDY.test(text) ? undefined : splitList(text);
  const { elements, isPlain } = entryFor(text) ?? entryOf(text);
  return isPlain && !elements.includes('') ? elements : undefined;
}

/** The elements with semicolons between them. `origin` has all of them, if they were only selected or moved. */
export function joinKnown(elements: readonly string[], origin?: readonly unknown[]): string {
  const kept = entryWith(elements);
  if (kept?.isPlain) return kept.text;
  const text = elements.join(';');
  if (text.length < MIN_LENGTH) return text;
  const source = entryWith(origin);
  // Any search in a text that appends have built also frees its pieces, which a recorded read would keep alive.
  const isPlain = source?.text.includes(';') ? source.isPlain : !SPECIAL.test(text) && !elements.some(hasSemicolon);
  if (isPlain) keep({ text, elements: elements.slice(), isPlain, members: undefined });
  return text;
}

/** The old text is never looked into, so that appending in a loop stays linear. */
export function appendKnown(old: string, added: string): string {
  const text = old + ';' + added;
  const entry = old.length < MIN_LENGTH ? undefined : entryFor(old);
  if (!entry?.isPlain || text.length > MAX_LENGTH) return text;
  const isOne = isSingle(added);
  if (!isOne && SPECIAL.test(added)) return text;
  entry.text = text;
  if (isOne) addTo(entry, added);
  else for (const element of splitVerbatim(added)) addTo(entry, element);
  return text;
}

/** The text that is left when `removed` of the elements give way to `added`. The elements are no good afterwards. */
export function spliceKnown(
  elements: readonly string[],
  position: number,
  removed: number,
  added: readonly string[],
): string {
  const entry = entryWith(elements);
  if (entry?.isPlain && removed < elements.length && added.length <= MAX_SPLICED && added.every(isSingle))
    return spliceKept(entry, position, removed, added);
  const spliced: string[] = [];
  for (let index = 0; index < position; index++) spliced.push(elements[index]);
  for (let index = 0; index < added.length; index++) spliced.push(added[index]);
  for (let index = position + removed; index < elements.length; index++) spliced.push(elements[index]);
  return joinKnown(spliced);
}

/** Cuts the text, and does not join all its elements again. */
function spliceKept(entry: Entry, position: number, removed: number, added: readonly string[]): string {
  let middle = '';
  for (let index = 0; index < added.length; index++) middle += position > 0 ? ';' + added[index] : added[index] + ';';
  const end = offsetOf(entry, position + removed);
  const { text } = entry;
  entry.text =
    position > 0
      ? text.slice(0, offsetOf(entry, position) - 1) + middle + text.slice(end - 1)
      : middle + text.slice(end);
  entry.elements.splice(position, removed, ...added);
  entry.members = undefined;
  return entry.text;
}

/** A stretch of the elements of `text`, of which none may be special. Whatever gets it is likely to split it again. */
export function sliceKnown(text: string, elements: readonly string[], from: number, to: number): string {
  const whole = { text, elements };
  const part = text.slice(offsetOf(whole, from), offsetOf(whole, to) - 1);
  if (!entryFor(part)) keep({ text: part, elements: elements.slice(from, to), isPlain: true, members: undefined });
  return part;
}

/** As IN_LIST. */
export function includesKnown(text: string, element: string): boolean {
  if (text === '') return element === '';
  const isPossible = entryFor(text) !== undefined || hasSemicolon(element) || text.includes(element);
  return isPossible && splitKnown(text).includes(element);
}

/** The first of each element; the same array if none is repeated. */
export function distinctKnown(elements: readonly string[]): readonly string[] {
  const entry = entryWith(elements);
  const members = entry ? (entry.members ??= new Set(elements)) : new Set(elements);
  return members.size === elements.length ? elements : [...members];
}

interface Entry {
  text: string;
  readonly elements: string[];
  /** Nothing escapes or encloses a semicolon, so that joining the elements gives the text back. */
  readonly isPlain: boolean;
  members: Set<string> | undefined;
}

/** Shorter lists are split faster than they are looked up. */
const MIN_LENGTH = 48;
/** The elements take several times the room of the text. */
const MAX_LENGTH = 2_000_000;
const MAX_ENTRIES = 8;
/** They are passed on the JavaScript stack. */
const MAX_SPLICED = 100;
const SPECIAL_OR_SEPARATOR = /[[\]\\;]/;
const UNTIDY = /[[\]\\]|^;|;;|;$/;

const entries: Entry[] = [];

/** Whether it is one element in any list. */
function isSingle(text: string): boolean {
  return !SPECIAL_OR_SEPARATOR.test(text);
}

function addTo({ elements, members }: Entry, element: string): void {
  elements.push(element);
  members?.add(element);
}

/** Where an element begins. One past the last would begin after one more semicolon. */
function offsetOf({ text, elements }: { text: string; elements: readonly string[] }, position: number): number {
  let offset = 0;
  if (2 * position <= elements.length) {
    for (let index = 0; index < position; index++) offset += elements[index].length + 1;
    return offset;
  }
  for (let index = position; index < elements.length; index++) offset += elements[index].length + 1;
  return text.length + 1 - offset;
}

function entryWith(elements: readonly unknown[] | undefined): Entry | undefined {
  for (let index = 0; index < entries.length; index++) if (entries[index].elements === elements) return entries[index];
  return undefined;
}

function entryFor(text: string): Entry | undefined {
  for (let index = 0; index < entries.length; index++) if (entries[index].text === text) return entries[index];
  return undefined;
}

function entryOf(text: string): Entry {
  return keep({ text, elements: splitList(text), isPlain: !SPECIAL.test(text), members: undefined });
}

function keep(entry: Entry): Entry {
  if (entry.text.length <= MAX_LENGTH && entries.unshift(entry) > MAX_ENTRIES) entries.pop();
  return entry;
}
