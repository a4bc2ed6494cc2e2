/** The search of find_file(), find_path(), find_library() and find_program(). */
import { childOf, collapse, directoryOf, isAbsolute } from '../../../text/paths.ts';
import { type Condition, and } from '../../../values/condition.ts';
import { type Word, elementsOf, under, wordsOf } from '../../../values/lists.ts';
import { isTruthy } from '../../../values/truth.ts';
import { asText } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { searchesDisk } from './missing.ts';
import {
  type Place,
  UNKNOWN_PLACE,
  below,
  casesOf,
  givenPlaces,
  onlyIf,
  pathList,
  placesIn,
  placesInEnvironment,
} from './places.ts';
import {
  architecturePlaces,
  finalPlaces,
  group,
  libSuffixes,
  machinePlaces,
  packageRoots,
  passesFor,
  systemPrefixes,
} from './search-paths.ts';
import type { Sections } from './sections.ts';

export interface Sought {
  readonly type: 'PATH' | 'FILEPATH';
  readonly family: 'INCLUDE' | 'LIBRARY' | 'PROGRAM';
}

/**
 * The path that CMake finds, or null if it finds none. It gives up at a place that is not known, unless the last
 * configure has `searchedInVain`: then only if a later place holds the file.
 */
export function searchForItem(call: Call, sought: Sought, sections: Sections, searchedInVain: boolean): string | null {
  if (!searchesDisk(call) && !searchedInVain && !sections.has('NO_DEFAULT_PATH')) call.undecidable();
  const { names, hints, paths } = argumentsOf(call, sections);
  const places = placesFor(call, sought, sections, hints, paths);
  let passedUnknown = false;
  for (const pass of passesFor(call, sought.family === 'PROGRAM' ? 'APPBUNDLE' : 'FRAMEWORK')) {
    const look = LOOKUPS[sought.family][pass](call, sought);
    for (const [[name, when], place] of inOrder(names, places, sections.has('NAMES_PER_DIR'))) {
      if (name === undefined || place.directory === undefined) {
        if (!searchedInVain) call.undecidable();
        passedUnknown = true;
        continue;
      }
      const found = look(place.directory, name).filter(() => call.decide(and(when, place.when)));
      if (found.length > 0 && (passedUnknown || place.isDoubtful)) call.undecidable();
      const valid = found.find((path) => isValid(call, sections, path));
      if (valid !== undefined) return valid;
    }
  }
  return null;
}

/** The first program of this name in a directory of PATH, as a shell would find it. */
export function programOnPath(call: Call, name: string): string | undefined {
  if (!searchesDisk(call) || name.includes('/')) call.undecidable();
  const look = programs(call);
  for (const { directory, when, isDoubtful } of placesInEnvironment(call, 'PATH')) {
    const path = look(directory ?? call.undecidable(), name).at(0);
    if (path && call.decide(when)) return isDoubtful ? call.undecidable() : path;
  }
  return undefined;
}

type Name = readonly [name: string | undefined, when: Condition];

function* inOrder(
  names: readonly Name[],
  places: readonly Place[],
  namesPerDirectory: boolean,
): Generator<[Name, Place]> {
  if (namesPerDirectory) for (const place of places) for (const name of names) yield [name, place];
  else for (const name of names) for (const place of places) yield [name, place];
}

const LONG_FORM = ['NAMES', 'HINTS', 'PATHS', 'PATH_SUFFIXES', 'REQUIRED', 'OPTIONAL'];

function argumentsOf(call: Call, sections: Sections): { names: Name[]; hints: Word[]; paths: Word[] } {
  const get = (keyword: string): Word[] => withEnvironment(call, sections.get(keyword));
  const namesIn = (words: readonly Word[]): Name[] => words.flatMap(({ text, when }) => casesOf(text, when));
  if (LONG_FORM.some((keyword) => sections.has(keyword)))
    return { names: namesIn([...get(''), ...get('NAMES')]), hints: get('HINTS'), paths: get('PATHS') };
  const [name, ...paths] = get('');
  if (name && paths.length > 0 && !call.decide(name.when)) call.undecidable();
  return { names: namesIn(name ? [name] : []), hints: [], paths };
}

/** Replaces each `ENV NAME` by the paths in that environment variable. */
function withEnvironment(call: Call, words: readonly Word[]): Word[] {
  return words.flatMap((word, index) => {
    if (words[index - 1]?.text !== 'ENV') return word.text === 'ENV' ? [] : [word];
    const value = typeof word.text === 'string' ? call.environment(word.text) : call.unknown();
    return wordsOf(pathList(call, value)).map((path) => under(word.when, path));
  });
}

const SUBDIRECTORIES = { INCLUDE: ['include'], LIBRARY: ['lib'], PROGRAM: ['bin', 'sbin'] };
const COMPILER_VARIABLES = { INCLUDE: ['INCLUDE'], LIBRARY: ['LIB'], PROGRAM: [] };

