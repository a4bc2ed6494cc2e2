import { narrow } from '../../values/narrow.ts';
import { isDefined } from '../../values/value.ts';
import type { Variable } from '../analysis.ts';
import { builtInNames } from '../commands/index.ts';
import type { Binding } from '../events.ts';
import type { Machine } from './machine.ts';

/** The sorted names of one kind that may exist now. */
export function listNames(
  m: Machine,
  kind: 'variables' | 'cache' | 'commands' | 'macros',
  prefix: string,
  wanted?: (name: string) => boolean,
): string[] {
  const { store } = m;
  if (kind === 'variables' || kind === 'cache') {
    const maybeSet = (binding: Binding | undefined): boolean =>
      binding !== undefined && isDefined(binding.value) !== false;
    return m.variables
      .matching(prefix, '')
      .filter(({ key }) => !wanted || wanted(key))
      .filter(
        (variable) => (kind === 'variables' && maybeSet(store.read(variable))) || maybeSet(store.read(variable.cache)),
      )
      .map(({ key }) => key)
      .sort();
  }
  // A command that a later edit defines has no slot yet, so this cannot be checked for reuse.
  store.reach = -1;
  const defined = [...m.state.commands.byKey.values()].flatMap(({ key, top: { content } }) => {
    if (kind === 'commands') return content ? [key] : [];
    return content?.kind === 'macro' ? [content.name] : [];
  });
  return [...new Set(kind === 'commands' ? [...defined, ...builtInNames()] : defined)].sort();
}

/** Everything that a reference would find now. */
export function visibleVariables({ store, variables, facts }: Machine): Variable[] {
  const visible: Variable[] = [];
  const add = (name: string, namespace: Variable['namespace'], binding: Binding | undefined): void => {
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
