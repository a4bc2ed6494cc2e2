/** The items of a target's lists, each with where it comes from. */
import { type Directory, type PropertyOwner, type Target, propertyKey } from '../analysis/build.ts';
import { hasExpression, rejoinExpressions } from '../text/genex-syntax.ts';
import { type Condition, and, not, or } from '../values/condition.ts';
import { Facts } from '../values/facts.ts';
import { itemsOf } from '../values/join.ts';
import { type Item, type Text, asText, keyOf, namedUnknown } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import { ignoringErrors } from './cases.ts';
import { evaluate } from './expressions/evaluate.ts';
import { type Context, Progress } from './expressions/invocation.ts';
import { elementsIn } from './words.ts';

export interface Entry extends Item {
  /** Undefined for what CMake adds by itself. */
  readonly origin: Origin | undefined;
  /** The links through which it is inherited, beginning with the target's own. */
  readonly via: readonly Link[];
}

export type Origin =
  /** `written` is the element of the property before its generator expressions were evaluated. */
  | { readonly kind: 'property'; readonly owner: PropertyOwner; readonly name: string; readonly written?: Text }
  | { readonly kind: 'variable'; readonly directory: Directory; readonly name: string };

/** A target in a list of libraries, and the element of the list that names it. */
export interface Link {
  readonly target: Target;
  readonly origin: Origin | undefined;
}

/** The context in which the target's own properties are evaluated. */
export function contextOf(system: BuildSystem, target: Target, language?: string): Context {
  const { directory } = target;
  return { system, directory, head: target, current: target, language, linkUse: undefined, progress: new Progress() };
}

/** The elements of a list property as they are stored. An expression that holds semicolons stays in one piece. */
export function writtenItems(system: BuildSystem, owner: PropertyOwner, name: string): readonly Item[] {
  const value = system.setting(owner, name);
  if (value === null) return [];
  return system.once(`written ${propertyKey(owner, name)}`, () => rejoinExpressions(itemsOf(asText(value))));
}

/** The evaluated elements of a list property, and an unknown one if a command that is not understood may have added any. */
export function propertyEntries(context: Context, owner: PropertyOwner, name: string): readonly Entry[] {
  const { system } = context;
  const written = writtenItems(system, owner, name);
  const compute = (): Entry[] => {
    const entries = written.flatMap(({ text, when }) => {
      const elements = elementsIn(ignoringErrors(() => evaluate(text, context)));
      return onlyWhen(when, withOrigin(elements, { kind: 'property', owner, name, written: text }));
    });
    const doubt = system.build.isInDoubt(owner, name);
    if (doubt === false) return entries;
    const text = namedUnknown(
      `${propertyKey(owner, name)} ${system.build.causeOfDoubt(owner)}`,
      'name' in owner ? `${name} of ${owner.name}` : name,
    );
    return [...entries, { text, when: doubt, origin: undefined, via: [] }];
  };
  const key = `entries ${propertyKey(owner, name)} ${context.linkUse}`;
  const isSameForAll = system.once(`plain ${key}`, () => written.every(({ text }) => isSameForAllConsumers(text)));
  return isSameForAll ? system.once(key, compute) : compute();
}

/** The elements of a variable as the directory leaves it. `split` says what an element is. */
export function variableEntries(system: BuildSystem, directory: Directory, name: string, split = elementsIn): Entry[] {
  return withOrigin(split(asText(system.variable(directory, name))), { kind: 'variable', directory, name });
}

export function withOrigin(items: readonly Item[], origin: Origin | undefined): Entry[] {
  return items.map(({ text, when }) => ({ text, when, origin, via: [] }));
}

export function propertyOrigin(owner: PropertyOwner, name: string): Origin {
  return { kind: 'property', owner, name };
}

export function onlyWhen<Kind extends Item>(condition: Condition, items: readonly Kind[]): readonly Kind[] {
  if (typeof condition === 'boolean') return condition ? items : [];
  const facts = Facts.NONE.assume(condition);
  return items.flatMap((item) => {
    const when = and(condition, facts.simplify(item.when));
    return when === false ? [] : [{ ...item, when }];
  });
}

/** Replaces each entry by what `change` makes of its text, which keeps the entry's origin and condition. */
export function mapEntries(entries: readonly Entry[], change: (text: Text) => readonly Item[]): Entry[] {
  return entries.flatMap((entry) => onlyWhen(entry.when, change(entry.text)).map((item) => ({ ...entry, ...item })));
}

export function certain(text: Text): Item[] {
  return [{ text, when: true }];
}

/** For a list whose order does not matter: each text once, at its first place, present if any of its copies is. */
export function merged(entries: readonly Entry[]): Entry[] {
  const byText = new Map<string | number, Entry>();
  for (const entry of entries) {
    const first = byText.get(identityOf(entry.text));
    if (first?.when === true) continue;
    byText.set(
      identityOf(entry.text),
      !first || entry.when === true ? entry : { ...first, when: or(first.when, entry.when) },
    );
  }
  return [...byText.values()];
}

/** Removes duplicates as CMake does. A later copy stays for the cases in which the earlier ones are absent. */
export function withoutDuplicates(entries: readonly Entry[]): Entry[] {
  const present = new Map<string | number, Condition>();
  return entries.flatMap((entry) => {
    const earlier = present.get(identityOf(entry.text)) ?? false;
    present.set(identityOf(entry.text), or(earlier, entry.when));
    return earlier === false ? [entry] : onlyWhen(not(earlier), [entry]);
  });
}

export function identityOf(text: Text): string | number {
  return typeof text === 'string' ? text : keyOf(text);
}

/** Libraries with many consumers mostly use only these expressions, so their lists are evaluated once. */
function isSameForAllConsumers(text: Text): boolean {
  return typeof text === 'string'
    ? !/\$<(?!(?:LINK_ONLY|BUILD_INTERFACE|INSTALL_INTERFACE|BOOL|[01]):|\$<)/.test(text)
    : !hasExpression(text);
}