function placesFor(call: Call, { family }: Sought, sections: Sections, hints: Word[], paths: Word[]): Place[] {
  const inPrefixes = (prefixes: readonly Place[]): Place[] =>
    prefixes.flatMap((place) => {
      const prefix = { ...place, prefix: place.directory };
      const usual = SUBDIRECTORIES[family].map((name) => below(prefix, name));
      const special = family === 'PROGRAM' ? [] : architecturePlaces(call, usual[0]);
      return [...special, ...usual, ...(place.directory === '/' ? [] : [prefix])];
    });
  const bundles = family === 'PROGRAM' ? 'APPBUNDLE' : 'FRAMEWORK';
  const direct = (start: string): string[] => [`${start}_${family}_PATH`, `${start}_${bundles}_PATH`];
  const pathHoldsPrefixes = family !== 'PROGRAM' && call.configuration.platform === 'Windows' && !call.atLeast('3.28');
  const fromEnvironment = (name: string): Place[] => {
    const places = placesInEnvironment(call, name);
    return pathHoldsPrefixes ? [...inPrefixes(places.map(prefixOfPrograms)), ...places] : places;
  };
  const places = [
    ...(sections.has('NO_DEFAULT_PATH') ? [] : machinePlaces(call)),
    ...group(call, sections, 'PACKAGE_ROOT', () => inPrefixes(packageRoots(call))),
    ...group(call, sections, 'CMAKE', () => [
      ...inPrefixes(placesIn(call, 'CMAKE_PREFIX_PATH')),
      ...placesIn(call, ...direct('CMAKE')),
    ]),
    ...group(call, sections, 'CMAKE_ENVIRONMENT', () => [
      ...inPrefixes(placesInEnvironment(call, 'CMAKE_PREFIX_PATH')),
      ...placesInEnvironment(call, ...direct('CMAKE')),
    ]),
    ...givenPlaces(call, hints),
    ...group(call, sections, 'SYSTEM_ENVIRONMENT', () =>
      [...COMPILER_VARIABLES[family], 'PATH'].flatMap(fromEnvironment),
    ),
    ...group(call, sections, 'CMAKE_SYSTEM', () => [
      ...inPrefixes(systemPrefixes(call, sections)),
      ...placesIn(call, ...direct('CMAKE_SYSTEM')),
    ]),
    ...givenPlaces(call, paths),
  ];
  const final = finalPlaces(call, sections, family, withSuffixes(sections, places));
  const variants = family === 'LIBRARY' ? final.flatMap(libVariants(call)) : final;
  return variants.flatMap((place) => ifPresent(call, place));
}

/** The parent of a directory of PATH that is named `bin` or `sbin`. */
export function prefixOfPrograms(place: Place): Place {
  const { directory } = place;
  return directory && /\/s?bin$/.test(directory) ? { ...place, directory: directoryOf(directory) } : place;
}

function withSuffixes(sections: Sections, places: readonly Place[]): Place[] {
  const suffixes = sections.get('PATH_SUFFIXES').flatMap(({ text, when }) => casesOf(text, when));
  return places.flatMap((place) => [
    ...suffixes.flatMap(([suffix, when]) =>
      onlyIf(when, [suffix === undefined ? UNKNOWN_PLACE : below(place, suffix.replace(/^\/|\/$/g, ''))]),
    ),
    place,
  ]);
}

/** Most places do not exist, and looking once saves a look for each name. */
function ifPresent(call: Call, place: Place): Place[] {
  const { directory } = place;
  if (directory === undefined) return [place];
  return call.attempt(() => call.files.lookUp(collapse(directory, '/')) === 'directory') === false ? [] : [place];
}

/** Puts `lib64` and its like before each `lib` in a directory's path, where they exist and are no links to it. */
function libVariants(call: Call): (place: Place) => Place[] {
  const custom = call.peek('CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX');
  if (custom !== null && typeof custom !== 'string') return (place) => [UNKNOWN_PLACE, place];
  const suffixes = custom === null ? libSuffixes(call) : [[custom, true] as const];
  const isOther = (variant: string, plain: string): boolean =>
    call.files.kind(variant) === 'directory' && call.files.realPath(variant) !== call.files.realPath(plain);
  const variantsOf = (path: string, from: number, suffix: string): string[] => {
    const end = path.indexOf('lib/', from) + 'lib'.length;
    if (end < 'lib'.length) return [path];
    const [lib, rest] = [path.slice(0, end), path.slice(end)];
    const changed = isOther(collapse(lib + suffix, '/'), collapse(lib, '/'));
    return [
      ...(changed ? variantsOf(lib + suffix + rest, end + suffix.length, suffix) : []),
      ...variantsOf(path, end, suffix),
    ];
  };
  return (place) => {
    if (place.directory === undefined) return [place];
    const start = childOf(place.directory, '');
    const others = suffixes.flatMap(([suffix, when]) => {
      const paths = variantsOf(start, 0, suffix).flatMap((path) => [path + suffix, path]);
      return onlyIf(
        when,
        paths.slice(0, -1).map((directory) => ({ ...place, directory })),
      );
    });
    return [...others, place];
  };
}

/** What a directory holds under a name, the best first. */
type Lookup = (directory: string, name: string) => string[];

