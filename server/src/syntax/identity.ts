import type { Command } from './tree.ts';

/**
 * Replaces each of the `fresh` commands by the `old` one with the same text, moved to its new place.
 *
 * Many commands read alike, endif() above all, and a block keeps its identity only if it gets its own back. So texts
 * that occur once on each side are paired first, then their neighbours, and only then whatever is left.
 */
export function keepIdentities(fresh: readonly Command[], old: readonly Command[], oldText: string): Command[] {
  const freshKeys = fresh.map((command) => keyOf(command, command.source.text));
  const oldKeys = old.map((command) => keyOf(command, oldText));
  const partners = new Array<number>(fresh.length).fill(-1);
  const taken = new Set<number>();
  const pair = (at: number, oldAt: number): boolean => {
    if (partners[at] !== -1 || taken.has(oldAt) || freshKeys[at] !== oldKeys[oldAt]) return false;
    partners[at] = oldAt;
    taken.add(oldAt);
    return true;
  };
  const spread = (at: number, oldAt: number, step: number): void => {
    for (let distance = step; pair(at + distance, oldAt + distance);) distance += step;
  };

  const freshPlaces = placesByKey(freshKeys);
  const oldPlaces = placesByKey(oldKeys);
  for (const [key, places] of freshPlaces) {
    const candidates = oldPlaces.get(key);
    if (places.length === 1 && candidates?.length === 1) pair(places[0], candidates[0]);
  }
  spread(-1, -1, 1);
  for (let at = 0; at < fresh.length; at++) if (partners[at] >= 0) spread(at, partners[at], 1);
  spread(fresh.length, old.length, -1);
  for (let at = fresh.length - 1; at >= 0; at--) if (partners[at] >= 0) spread(at, partners[at], -1);
  for (const [key, places] of freshPlaces) {
    const left = oldPlaces.get(key)?.filter((oldAt) => !taken.has(oldAt)) ?? [];
    places.filter((at) => partners[at] < 0).forEach((at, index) => pair(at, left[index]));
  }

  return fresh.map((command, at) => {
    if (partners[at] < 0) return command;
    const kept = old[partners[at]];
    kept.start = command.start;
    return kept;
  });
}

/**
 * The key by which commands are paired. A broken command's text is not enough, since what follows it affects how it is
 * split.
 */
function keyOf({ start, length, broken, args }: Command, text: string): string {
  const written = text.slice(start, start + length);
  return broken ? `${args.map((argument) => argument.length).join()}:${written}` : written;
}

function placesByKey(keys: readonly string[]): Map<string, number[]> {
  const places = new Map<string, number[]>();
  keys.forEach((key, at) => {
    if (!places.get(key)?.push(at)) places.set(key, [at]);
  });
  return places;
}
