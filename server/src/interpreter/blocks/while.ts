import type { Block } from '../../syntax/tree.ts';
import { exploreBody } from '../run/inactive.ts';
import type { Machine } from '../run/machine.ts';
import { type Flow, fork } from '../run/paths.ts';
import { test } from './if.ts';
import { type Loop, runIteration, runLoop } from './loop.ts';
import { widen } from './widening.ts';

/** Iterations that may or may not happen are followed one by one this often, which settles a short optional list. */
const MAX_OPEN_ITERATIONS = 4;

export function runWhile(m: Machine, block: Block): Flow {
  const { command, body } = block;
  const place = m.stepHere(command, [], 'library');
  const leave = (): Flow => 'break';
  const iterate = (): Flow => runIteration(m, block);
  const once = (): Flow => {
    const outcome = test(m, command);
    return outcome === 'ended' ? outcome : fork(m, outcome, iterate, leave);
  };
  const repeat = (loop: Loop): Flow => {
    const held = m.holds.length;
    while (loop.goesOn(place, MAX_OPEN_ITERATIONS)) {
      const flow = once();
      if (flow !== 'next') return flow;
    }
    if (loop.givesUp(place, block)) return 'next';
    widen(m, 'a while() loop of unknown length', once);
    const flow = once();
    // The path that goes round again is among those that have left, unless the loop never ends.
    return flow === 'next' && m.holds.length > held ? 'ended' : flow;
  };
  const flow = runLoop(m, repeat);
  exploreBody(m, body, { cause: 'loop', command });
  return flow;
}
