import type { Cell } from '../state/slots.ts';
import type { Flow } from './branching.ts';
import type { Context } from './context.ts';
import type { Machine } from './machine.ts';

/** Runs `action` only to see what it would do. It leaves no trace in the store or the log. */
export function onTrial<Result>(m: Machine, action: () => Result): Result {
  const notes = m.notes.length;
  const result = undone(m, { isTrial: true }, action);
  m.notes.length = notes;
  return result;
}

/** What `action` would write. Undefined if it would not reach the next statement. */
export function changesOnTrial(m: Machine, action: () => Flow): Cell[] | undefined {
  return onTrial(m, () => {
    const mark = m.store.mark();
    return action() === 'next' ? m.store.changesSince(mark) : undefined;
  });
}

/** Runs `action` in a changed context, and then takes back what it wrote. */
export function undone<Result>(m: Machine, changes: Partial<Context>, action: () => Result): Result {
  const start = m.checkpoint();
  const result = m.within({ regionMark: start.mark, ...changes }, action);
  m.backtrack(start);
  return result;
}
