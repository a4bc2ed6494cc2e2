/** What all find commands do with their places: which groups count, what is ignored, and the roots of a toolchain. */
import { childOf, collapse, isWithin, rootOf } from '../../../text/paths.ts';
import { areEqual } from '../../../text/questions.ts';
import { type Condition, and, not, or } from '../../../values/condition.ts';
import { joinWords, wordsOf } from '../../../values/lists.ts';
import { isNotFound, isOn, isTruthy } from '../../../values/truth.ts';
import { type Text, asText, isDefined, isFilled } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { globalOwner } from '../properties/global.ts';
import { searchesDisk } from './missing.ts';
import { type Place, UNKNOWN_PLACE, doubtful, onlyIf, pathList, placesIn, placesOf } from './places.ts';
import type { Sections } from './sections.ts';

/** As in CMAKE_<family>_PATH and CMAKE_FIND_ROOT_PATH_MODE_<family>. */
export type Family = 'INCLUDE' | 'LIBRARY' | 'PROGRAM' | 'PACKAGE';

type Group = 'PACKAGE_ROOT' | 'CMAKE' | 'CMAKE_ENVIRONMENT' | 'SYSTEM_ENVIRONMENT' | 'CMAKE_SYSTEM';

/** The places of one group, unless an option or a CMAKE_FIND_USE_* variable turns it off. */
export function group(call: Call, sections: Sections, name: Group, places: () => readonly Place[]): readonly Place[] {
  if (sections.has('NO_DEFAULT_PATH') || sections.has('NO_SYSTEM_PATH') || sections.has(`NO_${name}_PATH`)) return [];
  return onlyIf(isEnabled(call, `CMAKE_FIND_USE_${name}_PATH`), places());
}

/** For a switch that is on unless it is set. */
export function isEnabled(call: Call, variable: string): Condition {
  const value = call.peek(variable);
  return typeof value === 'string' ? isOn(value) : or(not(isDefined(value)), isTruthy(value));
}

/** Stands before the places that differ between machines. */
export function machinePlaces(call: Call): Place[] {
  return searchesDisk(call) ? [] : [UNKNOWN_PLACE];
}

const ROOTS_KEY = 'find/package-roots';

/** Runs the search for a package. Its <name>_ROOT prefixes also count for every search inside that. */
export function withPackageRoots(call: Call, name: string, search: () => void): void {
  const outer = call.state(ROOTS_KEY);
  const listed = (variable: string): Text[] => [
    asText(call.peek(variable)),
    searchesDisk(call) ? pathList(call, call.peekEnvironment(variable)) : '',
  ];
  const [own, upper] = [`${name}_ROOT`, `${name.toUpperCase()}_ROOT`].map(listed);
  const usesOwn = [...own, ...upper].some((text) => text !== '') && call.policy(74);
  if (!usesOwn) return search();
  const usesUpper = upper.some((text) => text !== '') && call.policy(144);
  const roots = usesUpper ? [own[0], upper[0], own[1], upper[1]] : own;
  call.setState(ROOTS_KEY, joinWords([...roots, asText(outer)].flatMap(wordsOf)));
  search();
  call.setState(ROOTS_KEY, outer);
}

export function packageRoots(call: Call): Place[] {
  return placesOf(call, wordsOf(asText(call.state(ROOTS_KEY))));
}

