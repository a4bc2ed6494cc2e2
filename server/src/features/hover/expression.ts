/** The hover on a generator expression: its result, by configuration, target and language where these differ. */
import { type Target, isWithinDirectory } from '../../analysis/build.ts';
import type { PropertyWrite, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { stepsOf } from '../../queries/accesses.ts';
import { buildSystemOf, contextAt, targetOf } from '../../queries/build.ts';
import { addTo } from '../../queries/building.ts';
import type { Command } from '../../syntax/tree.ts';
import type { BuildSystem } from '../../targets/build-system.ts';
import { GenerateError } from '../../targets/cases.ts';
import { contextOf } from '../../targets/entries.ts';
import { evaluate } from '../../targets/expressions/evaluate.ts';
import type { Context } from '../../targets/expressions/invocation.ts';
import { consumersOf } from '../../targets/links.ts';
import { languagesOf } from '../../targets/sources.ts';
import { shorten } from '../../values/render.ts';
import { splitWords } from '../../values/split.ts';
import { type Text, isKnown } from '../../values/value.ts';
import { escapeText, lines, paragraphs } from '../markdown.ts';
import { describeConfiguration, enumerate } from '../targets/describe.ts';
import { expandedText, expressionAround } from '../targets/written-expression.ts';
import { showValue } from '../values/notation.ts';
import { type Hover, configurationLine, heading, inactivityLine } from './parts.ts';
import { valueBlock, valueSpan } from './value-block.ts';

export function expressionHover(snapshot: Snapshot, command: Command, offset: number): Hover | undefined {
  const span = expressionAround(command, offset);
  const steps = span ? stepsOf(snapshot, command).slice(0, MAX_EXECUTIONS) : [];
  if (!span || steps.length === 0 || snapshot.configuration.mode !== 'project') return undefined;
  const systems = systemsOf(snapshot);
  const results = systems.map((system) =>
    steps.flatMap((step) => {
      const text = expandedText(snapshot, step, span);
      return contextsOf(snapshot, system, step).map((context) => resultIn(context, text));
    }),
  );
  const [current] = results;
  if (current.length === 0) return undefined;
  const values = [
    ...new Map(current.flatMap(({ value, shown }) => (value === undefined ? [] : [[shown, value]]))).values(),
  ];
  // An unknown build type has no name to be listed by, and the block above the list has its result.
  const named = results.filter((_, index) => isKnown(systems[index].configuration));
  const written = command.source.text.slice(span.start, span.end).replace(/\s+/g, ' ');
  const markdown = paragraphs([
    heading(shorten(written, MAX_HEADING_WIDTH), ['generator expression', steps[0].inactive && 'inactive']),
    values.length > 0 ? valueBlock(values).markdown : undefined,
    differences(named.flat()),
    lines([
      IGNORING.has(command.name) ? `\`${command.name}()\` does not evaluate it, and uses it as plain text` : undefined,
      inactivityLine(snapshot, steps[0]),
      configurationLine(snapshot),
    ]),
  ]);
  return { markdown, span };
}

/** Each execution is evaluated for each configuration, target and language, so both numbers are bounded. */
const MAX_EXECUTIONS = 20;
const MAX_TARGETS = 40;
const MAX_RESULTS = 8;
const MAX_HEADING_WIDTH = 60;
const USUAL_CONFIGURATIONS = ['Debug', 'Release', 'RelWithDebInfo', 'MinSizeRel'];
const IGNORING = new Set(['message', 'if', 'elseif', 'execute_process', 'configure_file']);

interface Result {
  /** The configuration, the target and the language. */
  readonly labels: readonly string[];
  /** Undefined for an error. */
  readonly value: Text | undefined;
  readonly shown: string;
}

/** The configuration that is built comes first. */
function systemsOf(snapshot: Snapshot): BuildSystem[] {
  const current = buildSystemOf(snapshot);
  const listed = current.variable(current.build.topDirectory, 'CMAKE_CONFIGURATION_TYPES');
  const names =
    current.isMultiConfig === true && typeof listed === 'string' ? splitWords(listed) : USUAL_CONFIGURATIONS;
  return [
    current,
    ...names.filter((name) => name !== current.configuration).map((name) => buildSystemOf(snapshot, name)),
  ];
}

/** Where CMake evaluates what the step stores. */
function contextsOf(snapshot: Snapshot, system: BuildSystem, step: Step): Context[] {
  const writes = step.inactive
    ? []
    : snapshot.analysis
        .at(step.command)
        .filter((event): event is PropertyWrite => event.kind === 'property' && event.step === step);
  const contexts = writes.flatMap(({ owner, name, change }) => {
    if (change.from || !/COMPILE_|INCLUDE_DIR|LINK_|SOURCES$|PRECOMPILE/.test(name)) return [];
    const holder = owner.scope === 'TARGET' ? targetOf(system, owner) : undefined;
    const inDirectory = (): Target[] =>
      system.targets
        .map(({ target }) => target)
        .filter((target) => owner.scope === 'DIRECTORY' && isWithinDirectory(target.directory, owner.directory));
    const use = name.includes('LINK_') ? 'link' : 'compile';
    const consumers = (target: Target): Target[] => consumersOf(system, target, use).map((consumer) => consumer.target);
    const heads = !holder ? inDirectory() : name.startsWith('INTERFACE_') ? consumers(holder) : [holder];
    return heads
      .filter((head) => system.compiles(head) !== false)
      .slice(0, MAX_TARGETS)
      .flatMap((head) => {
        const languages = use === 'compile' && !name.endsWith('SOURCES') ? [...languagesOf(system, head).keys()] : [];
        return (languages.length > 0 ? languages : [undefined]).map((language): Context => ({
          ...contextOf(system, head, language),
          current: holder ?? head,
          linkUse: name.endsWith('LINK_LIBRARIES') ? 'link' : undefined,
        }));
      });
  });
  const general = contexts.length > 0 ? undefined : contextAt(system, step);
  return general ? [general] : contexts;
}

function resultIn(context: Context, text: Text): Result {
  const labels = [describeConfiguration(context.system), context.head?.name ?? '', context.language ?? ''];
  try {
    const value = evaluate(text, context);
    return { labels, value, shown: value === '' ? 'empty' : valueSpan(showValue(value)) };
  } catch (thrown) {
    if (!(thrown instanceof GenerateError)) throw thrown;
    return { labels, value: undefined, shown: `an error: ${escapeText(thrown.message)}` };
  }
}

/** A list item for each result, which names only what makes the difference. */
function differences(results: readonly Result[]): string | undefined {
  const labelOf = ({ labels }: Result, kept: readonly number[]): string =>
    kept
      .map((index) => labels[index])
      .filter(Boolean)
      .join(' · ');
  const countOf = (kept: readonly number[]): number => {
    const groups = new Map<string, string[]>();
    for (const result of results) addTo(groups, labelOf(result, kept), result.shown);
    return Math.max(...[...groups.values()].map((group) => new Set(group).size));
  };
  const best = countOf([0, 1, 2]);
  const telling = [[], [0], [2], [1], [0, 2], [0, 1], [1, 2]].find((kept) => countOf(kept) === best) ?? [0, 1, 2];
  if (telling.length === 0) return results.find(({ value }) => value === undefined)?.shown.replace(/^a/, 'It is a');
  const byResult = new Map<string, string[]>();
  for (const result of results) addTo(byResult, result.shown, labelOf(result, telling));
  const rows = [...byResult].map(([shown, labels]) => `- ${escapeText(enumerate([...new Set(labels)]))}: ${shown}`);
  return [
    ...rows.slice(0, MAX_RESULTS),
    ...(rows.length > MAX_RESULTS ? [`- and ${rows.length - MAX_RESULTS} more`] : []),
  ].join('\n');
}
