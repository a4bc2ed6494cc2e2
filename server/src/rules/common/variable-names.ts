import type { Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { memoized } from '../../queries/building.ts';
import { cmakeVariableNames, isCMakeVariable } from '../../reference/variables.ts';
import { writesByName } from './indexes.ts';
import { Dictionary } from './similar.ts';

export interface Suggestion {
  readonly name: string;
  /** Undefined for a variable of CMake's that the run does not set. */
  readonly write: Write | undefined;
}

/** The variable that was likely meant by a name that nothing sets, among those with a write that `fits`. */
export function suggestVariable(
  name: string,
  fits: (write: Write) => boolean,
  snapshot: Snapshot,
): Suggestion | undefined {
  for (const close of dictionaryOf(snapshot).near(name)) {
    const writes = writesByName(snapshot).get(close) ?? [];
    const write = writes.find((one) => one.cause !== 'possible' && fits(one));
    // Projects do name their own switches after CMake's short ones: `Unix`, `linux`, `MinGW`.
    if (isCMakeVariable(close) ? close.includes('_') : write) return { name: close, write };
  }
  return undefined;
}

const dictionaryOf = memoized(
  (snapshot: Snapshot) => new Dictionary([...writesByName(snapshot).keys(), ...cmakeVariableNames()]),
);
