import type { Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { bodyOf } from '../queries/bodies.ts';
import type { Command, ListFile } from '../syntax/tree.ts';
import { isOff } from '../values/truth.ts';
import { isFilled, sameValue } from '../values/value.ts';
import { assignmentOf, isReadByCMake, keepOldValue } from './common/assignment.ts';
import { removeCommand } from './common/edits.ts';
import { executionsOf, isWatched } from './common/indexes.ts';
import { isMentionedBetween, mentions } from './common/mentions.ts';
import { lineOf, placeOf, quote } from './common/sites.ts';
import { unreadWrites } from './common/unread.ts';
import { readOnlyAt } from './read-only.ts';
import type { Report, Rule } from './rule.ts';

export const overwrittenBeforeRead: Rule = {
  code: 'overwritten-before-read',
  severity: 'warning',
  summary: 'A value that a later set() replaces before anything could read it.',
  *check(file, snapshot) {
    /** By the name as written: its last set(), and how many commands of other kinds came before that. */
    const latest = new Map<string, { readonly command: Command; readonly others: number }>();
    let others = 0;
    for (const command of file.commands) {
      if (command.name !== 'set') others++;
      const assignment = assignmentOf(command);
      if (assignment?.target !== 'normal' || assignment.values.length === 0) continue;
      const name = command.args[0].text;
      const earlier = latest.get(name);
      latest.set(name, { command, others });
      if (!earlier || !areNeighbours(earlier.command, command, file)) continue;
      if (earlier.others !== others && isReadByCMake(name)) continue;
      yield* confirm(earlier.command, command, snapshot);
    }
  },
};

/** In the same run of statements, with no word of the variable in between or in the second one's value. */
function areNeighbours(first: Command, second: Command, file: ListFile): boolean {
  const name = first.args[0].text;
  if (bodyOf(first, file) !== bodyOf(second, file) || mentions(second.args.slice(1), name)) return false;
  return !isMentionedBetween(name, first, second, file);
}

function isReset({ value, replaced }: Write): boolean {
  return isFilled(value) === false || (typeof value === 'string' && isOff(value) && Boolean(replaced?.value));
}

function* confirm(first: Command, second: Command, snapshot: Snapshot): Generator<Report> {
  const writes = executionsOf(first, snapshot).flatMap((execution) => execution.writes);
  const write: Write | undefined = writes.find((one) => !isReset(one));
  if (!write || (write.name !== first.args[0].text && writes.some(({ name }) => isReadByCMake(name)))) return;
  const { replaced, used } = unreadWrites(snapshot);
  if (used.has(first) || !writes.every((one) => replaced.get(one)?.step?.command === second)) return;
  // Where the variable is read-only, it is the second set() that is at fault.
  if (isWatched(write.name, snapshot) || readOnlyAt(snapshot, write)) return;
  const repeated = writes.every((one) => sameValue(one.value, replaced.get(one)!.value));
  const outcome = repeated ? 'sets it again' : 'replaces it';
  yield {
    place: placeOf(first, first.args[0]),
    severity: repeated ? 'information' : undefined,
    message: `The value ${quote(write.value)} of ${write.name} is never read: ${lineOf(second, first, snapshot)} ${outcome}.`,
    related: [{ ...placeOf(second, second.args[0]), message: `${write.name} is replaced here` }],
    fixes: [repeated ? undefined : keepOldValue(second), { title: 'Remove this set()', edits: [removeCommand(first)] }],
  };
}
