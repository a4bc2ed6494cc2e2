import { writesOf } from '../analysis/analysis.ts';
import type { Read, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { keyOfLocation } from '../queries/locations.ts';
import { argumentTextSpan, referenceNameSpan } from '../syntax/locate.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { linesAbove, removeCommand, replace } from './common/edits.ts';
import { spellsName } from './common/empty-reads.ts';
import { guardTest } from './common/flow.ts';
import { acrossProject, executionsOf, writesByName } from './common/indexes.ts';
import { isInProject, lineOf, placeOf, placeOfRead, siteOfWrite } from './common/sites.ts';
import type { Edit, Fix } from './finding.ts';
import { overwritesIn } from './read-only.ts';
import type { Rule } from './rule.ts';

export const readonlyOverwrite: Rule = {
  code: 'readonly-overwrite',
  severity: 'warning',
  summary: 'A write to a read-only variable.',
  check: acrossProject(function* (snapshot) {
    const reported = new Map<Command, Set<string>>();
    for (const [write, { reason, declaration }] of overwritesIn(snapshot)) {
      const { name, step } = write;
      const site = siteOfWrite(write, snapshot);
      if (!site || (step!.inactive && isFallbackFor(name, step!, snapshot))) continue;
      const names = reported.get(site.command) ?? new Set();
      if (names.has(name)) continue;
      reported.set(site.command, names.add(name));
      const where = declaration ? ` (${lineOf(declaration, site.command, snapshot)})` : '';
      const inHelper = site.command !== step!.command && isInProject(step!.command, snapshot);
      yield {
        place: placeOf(site.command, site.argument),
        subject: name,
        message: `Variable ${name} is read-only: ${reason}${where}.`,
        related: [
          declaration && { ...declaration, message: `${name} is made read-only here` },
          inHelper ? { ...placeOf(step!.command), message: `${name} is written here` } : undefined,
        ],
        fixes: [
          site.command === step!.command ? removeWrite(write, snapshot) : undefined,
          site.argument && useAnotherName(write, site.command, site.argument, snapshot),
        ],
      };
    }
  }),
};

/** Whether the step runs only if the variable is not set, or false: the way to give it a default. */
const isFallbackFor = guardTest(({ args }) =>
  args.flatMap(({ text }, index) => (['DEFINED', 'NOT'].includes(args[index - 1]?.text) ? text : [])),
);

/** The commands that do nothing but write their variables. */
const ONLY_WRITES = new Set(['set', 'unset', 'list', 'string', 'math', 'cmake_path', 'get_filename_component']);

function removeWrite({ name, step }: Write, snapshot: Snapshot): Fix | undefined {
  const { command } = step!;
  const writes = executionsOf(command, snapshot).flatMap((execution) => execution.writes);
  if (!ONLY_WRITES.has(command.name) || writes.some((write) => write.name !== name)) return undefined;
  return { title: `Remove this ${command.name}()`, edits: [removeCommand(command)] };
}

/** Writes to a new variable instead. The reads that could see only this write's value follow it there. */
function useAnotherName(write: Write, command: Command, argument: Argument, snapshot: Snapshot): Fix | undefined {
  const { name, step } = write;
  if (argument.text !== name || write.value === null || write.cause === 'implicit') return undefined;
  const fresh = unusedName(name, snapshot);
  const reads = eventsNamed(snapshot, 'read', name).filter((read) => isInProject(read.step.command, snapshot));
  const seesOnlyThis = (read: Read): boolean => {
    const writes = writesOf(read.binding, read.step.facts);
    return writes.length > 0 && writes.every((one) => siteOfWrite(one, snapshot)?.command === command);
  };
  const renamable = reads.filter((read) => spellsName(read) && read.purpose !== 'update');
  const kept = new Set(renamable.filter((read) => !seesOnlyThis(read)).map(spellingKey));
  const followers = new Map(renamable.map((read) => [spellingKey(read), read]));
  const edits: Edit[] = [...followers].flatMap(([key, read]) => (kept.has(key) ? [] : renameRead(read, fresh)));
  edits.push(replace({ source: command.source, ...argumentTextSpan(command, argument) }, fresh));
  // list(APPEND) and its kin start from the old value, and a helper that is given the name may do so too.
  const extendsValue = eventsNamed(snapshot, 'read', name).some(
    (read) =>
      read.step.frame === step!.frame &&
      read.step.command === step!.command &&
      (read.purpose === 'update' || !spellsName(read)),
  );
  if (extendsValue) edits.unshift(linesAbove(command, [`set(${fresh} "\${${name}}")`]));
  return { title: `Write to ${fresh} instead`, edits };
}

function unusedName(name: string, snapshot: Snapshot): string {
  const base = name === name.toLowerCase() ? `new_${name}` : `NEW_${name}`;
  const isUsed = (one: string): boolean =>
    writesByName(snapshot).has(one) || eventsNamed(snapshot, 'read', one).length > 0;
  let fresh = base;
  for (let count = 2; isUsed(fresh); count++) fresh = `${base}_${count}`;
  return fresh;
}

/** Identifies the place in the text that spells the name, however often it runs. */
function spellingKey(read: Read): string {
  return keyOfLocation(placeOfRead(read));
}

function renameRead({ place, step: { command } }: Read, name: string): Edit {
  const span =
    typeof place === 'object' ? referenceNameSpan(command, place) : argumentTextSpan(command, command.args[place!]);
  return replace({ source: command.source, ...span }, name);
}
