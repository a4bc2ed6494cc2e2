/** Runs that are undone: inactive code, and trials that record nothing. */
import type { Inactivity } from '../../analysis/events.ts';
import type { Statement } from '../../syntax/tree.ts';
import { runBody } from '../control/execute.ts';
import { callUncalled } from '../control/procedures.ts';
import type { Flow } from '../machine/branching.ts';
import type { Machine } from '../machine/machine.ts';
import { reusing } from '../reuse/reuse.ts';
import type { Cell } from '../state/slots.ts';

/** Runs the project's code on the side if the run has never come to it, so that it has values too. */
export function exploreBody(m: Machine, body: readonly Statement[], why: Inactivity, prepare?: () => void): void {
  if (!m.frame.own || !m.isUnvisited(body)) return;
  runAside(m, why, () => {
    prepare?.();
    runBody(m, body);
  });
}

/** Does the same for the functions and macros defined since the note at index `since`. */
export function exploreUncalled(m: Machine, since: number): void {
  for (let index = since, end = m.notes.length; index < end; index++) {
    const note = m.notes[index];
    if (note.kind === 'file') continue;
    const { command, body } = note.block;
    if (!m.isUnvisited(body)) continue;
    reusing(
      m,
      m.frame.kept,
      command,
      () => {
        runAside(m, { cause: 'uncalled', command }, () => callUncalled(m, note));
        return 'next';
      },
      note,
    );
  }
}

export function runAside(m: Machine, why: Inactivity, action: () => void): void {
  if (m.muted) return;
  const { inactive, notes } = m;
  const since = notes.length;
  m.inactive = why;
  undone(m, () =>
    m.budget.apart('inactive', () => {
      action();
      exploreUncalled(m, since);
    }),
  );
  m.inactive = inactive;
}

/** Runs `action` to see what it would do. */
export function onTrial<Result>(m: Machine, action: () => Result): Result {
  const { muted } = m;
  const notes = m.notes.length;
  m.muted = true;
  const result = undone(m, action);
  m.muted = muted;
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

function undone<Result>(m: Machine, action: () => Result): Result {
  const start = m.checkpoint();
  m.regionMark = start.mark;
  const result = action();
  m.backtrack(start);
  return result;
}
