import type { Inactivity } from '../../analysis/events.ts';
import type { Statement } from '../../syntax/tree.ts';
import type { Facts } from '../../values/facts.ts';
import type { Flow } from '../machine/branching.ts';
import type { Cost } from '../machine/budget.ts';
import type { Kept, RunFrame } from '../machine/frames.ts';
import { Log } from '../machine/log.ts';
import type { Machine, Note } from '../machine/machine.ts';
import { PROBES } from '../state/probes.ts';
import type { Cell, Slot } from '../state/slots.ts';
import { CacheSlot, VariableSlot } from '../state/variables.ts';
import type { SegmentUse } from './eviction.ts';

/** All that one execution of a file or a statement read and did. */
export interface Segment {
  readonly subject: unknown;
  readonly generation: number;
  readonly facts: Facts;
  readonly inactive: Inactivity | undefined;
  readonly inputs: Contents;
  /** The slots that were read and held nothing. Most inputs are of this kind. */
  readonly vacant: readonly Slot[];
  /** How many cache slots had been made when it began. */
  readonly cacheSlots: number;
  readonly outputs: Contents;
  readonly persistent: Contents;
  readonly factsAfter: Facts;
  readonly log: Log;
  /** Whether it comes from a run that was to stop early, and lacks some inactive code. */
  readonly omitsInactive: boolean;
  readonly notes: readonly Note[];
  readonly cost: Cost;
  readonly use: SegmentUse;
}

/** Each slot, followed by its content. One flat array takes half the memory of any other form. */
type Contents = readonly unknown[];

/**
 * Repeats the effects that `action` had in an earlier run if all that it read is unchanged, and else runs it.
 * `subject` is whatever else it depends on.
 */
export function reusing(
  m: Machine,
  kept: Kept | undefined,
  key: Statement | RunFrame,
  action: () => Flow,
  subject?: unknown,
): Flow {
  if (
    !kept ||
    m.context.isTrial ||
    m.budget.limitsLogging ||
    m.budget.isExhausted ||
    m.budget.isSharing ||
    m.context.watching.length > 0
  )
    return action();
  const earlier = kept.segments.get(key);
  if (
    earlier &&
    earlier.subject === subject &&
    (!earlier.omitsInactive || m.earlyStop?.accepts(key)) &&
    fits(m, earlier, kept) &&
    passesBreakpoint(m, earlier)
  ) {
    replay(m, earlier);
    return 'next';
  }
  // A replay to a breakpoint must leave the segments as the analysis has them.
  if (m.breakpoint) return action();
  kept.segments.delete(key);
  return record(m, kept, key, action, subject);
}

function fits(m: Machine, segment: Segment, kept: Kept): boolean {
  const { inputs, vacant, cacheSlots, inactive } = segment;
  if (segment.generation !== m.state.generation || !segment.facts.equals(m.facts)) return false;
  if (inactive?.command !== m.inactive?.command || inactive?.cause !== m.inactive?.cause) return false;
  if (!m.budget.allows(segment.cost)) return false;
  for (let index = 0; index < inputs.length; index += 2)
    if (!stillHolds(m, inputs[index] as Slot, inputs[index + 1], kept)) return false;
  for (let index = 0; index < vacant.length; index++) {
    const slot = vacant[index];
    if (!stillHolds(m, slot, undefined, kept)) return false;
    const cache = slot instanceof VariableSlot ? slot.cacheToRead : undefined;
    if (cache && cache.serial >= cacheSlots && m.store.read(cache)) return false;
  }
  return true;
}

function stillHolds(m: Machine, slot: Slot, recorded: unknown, kept: Kept): boolean {
  const current = m.store.read(slot);
  if (current === recorded || slot.table.stillServes?.(recorded, current, slot.key)) return true;
  if (slot.table === PROBES) kept.byStatement = true;
  return false;
}

function passesBreakpoint({ breakpoint }: Machine, { log }: Segment): boolean {
  if (!breakpoint) return true;
  const { command } = breakpoint;
  let executions = 0;
  log.forEach(
    (event) => (executions += Number(event.kind === 'step' && event.command === command)),
    command.source.path,
  );
  if (executions > breakpoint.remaining) return false;
  breakpoint.remaining -= executions;
  return true;
}

function replay(m: Machine, segment: Segment): void {
  const { store, budget } = m;
  const { outputs, persistent } = segment;
  for (let index = 0; index < outputs.length; index += 2) store.write(outputs[index] as Slot, outputs[index + 1]);
  for (let index = 0; index < persistent.length; index += 2)
    store.writePersistent(persistent[index] as Slot, persistent[index + 1]);
  for (const note of segment.notes) m.notes.push(note);
  if (segment.factsAfter !== segment.facts) m.facts = segment.factsAfter;
  m.log.items.push(segment.log);
  m.earlyStop?.reuses(segment.log, segment.omitsInactive);
  segment.use.run = m.run;
  m.segmentUses.push(segment.use);
  budget.charge(segment.cost);
}

function record(m: Machine, kept: Kept, key: Statement | RunFrame, action: () => Flow, subject: unknown): Flow {
  const { store, budget, facts, inactive } = m;
  const tally = budget.tally();
  const { generation } = m.state;
  const cacheSlots = CacheSlot.made;
  const mark = store.mark();
  const persistentMark = store.persistent.length;
  const holds = m.holds.length;
  const notes = m.notes.length;
  const usages = m.segmentUses.length;
  const omissions = m.earlyStop?.omissions;
  const log = new Log();
  // It is added first, so that a run which stops early in the middle of this work has its events.
  m.log.items.push(log);
  let flow = 'next' as Flow;
  const { inputs, reach } = store.record(() => (flow = m.within({ log }, action)));
  log.complete();

  const selfContained = flow === 'next' && m.holds.length === holds && reach >= store.depth;
  if (!selfContained || budget.limitsLogging || budget.isExhausted) return flow;
  const inner = m.segmentUses.length > usages ? m.segmentUses.splice(usages) : NONE;
  const use = { kept, key: new WeakRef(key), inner, run: m.run };
  m.segmentUses.push(use);
  kept.segments.set(key, {
    subject,
    generation,
    facts,
    inactive,
    inputs: contentsOf(inputs.cells),
    vacant: inputs.vacant.slice(),
    cacheSlots,
    outputs: contentsOf(store.changesSince(mark)),
    persistent: contentsOf(store.persistent.changesSince(persistentMark)),
    factsAfter: m.facts,
    log,
    omitsInactive: m.earlyStop?.omissions !== omissions,
    notes: m.notes.slice(notes),
    cost: budget.costSince(tally),
    use,
  });
  return flow;
}

const NONE: readonly SegmentUse[] = [];

function contentsOf(cells: readonly Cell[]): Contents {
  const contents = new Array<unknown>(2 * cells.length);
  for (let index = 0; index < cells.length; index++) {
    contents[2 * index] = cells[index].slot;
    contents[2 * index + 1] = cells[index].content;
  }
  return contents;
}
