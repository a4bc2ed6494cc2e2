/** The directories that a find command searches, and the variables and arguments that they come from. */
import { childOf, collapse, isAbsolute } from '../../../text/paths.ts';
import { type Condition, and, not } from '../../../values/condition.ts';
import { type Word, wordsOf } from '../../../values/lists.ts';
import { byCases } from '../../../values/narrow.ts';
import { type Text, type Value, asText, choice, isKnown } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';

export interface Place {
  /** Undefined stands for any number of directories that are not known. */
  readonly directory: string | undefined;
  readonly when: Condition;
  /** Whether it is unknown if, or in which order, CMake looks here. What is found here is then not certain. */
  readonly isDoubtful: boolean;
  /** The installation prefix that the directory is derived from. */
  readonly prefix: string | undefined;
}

export const UNKNOWN_PLACE = placeAt(undefined);

export function placeAt(directory: string | undefined, when: Condition = true): Place {
  return { directory, when, isDoubtful: false, prefix: undefined };
}

export function doubtful(place: Place): Place {
  return { ...place, isDoubtful: true };
}

export function onlyIf(condition: Condition, places: readonly Place[]): readonly Place[] {
  if (typeof condition === 'boolean') return condition ? places : [];
  return places.map((place) => ({ ...place, when: and(condition, place.when) }));
}

/** The path below a place. As in CMake, it is not normalised. */
export function below(place: Place, path: string): Place {
  return place.directory === undefined || path === '' ? place : { ...place, directory: childOf(place.directory, path) };
}

export function listedIn(call: Call, ...variables: string[]): Word[] {
  return variables.flatMap((variable) => wordsOf(asText(call.peek(variable))));
}

/** The directories that these variables list. */
export function placesIn(call: Call, ...variables: string[]): Place[] {
  return placesOf(call, listedIn(call, ...variables));
}

export function placesOf(call: Call, words: readonly Word[]): Place[] {
  return words.flatMap(({ text, when }) =>
    casesOf(text, when).map(([path, condition]) => placeAt(absolute(call, path), condition)),
  );
}

/** The directories that these environment variables list, in the form of PATH. */
export function placesInEnvironment(call: Call, ...names: string[]): Place[] {
  return names.flatMap((name) => wordsOf(pathList(call, call.peekEnvironment(name))).flatMap(fromEnvironment));

  // A relative path counts from where CMake was started.
  function fromEnvironment(word: Word): Place[] {
    const { text, when } = word;
    if (typeof text !== 'string' || isAbsolute(text) || text.startsWith('~')) return placesOf(call, [word]);
    const { sourceDirectory, binaryDirectory } = call.configuration;
    return [sourceDirectory, binaryDirectory].map((start) => doubtful(placeAt(collapse(text, start), when)));
  }
}

/** The value of an environment variable such as PATH as a CMake list. */
export function pathList(call: Call, value: Value): Text {
  const convert = (leaf: Value): Text => {
    if (!isKnown(leaf)) return call.unknown();
    return call.configuration.platform === 'Windows' ? (leaf ?? '') : (leaf ?? '').replaceAll(':', ';');
  };
  return byCases<Text>([value], ([leaf]) => convert(leaf), choice) ?? call.unknown();
}

/** The arguments of HINTS or PATHS, which may also hold wildcards and keys of the Windows registry. */
export function givenPlaces(call: Call, words: readonly Word[]): Place[] {
  return placesOf(call, words).flatMap((place) => {
    if (place.directory?.includes('[HK')) return call.configuration.platform === 'Windows' ? [UNKNOWN_PLACE] : [];
    if (!place.directory?.includes('/*')) return [place];
    const matches = call.attempt(() => expandWildcards(call, place.directory!));
    if (!matches) return [UNKNOWN_PLACE];
    // Several matches are searched in the order of the file system.
    return matches.map((directory) => ({ ...place, directory, isDoubtful: matches.length > 1 }));
  });
}

function expandWildcards(call: Call, pattern: string): string[] {
  const star = pattern.indexOf('/*');
  if (star < 0) return [pattern];
  const parent = pattern.slice(0, star) || '/';
  return (call.files.entries(parent) ?? [])
    .map((entry) => childOf(parent, entry))
    .filter((path) => call.files.kind(path) === 'directory')
    .flatMap((path) => expandWildcards(call, path + pattern.slice(star + 2)));
}

type Case = readonly [text: string | undefined, when: Condition];

/** Each text that a word may be, under its condition. A text that is not known is undefined. */
export function casesOf(text: Text, when: Condition): Case[] {
  if (typeof text === 'string') return text === '' ? [] : [[text, when]];
  const under = (condition: Condition, cases: readonly Case[]): Case[] =>
    cases.map(([one, own]) => [one, and(condition, own)]);
  const cases = byCases<Case[]>(
    [text],
    ([leaf]) => (isKnown(leaf) ? casesOf(leaf ?? '', true) : [[undefined, true]]),
    (condition, then, otherwise) => [...under(condition, then), ...under(not(condition), otherwise)],
  );
  return under(when, cases ?? [[undefined, true]]);
}

function absolute(call: Call, path: string | undefined): string | undefined {
  if (!path?.startsWith('~')) return path && collapse(path, call.directory.source);
  const home = call.peekEnvironment('HOME');
  return typeof home === 'string' && /^~(?:\/|$)/.test(path) ? collapse(home + path.slice(1), '/') : undefined;
}
