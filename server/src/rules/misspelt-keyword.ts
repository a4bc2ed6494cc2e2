import { certainlyRuns } from '../analysis/analysis.ts';
import type { Frame, Step } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { enclosingCall } from '../queries/accesses.ts';
import { addTo, memoized } from '../queries/building.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { isCMakeCommand } from '../reference/commands.ts';
import { BUNDLED_MANUAL } from '../reference/manual.ts';
import { type Word, expectations } from '../reference/matching.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { splitWords } from '../values/split.ts';
import { knownPieces } from '../values/value.ts';
import { replace } from './common/edits.ts';
import { acrossProject, writesByName } from './common/indexes.ts';
import { commandsMentioning } from './common/mentions.ts';
import { isTypo } from './common/similar.ts';
import { isInProject, placeOf } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const misspeltKeyword: Rule = {
  code: 'misspelt-keyword',
  severity: 'warning',
  summary: 'An argument that is one slip from a keyword, and is taken for a value.',
  *check(file, snapshot) {
    for (const command of file.commands) {
      const slips = slipsIn(command).filter(({ argument }) => !namesSomething(argument.text, command, snapshot));
      if (slips.length === 0 || isRejected(command, snapshot)) continue;
      for (const { argument, keyword } of slips) yield report(command, argument, keyword, 'takes it for a value');
    }
    yield* inOwnCalls(file, snapshot);
  },
};

function report(command: Command, argument: Argument, keyword: string, effect: string): Report {
  const place = placeOf(command, argument);
  return {
    place,
    message: `${argument.text} is no keyword of ${command.name}(), which ${effect}. Did you mean ${keyword}?`,
    fixes: [{ title: `Change to ${keyword}`, edits: [replace(place, keyword)] }],
  };
}

interface Slip {
  readonly argument: Argument;
  readonly keyword: string;
}

/** Commands whose arguments are mostly data, which may look like anything. */
const TAKES_DATA =
  /^(?:list|string|math|if|elseif|while|function|macro|option|end\w+|else|cmake_\w+|[gs]et_\w*propert\w+)$/;

const slipsIn = memoized((command: Command): readonly Slip[] => {
  const { name, args } = command;
  if (name === 'set') return slipsInSet(args);
  if (name === 'message') return slipsInMessage(args);
  if (TAKES_DATA.test(name)) return [];
  const usages = BUNDLED_MANUAL.overloads(name).map(({ usage }) => usage);
  const keywords = [...new Set(usages.flatMap((usage) => [...usage.keywords.keys()]))];
  const words = args.map(({ text, template }): Word => ({
    text,
    kind: typeof template === 'string' ? 'literal' : 'computed',
  }));
  return args.flatMap((argument, index) => {
    if (!isBareWord(argument) || keywords.includes(argument.text) || args[index - 1]?.text === 'ENV') return [];
    const near = keywords.filter((keyword) => isSlip(argument.text, keyword, name, index));
    const expected = near.length > 0 ? expectations(usages, words.slice(0, index)) : [];
    const keyword = near.find((one) => expected.some(({ parameter }) => parameter.text === one));
    return keyword && !mayBeValue(argument.text, command, index) ? [{ argument, keyword }] : [];
  });
});

function isBareWord({ delimiter, text }: Argument): boolean {
  return delimiter === 'unquoted' && /^[A-Za-z@][\w-]*,?$/.test(text);
}

/** In lower case, most keywords are likely names of files, targets or components. These are not. */
const UNLIKE_VALUES = new Map([
  ['find_package', /^(?:REQUIRED|QUIET|COMPONENTS|EXACT)$/],
  ['add_library', /^(?:STATIC|SHARED|MODULE|OBJECT|INTERFACE|IMPORTED|ALIAS)$/],
  ['configure_file', /^(?:@ONLY|COPYONLY)$/],
  ['foreach', /^(?:IN|RANGE|LISTS|ITEMS)$/],
  ['install', /^(?:DESTINATION|TARGETS)$/],
]);

function isSlip(word: string, keyword: string, command: string, index: number): boolean {
  if (word.toUpperCase() !== keyword) return isNearMiss(word, keyword);
  if (command.startsWith('target_')) return index === 1 || command === 'target_link_libraries';
  return keyword.includes('_') || (UNLIKE_VALUES.get(command)?.test(keyword) ?? false);
}

function isNearMiss(word: string, keyword: string): boolean {
  const spelled = word.replace(/,$/, '').replaceAll('-', '_');
  return word === word.toUpperCase() && (spelled === keyword || isTypo(spelled, keyword));
}

/** A program's arguments and a loop's items can be any words. So can the first value after a keyword. */
function mayBeValue(word: string, { name, args }: Command, index: number): boolean {
  if (name === 'foreach') return index > 2 || (index === 2 && args[1].text !== 'IN');
  const keyword = args.findLast(({ text }, at) => at < index && /^[A-Z_]+$/.test(text))?.text ?? '';
  return word !== word.toUpperCase() && /COMMAND|ARGS|NAMES|DEPENDS|SUFFIXES/.test(keyword);
}

