import type { EventOf } from '../interpreter/analysis.ts';
import type { Snapshot } from '../project/snapshot.ts';
import { addTo, memoized } from '../rules/common/indexes.ts';

type NamedKind = 'read' | 'write' | 'target' | 'definition';

/** Every event of one kind for a name, in the order of the run. The first call for a kind goes through the whole run. */
export function eventsNamed<Kind extends NamedKind>(snapshot: Snapshot, kind: Kind, name: string): EventOf<Kind>[] {
  const indexes = indexesOf(snapshot);
  const keyOf = (spelled: string): string => (kind === 'definition' ? spelled.toLowerCase() : spelled);
  let index = indexes.get(kind);
  if (!index) {
    indexes.set(kind, (index = new Map()));
    for (const event of snapshot.analysis.all<NamedKind>(kind)) addTo(index, keyOf(event.name), event);
  }
  return (index.get(keyOf(name)) ?? []) as EventOf<Kind>[];
}

const indexesOf = memoized<Snapshot, Map<NamedKind, Map<string, EventOf<NamedKind>[]>>>(() => new Map());
