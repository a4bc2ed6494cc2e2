/** Runs the code that this configuration does not reach, and undoes it, so that it has values too. */
import type { Inactivity } from '../../analysis/events.ts';
import type { Command, Statement } from '../../syntax/tree.ts';
import type { Machine } from '../machine/machine.ts';
import { undone } from '../machine/trials.ts';
import { reusing } from '../reuse/reuse.ts';

/** Runs the project's code on the side if the run has never come to it, so that it has values too. */
export function exploreBody(m: Machine, body: readonly Statement[], why: Inactivity, prepare?: () => void): void {
  if (!m.frame.own || !m.isUnvisited(body)) return;
  runAside(m, why, () => {
    prepare?.();
    m.language.runBody(m, body);
  });
}

/** Runs on the side each function and macro that nothing has called, of those defined since the note at index `since`. */
export function exploreUncalled(m: Machine, since: number): void {
  for (let index = since, end = m.notes.length; index < end; index++) {
    const note = m.notes[index];
    if (note.kind === 'file' || note.kind === 'problem') continue;
    const { command, body } = note.block;
    if (!m.isUnvisited(body)) continue;
    reusing(
      m,
      m.frame.kept,
      command,
      () => {
        runAside(m, { cause: 'uncalled', command }, () => m.language.callUncalled(m, note));
        return 'next';
      },
      note,
    );
  }
}

export function runAside(m: Machine, why: Inactivity, action: () => void): void {
  if (m.context.isTrial || m.earlyStop?.omits(why.command)) return;
  const since = m.notes.length;
  undone(m, { inactive: interned(why) }, () =>
    m.budget.apart('inactive', () => {
      action();
      exploreUncalled(m, since);
    }),
  );
}

const inactivities = new WeakMap<Command, Partial<Record<Inactivity['cause'], Inactivity>>>();

/**
 * Returns the one object for a command and a cause. Rules compare inactivities by identity, and a step that is reused
 * from an earlier run must share its inactivity with the new steps around it.
 */
function interned(why: Inactivity): Inactivity {
  let byCause = inactivities.get(why.command);
  if (!byCause) inactivities.set(why.command, (byCause = {}));
  return (byCause[why.cause] ??= why);
}
