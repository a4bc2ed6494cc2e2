import type { CacheEntry, CacheType } from '../../analysis/configuration.ts';
import type { Span } from '../../syntax/tree.ts';

export const CACHE_FILE = 'CMakeCache.txt';

export interface CacheFile {
  readonly entries: ReadonlyMap<string, CacheEntry>;
  /** The first line that CMake would reject, counted from 1. */
  readonly faultyLine: number | undefined;
}

export interface Assignment {
  readonly name: string;
  readonly type: CacheType;
  readonly value: string;
}

export function parseCacheFile(text: string): CacheFile {
  const entries = new Map<string, CacheEntry>();
  let faultyLine: number | undefined;
  let help = '';
  text.split(text.includes('\n') ? /\r?\n/ : '\r').forEach((whole, index) => {
    const line = whole.replace(/^[ \t\r]+/, '');
    if (line.startsWith('//')) {
      help += line.startsWith('//\\n') ? `\n${line.slice(4)}` : line.slice(2);
      return;
    }
    if (line !== '' && !line.startsWith('#')) {
      const assignment = parseAssignment(line);
      const [, owner, property] = (assignment?.type === 'INTERNAL' && PROPERTY.exec(assignment.name)) || [];
      if (!assignment) faultyLine ??= index + 1;
      else if (owner) setProperty(entries, owner, [property, assignment.value]);
      else entries.set(assignment.name, { value: assignment.value, type: assignment.type, help, origin: 'cache-file' });
    }
    help = '';
  });
  return { entries, faultyLine };
}

/** Where the entry's name stands in the text of a cache file. Of several lines for one name, the last counts. */
export function findCacheEntry(text: string, name: string): Span | undefined {
  const line = [...text.matchAll(/^[ \t]*(?!\/\/|#)(\S.*)/gm)].findLast(
    ([, content]) => content.includes(name) && parseAssignment(content)?.name === name,
  );
  const start = line && line.index + line[0].indexOf(name);
  return start === undefined ? undefined : { start, end: start + name.length };
}

/** `NAME=VALUE` or `NAME:TYPE=VALUE`, as in the cache file and after `-D`. The name may be in double quotes. */
export function parseAssignment(text: string): Assignment | undefined {
  const head =
    /^"([^"]*)":([^=]*)=/.exec(text) ??
    /^([^=:]*):([^=]*)=/.exec(text) ??
    /^"([^"]*)"=/.exec(text) ??
    /^([^=]*)=/.exec(text);
  if (!head) return undefined;
  let end = text.length;
  while (end > head[0].length && ' \t\r'.includes(text[end - 1])) end--;
  // A value of nothing but blanks is kept whole, and single quotes protect the blanks at the end of any other.
  const value = text.slice(head[0].length, end === head[0].length ? undefined : end);
  const quoted = value.length >= 2 && value.startsWith("'") && value.endsWith("'");
  return { name: head[1], type: cacheTypeOf(head[2]), value: quoted ? value.slice(1, -1) : value };
}

/** CMake takes any word that it does not know for STRING. */
export function cacheTypeOf(word: string | undefined): CacheType {
  return word === undefined ? 'UNINITIALIZED' : (TYPES.find((type) => type === word) ?? 'STRING');
}

const TYPES: readonly CacheType[] = ['BOOL', 'PATH', 'FILEPATH', 'STRING', 'INTERNAL', 'STATIC', 'UNINITIALIZED'];
const PROPERTY = /^(.+)-(ADVANCED|MODIFIED|STRINGS)$/s;

/** A property that comes before its entry is lost, as it is in CMake. */
function setProperty(entries: Map<string, CacheEntry>, name: string, property: readonly [string, string]): void {
  const entry = entries.get(name);
  if (entry) entries.set(name, { ...entry, properties: new Map([...(entry.properties ?? []), property]) });
}
