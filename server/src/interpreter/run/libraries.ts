import type { Visitable } from '../state/state.ts';
import type { Machine } from './machine.ts';
import type { Flow } from './paths.ts';

/**
 * Follows the project into a library's call or file for as long as that is worth it: briefly from inactive code, and
 * from active code until it is mostly guesswork. Undefined, with nothing changed, if it was given up.
 *
 * `code` identifies what runs, so that it is not tried again. In a configured build the next call may well have its
 * results in the cache, and is tried.
 */
export function followLibrary(m: Machine, code: Visitable, action: () => Flow): Flow | undefined {
  const { store, facts, holds, notes, log, inactive } = m;
  const givenUp = m.state.visitSlot(code);
  if (store.read(givenUp)) return undefined;
  const [mark, held, noted, logged] = [store.mark(), holds.length, notes.length, log.items.length];
  const flow = m.budget.within(inactive ? 'steps' : 'joins', action);
  if (flow) return flow;
  store.undo(mark);
  if (inactive || !m.configuration.configured) store.writeLasting(givenUp, true);
  m.facts = facts;
  [holds.length, notes.length, log.items.length] = [held, noted, logged];
  return undefined;
}
