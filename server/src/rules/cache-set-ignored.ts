import { callStack } from '../analysis/analysis.ts';
import type { Step, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { addTo, memoized } from '../queries/building.ts';
import type { Command } from '../syntax/tree.ts';
import { assignmentOf, defaultOf, equivalent } from './common/assignment.ts';
import { insertAfter } from './common/edits.ts';
import { follows } from './common/flow.ts';
import { type Execution, executionsOf } from './common/indexes.ts';
import { lineOf, ownCommandOf, placeOf, quote } from './common/sites.ts';
import type { Fix } from './finding.ts';
import { readOnlyAt } from './read-only.ts';
import type { Rule } from './rule.ts';

export const cacheSetIgnored: Rule = {
  code: 'cache-set-ignored',
  severity: 'warning',
  summary: 'A set(CACHE) that can never take effect, because the entry is always there already.',
  *check({ commands }, snapshot) {
    for (const command of commands) {
      if (assignmentOf(command)?.target !== 'cache') continue;
      const executions = executionsOf(command, snapshot);
      const maker = executions.length > 0 ? makerOf(executions[0], snapshot) : undefined;
      if (!maker || !executions.every((execution) => makerOf(execution, snapshot))) continue;
      const made = ownCommandOf(maker.step!, snapshot) ?? maker.step!.command;
      const wanted = defaultOf(executions[0].step);
      yield {
        place: placeOf(command, command.args[0]),
        message:
          `${maker.name} never gets ${wanted === undefined ? 'this value' : `the value ${quote(wanted)}`}: ` +
          `${made.name}() at ${lineOf(made, command, snapshot)} has already made the cache entry.`,
        related: [{ ...placeOf(made), message: `The entry ${maker.name} is made here` }],
        fixes: readOnlyAt(snapshot, maker) ? [] : [addForce(command)],
      };
    }
  },
};

/** Each set(CACHE) is compared with at most this many writes to the entry: a file may have one in every branch. */
const MAX_COMPARED_WRITES = 100;

/** The earlier command that makes the entry with another value, whatever the configuration. */
function makerOf({ step, writes }: Execution, snapshot: Snapshot): Write | undefined {
  const kept = writes.find(({ cause }) => cause === 'kept');
  if (!kept || addsOnlyHelp(step)) return undefined;
  const { byProject, byFile, removed } = entriesOf(snapshot);
  if (removed.has(kept.name)) return undefined;
  const inFile = byFile.get(`${step.command.source.path}\0${kept.name}`) ?? [];
  const earlier = inFile
    .slice(0, MAX_COMPARED_WRITES)
    .find(({ step: other }) => other!.command === step.command || isAlwaysBefore(other!, step, snapshot));
  const maker = byProject.get(kept.name) ?? (earlier?.step!.command === step.command ? undefined : earlier);
  const wanted = defaultOf(step);
  if (!maker || wanted === '') return undefined;
  const made =
    (maker.cause === 'kept' && !isByProject(maker.step!, snapshot) ? defaultOf(maker.step!) : undefined) ?? maker.value;
  return wanted !== undefined && equivalent(made, wanted) ? undefined : maker;
}

/** `set(X "${X}" CACHE STRING "help")` wants no new value. */
function addsOnlyHelp({ command }: Step): boolean {
  const { values } = assignmentOf(command)!;
  return values.length === 1 && values[0].text === `\${${command.args[0].text}}`;
}

function isAlwaysBefore(earlier: Step, later: Step, snapshot: Snapshot): boolean {
  return earlier.frame === later.frame && follows(earlier, later, snapshot) === 'always';
}

/** The writes that create each cache entry. A file that creates another file's entry first is presetting an option. */
const entriesOf = memoized((snapshot: Snapshot) => {
  const [byProject, byFile] = [new Map<string, Write>(), new Map<string, Write[]>()];
  const [made, removed] = [new Set<string>(), new Set<string>()];
  for (const write of snapshot.analysis.all('write')) {
    const { name, namespace, value, step } = write;
    if (namespace !== 'cache' || !step) continue;
    if (value === null) removed.add(name);
    else addTo(byFile, `${step.command.source.path}\0${name}`, write);
    if (made.has(name)) continue;
    made.add(name);
    if (!step.inactive && isByProject(step, snapshot)) byProject.set(name, write);
  }
  return { byProject, byFile, removed };
});

function isByProject(step: Step, snapshot: Snapshot): boolean {
  const command = ownCommandOf(step, snapshot);
  if (command?.name !== 'project' && command?.name !== 'enable_language') return false;
  return command === step.command || !callStack(step.frame).some(({ site }) => site?.name === 'find_package');
}

function addForce(command: Command): Fix {
  const after = command.args[0].text.startsWith('CACHE{') ? command.args[0] : command.args.at(-1)!;
  return { title: 'Add FORCE', edits: [insertAfter(command, after, 'FORCE')] };
}
