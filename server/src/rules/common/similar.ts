import { distance } from 'fastest-levenshtein';
import { addTo, memoized } from '../../queries/building.ts';

/** A set of names that can be searched for the one that a typo was meant to be. */
export class Dictionary {
  private searches = 0;
  private index: Index | undefined;

  constructor(private readonly names: readonly string[]) {}

  /** The names that this one may be a typo for. Those that differ only in case or underscores come first. */
  near(name: string): string[] {
    const fits = (other: string): boolean => other !== name && isTypo(name, other);
    const index =
      ++this.searches <= SCANS_BEFORE_INDEX ? indexOf(this.names.filter(fits)) : (this.index ??= indexOf(this.names));
    const names = index.get(digitsOf(name));
    const candidates = names ? patternsOf(name).flatMap((pattern) => byPattern(names).get(pattern) ?? []) : [];
    return [...new Set(candidates)].filter(fits);
  }
}

/** Most files have few names to look up, and an index of a large project's would take megabytes after each edit. */
const SCANS_BEFORE_INDEX = 24;

/** Names that differ in their digits are no typos of each other, so only those with the same digits are compared. */
type Index = ReadonlyMap<string, readonly string[]>;

function indexOf(names: readonly string[]): Index {
  const byDigits = new Map<string, string[]>();
  for (const name of names) addTo(byDigits, digitsOf(name), name);
  return byDigits;
}

/** The name at the smallest edit distance. This guesses freely, so it suits only a name that is certainly wrong. */
export function closest(name: string, names: readonly string[]): string | undefined {
  let [best, limit]: [string | undefined, number] = [undefined, name.length < 4 ? 2 : 3];
  for (const other of names) {
    const apart = other === name || Math.abs(other.length - name.length) >= limit ? limit : distance(name, other);
    if (apart < limit) [best, limit] = [other, apart];
  }
  return best;
}

function digitsOf(name: string): string {
  return name.replace(/\D/g, '');
}

/** The keys that a typo shares with the right name: its letters without underscores, or all its words but one. */
function patternsOf(name: string): string[] {
  const words = name.toUpperCase().split('_', MAX_WORDS);
  return [words.join(''), ...words.map((_, index) => words.with(index, '*').join('_'))];
}

/** No real name has more words, and the index holds a copy of the name for each of them. */
const MAX_WORDS = 16;

const byPattern = memoized((names: readonly string[]) => {
  const groups = new Map<string, string[]>();
  for (const name of names) for (const pattern of patternsOf(name)) addTo(groups, pattern, name);
  return groups;
});

/** Among shorter names, `Foo` and `foo` or `src` and `srcs` are usually both meant. */
const MIN_NAME_LENGTH = 5;

export function isTypo(name: string, other: string): boolean {
  if (Math.max(name.length, other.length) < MIN_NAME_LENGTH || Math.abs(name.length - other.length) > 2) return false;
  // A leading underscore marks a private counterpart.
  if (name.startsWith('_') !== other.startsWith('_')) return false;
  const [a, b] = [name.toUpperCase(), other.toUpperCase()];
  if (distance(a, b) > 2) return false;
  if (a.replaceAll('_', '') === b.replaceAll('_', '')) return true;
  const [words, otherWords] = [a.split('_'), b.split('_')];
  const differing = words.flatMap((word, index) => (word === otherWords[index] ? [] : [index]));
  if (words.length !== otherWords.length || differing.length !== 1) return false;
  return isTypoInWord(words[differing[0]], otherWords[differing[0]]);
}

/** Short words are abbreviations, where one letter makes another thing: SSL and SSH, ASAN and TSAN. */
function isTypoInWord(a: string, b: string): boolean {
  const length = Math.max(a.length, b.length);
  if (isTransposition(a, b)) return length >= 3;
  if (a[0] !== b[0]) return length >= 6 && a.length !== b.length && distance(a, b) === 1;
  if (distance(a, b) === 2) return length >= 9;
  return length >= (a.length === b.length ? 5 : 4);
}

function isTransposition(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}
