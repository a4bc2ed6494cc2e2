import { distance } from 'fastest-levenshtein';
import { addTo } from './indexes.ts';

/** Names, searched for those that another is likely a slip of the fingers for. */
export class Dictionary {
  private readonly shelves = new Map<string, string[]>();

  constructor(names: Iterable<string>) {
    for (const name of new Set(names)) addTo(this.shelves, shelfOf(name, 0), name);
  }

  /** The closest first. */
  near(name: string): string[] {
    return [0, 1, -1, 2, -2].flatMap((offset) =>
      (this.shelves.get(shelfOf(name, offset)) ?? []).filter((other) => other !== name && isSlip(name, other)),
    );
  }
}

/** A looser guess, for a name that is wrong in any case. */
export function closest(name: string, names: readonly string[]): string | undefined {
  let [best, limit]: [string | undefined, number] = [undefined, name.length < 4 ? 2 : 3];
  for (const other of names) {
    const apart = other === name || Math.abs(other.length - name.length) >= limit ? limit : distance(name, other);
    if (apart < limit) [best, limit] = [other, apart];
  }
  return best;
}

/** Names that differ in their digits are siblings, not slips, so only those with the same digits are compared. */
function shelfOf(name: string, offset: number): string {
  return `${name.replaceAll('_', '').length + offset} ${name.replace(/\D/g, '')}`;
}

/** Among shorter names, `Foo` and `foo` or `src` and `srcs` are usually both meant. */
const MIN_NAME_LENGTH = 5;

function isSlip(name: string, other: string): boolean {
  if (Math.max(name.length, other.length) < MIN_NAME_LENGTH) return false;
  // A leading underscore marks a private twin.
  if (name.startsWith('_') !== other.startsWith('_')) return false;
  const [a, b] = [name.toUpperCase(), other.toUpperCase()];
  if (distance(a, b) > 2) return false;
  if (a.replaceAll('_', '') === b.replaceAll('_', '')) return true;
  const [words, otherWords] = [a.split('_'), b.split('_')];
  const differing = words.flatMap((word, index) => (word === otherWords[index] ? [] : [index]));
  if (words.length !== otherWords.length || differing.length !== 1) return false;
  return isSlipInWord(words[differing[0]], otherWords[differing[0]]);
}

/** Short words are abbreviations, where one letter makes another thing: SSL and SSH, ASAN and TSAN. */
function isSlipInWord(a: string, b: string): boolean {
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
