/** The writes that made a value: the last ones, and those that they built on. */
import { writesOf } from '../../analysis/analysis.ts';
import type { Frame, Read, Step, Write, WriteCause } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo } from '../../queries/building.ts';
import { reachingWrites } from '../../queries/locations.ts';
import type { Command } from '../../syntax/tree.ts';
import { type Value, isKnown } from '../../values/value.ts';

/** Tells which earlier writes of the same name a write took its value from, as list(APPEND) does. */
export class Lineage {
  private readonly readsByCommand = new Map<Command, Map<Step, Read[]>>();

  constructor(private readonly snapshot: Snapshot) {}

  basesOf(write: Write): Write[] {
    return keepsEntry(write) ? writesOf(write.replaced) : reachingWrites(this.readsBehind(write));
  }

  /** The value that the write built on. Undefined if its command did not read the variable. */
  valueBefore(write: Write): Value | undefined {
    return this.readsBehind(write).at(0)?.value;
  }

  /** Whether the write only hands the variable to the parent scope, as `set(X ${X} PARENT_SCOPE)` does. */
  isHandover(write: Write): boolean {
    const { cause, step, value } = write;
    const before = this.valueBefore(write);
    if (cause !== 'parent-scope' || !step || before === undefined) return false;
    const { name, args } = step.command;
    if (name !== 'set') return true;
    const template = args.at(1)?.template;
    const isCopy = args.length === 3 && typeof template === 'object' && template.length === 1;
    return isCopy && (!isKnown(value) || value === before);
  }

  /** The writes that this one built on, and those that it overwrote in its own scope. */
  predecessorsOf(write: Write): Write[] {
    return [...writesOf(write.replaced).filter(({ scope }) => scope === write.scope), ...this.basesOf(write)];
  }

  private readsBehind({ step, name, cause, value }: Write): Read[] {
    if (!step || value === null || (cause !== 'command' && cause !== 'parent-scope')) return [];
    return (this.readsAt(step.command).get(step) ?? []).filter((read) => read.name === name);
  }

  private readsAt(command: Command): Map<Step, Read[]> {
    let reads = this.readsByCommand.get(command);
    if (reads) return reads;
    this.readsByCommand.set(command, (reads = new Map()));
    for (const event of this.snapshot.analysis.at(command)) {
      if (event.kind !== 'read' || event.purpose === 'defined') continue;
      addTo(reads, event.step, event);
    }
    return reads;
  }
}

/** The writes and everything reachable from them through `earlier`, ordered so that earlier writes come first. */
export function ancestry(writes: readonly Write[], earlier: (write: Write) => readonly Write[]): Write[] {
  const ordered = new Set<Write>();
  const entered = new Set<Write>();
  for (const pending = writes.toReversed(); pending.length > 0;) {
    const write = pending[pending.length - 1];
    if (entered.has(write)) {
      ordered.add(pending.pop()!);
      continue;
    }
    entered.add(write);
    for (const next of earlier(write).toReversed()) if (!entered.has(next)) pending.push(next);
  }
  return [...ordered];
}

/**
 * Whether the write only declares a cache entry that has a value already. That includes giving a type to a plain `-D`.
 */
export function keepsEntry({ cause, namespace, cache, replaced, step }: Write): boolean {
  if (cause === 'kept') return true;
  if (namespace !== 'cache' || replaced?.kind !== 'write' || replaced.cache?.type !== 'UNINITIALIZED') return false;
  return cache !== undefined && cache.type !== 'INTERNAL' && !step?.values.includes('FORCE');
}

/** Where a write puts its value, such as `directory scope`, `BOOL cache entry` or `parameter of greet()`. */
export function describeScope({ namespace, cache, scope, cause }: Write): string {
  if (namespace === 'environment') return 'environment variable';
  if (namespace === 'cache')
    return cache && cache.type !== 'UNINITIALIZED' ? `${cache.type} cache entry` : 'cache entry';
  if (cause === 'loop') return 'loop variable';
  if (cause === 'parameter' && scope) return `${scope.kind === 'macro' ? 'macro ' : ''}parameter of ${scope.name}()`;
  return describeFrame(scope?.scope);
}

/** Completes "set ..." for a value that existed before the first command ran. */
export function describeSource(cause: WriteCause): string {
  if (cause === 'define') return 'with -D';
  if (cause === 'preset') return 'by the preset';
  return cause === 'cache-file' ? 'in CMakeCache.txt' : 'by CMake';
}

function describeFrame(frame: Frame | undefined): string {
  if (frame?.kind === 'function') return `local to ${frame.name}()`;
  return frame?.kind === 'block' ? 'block scope' : 'directory scope';
}
