/** How far a run follows the project into code that is not its own. */
import type { Flow } from '../machine/branching.ts';
import type { ShareFor } from '../machine/budget.ts';
import type { Machine } from '../machine/machine.ts';
import type { Visitable } from '../state/state.ts';

/**
 * Follows a call or a file for as long as that is worth it: any library's briefly from inactive code, and from active
 * code one of CMake's modules until it is mostly guesswork. Undefined, with nothing changed, if it was given up.
 *
 * `code` identifies what runs, so that it is not tried again. In a configured build the next call may well have its
 * results in the cache, and is tried.
 */
export function followLibrary(m: Machine, code: Visitable, action: () => Flow): Flow | undefined {
  return followBriefly(m, m.inactive ? 'inactive library' : 'active library', code, action);
}

/** Runs `action` with a share of the budget. Undefined, with nothing changed, if that is not enough. */
export function followBriefly(m: Machine, purpose: ShareFor, code: Visitable, action: () => Flow): Flow | undefined {
  const { store, inactive } = m;
  const givenUp = m.state.visitSlot(code);
  if (store.read(givenUp)) return undefined;
  const start = m.checkpoint();
  const flow = m.budget.within(purpose, action);
  if (flow) return flow;
  m.retract(start);
  if (inactive || !m.configuration.configured) store.writePersistent(givenUp, true);
  return undefined;
}

/** The file's statements, if it is a library's that the project's inactive code is about to run. */
export function inactiveLibrary({ inactive, frame, state }: Machine, path: string): Visitable | undefined {
  const file = inactive && frame.own && state.probes.ask('isLibrary', path) && state.probes.ask('listFile', path);
  return file && 'body' in file ? file.body : undefined;
}
