import type { OpenCondition } from './condition.ts';

/** The size of the cache, a power of two. Equal conditions are built close together, so a small cache finds most. */
const CACHE_SIZE = 1 << 10;

/**
 * A direct-mapped cache of conditions. A run builds the same ones again and again, and its log would keep each copy.
 * Entries are evicted freely, so only memory use may depend on a hit. Values cannot be cached like this, since commands
 * use their identity to tell that a variable is unchanged.
 */
const latest = new Array<OpenCondition | undefined>(CACHE_SIZE).fill(undefined);

/** A recent condition with this key. It may differ in the order of its operands and in its labels. */
export function recentWithKey(key: number): OpenCondition | undefined {
  const recent = latest[key & (CACHE_SIZE - 1)];
  return recent?.key === key ? recent : undefined;
}

export function remember<Kept extends OpenCondition>(condition: Kept): Kept {
  latest[condition.key & (CACHE_SIZE - 1)] = condition;
  return condition;
}
