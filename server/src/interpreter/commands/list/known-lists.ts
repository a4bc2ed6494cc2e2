/** Loops read and change the same few lists again and again, so the elements of the latest ones are kept. */
import { splitList, splitVerbatim } from '../../../values/split.ts';

/** As `splitList`. The result is good only until the next command. */
export function splitKnown(text: string): readonly string[] {
  if (text.length < MIN_LENGTH) return splitList(text);
  return (entryFor(text) ?? keep({ text, elements: splitList(text), isPlain: !SPECIAL.test(text), members: undefined }))
    .elements;
}

/** The elements with semicolons between them. */
export function joinKnown(elements: readonly string[]): string {
  for (const entry of entries) if (entry.elements === elements && entry.isPlain) return entry.text;
  const text = elements.join(';');
  if (text.length >= MIN_LENGTH && !SPECIAL.test(text) && !elements.some((element) => element.includes(';'))) {
    keep({ text, elements: elements.slice(), isPlain: true, members: undefined });
  }
  return text;
}

/** The old text is never looked into, so that appending in a loop stays linear. */
export function appendKnown(old: string, added: string): string {
  const text = `${old};${added}`;
  const entry = old.length < MIN_LENGTH ? undefined : entryFor(old);
  if (entry?.isPlain && text.length <= MAX_LENGTH && !SPECIAL.test(added)) {
    entry.text = text;
    for (const element of splitVerbatim(added)) {
      entry.elements.push(element);
      entry.members?.add(element);
    }
  }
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
const SPECIAL = /[[\]\\]/;

const entries: Entry[] = [];

function entryFor(text: string): Entry | undefined {
  for (const entry of entries) if (entry.text === text) return entry;
  return undefined;
}

function keep(entry: Entry): Entry {
  if (entry.text.length <= MAX_LENGTH && entries.unshift(entry) > MAX_ENTRIES) entries.pop();
  return entry;
}
