import type { Snapshot } from '../project/workspace/snapshot.ts';
import { bodyOf } from '../queries/bodies.ts';
import { commandAt } from '../syntax/locate.ts';
import type { Command, ListFile } from '../syntax/tree.ts';
import { assignmentOf } from './common/assignment.ts';
import { linesAbove, linesBelow } from './common/edits.ts';
import { executionsOf, isWatched } from './common/indexes.ts';
import type { Fix } from './finding.ts';
import { READ_ONLY_COMMENT, isOverwrite, readOnlyAt } from './read-only.ts';

/** The code actions that are offered at any command that sets a variable, even without a diagnostic. */
export function refactorings(snapshot: Snapshot, file: ListFile, offset: number): Fix[] {
  const command = commandAt(file, offset);
  if (!command || command.broken || !snapshot.isOwn(file.source.path)) return [];
  const write = executionsOf(command, snapshot)
    .flatMap(({ writes }) => writes)
    .find(({ argument, value, cause }) => argument !== undefined && value !== null && cause !== 'loop');
  if (!write || isOverwrite(snapshot, write)) return [];
  const offers: Fix[] = [];
  if (!readOnlyAt(snapshot, write))
    offers.push({ title: 'Mark as read-only', edits: [linesAbove(command, [READ_ONLY_COMMENT])] });
  if (canEnforce(command, file) && !isWatched(write.name, snapshot)) {
    offers.push({ title: 'Enforce when CMake runs', edits: [linesBelow(command, guardFor(write.name))] });
  }
  return offers;
}

/** A variable_watch() lasts for the whole run, so it does not suit a function's or a loop's own variable. */
function canEnforce(command: Command, file: ListFile): boolean {
  if (assignmentOf(command)?.target !== 'normal' || !/^\w+$/.test(command.args[0].text)) return false;
  for (let body = bodyOf(command, file); body; body = body.parent) if (body.block.kind !== 'if') return false;
  return true;
}

/**
 * The first value is kept in a property, where no scope can hide it. A callback cannot reach the scope that a
 * PARENT_SCOPE wrote to, so it restores the value on reads too.
 */
function guardFor(name: string): string[] {
  return [
    `set_property(GLOBAL PROPERTY read_only_${name} "\${${name}}")`,
    'function(keep_read_only name access value)',
    '  if(access MATCHES "MODIFIED|REMOVED")',
    '    message(WARNING "Variable ${name} is read-only, and keeps its first value")',
    '  endif()',
    '  get_property(first GLOBAL PROPERTY "read_only_${name}")',
    '  if(NOT value STREQUAL first)',
    '    set("${name}" "${first}" PARENT_SCOPE)',
    '  endif()',
    'endfunction()',
    `variable_watch(${name} keep_read_only)`,
  ];
}
