/** Loops read and change the same few lists again and again, so the elements of the latest ones are kept. */
import { SPECIAL, hasSemicolon, splitList, splitVerbatim } from '../../../values/split.ts';

/** As `splitList`. The result is good only until the next command. */
export function splitKnown(text: string): readonly string[] {
  if (text.length < MIN_LENGTH) return splitList(text);
  return (entryFor(text) ?? keep({ text, elements: splitList(text), isPlain: !SPECIAL.test(text), members: undefined }))
    .elements;
}

/** The elements with semicolons between them. `origin` has all of them, if they were only selected or moved. */
export function joinKnown(elements: readonly string[], origin?: readonly unknown[]): string {
  for (const entry of entries) if (entry.elements === elements && entry.isPlain) return entry.text;
  const text = elements.join(';');
  if (text.length < MIN_LENGTH) return text;
  const source = entries.find((entry) => entry.elements === origin);
  // Any search in a text that appends have built also frees its pieces, which a recorded read would keep alive.
  const isPlain = source?.text.includes(';') ? source.isPlain : !SPECIAL.test(text) && !elements.some(hasSemicolon);
  if (isPlain) keep({ text, elements: elements.slice(), isPlain, members: undefined });
  return text;
}

/** The old text is never looked into, so that appending in a loop stays linear. */
export function appendKnown(old: string, added: string): string {
  const text = `${old};${added}`;
  const entry = old.length < MIN_LENGTH ? undefined : entryFor(old);
  if (!entry?.isPlain || text.length > MAX_LENGTH) return text;
  const isSingle = !SPECIAL_OR_SEPARATOR.test(added);
  if (!isSingle && SPECIAL.test(added)) return text;
  entry.text = text;
  if (isSingle) addTo(entry, added);
  else for (const element of splitVerbatim(added)) addTo(entry, element);
  return text;
}

/** The first of each element; the same array if none is repeated. */
export function distinctKnown(elements: readonly string[]): readonly string[] {
  const entry = entries.find((candidate) => candidate.elements === elements);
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
const MAX_ENTRIES = 6;
const SPECIAL_OR_SEPARATOR = /[[\]\\;]/;

const entries: Entry[] = [];

function addTo({ elements, members }: Entry, element: string): void {
  elements.push(element);
  members?.add(element);
}

function entryFor(text: string): Entry | undefined {
  for (let index = 0; index < entries.length; index++) if (entries[index].text === text) return entries[index];
  return undefined;
}

function keep(entry: Entry): Entry {
  if (entry.text.length <= MAX_LENGTH && entries.unshift(entry) > MAX_ENTRIES) entries.pop();
  return entry;
}
