import { type Condition, and, not } from '../../values/condition.ts';
import { type Value, choice, maybeUnset, namedUnknown, unknown } from '../../values/value.ts';
import type { Table } from './store.ts';

/** Code that we could not follow may have set any unset name that this covers. */
export interface Shadow {
  /** Shadows with the same pattern cover the same names. */
  readonly pattern: string;
  readonly covers: (name: string) => boolean;
  readonly origin: (name: string) => string;
  readonly key: number;
  readonly when: Condition;
}

export function shadow(pattern: string, covers: Shadow['covers'], origin: Shadow['origin']): Shadow {
  return { pattern, covers, origin, key: unknown('').key, when: true };
}

/** For a shadow over everything. A number, or a word with other signs in it, is not taken for a variable's name. */
export function isPlausibleName(name: string): boolean {
  return /^(?![\d.]+$)\w[\w.+-]*$/.test(name);
}

export function withShadow(shadows: readonly Shadow[] | undefined, added: Shadow): readonly Shadow[] {
  return [added, ...(shadows ?? []).filter(({ pattern }) => pattern !== added.pattern)];
}

export function isShadowed(shadows: readonly Shadow[] | undefined, name: string): boolean {
  return shadows !== undefined && shadows.some(({ covers }) => covers(name));
}

/** What an unset name may hold after all. */
export function shadowedValue(shadows: readonly Shadow[] | undefined, name: string): Value {
  if (!shadows) return null;
  let value: Value = null;
  for (let index = shadows.length - 1; index >= 0; index--) {
    const { covers, origin, key, when } = shadows[index];
    if (covers(name)) value = choice(when, maybeUnset(namedUnknown(`${key}:${name}`, origin(name))), value);
  }
  return value;
}

export const SHADOWS: Table<readonly Shadow[]> = {
  merge({ condition }, a = [], b = []) {
    const only = (own: readonly Shadow[], others: readonly Shadow[], where: Condition): Shadow[] =>
      own
        .filter((one) => !others.includes(one))
        .map(({ pattern, covers, origin, key, when }) => ({ pattern, covers, origin, key, when: and(where, when) }));
    const byPattern = new Map<string, Shadow>();
    for (const one of [...only(a, b, condition), ...only(b, a, not(condition)), ...a.filter((x) => b.includes(x))]) {
      byPattern.set(one.pattern, byPattern.has(one.pattern) ? shadow(one.pattern, one.covers, one.origin) : one);
    }
    return [...byPattern.values()];
  },
};
