import { type Condition, and, not } from '../../values/condition.ts';
import { type Value, choice, maybeUnset, namedUnknown, unknown } from '../../values/value.ts';
import type { Table } from './slots.ts';

/** Code that we could not follow may have set any unset name that this covers. */
export interface Shadow {
  readonly cover: Cover;
  readonly key: number;
  readonly when: Condition;
}

/** The names that a shadow covers. It outlives its run, so it holds no closure, which would keep the run's whole log, and through it all earlier ones. */
export interface Cover {
  /** Covers with the same pattern have the same names. */
  readonly pattern: string;
  readonly names: { test(name: string): boolean };
  /** The origin of the unknown values of these names. */
  readonly origin: string;
  /** Whether each origin begins with the variable's name. */
  readonly followsName?: true;
}

/** The names with this prefix and suffix. */
export class Affixes {
  constructor(
    private readonly prefix: string,
    private readonly suffix: string,
    private readonly except?: RegExp,
  ) {}

  test(name: string): boolean {
    return name.startsWith(this.prefix) && name.endsWith(this.suffix) && !this.except?.test(name);
  }
}

/** ARGV<n>, for a call with at most so many arguments. */
export class Positions {
  constructor(private readonly count: number) {}

  test(name: string): boolean {
    return /^ARGV\d+$/.test(name) && Number(name.slice(4)) < this.count;
  }
}

/** The names that a shadow over everything covers. A number, or a word with other signs in it, is not taken for a variable's name. */
export const PLAUSIBLE_NAME = /^(?![\d.]+$)\w[\w.+-]*$/;

export function shadow(cover: Cover): Shadow {
  return { cover, key: unknown('').key, when: true };
}

export function withShadow(shadows: readonly Shadow[] | undefined, added: Shadow): readonly Shadow[] {
  return [added, ...(shadows ?? []).filter(({ cover }) => cover.pattern !== added.cover.pattern)];
}

export function isShadowed(shadows: readonly Shadow[] | undefined, name: string): boolean {
  for (let index = 0; shadows && index < shadows.length; index++)
    if (shadows[index].cover.names.test(name)) return true;
  return false;
}

/** What an unset name may hold after all. */
export function shadowedValue(shadows: readonly Shadow[] | undefined, name: string): Value {
  if (!shadows) return null;
  let value: Value = null;
  for (let index = shadows.length - 1; index >= 0; index--) {
    const { cover, key, when } = shadows[index];
    if (!cover.names.test(name)) continue;
    const origin = cover.followsName ? name + cover.origin : cover.origin;
    value = choice(when, maybeUnset(namedUnknown(`${key}:${name}`, origin)), value);
  }
  return value;
}

export const SHADOWS: Table<readonly Shadow[]> = {
  merge({ condition }, a = [], b = []) {
    const only = (own: readonly Shadow[], others: readonly Shadow[], where: Condition): Shadow[] =>
      own
        .filter((one) => !others.includes(one))
        .map(({ cover, key, when }) => ({ cover, key, when: and(where, when) }));
    const byPattern = new Map<string, Shadow>();
    for (const one of [...only(a, b, condition), ...only(b, a, not(condition)), ...a.filter((x) => b.includes(x))]) {
      byPattern.set(one.cover.pattern, byPattern.has(one.cover.pattern) ? shadow(one.cover) : one);
    }
    return [...byPattern.values()];
  },
};
