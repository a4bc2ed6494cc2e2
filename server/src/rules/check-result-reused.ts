import { callStack, certainlyRuns } from '../analysis/analysis.ts';
import type { Read, Step } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { hasCondition } from '../queries/accesses.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { moduleOfCommand } from '../reference/commands.ts';
import { BUNDLED_MANUAL } from '../reference/manual.ts';
import { isKnown } from '../values/value.ts';
import { follows, guardTest } from './common/flow.ts';
import { acrossProject } from './common/indexes.ts';
import { wordsOf } from './common/mentions.ts';
import { isInProject, lineOf, placeOf } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const checkResultReused: Rule = {
  code: 'check-result-reused',
  severity: 'warning',
  summary: 'One result variable for different checks or searches, of which only the first runs.',
  check: acrossProject(function* (snapshot) {
    const cached = new Map<string, Check>();
    for (const event of snapshot.analysis.events()) {
      if (event.kind === 'read' && usesValue(event)) {
        const check = cached.get(event.name);
        if (check) check.isUsed = true;
      } else if (event.kind === 'write' && event.namespace === 'cache' && event.step) {
        const { command } = event.step;
        const isCleared = event.value === null || (command.name === 'set' && isInProject(command, snapshot));
        // check_type_size(... X) looks at HAVE_X.
        if (isCleared) for (const name of [event.name, event.name.replace(/^HAVE_/, '')]) cached.delete(name);
      } else if (event.kind === 'write' && event.cause === 'command' && cached.get(event.name)?.isSearch) {
        // A normal variable that holds X-NOTFOUND hides the entry, and the search runs again.
        if (event.step?.command.name === 'set') cached.delete(event.name);
      } else if (event.kind === 'step') {
        const check = checkOf(event);
        if (!check || isReplaced(event.command.name, snapshot)) continue;
        const first = cached.get(check.variable);
        if (first && isSkipped(first, check, snapshot)) yield report(first, check, snapshot);
        else if (!first || first.step.inactive || first.isSearch) cached.set(check.variable, check);
      }
    }
  }),
};

interface Check {
  readonly step: Step;
  readonly variable: string;
  /** The index of the argument that names the variable. */
  readonly index: number;
  /** What is asked for, in a form that is equal for two ways to ask the same. */
  readonly subject: string;
  /** A find command searches again as long as it has found nothing, so a second search is often a fallback. */
  readonly isSearch: boolean;
  isUsed: boolean;
}

function checkOf(step: Step): Check | undefined {
  const { name, args } = step.command;
  const isSearch = /^find_(?:library|path|file|program)$/.test(name) && !step.values.includes('NO_CACHE');
  const index = isSearch ? 0 : resultIndexOf(name);
  const variable = step.values[index];
  const asked = isSearch ? step.values.slice(1, step.values[1] === 'NAMES' ? 3 : 2) : step.values.slice(0, index);
  if (typeof variable !== 'string' || !asked.every(isKnown) || step.inactive?.cause === 'uncalled') return undefined;
  if (
    args.some(({ delimiter }, at) => at < index && delimiter === 'unquoted' && /^$|;/.test(step.values[at] as string))
  ) {
    return undefined;
  }
  return { step, variable, index, subject: subjectOf(name, asked as string[]), isSearch, isUsed: false };
}

/** A project's own command of that name may work in another way. The checks that it calls are still followed. */
function isReplaced(command: string, snapshot: Snapshot): boolean {
  return eventsNamed(snapshot, 'definition', command).some(({ step }) => isInProject(step.command, snapshot));
}

/** The position of the result among the arguments of a command of CMake's check modules, or -1. */
function resultIndexOf(command: string): number {
  if (!moduleOfCommand(command)?.startsWith('Check')) return -1;
  const parameters = BUNDLED_MANUAL.overloads(command).at(0)?.usage.parameters ?? [];
  return parameters.findIndex(({ text }) => text === '<variable>' || text === '<size-var>');
}

function subjectOf(command: string, asked: readonly string[]): string {
  if (command.startsWith('check_include') || command.startsWith('find_')) return asked.at(-1)?.split(';').at(-1) ?? '';
  if (/symbol_exists|function_exists/.test(command)) return asked[0];
  return `${command} ${asked.join(' ').replace(/\s+/g, ' ')}`;
}

function usesValue({ place, step: { command } }: Read): boolean {
  return typeof place === 'object' && !hasCondition(command) && command.name !== 'message';
}

function isSkipped(first: Check, second: Check, snapshot: Snapshot): boolean {
  const relation = follows(first.step, second.step, snapshot);
  // Two conditions that are both open may exclude each other in ways that the analysis cannot see.
  const meet = relation === 'always' || (relation === 'maybe' && !first.step.inactive && certainlyRuns(second.step));
  if (first.isSearch !== second.isSearch || !meet) return false;
  const isRetry = isGuardedBy(second.variable, second.step, snapshot);
  if (first.isSearch) return first.isUsed && first.subject !== second.subject && !isRetry;
  if (second.step.inactive && isUndefinedTest(second.variable, second.step, snapshot)) return false;
  // A check that is tried again after a failure has other headers or libraries, even if its arguments are the same.
  return first.subject !== second.subject || (isRetry && first.step.command !== second.step.command);
}

const isGuardedBy = guardTest(wordsOf);
const isUndefinedTest = guardTest(({ args }) =>
  args.flatMap(({ text }, index) => (args[index - 1]?.text === 'DEFINED' ? text : [])),
);

function report(first: Check, { step, variable, index, isSearch }: Check, snapshot: Snapshot): Report {
  // A helper that is given the variable's name is not at fault, but its caller is.
  const [earlier, command] = [first.step, step].map(
    ({ command, frame }) =>
      [command, ...callStack(frame).flatMap(({ site }) => site ?? [])].find(
        (one) => isInProject(one, snapshot) && one.args.some(({ text }) => text === variable),
      ) ?? command,
  );
  const origin = earlier === command ? 'its first run' : lineOf(earlier, command, snapshot);
  const argument = command.args.find(({ text }) => text === variable) ?? command.args[index];
  const skipped = isSearch ? 'Once something is found, this search is skipped' : 'This check is skipped';
  return {
    place: placeOf(command, argument),
    message: `${skipped}: the cache entry ${variable} already holds the result of ${origin}. Give each its own variable.`,
    related: [earlier === command ? undefined : { ...placeOf(earlier), message: `${variable} gets its value here` }],
  };
}