const LOOKUPS: Record<Sought['family'], Record<'files' | 'bundles', (call: Call, sought: Sought) => Lookup>> = {
  INCLUDE: { files: headers, bundles: frameworkHeaders },
  LIBRARY: { files: libraries, bundles: frameworks },
  PROGRAM: { files: programs, bundles: applications },
};

function kindAt(call: Call, directory: string, name: string): ReturnType<Call['files']['lookUp']> {
  return call.files.lookUp(collapse(`./${name}`, collapse(directory, '/')));
}

function isFileAt(call: Call, directory: string, name: string): boolean {
  return (kindAt(call, directory, name) ?? 'directory') !== 'directory';
}

/** find_path() leaves a slash at the end, which the cache then drops. */
function headers(call: Call, { type }: Sought): Lookup {
  return (directory, name) => (kindAt(call, directory, name) ? [childOf(directory, type === 'PATH' ? '' : name)] : []);
}

/** `Kit/kit.h` is in `Kit.framework/Headers`. Any other name may be in the headers of any framework. */
function frameworkHeaders(call: Call, { type }: Sought): Lookup {
  return (directory, name) => {
    const [, framework, header] = /^([^/]+)\/(.+)$/.exec(name) ?? [];
    const inside = `${framework}.framework/Headers/${header}`;
    if (framework && kindAt(call, directory, inside))
      return [childOf(directory, type === 'PATH' ? `${framework}.framework` : inside)];
    const holders = (call.files.entries(collapse(directory, '/')) ?? [])
      .filter((entry) => entry.endsWith('.framework') && kindAt(call, directory, `${entry}/Headers/${name}`))
      .map((entry) => childOf(directory, `${entry}/Headers/${type === 'PATH' ? '' : name}`));
    return holders.length > 1 ? call.undecidable() : holders;
  };
}

const DEFAULT_AFFIXES = {
  Linux: { PREFIXES: 'lib', SUFFIXES: '.so;.a' },
  macOS: { PREFIXES: 'lib', SUFFIXES: '.tbd;.dylib;.so;.a' },
  Windows: { PREFIXES: ';lib', SUFFIXES: '.lib;.dll.a;.a' },
};

function libraries(call: Call): Lookup {
  const affixes = (kind: 'PREFIXES' | 'SUFFIXES'): string[] => {
    const list = call.peek(`CMAKE_FIND_LIBRARY_${kind}`) ?? DEFAULT_AFFIXES[call.configuration.platform][kind];
    const elements = elementsOf(call.known(list)).map(({ text }) => call.known(text));
    return elements.length > 0 ? elements : [''];
  };
  const [prefixes, suffixes] = [affixes('PREFIXES'), affixes('SUFFIXES')];
  return (directory, name) => {
    const isFileName = suffixes.some((suffix) => name.endsWith(suffix) || name.includes(`${suffix}.`));
    const built = name.includes('/') ? [] : prefixes.flatMap((prefix) => suffixes.map((end) => prefix + name + end));
    return [...(isFileName ? [name] : []), ...built]
      .filter((file) => isFileAt(call, directory, file))
      .map((file) => collapse(childOf(directory, file), '/'));
  };
}

function frameworks(call: Call): Lookup {
  return (directory, name) =>
    [...(call.atLeast('3.28') ? [`${name}.xcframework`] : []), `${name}.framework`]
      .filter((bundle) => kindAt(call, directory, bundle) === 'directory')
      .map((bundle) => collapse(childOf(directory, bundle), '/'));
}

/** Under CMP0109 OLD, a file that can be read counts as a program. */
function programs(call: Call): Lookup {
  const isWindows = call.configuration.platform === 'Windows';
  const extensions = isWindows ? ['.com', '.exe', ''] : [''];
  const isProgram = (path: string): boolean =>
    isFileAt(call, path, '') && (isWindows || call.files.isExecutable(path) || !call.policy(109));
  return (directory, name) => {
    const files = extensions.filter((end) => end === '' || !name.endsWith(end)).map((end) => name + end);
    const { sourceDirectory, binaryDirectory } = call.configuration;
    // A relative path is first tried from where CMake was started.
    const starts = name.includes('/') && !isAbsolute(name) ? [sourceDirectory, binaryDirectory] : [];
    if (starts.some((start) => files.some((file) => isFileAt(call, start, file)))) call.undecidable();
    return files.map((file) => collapse(file, directory)).filter(isProgram);
  };
}

/** The program of a bundle is named in its property list, which we do not read. */
function applications(call: Call): Lookup {
  return (directory, name) => (kindAt(call, directory, `${name}.app`) ? call.undecidable() : []);
}

function isValid(call: Call, sections: Sections, path: string): boolean {
  const [validator] = sections.get('VALIDATOR');
  if (!validator) return true;
  const [name, status] = [call.known(validator.text), `CMAKE_${call.name.toUpperCase()}_VALIDATOR_STATUS`];
  let verdict: Condition = true;
  call.scoped(() => {
    call.set(status, 'TRUE');
    call.invoke(name, [status, path]);
    verdict = isTruthy(asText(call.peek(status)));
  });
  return typeof verdict === 'boolean' ? verdict : call.undecidable();
}
