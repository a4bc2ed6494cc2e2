import { preferActive } from '../../analysis/analysis.ts';
import type { CacheEntry } from '../../analysis/configuration.ts';
import type { Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo } from '../../queries/building.ts';
import { type Location, describeLocation, writeLocation } from '../../queries/locations.ts';
import { joinWords, plainWord, wordsOf } from '../../values/lists.ts';
import { alternatives } from '../../values/narrow.ts';
import { printable } from '../../values/render.ts';
import { isOff, isOn } from '../../values/truth.ts';
import { type Value, unknown } from '../../values/value.ts';
import { valueLabel } from './explain.ts';
import type { Listing, ListingEntry } from './listing.ts';
import { describeSource, keepsEntry } from './origins.ts';

export interface CacheChange {
  readonly name: string;
  readonly value: Value;
  readonly origin: CacheEntry['origin'];
  /** The project's default, and the option() or set() that gives it. */
  readonly declared: { readonly value: Value; readonly location: Location } | undefined;
}

/** The changed entries, for the editor's view and for `cmake-lens cache`. */
export function cacheChanges(snapshot: Snapshot): Listing {
  const entries = changedEntries(snapshot).map((change) => toListingEntry(snapshot, change));
  const count = ['No cache entry differs', '1 cache entry differs'][entries.length];
  return { title: `${count ?? `${entries.length} cache entries differ`} from the project's defaults`, entries };
}

/** The entries of the starting cache that differ from what the project declares, and those that only the user gives. */
export function changedEntries(snapshot: Snapshot): CacheChange[] {
  const declarations = new Map<string, Write[]>();
  for (const write of snapshot.analysis.all('write')) {
    if (write.namespace !== 'cache' || !DECLARING.has(write.step?.command.name ?? '')) continue;
    addTo(declarations, write.name, write);
  }
  return [...snapshot.configuration.cache]
    .filter(([, { type }]) => type !== 'INTERNAL' && type !== 'STATIC')
    .sort(([a], [b]) => a.localeCompare(b))
    .flatMap(
      ([name, entry]) => changeOf(snapshot, name, entry, preferActive(declarations.get(name) ?? []).at(0)) ?? [],
    );
}

const DECLARING = new Set(['option', 'set']);

function toListingEntry(snapshot: Snapshot, { name, value, origin, declared }: CacheChange): ListingEntry {
  const label = `${printable(name)} = ${valueLabel([value])}`;
  const source = `set ${describeSource(origin)}`;
  if (!declared) return { kind: 'cache', label, description: `${source} · the project has no default` };
  const { location } = declared;
  const description = `default ${valueLabel([declared.value])} at ${describeLocation(snapshot, location)} · ${source}`;
  return { kind: 'cache', label, description: printable(description), location };
}

function changeOf(snapshot: Snapshot, name: string, entry: CacheEntry, declaration?: Write): CacheChange | undefined {
  const given = { name, value: entry.value ?? unknown('environment'), origin: entry.origin };
  const location = declaration && writeLocation(snapshot, declaration);
  if (!location || !snapshot.isOwn(location.source.path)) {
    return entry.origin === 'cache-file' ? undefined : { ...given, declared: undefined };
  }
  const initial = defaultOf(declaration);
  const candidates = alternatives(initial);
  const isFlag = declaration.cache?.type === 'BOOL';
  const same = (a: string, b: string): boolean => a === b || (isFlag && (isOn(a) ? isOn(b) : isOff(a) && isOff(b)));
  // A cache file holds every default too, so there an unknown default is no sign of a change.
  const differs = candidates?.every((text) => entry.value === null || !same(text ?? '', entry.value));
  if (!(differs ?? entry.origin !== 'cache-file')) return undefined;
  return { ...given, declared: { value: initial, location } };
}

function defaultOf(write: Write): Value {
  const { value, step } = write;
  if (!keepsEntry(write) || !step) return value;
  const { args, name } = step.command;
  const words = step.values.flatMap((text, index) =>
    args[index].delimiter === 'unquoted' ? wordsOf(text) : [plainWord(text)],
  );
  if (name === 'option') return words.at(2)?.text ?? 'OFF';
  const [variable] = step.values;
  if (typeof variable === 'string' && variable.startsWith('CACHE{')) {
    return joinWords(words.slice(words.findIndex(({ text }) => text === 'VALUE') + 1));
  }
  return joinWords(
    words.slice(
      1,
      words.findLastIndex(({ text }) => text === 'CACHE'),
    ),
  );
}
