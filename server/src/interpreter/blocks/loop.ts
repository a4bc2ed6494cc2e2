/** What foreach() and while() share. */
import type { Block } from '../../syntax/tree.ts';
import { runBody } from '../run/execute.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { type Flow, region } from '../run/paths.ts';

/** Each conditional break() adds to what the later iterations assume, and makes them slower. */
const MAX_PENDING_EXITS = 48;
/** Writes to the same slots again and again need only one entry each in the journal. */
const JOURNAL_SLACK = 4096;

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
  const flow = region(m, (mark) => iterate(new Loop(m, mark)), leave);
  m.budget.leaveActivity();
  m.loops--;
  m.byStatement = byStatement;
  return flow;
}

export function runIteration(m: Machine, { body }: Block): Flow {
  return region(m, () => runBody(m, body), afterIteration);
}

function afterIteration(flow: Flow): Flow {
  return flow === 'continue' ? 'next' : flow;
}

export class Loop {
  private compactAt: number;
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
      this.compactAt = 2 * journal.length - mark + JOURNAL_SLACK;
    }
    m.budget.spend(1);
    if (!m.budget.exhausted) return m.holds.length - this.holds <= pendingExits;
    m.limit(step, 'This loop takes too many steps, so what it goes on to write is unknown.');
    return false;
  }
}
