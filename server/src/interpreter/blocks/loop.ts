/** What foreach() and while() share. */
import type { Block } from '../../syntax/tree.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { type Flow, region } from '../run/paths.ts';
import { doubtOutputs } from '../run/unseen.ts';

/** Each conditional break() adds to what the later iterations assume, and makes them slower. */
const MAX_PENDING_EXITS = 48;
/** Real loops nest three or four deep. */
const MAX_LOOP_DEPTH = 100;
/** Once the budget is used up. */
const MAX_WIDENED_DEPTH = 3;
/** Writes to the same slots again and again need only one entry each in the journal. */
const JOURNAL_SLACK = 128;
/** A variable or a property takes most of a kilobyte, so a loop that makes ever new ones must run out sooner. */
const STEPS_PER_SLOT = 48;
/** For each iteration, which may be a whole subdirectory. */
const MAX_CHARGED_SLOTS = 8;

/** Runs `iterate`, then `finish` on each path that leaves the loop. */
export function runLoop(m: Machine, iterate: (loop: Loop) => Flow, finish?: () => void): Flow {
  const { byStatement } = m;
  m.byStatement = false;
  m.loops++;
  m.budget.enterActivity();
  const leave = (flow: Flow): Flow => {
    finish?.();
    return flow === 'break' ? 'next' : flow;
  };
  const flow = region(m, { body: (mark) => iterate(new Loop(m, mark)), exit: leave });
  m.budget.leaveActivity();
  m.loops--;
  m.byStatement = byStatement;
  return flow;
}

/** What runs the loop's body once. */
export function iterationOf(m: Machine, { body }: Block): () => Flow {
  const routine = m.routine(body);
  const iteration = { body: () => routine.run(), exit: afterIteration };
  return () => region(m, iteration);
}

function afterIteration(flow: Flow): Flow {
  return flow === 'continue' ? 'next' : flow;
}

export class Loop {
  private compactAt: number;
  private iterations = 0;
  /** How many new slots it has been charged for. */
  private slots = 0;
  private readonly holds: number;

  constructor(
    private readonly m: Machine,
    private readonly mark: number,
  ) {
    this.compactAt = mark + JOURNAL_SLACK;
    this.holds = m.holds.length;
  }

  /** To be asked between iterations: whether the next is run for real, or all the rest at once and widened. */
  goesOn(step: RunStep, pendingExits = MAX_PENDING_EXITS): boolean {
    const { m, mark } = this;
    const { journal } = m.store;
    if (journal.length > this.compactAt) {
      journal.compact(mark);
      const slots = Math.min(journal.firstWritesSince(mark), this.iterations * MAX_CHARGED_SLOTS);
      m.budget.spend(STEPS_PER_SLOT * Math.max(0, slots - this.slots));
      this.slots = slots;
      this.compactAt = 2 * journal.length - mark + JOURNAL_SLACK;
    }
    this.iterations++;
    m.budget.spend(1);
    if (m.loops > MAX_LOOP_DEPTH) m.limit(step, `Loops nest more than ${MAX_LOOP_DEPTH} deep here.`);
    if (!m.budget.exhausted) return m.holds.length - this.holds <= pendingExits;
    m.limit(step, 'This loop takes too many steps, so what it goes on to write is unknown.');
    return false;
  }

  /** Whether the rest is not even widened, which runs the body several times at each level. Its outputs are then unknown. */
  givesUp(step: RunStep, { body }: Block): boolean {
    const { m } = this;
    if (!m.budget.exhausted || m.loops <= MAX_WIDENED_DEPTH) return false;
    m.firstVisit(body);
    doubtOutputs(m, m.resumed(step), { body, isLocal: false }, [], 'the rest of a long loop');
    return true;
  }
}
