import type { OpenCondition } from './condition.ts';

/** A power of two. Equal conditions are built soon after each other, and more places would only keep garbage alive. */
const PLACES = 1 << 10;

/**
 * The latest conditions, by their keys. A run builds the same ones again and again, and its log would keep each copy.
 * One may take another's place, so nothing but memory may depend on finding a recent condition. That rules out values, whose
 * identity tells commands that a variable is unchanged.
 */
const latest = new Array<OpenCondition | undefined>(PLACES).fill(undefined);

/** One with the same key, which may still differ in its order and labels. */
export function recentWithKey(key: number): OpenCondition | undefined {
  const recent = latest[key & (PLACES - 1)];
  return recent?.key === key ? recent : undefined;
}

export function remember<Kept extends OpenCondition>(condition: Kept): Kept {
  latest[condition.key & (PLACES - 1)] = condition;
  return condition;
}
