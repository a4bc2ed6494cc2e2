import { certainlyRuns } from '../analysis/analysis.ts';
import type { CacheEntry } from '../analysis/configuration.ts';
import type { Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { memoized } from '../queries/building.ts';
import { LANGUAGES } from '../reference/names.ts';
import type { Command, ListFile } from '../syntax/tree.ts';
import { renderInline } from '../values/render.ts';
import { splitWords } from '../values/split.ts';
import { isOff, isOn } from '../values/truth.ts';
import { type Value, firstUnknown } from '../values/value.ts';
import { assignmentOf, equivalent, keepOldValue } from './common/assignment.ts';
import { guard, removeArgument } from './common/edits.ts';
import { guardTest } from './common/flow.ts';
import { type Execution, executionsOf } from './common/indexes.ts';
import { mentions, wordsOf } from './common/mentions.ts';
import { placeOf, quote } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Report, Rule } from './rule.ts';

export const userValueOverwritten: Rule = {
  code: 'user-value-overwritten',
  severity: 'warning',
  summary: 'A set() that discards what the user gave with -D or in a preset.',
  *check(file, snapshot) {
    if (snapshot.configuration.mode !== 'project') return;
    for (const command of file.commands) {
      const assignment = assignmentOf(command);
      if (assignment?.target !== 'normal' && assignment?.target !== 'forced') continue;
      const name = variableOf(command);
      const entry = snapshot.configuration.cache.get(name);
      const given = entry?.origin === 'cache-file' ? undefined : entry;
      if ((!given && !EXTENSIBLE.test(name)) || assignment.values.length === 0) continue;
      if (mentions(assignment.values, name) || isSaved(name, command, file)) continue;
      const writes = executionsOf(command, snapshot).flatMap((execution) => replacementIn(execution, name, snapshot));
      const discarding = given && writes.find((write) => discards(write, given, snapshot));
      if (discarding) yield reportDiscard(discarding, given);
      else if (writes.length > 0 && EXTENSIBLE.test(name) && !isCopied(name, snapshot))
        yield reportReplacement(name, command);
    }
  },
};

/** The variables that users and packagers expect to be able to add to. */
const EXTENSIBLE = new RegExp(`^CMAKE_(?:(?:${LANGUAGES.join('|')})_FLAGS|MODULE_PATH|PREFIX_PATH)$`);

function variableOf({ args }: Command): string {
  return args[0].text.replace(/^CACHE\{(.*)\}$/, '$1');
}

/** Leaves out a function's or a block's own variable, a toolchain file, and a set() that looks before it writes. */
function replacementIn({ step, writes }: Execution, name: string, snapshot: Snapshot): Write[] {
  if (isTestedFirst(name, step, snapshot) || step.frame.site?.name === 'project') return [];
  return writes.filter(({ cause, scope }) => cause === 'command' && (!scope || scope.kind === 'directory'));
}

const isTestedFirst = guardTest(wordsOf);

/** Whether the file has put the value aside, to build on it or to restore it. */
function isSaved(name: string, before: Command, file: ListFile): boolean {
  return (firstSaves(file).get(name)?.start ?? Infinity) < before.start;
}

const firstSaves = memoized(({ commands }: ListFile) => {
  const saves = new Map<string, Command>();
  for (const command of commands.toReversed()) for (const name of namesSavedBy(command)) saves.set(name, command);
  return saves;
});

const COPYING = new Set(['set', 'list', 'string', 'separate_arguments', 'foreach']);

function namesSavedBy(command: Command): string[] {
  const { name, args } = command;
  if (!COPYING.has(name)) return [];
  const updated = name === 'list' || name === 'string' ? args[1]?.text : undefined;
  return wordsOf(command).filter((word) => word !== variableOf(command) && word !== updated);
}

function isCopied(name: string, snapshot: Snapshot): boolean {
  return copiedNames(snapshot).has(name);
}

/** The extensible variables that a helper in some other file saves under a name that it is given. */
const copiedNames = memoized(({ analysis }: Snapshot) => {
  const names = new Set<string>();
  for (const { name, place } of analysis.all('read')) {
    if (typeof place === 'object' && typeof place.name !== 'string' && name.startsWith('CMAKE_')) names.add(name);
  }
  return names;
});

function discards(write: Write, { value: given }: CacheEntry, snapshot: Snapshot): boolean {
  if (!given || !certainlyRuns(write.step!) || firstUnknown(write.value) || holds(write.value, given)) return false;
  // If it is gone already, an earlier set() is the one to blame.
  return (write.replaced?.value == null || holds(write.replaced.value, given)) && !isCopied(write.name, snapshot);
}

function holds(value: Value, given: string): boolean {
  if (equivalent(value, given)) return true;
  const text = ` ${renderInline(value).replace(/[;[\]{}]/g, ' ')} `;
  return !isOn(given) && !isOff(given) && splitWords(given).every((item) => text.includes(` ${item.trim()} `));
}

function reportDiscard({ name, value, step }: Write, entry: CacheEntry): Report {
  const { command } = step!;
  const from = entry.origin === 'preset' ? 'the preset gives' : 'was given with -D';
  return {
    place: placeOf(command, command.args[0]),
    message: `This sets ${name} to ${quote(value)} and discards ${quote(entry.value)}, which ${from}.`,
    fixes: [/FLAGS|_PATH$/.test(name) ? keepOldValue(command) : undefined, makeDefault(name, command)],
  };
}

function reportReplacement(name: string, command: Command): Report {
  return {
    place: placeOf(command, command.args[0]),
    severity: 'information',
    message: `This replaces ${name}, so anything that a user or a parent project puts in it is dropped.`,
    fixes: [keepOldValue(command)],
  };
}

function makeDefault(name: string, command: Command): Fix {
  const last = command.args.length - 1;
  if (
    command.args[last].text === 'FORCE' &&
    command.args[last - 2]?.text !== 'INTERNAL' &&
    !name.startsWith('CMAKE_')
  ) {
    return { title: 'Remove FORCE', edits: [removeArgument(command, last)] };
  }
  // project() makes CMake's own entries, empty, so those are always defined.
  const condition = name.startsWith('CMAKE_') ? `NOT ${name}` : `NOT DEFINED ${name}`;
  return { title: `Set ${name} only if the user did not`, edits: guard(command, condition) };
}
