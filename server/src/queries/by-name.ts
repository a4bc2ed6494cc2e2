import type { EventOf } from '../analysis/analysis.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { addTo, memoized } from './building.ts';

type NamedKind = 'read' | 'write' | 'target' | 'definition';

/** Every event of one kind for a name, in the order of the run. The first call for a kind goes through the whole run. */
export function eventsNamed<Kind extends NamedKind>(snapshot: Snapshot, kind: Kind, name: string): EventOf<Kind>[] {
  return (indexOf(snapshot, kind).get(keyOf(kind, name)) ?? []) as EventOf<Kind>[];
}

/** The names of all functions and macros, in lower case. */
export function definedNames(snapshot: Snapshot): string[] {
  return [...indexOf(snapshot, 'definition').keys()];
}

type Index = Map<string, EventOf<NamedKind>[]>;

function indexOf(snapshot: Snapshot, kind: NamedKind): Index {
  const indexes = indexesOf(snapshot);
  let index = indexes.get(kind);
  if (!index) {
    indexes.set(kind, (index = new Map()));
    for (const event of snapshot.analysis.all(kind)) addTo(index, keyOf(kind, event.name), event);
  }
  return index;
}

function keyOf(kind: NamedKind, name: string): string {
  return kind === 'definition' ? name.toLowerCase() : name;
}

const indexesOf = memoized<Snapshot, Map<NamedKind, Index>>(() => new Map());
