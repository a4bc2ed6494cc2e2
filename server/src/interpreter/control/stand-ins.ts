/** One call with unknown arguments, which stands for the calls of a procedure that are not followed. */
import { atomDependingOn } from '../../values/condition.ts';
import { type Flow, carryOn, fork } from '../machine/branching.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import type { Procedure } from '../state/command-table.ts';
import { spelledOutputs } from '../unseen/spelled-outputs.ts';
import { doubt } from '../variables/writes.ts';
import { callOnUnknowns } from './procedures.ts';
import { widen } from './widening.ts';

/**
 * Without it, the body would show only the values of the calls that were followed, a branch that only a later call takes
 * would be inactive, and properties would lack what later calls add. A loop's trials do without, since the run that follows has one.
 */
export function standIn(m: Machine, step: RunStep, procedure: Procedure, origin: string): Flow {
  const { store, budget } = m;
  const { standingIn } = m.context;
  if (!procedure.own || m.inactive || m.context.isTrial || standingIn.includes(procedure)) return 'next';
  // Past a limit there may be thousands of such calls, and one has to do for all.
  if (budget.isExhausted && !m.firstVisit(procedure.block.command)) return 'next';
  const call = (): Flow => callDeeper(m, step, procedure, origin);
  const once = (): Flow => fork(m, atomDependingOn(origin), call, carryOn);
  return m.within({ standingIn: [...standingIn, procedure] }, () => {
    const start = m.checkpoint();
    const flow = once();
    // Variables are unknown from the start, but a property or a cache entry may change with each call.
    if (budget.isExhausted || store.changesSince(start.mark).every(({ slot }) => slot.isScoped)) return flow;
    m.retract(start);
    widen(m, origin, once);
    return once();
  });
}

/** A deeper call sees the variables of the calls above it, local ones too. */
function callDeeper(m: Machine, step: RunStep, procedure: Procedure, origin: string): Flow {
  const unlogged = m.stepHere(step.command, step.values, 'none');
  const names = spelledOutputs(m, { body: procedure.block.body, isLocal: false }, 'locals too');
  const doubtAll = (): void => names.forEach((name) => doubt(m, unlogged, m.variables.get(name), origin));
  return callOnUnknowns(m, m.context.isTrial ? unlogged : m.resumed(step), procedure, origin, doubtAll);
}
