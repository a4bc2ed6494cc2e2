/** What foreach() and while() share. */
import type { Block, Statement } from '../../syntax/tree.ts';
import { type Flow, type Region, region } from '../machine/branching.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { chargeSlots } from '../machine/memory.ts';
import { cutOff } from '../unseen/unseen.ts';
import { runBody } from './execute.ts';
import { widen } from './widening.ts';

/** Each conditional break() adds to what the later iterations assume, and makes them slower. */
const MAX_PENDING_EXITS = 48;
/** Real loops nest three or four deep. */
const MAX_LOOP_DEPTH = 100;
/** Once the budget is used up, loops that nest deeper than this are no longer widened. */
const MAX_WIDENED_DEPTH = 3;
/** Writes to the same slots again and again need only one entry each in the journal. */
const JOURNAL_SLACK = 128;
/** The most new slots that one iteration is charged for, since it may be a whole subdirectory. */
const MAX_CHARGED_SLOTS = 8;

export interface Course {
  repeat(loop: Loop): Flow;
  /** Runs on each path that leaves the loop. */
  finish?(): void;
}

export function runLoop(m: Machine, course: Course): Flow {
  return m.within({ loops: m.context.loops + 1, reusesStatements: false }, () =>
    m.budget.asActivity(() => region(m, new Loop(m, course))),
  );
}

/** Runs a loop's body once. */
export function iterate(m: Machine, body: readonly Statement[]): Flow {
  return region(m, { body: () => runBody(m, body), exit: (flow) => (flow === 'continue' ? 'next' : flow) });
}

/** Brings the state to one that stands for the start of any later iteration. */
export function generalise(m: Machine, step: RunStep, block: Block, origin: string, once: () => Flow): void {
  if (m.budget.isOutOfJoins && m.budget.isExhausted) doubtBody(m, step, block, origin);
  else widen(m, origin, once);
}

export class Loop implements Region {
  private readonly mark: number;
  private compactAt: number;
  private iterations = 0;
  /** The slots that were charged for before it began. Its inner loops are charged for some of its own. */
  private readonly chargedBefore: number;
  private readonly holds: number;

  constructor(
    private readonly m: Machine,
    private readonly course: Course,
  ) {
    this.mark = m.store.mark();
    this.compactAt = this.mark + JOURNAL_SLACK;
    this.holds = m.holds.length;
    this.chargedBefore = m.budget.slots;
  }

  body(): Flow {
    return this.course.repeat(this);
  }

  exit(flow: Flow): Flow {
    this.course.finish?.();
    return flow === 'break' ? 'next' : flow;
  }

  /** To be asked between iterations: whether the next is run for real, or all the rest at once and widened. */
  goesOn(step: RunStep, pendingExits = MAX_PENDING_EXITS): boolean {
    const { m } = this;
    const { budget } = m;
    if (m.store.journal.length > this.compactAt) this.compact();
    this.iterations++;
    budget.spend(1);
    if (m.context.loops > MAX_LOOP_DEPTH) m.limit(step, `Loops nest more than ${MAX_LOOP_DEPTH} deep here.`);
    if (!budget.isExhausted) return m.holds.length - this.holds <= pendingExits;
    m.limit(step, 'This loop takes too many steps, so the variables that it sets are unknown.');
    return false;
  }

  /** Whether the rest is not even widened, which runs the body several times at each level. Its outputs are then unknown. */
  givesUp(step: RunStep, block: Block): boolean {
    const { m } = this;
    if (!m.budget.isExhausted || m.context.loops <= MAX_WIDENED_DEPTH) return false;
    m.firstVisit(block.body);
    doubtBody(m, step, block, 'the rest of a long loop');
    return true;
  }

  private compact(): void {
    const { m, mark } = this;
    const { journal } = m.store;
    const slots = Math.min(journal.compact(mark), this.iterations * MAX_CHARGED_SLOTS);
    chargeSlots(m, Math.max(0, this.chargedBefore + slots - m.budget.slots));
    this.compactAt = 2 * journal.length - mark + JOURNAL_SLACK;
  }
}

function doubtBody(m: Machine, step: RunStep, { body }: Block, origin: string): void {
  cutOff(m, m.resumed(step), { body, isLocal: false }, [], origin);
}
