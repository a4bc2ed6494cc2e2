/** The hover on a target, and the line that says which targets an argument of a target_*() command reaches. */
import type { Target } from '../../analysis/build.ts';
import type { Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { stepsOf } from '../../queries/accesses.ts';
import { buildSystemOf, contextAt } from '../../queries/build.ts';
import type { Command, ListFile } from '../../syntax/tree.ts';
import type { BuildSystem } from '../../targets/build-system.ts';
import { inEachCase } from '../../targets/cases.ts';
import { type Entry, contextOf, propertyEntries } from '../../targets/entries.ts';
import { importedConfiguration } from '../../targets/imported.ts';
import { consumersOf, ownLinks, passedLinks } from '../../targets/links.ts';
import { reportOn } from '../../targets/report.ts';
import { wordsOf } from '../../values/lists.ts';
import { alternatives } from '../../values/narrow.ts';
import type { Item, Text } from '../../values/value.ts';
import { codeSpan, escapeText, lines, paragraphs } from '../markdown.ts';
import { declarationLocations, describeType, targetAt } from '../navigation/targets.ts';
import { describeItem, enumerate } from '../targets/describe.ts';
import { type Hover, heading, links } from './parts.ts';

export function targetHover(snapshot: Snapshot, file: ListFile, offset: number): Hover | undefined {
  const mention = targetAt(snapshot, file, offset);
  if (!mention) return undefined;
  const [first] = mention.declarations;
  const locations = declarationLocations(snapshot, mention.declarations);
  const added = first.step.inactive ? 'Added only by inactive code, at' : 'Added at';
  const target = first.step.inactive ? undefined : targetNamed(snapshot, first.step, mention.name);
  const isAlias = target && target.name !== mention.name;
  const markdown = paragraphs([
    heading(mention.name, [
      target?.kind === 'imported' && first.type !== 'UNKNOWN_LIBRARY' && 'imported',
      isAlias ? `alias of ${target.name}` : describeType(first),
    ]),
    locations.length > 0 ? `${added} ${links(snapshot, locations)}` : undefined,
    target && lines(summaryOf(snapshot, target)),
  ]);
  return { markdown, span: mention.span };
}

export function isUsageCommand({ name }: Command): boolean {
  return /^target_(?:compile_\w+|include_directories|link_\w+|precompile_headers|sources)$/.test(name);
}

/** For an item of a target_*() command. */
export function receiversLine(snapshot: Snapshot, command: Command, index: number): string | undefined {
  if (!isUsageCommand(command) || index < 1 || KEYWORD.test(command.args[index].text)) return undefined;
  const system = buildSystemOf(snapshot);
  const [own, others]: Item[][] = [[], []];
  let isPassedOn = false;
  for (const step of stepsOf(snapshot, command)
    .filter(({ inactive }) => !inactive)
    .slice(0, MAX_EXECUTIONS)) {
    const target = targetNamed(snapshot, step, step.values[0]);
    const scope = scopeAt(step, index);
    if (!target || !scope) return undefined;
    if (scope !== 'INTERFACE') own.push({ text: target.name, when: true });
    // What links to a static library must also link to its private dependencies.
    const linksAnyway = command.name === 'target_link_libraries' && system.hasType(target, 'STATIC_LIBRARY') === true;
    if (scope === 'PRIVATE' && !linksAnyway) continue;
    isPassedOn = true;
    const consumers = consumersOf(system, target, command.name.startsWith('target_link_') ? 'link' : 'compile');
    for (const consumer of consumers) others.push({ text: consumer.target.name, when: consumer.when });
  }
  const inheritors = others.filter(({ text }) => !own.some((item) => item.text === text));
  if (inheritors.length > 0)
    return own.length > 0
      ? `Reaches ${namesOf(own)}, and is passed on to ${namesOf(inheritors)}`
      : `Is passed on to ${namesOf(inheritors)}`;
  if (own.length > 0) return `Reaches only ${namesOf(own)}`;
  return isPassedOn ? 'Reaches no target of this project' : undefined;
}

const MAX_EXECUTIONS = 500;
const KEYWORD =
  /^(?:(?:LINK_)?(?:PUBLIC|PRIVATE)|INTERFACE|SYSTEM|BEFORE|AFTER|FILE_SET|TYPE|BASE_DIRS|FILES|REUSE_FROM|debug|optimized|general)$/;

/** Undefined if the keyword that governs the argument is not known. */
function scopeAt({ values, command }: Step, index: number): string | undefined {
  for (const { text, when } of values
    .slice(1, index)
    .flatMap((value) => wordsOf(value))
    .reverse()) {
    const scopes = (alternatives(text) ?? []).map(
      (each) => /^(?:LINK_)?(PUBLIC|PRIVATE|INTERFACE)$/.exec(each ?? '')?.[1],
    );
    if (scopes.some(Boolean)) return when === true && scopes.length === 1 ? scopes[0] : undefined;
  }
  const isPlain =
    command.name === 'target_link_libraries' && values.slice(1, index).every((value) => typeof value === 'string');
  return isPlain && !/\b(?:PUBLIC|PRIVATE|INTERFACE)\b/.test(String(values[index])) ? 'PUBLIC' : undefined;
}

function targetNamed(snapshot: Snapshot, step: Step, name: Text): Target | undefined {
  if (typeof name !== 'string' || snapshot.configuration.mode !== 'project') return undefined;
  const system = buildSystemOf(snapshot);
  const directory = contextAt(system, step)?.directory;
  const found = directory ? system.targetsNamed(name, directory) : [];
  return found.length === 1 && found[0].target.kind !== 'unseen' ? found[0].target : undefined;
}

function summaryOf(snapshot: Snapshot, target: Target): (string | undefined)[] {
  const system = buildSystemOf(snapshot);
  const compiles = system.compiles(target) !== false;
  const libraries = compiles ? ownLinks(system, target, 'link') : passedLinks(system, target, target, 'link');
  const consumers = consumersOf(system, target, 'link').map((consumer) => ({
    text: consumer.target.name,
    when: consumer.when,
  }));
  const passedOn = LISTS.map(([, property]) =>
    propertyEntries(contextOf(system, target), target, `INTERFACE_${property}`),
  );
  const file =
    target.kind === 'imported'
      ? inEachCase((current) => importedConfiguration(current, system, target)?.location ?? '')
      : '';
  const sentence = (start: string, rest: string): string | undefined => (rest ? `${start} ${rest}` : undefined);
  return [
    sentence('Its file is', file && codeSpan(describeItem(snapshot, file))),
    ...(compiles ? compileLines(system, target) : []),
    sentence('Passes on', countsOf(passedOn)),
    sentence('Links to', namesOf(libraries.map(({ text, when }) => ({ text: describeItem(snapshot, text), when })))),
    sentence('Used by', namesOf(consumers)),
  ];
}

const LISTS = [
  ['definition', 'COMPILE_DEFINITIONS'],
  ['include directory', 'INCLUDE_DIRECTORIES'],
  ['option', 'COMPILE_OPTIONS'],
] as const;

function compileLines(system: BuildSystem, target: Target): string[] {
  return [...reportOn(system, target).compile].map(([language, { definitions, includes, options }]) => {
    const counts = countsOf([definitions, includes, options]);
    return `Compiles ${escapeText(language)}${counts && ` with ${counts}`}`;
  });
}

/** `2 definitions and at least 1 option, and perhaps include directories`, for the lists in the order of `LISTS`. */
function countsOf(lists: readonly (readonly Entry[])[]): string {
  const counted: string[] = [];
  const possible: string[] = [];
  for (const [index, entries] of lists.entries()) {
    const sure = entries.filter(({ text, when }) => typeof text === 'string' && when === true).length;
    const [one] = LISTS[index];
    const noun = sure === 1 ? one : `${one.replace(/y$/, 'ie')}s`;
    if (sure > 0) counted.push(`${sure < entries.length ? 'at least ' : ''}${sure} ${noun}`);
    else if (entries.length > 0) possible.push(noun);
  }
  if (possible.length === 0) return enumerate(counted);
  return counted.length === 0
    ? `an unknown number of ${enumerate(possible)}`
    : `${enumerate(counted)}, and perhaps ${enumerate(possible)}`;
}

function namesOf(items: readonly Item[]): string {
  const isSure = new Map<string, boolean>();
  for (const { text, when } of items) isSure.set(String(text), when === true || isSure.get(String(text)) === true);
  const names = [...isSure].sort(([, a], [, b]) => Number(b) - Number(a));
  return enumerate(names.map(([name, sure]) => `${sure ? '' : 'perhaps '}${codeSpan(name)}`));
}