function slipsInSet(args: readonly Argument[]): Slip[] {
  const at = (index: number, keyword: string): Slip[] => {
    const argument = index > 0 && isBareWord(args[index]) ? args[index] : undefined;
    if (!argument || argument.text === keyword) return [];
    return argument.text.toUpperCase() === keyword || isNearMiss(argument.text, keyword) ? [{ argument, keyword }] : [];
  };
  const last = args.length - 1;
  const type = args.findLastIndex(({ text }) => /^(?:BOOL|STRING|PATH|FILEPATH|INTERNAL)$/.test(text));
  if (type < 2 || type === last) return at(last, 'PARENT_SCOPE');
  return [...at(type - 1, 'CACHE'), ...(last === type + 2 ? at(last, 'FORCE') : [])];
}

const MODES = ['STATUS', 'WARNING', 'FATAL_ERROR', 'SEND_ERROR', 'AUTHOR_WARNING', 'DEPRECATION', 'VERBOSE', 'NOTICE'];
const SHORTENED_MODES = new Map([
  ['FATAL', 'FATAL_ERROR'],
  ['ERROR', 'FATAL_ERROR'],
  ['WARN', 'WARNING'],
]);

function slipsInMessage([argument, text]: readonly Argument[]): Slip[] {
  if (!text || !isBareWord(argument) || MODES.includes(argument.text)) return [];
  const word = text.delimiter === 'unquoted' ? argument.text : argument.text.toUpperCase();
  const keyword = SHORTENED_MODES.get(word) ?? MODES.find((mode) => isNearMiss(word, mode));
  return keyword ? [{ argument, keyword }] : [];
}

/** Whether the word is a target or a variable, or the command is not the one that the manual describes. */
function namesSomething(word: string, { name }: Command, snapshot: Snapshot): boolean {
  const definitions = eventsNamed(snapshot, 'definition', name);
  if (definitions.some(({ step }) => isCMakeCommand(name) || isInProject(step.command, snapshot))) return true;
  return name !== 'message' && namesTargetOrVariable(word, snapshot);
}

/** CMake's own error is reported instead. */
function isRejected(command: Command, { analysis }: Snapshot): boolean {
  return analysis
    .at(command)
    .some((event) => event.kind === 'problem' && event.code === 'invalid-arguments' && certainlyRuns(event.step));
}

/** The calls of the project's functions and macros, judged by what their cmake_parse_arguments() made of them. */
const inOwnCalls = acrossProject(function* (snapshot) {
  const parsers = new Map<Frame, Step[]>();
  for (const step of snapshot.analysis.all('step')) {
    const call = step.command.name === 'cmake_parse_arguments' && enclosingCall(step.frame);
    if (call) addTo(parsers, call, step);
  }
  for (const [{ site }, steps] of parsers) {
    const lists = steps.flatMap((step) => signatureOf(step).slice(1));
    if (!site || !isInProject(site, snapshot) || !lists.every((list) => typeof list === 'string')) continue;
    const keywords = lists.flatMap(splitWords);
    for (const argument of site.args) {
      const { text } = argument;
      if (!isBareWord(argument) || keywords.includes(text)) continue;
      const keyword = keywords.find((one) => text.toUpperCase() === one || isNearMiss(text, one));
      // In lower case and at the end, it is more likely one more value.
      if (text !== text.toUpperCase() && argument === site.args.at(-1) && site.args.length > 2) continue;
      const effect = keyword && !namesTargetOrVariable(text, snapshot) && fateOf(text, steps[0], snapshot);
      if (effect) yield report(site, argument, keyword, effect);
    }
  }
});

function namesTargetOrVariable(word: string, snapshot: Snapshot): boolean {
  return eventsNamed(snapshot, 'target', word).length > 0 || writesByName(snapshot).has(word);
}

/** The prefix, the options, and the keywords with one value and with several. */
function signatureOf({ values }: Step): Step['values'] {
  return values[0] === 'PARSE_ARGV' ? values.slice(2, 6) : values.slice(0, 4);
}

/** What the function does with the word. Undefined if it may be meant as a value, or is passed on. */
function fateOf(word: string, step: Step, snapshot: Snapshot): string | undefined {
  const [prefix, , , several] = signatureOf(step);
  if (typeof prefix !== 'string' || typeof several !== 'string') return undefined;
  const holder = snapshot.analysis
    .at(step.command)
    .filter((event) => event.kind === 'write')
    .find((write) => write.step === step && knownPieces(write.value).flatMap(splitWords).includes(word));
  const keyword = holder?.name.slice(prefix.length + 1);
  if (keyword !== 'UNPARSED_ARGUMENTS') {
    const isFirst = holder && knownPieces(holder.value).flatMap(splitWords)[0] === word;
    const joinsList = keyword && splitWords(several).includes(keyword) && !isFirst;
    return joinsList ? `takes it for one more value of ${keyword}` : undefined;
  }
  const { definition } = enclosingCall(step.frame)!;
  const file = snapshot.file(step.command.source.path);
  const usesRest = [holder!.name, 'ARGN', 'ARGV', 'ARGV0', 'ARGV1'].some((name) =>
    (file ? commandsMentioning(name, file) : []).some(
      (command) =>
        command !== step.command &&
        command.start > definition!.command.start &&
        command.start < (definition!.end?.start ?? Infinity),
    ),
  );
  return usesRest ? undefined : 'ignores it';
}
