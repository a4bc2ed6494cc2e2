/** Turns a variable's writes into the changes that a person would name: one for each, with what it added and who asked. */
import { callStack } from '../../analysis/analysis.ts';
import type { Frame, Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo } from '../../queries/building.ts';
import { isInFile } from '../../queries/locations.ts';
import type { Command } from '../../syntax/tree.ts';
import { itemsOf } from '../../values/join.ts';
import { type Value, asText, isKnown } from '../../values/value.ts';
import { quoteIfUnclear, showValue } from './notation.ts';
import type { Lineage } from './origins.ts';

export interface Change {
  readonly write: Write;
  /** The writes that only handed its result to the scopes above, innermost first. */
  readonly handovers: Write[];
}

/** A write that only hands a variable to the parent scope is no change of its own. */
export function changesOf(writes: readonly Write[], lineage: Lineage): Change[] {
  const changes: Change[] = [];
  const byScope = new Map<Frame | undefined, Change[]>();
  for (const write of writes) {
    if (!lineage.isHandover(write)) {
      changes.push({ write, handovers: [] });
      addTo(byScope, write.scope, changes.at(-1)!);
      continue;
    }
    const inner = write.step!.frame.scope;
    const handed = byScope.get(inner) ?? [];
    byScope.delete(inner);
    for (const change of handed) {
      change.handovers.push(write);
      addTo(byScope, write.scope, change);
    }
  }
  return changes;
}

/**
 * The project's call that led to a change, if a function, a macro or a module made it. For a function's own variable,
 * the search ends at that function.
 */
export function callBehind(snapshot: Snapshot, { write, handovers }: Change): Command | undefined {
  if (!write.step || write.cause === 'parameter') return undefined;
  const { scope } = handovers.at(-1) ?? write;
  let call: Command | undefined;
  for (const frame of callStack(write.step.frame)) {
    const isFile = frame.kind === 'include' || frame.kind === 'directory';
    if (frame === scope || (isFile && snapshot.isOwn(frame.name))) break;
    const { site, kind } = frame;
    if (site && kind !== 'block' && snapshot.isOwn(site.source.path) && isInFile(snapshot, site)) call = site;
  }
  return call;
}

/** `+ added` or `− removed`. Undefined if the write did something else to the value. */
export function describeDifference(before: Value, after: Value): string | undefined {
  if (after === null) return undefined;
  const [old, now] = [before, after].map((value) => itemsOf(asText(value)).map(({ text }) => showValue(text)));
  const added = surplus(now, old);
  if (added) return `+ ${quoteIfUnclear(added.join(';'))}`;
  const removed = surplus(old, now);
  if (removed && (now.length > 0 || isKnown(before))) return `− ${quoteIfUnclear(removed.join(';'))}`;
  const [start, whole] = [showValue(asText(before)), showValue(after)];
  const isExtended = whole.length > start.length && whole.startsWith(start);
  return isExtended ? `+ ${quoteIfUnclear(whole.slice(start.length))}` : undefined;
}

/** The items that `long` has besides those of `short`, if it has all of those in the same order, and more. */
function surplus(long: readonly string[], short: readonly string[]): string[] | undefined {
  let matched = 0;
  const others: string[] = [];
  for (const item of long) {
    if (item === short[matched]) matched++;
    else others.push(item);
  }
  return matched === short.length && others.length > 0 ? others : undefined;
}
