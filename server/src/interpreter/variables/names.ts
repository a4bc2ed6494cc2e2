import type { VisibleVariable } from '../../analysis/analysis.ts';
import type { Binding } from '../../analysis/events.ts';
import { narrow } from '../../values/narrow.ts';
import { isDefined } from '../../values/value.ts';
import type { Machine } from '../machine/machine.ts';
import type { Slot } from '../state/slots.ts';

/** The sorted names of those that may be set now, as a normal variable or a cache entry. */
export function variableNames(m: Machine, variables: readonly (Slot<Binding> & { cache: Slot<Binding> })[]): string[] {
  return variables
    .filter((variable) => maybeSet(m, variable) || maybeSet(m, variable.cache))
    .map(({ key }) => key)
    .sort();
}

export function cacheNames(m: Machine): string[] {
  const entries = m.variables.matching('', '').filter(({ cache }) => maybeSet(m, cache));
  return entries.map(({ key }) => key).sort();
}

/** Everything that a reference would find now. */
export function visibleVariables({ store, variables, facts }: Machine): VisibleVariable[] {
  const visible: VisibleVariable[] = [];
  const add = (name: string, namespace: VisibleVariable['namespace'], binding: Binding | undefined): void => {
    const value = binding ? narrow(binding.value, facts) : null;
    if (binding && value !== null && !name.includes(' ')) visible.push({ name, namespace, value, binding });
  };
  for (const variable of variables.listed) {
    add(variable.key, 'variable', store.read(variable));
    add(variable.key, 'cache', store.read(variable.cache));
  }
  for (const slot of variables.environment.byKey.values()) add(slot.key, 'environment', store.read(slot));
  return visible;
}

function maybeSet({ store }: Machine, slot: Slot<Binding>): boolean {
  return isDefined(store.read(slot)?.value ?? null) !== false;
}
