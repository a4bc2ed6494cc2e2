/** Where targets are named. */
import { preferActive } from '../../analysis/analysis.ts';
import type { Step, TargetDeclaration } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { enclosingCall, stepsOf } from '../../queries/accesses.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import {
  type Location,
  argumentLocation,
  commandLocation,
  distinctLocations,
  isInFile,
  stepLocation,
} from '../../queries/locations.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import { argumentTextSpan, locate } from '../../syntax/locate.ts';
import type { Command, ListFile, Span } from '../../syntax/tree.ts';
import type { Text } from '../../values/value.ts';
import { type Occurrences, mirrorsOf } from './occurrences.ts';
import { WordFlow, commandsMentioning, mentions, spellingsIn } from './words.ts';

export interface TargetMention {
  readonly name: string;
  readonly span: Span;
  /** The active declarations, or the inactive ones if there are none. Never empty. */
  readonly declarations: readonly TargetDeclaration[];
}

export function targetAt(snapshot: Snapshot, file: ListFile, offset: number): TargetMention | undefined {
  const located = locate(file, offset);
  if (!located?.argument) return undefined;
  const { command, argument, argumentIndex } = located;
  const whole = argumentTextSpan(command, argument);
  const inExpression = expressionTargets(command, argumentIndex).find(
    ({ start, end }) => start <= offset && offset <= end,
  );
  if (!inExpression && !mayHoldTarget(command, argumentIndex)) return undefined;
  const span = inExpression ?? whole;
  const name = inExpression
    ? file.source.text.slice(span.start, span.end)
    : (stepsOf(snapshot, command).at(0)?.values[argumentIndex] ?? argument.text);
  if (typeof name !== 'string') return undefined;
  const declarations = preferActive(eventsNamed(snapshot, 'target', name));
  return declarations.length > 0 ? { name, span, declarations } : undefined;
}

export function describeType({ type }: TargetDeclaration): string {
  if (type === 'UNKNOWN_LIBRARY') return 'imported library';
  return type === 'UTILITY' ? 'custom target' : type.toLowerCase().replaceAll('_', ' ');
}

export function declarationLocations(snapshot: Snapshot, declarations: readonly TargetDeclaration[]): Location[] {
  return distinctLocations(declarations.map((declaration) => declarationLocation(snapshot, declaration)));
}

/**
 * Where a target is declared. If a helper function adds it under a name that it was given, that is the helper's call.
 */
export function declarationLocation(snapshot: Snapshot, { name, step }: TargetDeclaration): Location | undefined {
  let { command } = step;
  for (let call = enclosingCall(step.frame); call?.site; call = call.parent && enclosingCall(call.parent)) {
    if (spellingsIn(command, name).length > 0) break;
    command = call.site;
  }
  if (!isInFile(snapshot, command)) return stepLocation(snapshot, step);
  const fallback = command === step.command ? argumentLocation(command, command.args[0]) : commandLocation(command);
  return spellingsIn(command, name).at(0) ?? fallback;
}

export function targetOccurrences(snapshot: Snapshot, name: string): Occurrences {
  const flow = new WordFlow(snapshot, name);
  const declarations = eventsNamed(snapshot, 'target', name);
  const locations: Location[] = [];
  let unspelled: Step | undefined;
  const use = (step: Step, index: number | undefined): void => {
    const spellings = flow.spellingsAt(step, index);
    if (spellings.length === 0) unspelled ??= step;
    for (const spelling of spellings) locations.push(spelling);
  };
  for (const { step } of declarations) use(step, 0);
  const declared = new Set(locations);
  for (const step of snapshot.analysis.all('step')) {
    if (!snapshot.isOwn(step.command.source.path)) continue;
    step.values.forEach((value, index) => {
      const { text } = step.command.args[index];
      const isInExpression = text.includes('$<') && isInExpressions(value, name) && !isInExpressions(text, name);
      if (isInExpression || (mentions(value, name) && namesTarget(step.command, index))) use(step, index);
    });
  }
  for (const command of commandsMentioning(snapshot, name)) {
    command.args.forEach((_, index) => {
      const named = expressionTargets(command, index).filter((span) => textOf(span) === name);
      for (const location of named) locations.push(location);
    });
  }
  const otherUse = flow.otherUse(locations, ({ read, index }) => {
    const { command, values } = read.step;
    const value = values[index];
    if (index >= 0 && mentions(value, name)) return namesTarget(command, index);
    return isInExpressions(value, name);
  });
  const obstacle =
    (unspelled && { reason: 'its name is computed', location: stepLocation(snapshot, unspelled) }) ??
    (otherUse && { reason: 'its name is also used as text', location: stepLocation(snapshot, otherUse) });
  const occurrences = distinctLocations(locations).map((location) => ({
    ...location,
    role: declared.has(location) ? ('declaration' as const) : ('read' as const),
  }));
  return { occurrences: [...occurrences, ...mirrorsOf(snapshot, occurrences)], obstacle };
}