/** CMAKE_SYSTEM_PREFIX_PATH. The platform's modules have added the install prefix to it, unless they were told not to. */
export function systemPrefixes(call: Call, sections: Sections): readonly Place[] {
  const listed = placesIn(call, 'CMAKE_SYSTEM_PREFIX_PATH');
  const isListed = not(isTruthy(call.peek('CMAKE_FIND_NO_INSTALL_PREFIX')));
  const isWanted = !sections.has('NO_CMAKE_INSTALL_PREFIX') && isEnabled(call, 'CMAKE_FIND_USE_INSTALL_PREFIX');
  const isAdded = and(and(isWanted, not(isListed)), isDefined(call.peek('CMAKE_FIND_USE_INSTALL_PREFIX')));
  const [prefix, count] = ['VALUE', 'COUNT'].map((part) =>
    call.peek(`_CMAKE_SYSTEM_PREFIX_PATH_INSTALL_PREFIX_${part}`),
  );
  const entry = listed.filter(({ directory }) => directory === prefix)[Number(count) - 1];
  return [
    ...onlyIf(isAdded, placesIn(call, 'CMAKE_INSTALL_PREFIX')),
    ...listed.flatMap((place) => (place === entry ? onlyIf(or(isWanted, not(isListed)), [place]) : [place])),
  ];
}

/** The places as they are searched: each once, without the ignored ones, and below the toolchain's roots. */
export function finalPlaces(call: Call, sections: Sections, family: Family, places: readonly Place[]): Place[] {
  const seen = new Set<string | undefined>();
  const distinct = places.filter(({ directory, when, isDoubtful }) => {
    if (seen.has(directory)) return false;
    if (when === true && !isDoubtful && directory !== undefined) seen.add(directory);
    return true;
  });
  const rerooted = reroot(call, sections, family, family === 'PACKAGE' ? distinct : withoutIgnored(call, distinct));
  return call.configuration.hostSystem ? rerooted : [UNKNOWN_PLACE, ...rerooted];
}

const IGNORED_PATHS = ['CMAKE_SYSTEM_IGNORE_PATH', 'CMAKE_IGNORE_PATH'];
const IGNORED_PREFIXES = ['CMAKE_SYSTEM_IGNORE_PREFIX_PATH', 'CMAKE_IGNORE_PREFIX_PATH'];

function withoutIgnored(call: Call, places: readonly Place[]): Place[] {
  const [paths, prefixes] = [placesIn(call, ...IGNORED_PATHS), placesIn(call, ...IGNORED_PREFIXES)];
  return places
    .flatMap((place) => unlessAmong(paths, place.directory, place))
    .flatMap((place) => unlessAmong(prefixes, place.prefix, place));
}

/** What find_package() skips. It puts the toolchain's roots before these too. */
export function ignoredForPackages(call: Call, sections: Sections): { paths: Place[]; prefixes: Place[] } {
  const rerooted = (variables: string[]): Place[] => reroot(call, sections, 'PACKAGE', placesIn(call, ...variables));
  return { paths: rerooted(IGNORED_PATHS), prefixes: rerooted([...IGNORED_PATHS, ...IGNORED_PREFIXES]) };
}

/** The place, under the condition that `path` is none of the ignored ones. */
export function unlessAmong(ignored: readonly Place[], path: string | undefined, place: Place): readonly Place[] {
  if (path === undefined || ignored.length === 0) return [place];
  const isIgnored = ignored.reduce<Condition>((so, one) => or(so, one.directory === path && one.when), false);
  const isUncertain = ignored.some(({ directory }) => directory === undefined);
  return onlyIf(not(isIgnored), [isUncertain ? doubtful(place) : place]);
}

function reroot(call: Call, sections: Sections, family: Family, places: readonly Place[]): Place[] {
  const roots = placesIn(call, 'CMAKE_FIND_ROOT_PATH', 'CMAKE_SYSROOT_COMPILE', 'CMAKE_SYSROOT_LINK', 'CMAKE_SYSROOT');
  if (roots.length === 0) return [...places];
  const option = ROOT_OPTIONS.find(([keyword]) => sections.has(keyword))?.[1];
  const mode = option ?? asText(call.peek(`CMAKE_FIND_ROOT_PATH_MODE_${family}`));
  const staging = call.peek('CMAKE_STAGING_PREFIX');
  const real = (path: string): string => call.attempt(() => call.files.realPath(collapse(path, '/'))) ?? path;
  const under = ({ directory: root }: Place, place: Place): Place => {
    const { directory } = place;
    if (root === undefined || directory === undefined) return UNKNOWN_PLACE;
    const isInside = [root, staging].some((top) => typeof top === 'string' && isWithin(real(directory), real(top)));
    return isInside ? place : { ...place, directory: childOf(root, directory.slice(rootOf(directory).length)) };
  };
  const rooted = roots.flatMap((root) =>
    onlyIf(
      root.when,
      places.map((place) => under(root, place)),
    ),
  );
  const hasRoots = roots.reduce<Condition>((so, { when }) => or(so, when), false);
  return [
    ...onlyIf(not(areEqual(mode, 'NEVER')), rooted),
    ...onlyIf(not(and(hasRoots, areEqual(mode, 'ONLY'))), places),
  ];
}

