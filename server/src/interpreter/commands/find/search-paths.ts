/** Where the find commands look. The environment adds places that we never know, unless NO_DEFAULT_PATH is given. */
import { collapse } from '../../../text/paths.ts';
import { type Word, wordsOf } from '../../../values/lists.ts';
import { isNotFound } from '../../../values/truth.ts';
import { type Value, asText, isFilled } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { keywordOf } from '../targets/words.ts';

/** The options that every find command has. */
export const SEARCH_FLAGS = [
  'NO_DEFAULT_PATH',
  'NO_PACKAGE_ROOT_PATH',
  'NO_CMAKE_PATH',
  'NO_CMAKE_ENVIRONMENT_PATH',
  'NO_SYSTEM_ENVIRONMENT_PATH',
  'NO_CMAKE_SYSTEM_PATH',
  'NO_CMAKE_INSTALL_PREFIX',
  'NO_CMAKE_FIND_ROOT_PATH',
  'ONLY_CMAKE_FIND_ROOT_PATH',
  'CMAKE_FIND_ROOT_PATH_BOTH',
];

/** The directories that some platforms search before `lib`. */
export const LIB_VARIANTS = ['lib32', 'lib64', 'libx32'];

/**
 * Arguments by the keyword that they follow. Those before the first keyword are under the empty one.
 * Unlike `Keywords`, it keeps the order across keywords, and takes even a keyword for the value of DOC and its like.
 */
export class Sections {
  private readonly sections = new Map<string, Word[]>();
  /** Every argument with its keyword, in order. */
  readonly entries: (readonly [string, Word])[] = [];

  /** `keywords` gives the number of arguments of each: after them the empty keyword takes over again. */
  constructor(call: Call, from: number, keywords: ReadonlyMap<string, number>) {
    const names = [...keywords.keys()];
    let [current, room] = ['', Infinity];
    for (const word of call.rest(from)) {
      const keyword = room === 1 ? undefined : keywordOf(call, word, names);
      if (keyword) [current, room] = [keyword, keywords.get(keyword) ?? 0];
      else if (room-- <= 0) [current, room] = ['', Infinity];
      const section = this.sections.get(current) ?? [];
      this.sections.set(current, section);
      if (keyword) continue;
      section.push(word);
      this.entries.push([current, word]);
    }
  }

  has(keyword: string): boolean {
    return this.sections.has(keyword);
  }

  get(keyword: string): readonly Word[] {
    return this.sections.get(keyword) ?? [];
  }
}

export function keywordTable(
  flags: readonly string[],
  single: readonly string[],
  lists: readonly string[],
): Map<string, number> {
  return new Map(
    [flags, single, lists].flatMap((names, kind) => names.map((name) => [name, [0, 1, Infinity][kind]] as const)),
  );
}

/** The texts that are known, whether or not they are certainly there. */
export function knownTexts(words: readonly Word[]): string[] {
  return words.flatMap(({ text }) => (typeof text === 'string' && text !== '' ? [text] : []));
}

/** A path that begins with a tilde depends on the environment. */
export function allKnown(words: readonly Word[]): boolean {
  return words.every(({ text, when }) => typeof text === 'string' && text[0] !== '~' && when === true);
}

export function listedIn(call: Call, variables: readonly string[]): Word[] {
  return variables.flatMap((variable) => wordsOf(asText(call.peek(variable))));
}

/** The directories among these that exist, each preceded by those below it that the suffixes name. */
export function directoriesOf(call: Call, places: readonly string[], suffixes: readonly string[] = []): string[] {
  const exists = (path: string): boolean => call.files.lookUp(path) === 'directory';
  const bases = new Set(places.map((place) => collapse(place, call.directory.source)));
  return [...bases]
    .filter(exists)
    .flatMap((base) => [...suffixes.map((suffix) => collapse(`./${suffix}`, base)).filter(exists), base]);
}

/** The installation prefixes that variables name, in the order in which they are searched. */
export function prefixesOf(call: Call, sections: Sections, name: Value): { early: Word[]; system: Word[] } {
  const unless = (flag: string, variables: readonly string[]): Word[] =>
    sections.has(flag) || sections.has('NO_DEFAULT_PATH') ? [] : listedIn(call, variables);
  const roots =
    typeof name === 'string' && call.policy(74) ? [name, ...(call.policy(144) ? [name.toUpperCase()] : [])] : [];
  return {
    early: [
      ...unless(
        'NO_PACKAGE_ROOT_PATH',
        roots.map((root) => `${root}_ROOT`),
      ),
      ...unless('NO_CMAKE_PATH', ['CMAKE_PREFIX_PATH']),
    ],
    system: unless('NO_CMAKE_SYSTEM_PATH', ['CMAKE_SYSTEM_PREFIX_PATH']),
  };
}

/** Whether the places are searched as they are given, on the machine whose files we see. */
export function searchesPlainly(call: Call): boolean {
  return (
    call.configuration.hostSystem !== undefined && REDIRECTING.every((name) => isFilled(call.peek(name)) === false)
  );
}

/** Whether the last configure searched for this entry in vain. The next one will search again. */
export function wasNotFound(call: Call, name: string): boolean {
  const entry = call.configuration.cache.get(name);
  return entry?.origin === 'cache-file' && isNotFound(entry.value ?? '') && call.state(`cache/${name}/TYPE`) !== null;
}

const REDIRECTING = [
  'CMAKE_FIND_ROOT_PATH',
  'CMAKE_SYSROOT',
  'CMAKE_SYSROOT_COMPILE',
  'CMAKE_SYSROOT_LINK',
  'CMAKE_IGNORE_PATH',
  'CMAKE_IGNORE_PREFIX_PATH',
  'CMAKE_SYSTEM_IGNORE_PATH',
  'CMAKE_SYSTEM_IGNORE_PREFIX_PATH',
  'CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX',
  'CMAKE_FIND_PACKAGE_SORT_DIRECTION',
  'CMAKE_FIND_PACKAGE_SORT_ORDER',
  'CMAKE_FIND_USE_CMAKE_PATH',
  'CMAKE_FIND_USE_PACKAGE_ROOT_PATH',
];
