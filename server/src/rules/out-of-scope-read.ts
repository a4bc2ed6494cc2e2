import type { Read, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { describeScopeOf, outOfScopeReads } from '../queries/out-of-scope.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import { isFilled } from '../values/value.ts';
import { assignmentOf } from './common/assignment.ts';
import { linesBelow } from './common/edits.ts';
import { excludes, isWithin } from './common/flow.ts';
import { acrossProject, writesByName } from './common/indexes.ts';
import { asksByName, isAlwaysEmpty, isOptionalInput } from './common/empty-reads.ts';
import { isInProject, lineOf, placeOfRead, relatedWrite, siteOfWrite } from './common/sites.ts';
import { unreadWrites } from './common/unread.ts';
import type { Fix } from './finding.ts';
import { lostWrites } from './lost-write.ts';
import { isOverwrite } from './read-only.ts';
import type { Rule } from './rule.ts';

export const outOfScopeRead: Rule = {
  code: 'out-of-scope-read',
  severity: 'warning',
  summary: 'A read that finds nothing, because the variable was set in a scope that has ended.',
  check: acrossProject(function* (snapshot) {
    const lost = [...lostWrites(snapshot).keys()];
    const reported = new Set(lost.flatMap(({ name, cause }) => (cause === 'command' ? name : [])));
    for (const [read, write] of outOfScopeReads(snapshot)) {
      const { name, step } = read;
      const site = !reported.has(name) && expectsValue(read, write, snapshot) && siteOfWrite(write, snapshot);
      if (!site) continue;
      yield {
        place: placeOfRead(read),
        // A value that was passed up and used there has reached the reader that it was meant for.
        severity:
          write.cause === 'parent-scope' && unreadWrites(snapshot).used.has(write.step!.command)
            ? 'information'
            : undefined,
        message:
          `${name} is ${read.value === null ? 'not set' : 'empty'} here. The value from ` +
          `${lineOf(site.command, step.command, snapshot)} exists only in ${describeScopeOf(write)}.`,
        related: [relatedWrite(write, snapshot, `${name} is set here`)],
        fixes: isOverwrite(snapshot, write) ? [] : [passUp(write, read, snapshot)],
      };
    }
  }),
};

function expectsValue(read: Read, write: Write, snapshot: Snapshot): boolean {
  const { name, step, purpose } = read;
  if (step.inactive || purpose !== 'value' || !asksByName(read)) return false;
  if (!isInProject(step.command, snapshot) || isCMakeVariable(name) || excludes(write.step!, step, snapshot))
    return false;
  // Another branch may give the reader a value of its own, so that being empty is one of the expected cases.
  if (
    writesByName(snapshot)
      .get(name)!
      .some((other) => mayFill(other, read))
  )
    return false;
  // A function's local may share its name with an optional input by chance. A directory's variable hardly does.
  return isAlwaysEmpty(read, snapshot) && (write.scope!.kind === 'directory' || !isOptionalInput(read, snapshot));
}

function mayFill({ scope, value, cause, step }: Write, { step: { frame } }: Read): boolean {
  // A function's inactive branches are analysed in its first call only.
  const isOfSameFunction = scope?.definition !== undefined && scope.definition === frame.scope.definition;
  if (cause === 'possible' || (scope && !isWithin(frame, scope) && !isOfSameFunction)) return false;
  return isFilled(value) !== false || !['set', 'unset'].includes(step?.command.name ?? '');
}

function passUp(write: Write, read: Read, snapshot: Snapshot): Fix | undefined {
  const { name, scope, step } = write;
  const { command } = step!;
  const reachesReader = scope?.parent && isWithin(read.step.frame, scope.parent.scope);
  if (!reachesReader || step!.frame.scope !== scope || !isInProject(command, snapshot)) return undefined;
  if (!/^\w+$/.test(name) || (assignmentOf(command)?.target ?? 'normal') !== 'normal') return undefined;
  return {
    title: 'Pass the value up with PARENT_SCOPE',
    edits: [linesBelow(command, [`set(${name} "\${${name}}" PARENT_SCOPE)`])],
  };
}
