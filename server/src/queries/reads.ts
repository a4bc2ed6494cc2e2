import { preferActive } from '../analysis/analysis.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { referencesIn } from '../syntax/locate.ts';
import type { Command, ListFile, Reference } from '../syntax/tree.ts';
import { shorten } from '../values/render.ts';
import { type Value, keyOf, unknown } from '../values/value.ts';
import { referenceMention } from './accesses.ts';
import { type Location, reachingWrites, writeLocations } from './locations.ts';

/** One `${...}`, over its active executions, or the inactive ones if there are none. */
export interface ReadSummary {
  readonly command: Command;
  readonly reference: Reference;
  /** The offset of the `$` in the file. */
  readonly offset: number;
  readonly name: string;
  readonly active: boolean;
  /** The distinct values, at least one. `unionToJson` and `renderUnion` combine them. */
  readonly values: readonly Value[];
  readonly definitions: readonly Location[];
}

/** Every `${...}` of a file, nested ones too, in the order of their `$`. */
export function readsIn(snapshot: Snapshot, file: ListFile): ReadSummary[] {
  return file.commands.flatMap((command) => readsOf(snapshot, command));
}

/** A computed name is given as it is written, with all the references that are nested in it. */
const MAX_NAME_LENGTH = 1000;

export function readsOf(snapshot: Snapshot, command: Command): ReadSummary[] {
  const references = command.args.flatMap((argument) => referencesIn(argument.template));
  if (references.length === 0) return [];
  const events = snapshot.analysis.at(command);
  return references.map((reference) => {
    const { name, reads: all } = referenceMention(command, reference, events);
    const reads = preferActive(all);
    return {
      command,
      reference,
      offset: command.start + reference.offset,
      name: shorten(name, MAX_NAME_LENGTH),
      active: reads.length > 0 && !reads[0].step.inactive,
      values: valuesOf(reads),
      definitions: writeLocations(snapshot, reachingWrites(reads)),
    };
  });
}

/**
 * A list that grows in a long loop has a value for each iteration. Past either limit, one unknown stands for the rest.
 */
const MAX_DISTINCT_VALUES = 2000;
const MAX_TOTAL_LENGTH = 2_000_000;
/** About what one part of an abstract value takes to write out. */
const LENGTH_OF_PART = 60;

/** The distinct values of one place's executions. Unknown if there are none. */
export function valuesOf(executions: readonly { readonly value: Value }[]): Value[] {
  const values = executions.map(({ value }) => value);
  if (values.length === 0) return [unknown('not evaluated')];
  if (values.length === 1) return [values[0]];
  const distinct = new Map<string | null, Value>();
  let length = 0;
  for (const value of values) {
    const key = identityOf(value);
    if (distinct.has(key)) continue;
    if (distinct.size === MAX_DISTINCT_VALUES || length > MAX_TOTAL_LENGTH) {
      const unset = !distinct.has(null) && values.includes(null) ? [null] : [];
      return [...distinct.values(), ...unset, unknown('more values than are kept')];
    }
    distinct.set(key, value);
    length += typeof value === 'string' ? value.length : (value?.size ?? 0) * LENGTH_OF_PART;
  }
  return [...distinct.values()];
}

/** A key for removing duplicates. Unknowns with the same origin count as one, since they are displayed alike. */
function identityOf(value: Value): string | null {
  if (typeof value === 'string' || value === null) return value;
  return `\0${value.kind === 'unknown' ? value.origin : keyOf(value)}`;
}