type Words = readonly string[];

const first = (_: Words, index: number): boolean => index === 0;
const every = (): boolean => true;
const after =
  (...keywords: string[]) =>
  (words: Words, index: number): boolean =>
    keywords.includes(words[index - 1]);
/** Matches the arguments between one of these keywords and the next keyword. */
const under =
  (...keywords: string[]) =>
  (words: Words, index: number): boolean =>
    keywords.includes(words.findLast((word, at) => at < index && KEYWORD.test(word)) ?? '');
const either =
  (...tests: Position[]) =>
  (words: Words, index: number): boolean =>
    tests.some((test) => test(words, index));

type Position = (words: Words, index: number) => boolean;

const KEYWORD =
  /^(?:TARGETS?|DEPENDS|COMMAND|PROPERT(?:Y|IES)|APPEND|EXPORT|FILE|NAMESPACE|DESTINATION|RUNTIME|LIBRARY|ARCHIVE|FRAMEWORK|BUNDLE|INCLUDES|FILE_SET|COMPONENT|CONFIGURATIONS|(?:PUBLIC|PRIVATE)_HEADER|OUTPUT|BYPRODUCTS|SOURCES|COMMENT|WORKING_DIRECTORY|VERBATIM|LINK_LIBRARIES|(?:INTERFACE_)?LINK_\w+|CMAKE_FLAGS|COMPILE_DEFINITIONS|OUTPUT_VARIABLE)$/;
const LINKED = under('LINK_LIBRARIES', 'INTERFACE_LINK_LIBRARIES');

/** Which arguments of CMake's commands are targets. Every other target_*() command takes one first. */
const POSITIONS = new Map<string, Position>([
  ['add_library', either(first, after('ALIAS'))],
  ['add_executable', either(first, after('ALIAS'))],
  ['add_custom_target', either(first, after('COMMAND'), under('DEPENDS'))],
  ['add_custom_command', either(after('TARGET', 'COMMAND'), under('DEPENDS'))],
  ['add_dependencies', every],
  ['add_test', after('COMMAND')],
  ['link_libraries', every],
  ['target_link_libraries', every],
  ['target_precompile_headers', either(first, after('REUSE_FROM'))],
  ['set_target_properties', either((words, index) => index < words.indexOf('PROPERTIES'), LINKED)],
  ['get_target_property', (_, index) => index === 1],
  ['set_property', either(under('TARGET'), LINKED)],
  ['get_property', after('TARGET')],
  ['install', under('TARGETS')],
  ['export', under('TARGETS')],
  ['file', after('TARGET')],
  ['try_compile', LINKED],
  ['try_run', LINKED],
  ['if', after('TARGET')],
  ['elseif', after('TARGET')],
  ['endif', after('TARGET')],
  ['else', after('TARGET')],
  ['while', after('TARGET')],
]);

function namesTarget({ name, args }: Command, index: number): boolean {
  const position = POSITIONS.get(name) ?? (name.startsWith('target_') && isCMakeCommand(name) ? first : undefined);
  if (!position) return false;
  const words = args.map(({ text }) => text);
  return position(words, index);
}

/** Whether an argument names a target, or may pass a target's name on to a function or into a list. */
function mayHoldTarget(command: Command, index: number): boolean {
  const isCarried = (command.name === 'set' && index > 0) || (command.name === 'list' && index > 1);
  return isCarried || !isCMakeCommand(command.name) || namesTarget(command, index);
}

function isInExpressions(value: Text | undefined, name: string): boolean {
  return typeof value === 'string' && targetsInExpressions(value).some(([found]) => found === name);
}

function targetsInExpressions(text: string): RegExpExecArray[] {
  if (!text.includes('$<')) return [];
  const pattern =
    /(?<=\$<(?:TARGET_\w+|(?:BUILD|INSTALL|BUILD_LOCAL)_INTERFACE|(?:LINK|COMPILE)_ONLY):|>:)[\w.+:-]+(?=[>,])/g;
  // With one parameter, TARGET_PROPERTY takes only the property.
  return [...text.matchAll(pattern)].filter(
    (match) => !text.endsWith('TARGET_PROPERTY:', match.index) || text[match.index + match[0].length] === ',',
  );
}

/**
 * The targets named in an argument's generator expressions. The word in `$<condition:word>` or
 * `$<BUILD_INTERFACE:word>` counts only if the argument itself may be a target.
 */
function expressionTargets(command: Command, index: number): Location[] {
  const { source } = command;
  const { start, end } = argumentTextSpan(command, command.args[index]);
  const text = source.text.slice(start, end);
  return targetsInExpressions(text)
    .filter((match) => /TARGET_\w+:$/.test(text.slice(0, match.index)) || mayHoldTarget(command, index))
    .map((match) => ({ source, start: start + match.index, end: start + match.index + match[0].length }));
}

function textOf({ source, start, end }: Location): string {
  return source.text.slice(start, end);
}
