import type { Frame, Read, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { memoized } from '../queries/building.ts';
import type { Command } from '../syntax/tree.ts';
import { isFilled, sameValue } from '../values/value.ts';
import { assignmentOf, isReadByCMake } from './common/assignment.ts';
import { insertAfter, linesBelow, textAt } from './common/edits.ts';
import { excludes } from './common/flow.ts';
import { acrossProject, isWatched } from './common/indexes.ts';
import { isInProject, lineOf, placeOf, placeOfRead, quote } from './common/sites.ts';
import { unreadWrites } from './common/unread.ts';
import type { Fix } from './finding.ts';
import { isOverwrite } from './read-only.ts';
import type { Rule } from './rule.ts';

export const lostWrite: Rule = {
  code: 'lost-write',
  severity: 'warning',
  summary: 'A write that ends unread with its scope, while the parent goes on to read that name.',
  check: acrossProject(function* (snapshot) {
    for (const [write, read] of lostWrites(snapshot)) {
      const { command } = write.step!;
      const sees = read.value === null ? 'finds it not set' : `still sees ${quote(read.value)}`;
      const reader = lineOf(placeOfRead(read), command, snapshot);
      const { name, scope, argument, cause } = write;
      // A helper sets all its results, whether or not its caller wants them.
      const isResult = cause === 'parent-scope';
      const lostAt = `${isResult ? 'PARENT_SCOPE goes up one level only, so this' : 'This'} change to ${name} is lost`;
      yield {
        place: placeOf(command, command.args[argument!]),
        severity: isResult ? 'information' : undefined,
        message: `${lostAt} at the end of ${describe(scope!)}: ${reader} ${sees}.`,
        related: [{ ...placeOfRead(read), message: `${name} is read here` }],
        fixes: isOverwrite(snapshot, write) ? [] : [isResult ? passOn(write) : passUp(write, read)],
      };
    }
  }),
};

/** Each command's first lost write, with the parent's read that misses it. */
export const lostWrites = memoized((snapshot: Snapshot): ReadonlyMap<Write, Read> => {
  const { lost, used } = unreadWrites(snapshot);
  const reported = new Set<Command>();
  const found = new Map<Write, Read>();
  for (const [write, read] of lost) {
    const { command } = write.step!;
    if (used.has(command) || reported.has(command) || !isMeantForParent(write, read, snapshot)) continue;
    reported.add(command);
    found.set(write, read);
  }
  return found;
});

/** The commands that are run only for their result. Others often name an output variable that nobody wants. */
const COMPUTING = new Set(['set', 'list', 'string', 'math', 'cmake_path', 'get_filename_component']);

function isMeantForParent(write: Write, read: Read, snapshot: Snapshot): boolean {
  const { name, value, step, argument } = write;
  if (!COMPUTING.has(step!.command.name) || argument === undefined || isFilled(value) === false) return false;
  if (sameValue(value, read.value) || ![step!, read.step].every(({ command }) => isInProject(command, snapshot)))
    return false;
  return !isReadByCMake(name) && !isWatched(name, snapshot) && !excludes(step!, read.step, snapshot);
}

function describe({ kind, name }: Frame): string {
  return kind === 'function' ? `${name}()` : `the ${kind}`;
}

function passUp({ step, argument }: Write, read: Read): Fix {
  const { command } = step!;
  const safe = isFilled(read.value) === false;
  if (assignmentOf(command)?.target === 'normal') {
    return { title: 'Add PARENT_SCOPE', edits: [insertAfter(command, command.args.at(-1)!, 'PARENT_SCOPE')], safe };
  }
  const name = command.args[argument!];
  const line = `set(${textAt(placeOf(command, name))} "\${${name.text}}" PARENT_SCOPE)`;
  return { title: 'Pass the value up with PARENT_SCOPE', edits: [linesBelow(command, [line])], safe };
}

function passOn({ step, name }: Write): Fix | undefined {
  const { site } = step!.frame.scope;
  if (!site || site.name === 'block' || !/^\w+$/.test(name)) return undefined;
  const line = `set(${name} "\${${name}}" PARENT_SCOPE)`;
  return { title: `Pass the value on after ${site.name}()`, edits: [linesBelow(site, [line])] };
}
