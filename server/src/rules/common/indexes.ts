/** Views of an Analysis that several rules share. Each is built on first use, once for a snapshot. */
import { stepOf } from '../../analysis/analysis.ts';
import type { Read, Step, Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo, memoized } from '../../queries/building.ts';
import type { Command, ListFile } from '../../syntax/tree.ts';
import type { Report, Rule } from '../rule.ts';

/** For a rule whose reports may land in another file than their cause: it runs once, and serves every file. */
export function acrossProject(check: (snapshot: Snapshot) => Iterable<Report>): Rule['check'] {
  const reportsOf = memoized((snapshot: Snapshot) => {
    const byPath = new Map<string, Report[]>();
    for (const report of check(snapshot)) addTo(byPath, report.place.source.path, report);
    return byPath;
  });
  return (file, snapshot) => reportsOf(snapshot).get(file.source.path) ?? [];
}

/** One run of a command, with what the command itself read and wrote. */
export interface Execution {
  readonly step: Step;
  readonly reads: Read[];
  readonly writes: Write[];
}

/** The command's active executions, or its inactive ones if there are none. */
export function executionsOf(command: Command, snapshot: Snapshot): readonly Execution[] {
  const executions = new Map<Step, Execution>();
  for (const event of snapshot.analysis.at(command)) {
    const step = stepOf(event)!;
    let execution = executions.get(step);
    if (!execution) executions.set(step, (execution = { step, reads: [], writes: [] }));
    if (event.kind === 'read') execution.reads.push(event);
    else if (event.kind === 'write') execution.writes.push(event);
  }
  const all = [...executions.values()];
  const active = all.filter(({ step }) => !step.inactive);
  return active.length > 0 ? active : all;
}

/** Every write to a variable or a cache entry by name, in any branch, in the order of the run. */
export const writesByName = memoized(({ analysis }: Snapshot): ReadonlyMap<string, readonly Write[]> => {
  const writes = new Map<string, Write[]>();
  for (const write of analysis.all('write')) if (write.namespace !== 'environment') addTo(writes, write.name, write);
  return writes;
});

/** Whether a variable_watch() callback sees every value of the variable. */
export function isWatched(name: string, snapshot: Snapshot): boolean {
  return mayWatch(snapshot) && watchedNames(snapshot).has(name);
}

/** Tells from the files alone, so that a hover in a project without watchers does not go through the whole run. */
export const mayWatch = memoized(({ analysis, file }: Snapshot) =>
  [...analysis.files().keys()].map((path) => file(path)).some((one) => one && hasWatch(one)),
);

const hasWatch = memoized(({ commands }: ListFile) => commands.some(({ name }) => name === 'variable_watch'));

const watchedNames = memoized(({ analysis }: Snapshot) => {
  const watches = analysis.all('step').filter(({ command }) => command.name === 'variable_watch');
  return new Set(watches.map(({ values }) => values[0]));
});
