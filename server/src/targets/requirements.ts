/** Collects usage requirements along the links between targets. */
import type { Target } from '../analysis/build.ts';
import { and, or } from '../values/condition.ts';
import type { Item } from '../values/value.ts';
import { isSwitchedOn } from './cases.ts';
import { type Entry, onlyWhen, propertyEntries, withOrigin } from './entries.ts';
import type { Context } from './expressions/invocation.ts';
import { type LinkedTarget, type Use, linkedTargets, passedTargets } from './links.ts';

/** The entries of the INTERFACE_ property of every target that the head links to. `name` has no prefix. */
export function inheritedEntries(context: Context, head: Target, name: string, use: Use = 'compile'): Entry[] {
  return entriesOfAll(context, linkedTargets(context.system, head, use), `INTERFACE_${name}`);
}

/** The target's own entries of a property, followed by those that it inherits. */
export function effectiveEntries(context: Context, head: Target, name: string, use: Use = 'compile'): Entry[] {
  return [...propertyEntries(context, head, name), ...inheritedEntries(context, head, name, use)];
}

/** What $<TARGET_PROPERTY> gives for a property that is collected along the links. */
export function transitiveProperty(context: Context, target: Target, name: string, use: Use): Item[] {
  if (!name.startsWith('INTERFACE_'))
    return effectiveEntries({ ...context, head: target, current: target }, target, name, use);
  const head = context.head ?? target;
  const holders = [{ target, when: true, via: [] }, ...passedTargets(context.system, head, target, use)];
  return entriesOfAll({ ...context, head }, holders, name);
}

export function entriesOfAll(context: Context, holders: readonly LinkedTarget[], name: string): Entry[] {
  return holders.flatMap(({ target, when, via }) => {
    const stored = propertyEntries({ ...context, current: target }, target, name);
    const entries =
      name === 'INTERFACE_INCLUDE_DIRECTORIES' ? [...stored, ...currentDirectories(context, target)] : stored;
    return onlyWhen(when, entries).map((entry) => ({ ...entry, via }));
  });
}

function currentDirectories({ system }: Context, target: Target): readonly Entry[] {
  const { directory, kind } = target;
  const name = 'CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE';
  const isOn = kind === 'built' && isSwitchedOn(system.variable(directory, name));
  if (isOn === false) return [];
  const isLibrary = system.hasType(target, 'SHARED_LIBRARY', 'STATIC_LIBRARY', 'MODULE_LIBRARY', 'INTERFACE_LIBRARY');
  const when = and(
    isOn,
    or(isLibrary, and(system.hasType(target, 'EXECUTABLE'), system.isOn(target, 'ENABLE_EXPORTS'))),
  );
  const items = [directory.binary, directory.source].map((text) => ({ text, when: true }));
  return onlyWhen(when, withOrigin(items, { kind: 'variable', directory, name }));
}
