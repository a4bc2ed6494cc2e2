import { certainlyRuns } from '../analysis/analysis.ts';
import type { Binding, Read, Step, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { addTo } from '../queries/building.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { moduleOfCommand } from '../reference/commands.ts';
import { referencesIn } from '../syntax/locate.ts';
import type { Command, ListFile } from '../syntax/tree.ts';
import { isOff } from '../values/truth.ts';
import { assignmentOf, defaultOf, equivalent } from './common/assignment.ts';
import { linesAbove } from './common/edits.ts';
import { configuresTemplate } from './common/empty-reads.ts';
import { excludes, isGuardOf } from './common/flow.ts';
import { acrossProject, executionsOf } from './common/indexes.ts';
import { isInProject, lineOf, placeOf, placeOfRead, quote, relatedWrite, siteOfWrite } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const firstConfigureDiffers: Rule = {
  code: 'first-configure-differs',
  severity: 'warning',
  summary: 'A value that is one thing on the first configure and another on the second.',
  *check(file, snapshot) {
    if (snapshot.configuration.mode !== 'project') return;
    yield* removedOnce(file, snapshot);
    yield* readTooEarly(file, snapshot);
  },
};

/** Under CMP0077 and CMP0126 OLD, making the entry removes the normal variable; finding it there later does not. */
function* removedOnce({ commands }: ListFile, snapshot: Snapshot): Generator<Report> {
  for (const command of commands) {
    if (!isDeclaration(command)) continue;
    for (const { step, reads, writes } of executionsOf(command, snapshot)) {
      const entry = writes.find(({ namespace }) => namespace === 'cache');
      const removal = writes.find(({ cause, value }) => cause === 'implicit' && value === null);
      const normal = removal?.replaced ?? reads.find(({ purpose }) => purpose === 'defined')?.binding;
      if (step.inactive || !entry || normal?.kind !== 'write' || normal.namespace !== 'variable') continue;
      // An entry that the user or an earlier command gives is there on the first configure too.
      if (!removal && !isFromEarlierRun(entry.replaced)) continue;
      const first = removal ? entry.value : defaultOf(step);
      if (typeof first !== 'string' || typeof normal.value !== 'string' || equivalent(first, normal.value)) continue;
      const policy = command.name === 'option' ? 'CMP0077' : 'CMP0126';
      yield {
        place: placeOf(command, command.args[0]),
        message:
          `${entry.name} is ${quote(first)} after this on the first configure and ${quote(normal.value)} on later ones: ` +
          `with policy ${policy} OLD, ${command.name}() removes the normal variable only when it makes the cache entry.`,
        related: [relatedWrite(normal, snapshot, `The normal variable ${entry.name} is set here`)],
        fixes: [
          {
            title: `Set policy ${policy} to NEW`,
            edits: [linesAbove(command, [`if(POLICY ${policy})`, `  cmake_policy(SET ${policy} NEW)`, 'endif()'])],
          },
        ],
      };
    }
  }
}

const readTooEarly = acrossProject((snapshot) => {
  const reports: Report[] = [];
  const written = new Set<string>();
  const early = new Map<string, Read[]>();
  for (const event of snapshot.analysis.events()) {
    if (event.kind === 'read') {
      const { name, namespace, purpose, place, binding, step } = event;
      if (namespace === 'environment' || purpose !== 'value' || step.inactive) continue;
      if (place === undefined && !configuresTemplate(step.command)) continue;
      if (isFromEarlierRun(binding) && !written.has(name) && !isDeclaration(step.command)) addTo(early, name, event);
    } else if (event.kind === 'write' && event.step && event.namespace !== 'environment' && !written.has(event.name)) {
      written.add(event.name);
      const reads = early.get(event.name);
      for (const report of reads ? reportEarly(reads, event, snapshot) : []) reports.push(report);
    }
  }
  return reports;
});

function* reportEarly(reads: readonly Read[], write: Write, snapshot: Snapshot): Generator<Report> {
  const step = write.step!;
  const site = write.namespace === 'cache' && !step.inactive ? siteOfWrite(write, snapshot) : undefined;
  if (!site) return;
  for (const read of reads) {
    const { command } = read.step;
    const later = laterValue(read, step, site.command);
    if (!later) continue;
    // Such a read is there to decide about the declaration, or allows for its absence.
    if (isGuardOf(command, step, snapshot) || allowsForAbsence(command, read.name)) continue;
    if (isUnderDefinedTest(read, snapshot)) continue;
    if (!isInProject(command, snapshot) || excludes(read.step, step, snapshot)) continue;
    if (typeof read.place === 'number' && command.args[read.place].template !== read.name) continue;
    yield {
      place: placeOfRead(read),
      message:
        `${read.place === undefined ? `The template's ${read.name}` : read.name} is not set here on the first ` +
        `configure, and ${later} on later ones: ` +
        `it is declared afterwards, at ${lineOf(site.command, command, snapshot)}.`,
      related: [relatedWrite(write, snapshot, `${read.name} is declared here`)],
    };
  }
}

/** What the entry holds from the second configure on. Undefined if that may make no difference to the read. */
function laterValue({ place }: Read, step: Step, site: Command): string | undefined {
  const isTemplate = place === undefined;
  if (moduleOfCommand(site.name)?.startsWith('Check')) return 'holds the result of the check';
  if (isTemplate && /^find_(?:library|path|file|program)$/.test(site.name)) return 'holds the result of the search';
  if (!certainlyRuns(step) || !isDeclaration(step.command)) return undefined;
  const value = isTemplate ? defaultOf(step) : fixedDefaultOf(step);
  return value === undefined || isOff(value) ? undefined : quote(value);
}

/** The name may be computed, so the run tells which conditions have asked for it. */
function isUnderDefinedTest({ name, step }: Read, snapshot: Snapshot): boolean {
  return eventsNamed(snapshot, 'read', name).some(
    (test) =>
      test.purpose === 'defined' && test.step.command !== step.command && isGuardOf(test.step.command, step, snapshot),
  );
}

/** Whether the condition tests the name with DEFINED. `DEFINED X AND X` does not count, as it means the same as `X`. */
function allowsForAbsence({ args }: Command, name: string): boolean {
  const words = args.map(({ text }) => (text === name ? '@' : /^(?:NOT|AND|OR|DEFINED|[()])$/.test(text) ? text : '_'));
  return words.join(' ').replace(PLAIN_TRUTH, '').includes('DEFINED @');
}

const PLAIN_TRUTH = /(?<!NOT )(?:DEFINED @ AND @|NOT DEFINED @ OR NOT @)(?! [_@])/g;

function isDeclaration(command: Command): boolean {
  return command.name === 'option' || assignmentOf(command)?.target === 'cache';
}

function isFromEarlierRun(binding: Binding | undefined): boolean {
  return !binding || (binding.kind === 'write' && binding.cause === 'cache-file');
}

/** A computed default of set(CACHE) may come from the very read in question. */
function fixedDefaultOf(step: Step): string | undefined {
  const computed = assignmentOf(step.command)?.values.some(({ template }) => referencesIn(template).length > 0);
  return isDeclaration(step.command) && !computed ? defaultOf(step) : undefined;
}
