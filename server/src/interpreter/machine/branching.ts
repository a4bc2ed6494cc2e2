/** Where paths through the program part and meet again. */
import { type Condition, not } from '../../values/condition.ts';
import type { Facts } from '../../values/facts.ts';
import type { Fork } from '../../values/join.ts';
import { type Text, choice, isDefined, isKnown, unknown } from '../../values/value.ts';
import type { Cell, Slot } from '../state/slots.ts';
import type { Machine, RunStep } from './machine.ts';

/** How a statement ends. `ended`: no path goes on from here, as each has stopped CMake or is being held. */
export type Flow = 'next' | 'break' | 'continue' | 'return' | 'ended';

/** The variables that block() or return() hands to the parent scope. */
export interface Propagation {
  readonly step: RunStep;
  readonly names: readonly { readonly name: Text; readonly argument: number | undefined }[];
}

interface Path {
  readonly changes: readonly Cell[];
  readonly facts: Facts;
}

/** A path on its way to the end of the innermost region, with what it has written since the region began. */
export interface Hold extends Path {
  readonly flow: Flow;
  readonly propagation: Propagation | undefined;
}

/** Runs the branch that `condition` picks or, if it is open, both, and joins what they did. */
export function fork(m: Machine, condition: Condition, then: () => Flow, otherwise: () => Flow): Flow {
  const open = m.facts.simplify(condition);
  if (typeof open === 'boolean') return open ? then() : otherwise();
  const { store, holds, facts: base } = m;
  const mark = store.mark();
  const firstHold = holds.length;
  const sides: Fork = { condition: open, then: base.assume(open), otherwise: base.assume(not(open)) };

  m.facts = sides.then;
  const first = follow(m, then, mark);
  store.undo(mark);
  m.facts = sides.otherwise;
  const second = follow(m, otherwise, mark);

  if (first && second) {
    store.undo(mark);
    merge(m, { condition: open, then: first.facts, otherwise: second.facts }, first, second);
    m.facts = withoutHeld(m, base, firstHold);
    return 'next';
  }
  const survivor = first ?? second;
  if (!survivor) {
    m.facts = base;
    return holds.length > firstHold ? 'ended' : stopEverywhere(m);
  }
  if (first) {
    store.undo(mark);
    store.apply(first.changes);
  }
  if (holds.length === firstHold) m.facts = survivor.facts.soleSurvivorOf(base);
  else m.facts = survivor.facts;
  return 'next';
}

/** Runs a loop, a block, a call or a file. The paths that go on to the next statement are joined. */
export function region(m: Machine, code: Region): Flow {
  const { store, holds, facts } = m;
  const mark = store.mark();
  const firstHold = holds.length;
  const flow = m.within({ regionMark: mark }, () => {
    const ending = code.body();
    if (holds.length > firstHold) hold(m, ending);
    return ending;
  });
  return holds.length > firstHold ? joinHeld(m, code, mark, facts, firstHold) : code.exit(flow, mark);
}

export interface Region {
  body(): Flow;
  /** Runs once for each path that reaches the region's end, and says how it goes on. `mark` is the store's at the start. */
  exit(flow: Flow, mark: number): Flow;
}

function joinHeld(m: Machine, code: Region, mark: number, base: Facts, firstHold: number): Flow {
  const { store, holds } = m;
  const { depth } = store;
  const arrived: Path[] = [];
  for (const path of holds.splice(firstHold)) {
    store.undo(mark);
    store.depth = depth;
    store.apply(path.changes);
    ({ facts: m.facts, propagation: m.propagation } = path);
    const arrival = follow(m, () => code.exit(path.flow, mark), mark);
    if (arrival) arrived.push(arrival);
  }
  m.propagation = undefined;
  store.undo(mark);
  let later = arrived.pop();
  if (!later) {
    m.facts = base;
    return 'ended';
  }
  store.apply(later.changes);
  for (let path = arrived.pop(); path; path = arrived.pop()) {
    store.undo(mark);
    const condition = path.facts.since(base);
    merge(m, { condition, then: path.facts, otherwise: base.assume(not(condition)) }, path, later);
    later = { changes: store.changesSince(mark), facts: base };
  }
  m.facts = withoutHeld(m, base, firstHold);
  return 'next';
}

/** CMake stops on this path. If there is no other, the analysis carries on, so that later lines have values. */
export function stop(m: Machine): Flow {
  return m.facts.trail.length > 0 ? 'ended' : 'next';
}

/** From here on the condition is false, as if CMake had stopped where it holds. */
export function ruleOut(m: Machine, condition: Condition): void {
  m.facts = m.facts.assume(not(condition)).soleSurvivorOf(m.facts);
}

export const carryOn = (): Flow => 'next';

/** Runs one path. Undefined if it does not reach the next statement. */
function follow(m: Machine, branch: () => Flow, mark: number): Path | undefined {
  const flow = branch();
  if (flow === 'next') return { changes: m.store.changesSince(mark), facts: m.facts };
  hold(m, flow);
  return undefined;
}

function hold(m: Machine, flow: Flow): void {
  if (flow === 'ended') return;
  m.holds.push({
    flow,
    changes: m.store.changesSince(m.context.regionMark),
    facts: m.facts,
    propagation: m.propagation,
  });
  m.propagation = undefined;
}

function merge(m: Machine, sides: Fork, first: Path, second: Path): void {
  const joins = first.changes.length + second.changes.length;
  m.budget.join(joins);
  m.budget.spend(4 * joins);
  m.store.applyBoth(first.changes, second.changes, (slot, a, b) => mergeSlot(m, sides, slot, a, b));
}

/** Past a limit, each call that is under way still runs to its end, and must not have large values to work on. */
function mergeSlot({ budget }: Machine, sides: Fork, { table, key }: Slot, a: unknown, b: unknown): unknown {
  const merged = table.merge(sides, a, b, key);
  const value = table.values ? table.values.of(merged, key) : null;
  if (isKnown(value) || value.size <= MAX_PARTS_PAST_LIMIT) return merged;
  if (value.size > HUGE_PARTS) budget.join(value.size >> 5);
  if (!budget.isExhausted) return merged;
  return table.values!.widened(choice(isDefined(value), unknown('too large to analyse'), null), sides.condition, a, b);
}

const MAX_PARTS_PAST_LIMIT = 100;
/** A larger value counts as a join for every 32 parts. Real projects have few, and a runaway makes thousands. */
const HUGE_PARTS = 1000;

/** `base`, on the paths that have not been held since. */
function withoutHeld(m: Machine, base: Facts, firstHold: number): Facts {
  return m.holds.slice(firstHold).reduce((rest, held) => rest.assume(not(held.facts.since(base))), base);
}

/** Both sides of a fork stop CMake, so it stops wherever the fork is reached. */
function stopEverywhere(m: Machine): Flow {
  const { lastStop } = m;
  if (lastStop && m.facts.trail.length === 0) {
    m.problem(m.resumed(lastStop.step as RunStep), lastStop.code, lastStop.message, lastStop.argument);
  }
  return stop(m);
}