const ROOT_OPTIONS = [
  ['NO_CMAKE_FIND_ROOT_PATH', 'NEVER'],
  ['ONLY_CMAKE_FIND_ROOT_PATH', 'ONLY'],
  ['CMAKE_FIND_ROOT_PATH_BOTH', 'BOTH'],
] as const;

/** The directories below `lib` or `include` that are named after CMAKE_LIBRARY_ARCHITECTURE. */
export function architecturePlaces(call: Call, parent: Place): Place[] {
  const { directory } = parent;
  const architecture = call.peek('CMAKE_LIBRARY_ARCHITECTURE');
  if (directory === undefined || isFilled(architecture) === false) return [];
  if (typeof architecture === 'string') return [{ ...parent, directory: childOf(directory, architecture) }];
  const entries = call.attempt(() => call.files.entries(collapse(directory, '/')) ?? []);
  if (!entries) return [UNKNOWN_PLACE];
  const triplets = entries.filter((entry) => /^\w+-(?:\w+-)?(?:linux|gnu|kfreebsd|none|w64)\b/.test(entry));
  return triplets.map((entry) => doubtful({ ...parent, directory: childOf(directory, entry) }));
}

/** The suffixes of `lib` that some platforms search first, each with the condition that this one does. */
export function libSuffixes(call: Call): (readonly [suffix: string, when: Condition])[] {
  const size = asText(call.peek('CMAKE_SIZEOF_VOID_P'));
  const isX32 = areEqual(asText(call.peek('CMAKE_INTERNAL_PLATFORM_ABI')), 'ELF X32');
  const fits = { 32: and(not(isX32), areEqual(size, '4')), 64: areEqual(size, '8'), x32: isX32 };
  const isUsed = (suffix: string): Condition =>
    isTruthy(globalOwner(call).get(`FIND_LIBRARY_USE_LIB${suffix.toUpperCase()}_PATHS`));
  return Object.entries(fits)
    .map(([suffix, fit]) => [suffix, and(fit, isUsed(suffix))] as const)
    .filter(([, when]) => when !== false);
}

/** The order of the searches for Apple's frameworks or application bundles, and for ordinary files. */
export function passesFor(call: Call, bundles: 'FRAMEWORK' | 'APPBUNDLE'): readonly ('bundles' | 'files')[] {
  const passes = PASSES.get(call.peek(`CMAKE_FIND_${bundles}`));
  return passes ?? (call.configuration.platform === 'macOS' ? ['bundles', 'files'] : ['files']);
}

const PASSES = new Map<unknown, readonly ('bundles' | 'files')[]>([
  ['FIRST', ['bundles', 'files']],
  ['LAST', ['files', 'bundles']],
  ['ONLY', ['bundles']],
  ['NEVER', ['files']],
]);

/**
 * Whether the last configure searched for this entry in vain. The places that we do not know are then taken to hold
 * nothing still.
 */
export function wasNotFound(call: Call, name: string): boolean {
  const entry = call.configuration.cache.get(name);
  return entry?.origin === 'cache-file' && isNotFound(entry.value ?? '') && call.state(`cache/${name}/TYPE`) !== null;
}
