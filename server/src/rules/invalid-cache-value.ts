import { certainlyRuns } from '../analysis/analysis.ts';
import type { Step } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { splitWords } from '../values/split.ts';
import { assignmentOf, equivalent } from './common/assignment.ts';
import { replace } from './common/edits.ts';
import { acrossProject, writesByName } from './common/indexes.ts';
import { closest } from './common/similar.ts';
import { placeOf, quote, relatedWrite } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const invalidCacheValue: Rule = {
  code: 'invalid-cache-value',
  severity: 'warning',
  summary: 'A cache entry whose value is not one of its STRINGS.',
  *check(file, snapshot) {
    if (file.source.text.includes('STRINGS')) yield* checkChoices(file, snapshot);
  },
};

interface Choices {
  /** The last set_property() that changed them. */
  readonly step: Step;
  /** Those of every path. Undefined if they are not known. */
  readonly strings: readonly string[] | undefined;
}

const checkChoices = acrossProject(function* (snapshot) {
  const choices = new Map<string, Choices>();
  for (const step of snapshot.analysis.all('step')) {
    const { name, args } = step.command;
    if (name !== 'set_property' || args[0]?.text !== 'CACHE' || step.inactive) continue;
    const property = args.findIndex(({ text }) => text === 'PROPERTY');
    if (args[property + 1]?.text !== 'STRINGS') continue;
    const entries = wordsIn(step, 1, property) ?? [];
    const added = entries.includes('APPEND_STRING') ? undefined : wordsIn(step, property + 2);
    const keepsOld = entries.includes('APPEND') || !certainlyRuns(step);
    for (const entry of entries) {
      const old = keepsOld && choices.has(entry) ? choices.get(entry)!.strings : [];
      choices.set(entry, { step, strings: old && added && [...new Set([...old, ...added])] });
    }
  }
  for (const [name, { step, strings }] of choices) {
    const value = snapshot.analysis.cache().get(name)?.value;
    if (typeof value !== 'string' || !strings?.length || isAllowed(value, strings)) continue;
    yield report(name, value, step, strings, snapshot);
  }
});

function wordsIn({ values }: Step, from: number, to?: number): string[] | undefined {
  const texts = values.slice(from, to);
  return texts.every((text) => typeof text === 'string') ? texts.flatMap(splitWords) : undefined;
}

/** Empty means no choice made. Projects often fold case, as CMake does for the build type, or take several. */
function isAllowed(value: string, strings: readonly string[]): boolean {
  return splitWords(value).every((item) => strings.some((one) => equivalent(one.toUpperCase(), item.toUpperCase())));
}

const ORIGINS = { define: ' (given with -D)', preset: ' (from the preset)', 'cache-file': ' (in CMakeCache.txt)' };

function report(
  name: string,
  value: string,
  { command }: Step,
  strings: readonly string[],
  snapshot: Snapshot,
): Report {
  const given = snapshot.configuration.cache.get(name);
  const origin = given?.value === value ? ORIGINS[given.origin] : '';
  const write = writesByName(snapshot)
    .get(name)
    ?.findLast((one) => one.namespace === 'cache' && one.step && !one.step.inactive);
  const close = closest(value, strings);
  const declaration = write?.step?.command;
  const spelled = declaration && assignmentOf(declaration)?.values.find(({ text }) => text === value);
  return {
    place: placeOf(command, command.args[1]),
    message:
      `${name} is ${quote(value)}${origin}, which is not among its choices: ${quote(strings.join(', ')).slice(1, -1)}.` +
      (close ? ` Did you mean ${quote(close)}?` : ''),
    related: [write && relatedWrite(write, snapshot, `${name} is declared here`)],
    fixes: [
      close && spelled && !origin && /^[\w.+-]+$/.test(close) && snapshot.isOwn(declaration.source.path)
        ? { title: `Change the default to ${close}`, edits: [replace(placeOf(declaration, spelled), close)] }
        : undefined,
    ],
  };
}
