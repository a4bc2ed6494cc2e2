import type { Block } from '../../syntax/tree.ts';
import type { Condition } from '../../values/condition.ts';
import { sameValue } from '../../values/value.ts';
import { type Flow, fork } from '../machine/branching.ts';
import type { Machine } from '../machine/machine.ts';
import { changesOnTrial } from '../machine/trials.ts';
import type { Cell } from '../state/slots.ts';
import { exploreBody } from '../unseen/inactive.ts';
import { test } from './if.ts';
import { type Loop, generalise, iterate, runLoop } from './loop.ts';

/** Iterations that may or may not happen are followed one by one this often, which settles a short optional list. */
const MAX_OPEN_ITERATIONS = 4;

/**
 * A path's conditions may contradict each other without our seeing it, and a sound loop then goes round for ever.
 * Under unknown conditions, it is checked for that after every so many iterations.
 */
const STANDSTILL_CHECK = 64;

export function runWhile(m: Machine, block: Block): Flow {
  const { command, body } = block;
  const place = m.stepHere(command, [], 'library');
  const leave = (): Flow => 'break';
  const repeat = (loop: Loop): Flow => {
    const condition = m.prepare(command);
    const given = (outcome: Condition | 'ended'): Flow =>
      outcome === 'ended' ? outcome : fork(m, outcome, () => iterate(m, body), leave);
    const once = (): Flow => given(test(m, condition));
    const held = m.holds.length;
    for (let count = 1; loop.goesOn(place, MAX_OPEN_ITERATIONS); count++) {
      const outcome = test(m, condition);
      const flow = outcome === true ? iterate(m, body) : outcome === false ? 'break' : given(outcome);
      if (flow !== 'next') return flow;
      if (count % STANDSTILL_CHECK !== 0 || m.facts.trail.length === 0 || !standsStill(m, once)) continue;
      if (!m.context.isTrial)
        m.problem(place, 'analysis-limit', 'This loop may never end: its iterations no longer change any variable.');
      break;
    }
    if (loop.givesUp(place, block)) return 'next';
    generalise(m, place, block, 'a while() loop of unknown length', once);
    const flow = once();
    // The path that goes round again is among those that have left, unless the loop never ends.
    return flow === 'next' && m.holds.length > held ? 'ended' : flow;
  };
  const flow = runLoop(m, { repeat });
  exploreBody(m, body, { cause: 'loop', command });
  return flow;
}

/** Whether the next iteration would leave every value as it is. */
function standsStill(m: Machine, once: () => Flow): boolean {
  const isSame = ({ slot, content }: Cell): boolean => {
    const { values } = slot.table;
    const present = m.store.read(slot);
    return values ? sameValue(values.of(content, slot.key), values.of(present, slot.key)) : content === present;
  };
  return changesOnTrial(m, once)?.every(isSame) ?? false;
}
