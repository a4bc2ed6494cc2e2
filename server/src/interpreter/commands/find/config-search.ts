/** The directories in which find_package() looks for a config file. */
import { childOf, collapse, directoryOf, isAbsolute } from '../../../text/paths.ts';
import { compareNaturally } from '../../../text/versions.ts';
import { fromByteString } from '../../../values/bytes.ts';
import { type Condition, either, not } from '../../../values/condition.ts';
import type { Word } from '../../../values/lists.ts';
import { isTruthy } from '../../../values/truth.ts';
import { isDefined } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { prefixOfPrograms } from './item-search.ts';
import { searchesDisk } from './missing.ts';
import {
  type Place,
  UNKNOWN_PLACE,
  below,
  doubtful,
  givenPlaces,
  onlyIf,
  placeAt,
  placesIn,
  placesInEnvironment,
} from './places.ts';
import type { Request } from './request.ts';
import {
  architecturePlaces,
  finalPlaces,
  group,
  ignoredForPackages,
  libSuffixes,
  machinePlaces,
  packageRoots,
  passesFor,
  systemPrefixes,
  unlessAmong,
} from './search-paths.ts';

export function packageNames({ name, sections }: Request): string[] {
  return sections.has('NAMES') ? knownTexts(sections.get('NAMES')) : [name];
}

export function configNames(request: Request): string[] {
  return request.sections.has('CONFIGS')
    ? knownTexts(request.sections.get('CONFIGS'))
    : packageNames(request).flatMap((name) => [`${name}Config.cmake`, `${name.toLowerCase()}-config.cmake`]);
}

export function configFilesIn(call: Call, request: Request, directory: string): string[] {
  const paths = configNames(request).map((name) => collapse(childOf(directory, name), '/'));
  const found = paths.filter((path) => (call.files.kind(path) ?? 'directory') !== 'directory');
  // A file that a program may have added hides none that is certainly there.
  if (found.length === 0) for (const path of paths) call.files.lookUp(path);
  const resolvesLinks = found.length > 0 && call.decide(isTruthy(call.peek('CMAKE_FIND_PACKAGE_RESOLVE_SYMLINKS')));
  return resolvesLinks ? found.map((path) => call.files.realPath(path) ?? path) : found;
}

/** The installation prefixes, in CMake's order. On any machine, only those in the project's variables are known. */
export function packagePrefixes(call: Call, { name, sections }: Request): Place[] {
  const bundles = (start: string): string[] => [`${start}_FRAMEWORK_PATH`, `${start}_APPBUNDLE_PATH`];
  const listing = ['CMAKE_PREFIX_PATH', ...bundles('CMAKE')];
  const words = ['NAMES', 'CONFIGS', 'PATH_SUFFIXES'].flatMap((keyword) => sections.get(keyword));
  const isVague = words.some(({ text, when }) => typeof text !== 'string' || when !== true);
  const hasOtherSpecifications = searchesDisk(call) && call.peekEnvironment('CPS_PATH') !== null;
  const usesDefaults = !sections.has('NO_DEFAULT_PATH');
  return finalPlaces(call, sections, 'PACKAGE', [
    ...(isVague || hasOtherSpecifications ? [UNKNOWN_PLACE] : []),
    ...group(call, sections, 'PACKAGE_ROOT', () => packageRoots(call)),
    ...group(call, sections, 'CMAKE', () => placesIn(call, ...listing)),
    ...(usesDefaults ? machinePlaces(call) : []),
    ...group(call, sections, 'CMAKE_ENVIRONMENT', () => placesInEnvironment(call, `${name}_DIR`, ...listing)),
    ...givenPlaces(call, sections.get('HINTS')),
    ...group(call, sections, 'SYSTEM_ENVIRONMENT', () => placesInEnvironment(call, 'PATH').map(prefixOfPrograms)),
    ...(usesDefaults && !sections.has('NO_CMAKE_PACKAGE_REGISTRY')
      ? (call.attempt(() => registeredPlaces(call, name)) ?? [UNKNOWN_PLACE])
      : []),
    ...group(call, sections, 'CMAKE_SYSTEM', () => [
      ...systemPrefixes(call, sections),
      ...placesIn(call, ...bundles('CMAKE_SYSTEM')),
    ]),
    ...givenPlaces(call, sections.get('PATHS')),
  ]);
}

/** A config file that CMake tries under a condition. Without a file, the search has come to what cannot be known. */
export interface ConfigCandidate {
  readonly file: string | undefined;
  readonly when: Condition;
}

/**
 * The config files in CMake's order. If the last configure has `searchedInVain`, the places that are not known are
 * passed over. Such a place is also taken to hold no framework that would come before an ordinary package.
 */
export function* configCandidates(
  call: Call,
  request: Request,
  prefixes: readonly Place[],
  searchedInVain: boolean,
): Generator<ConfigCandidate, undefined> {
  const passes = [...new Set([...passesFor(call, 'FRAMEWORK'), ...passesFor(call, 'APPBUNDLE')])];
  for (const pass of passes) {
    for (const prefix of prefixes) {
      if (prefix.directory === undefined && searchedInVain) continue;
      if (prefix.directory === undefined && pass === 'bundles' && passes.at(-1) === 'files') break;
      const places = call.attempt(() => configDirectories(call, request, prefix, pass)) ?? [UNKNOWN_PLACE];
      for (const { directory, when, isDoubtful } of places) {
        if (directory === undefined || isDoubtful) yield { file: undefined, when };
        else for (const file of configFilesIn(call, request, directory)) yield { file, when };
      }
    }
  }
  return undefined;
}

/** The directories below a prefix that hold a config file. */
function configDirectories(call: Call, request: Request, prefix: Place, pass: 'files' | 'bundles'): Place[] {
  const { directory } = prefix;
  if (directory === undefined) return [prefix];
  if (call.files.lookUp(directory) !== 'directory') return [];
  const ignored = ignoredForPackages(call, request.sections);
  const steps = stepsFor(call, packageNames(request));
  const reached = new Map<string, readonly Place[]>([['', unlessAmong(ignored.prefixes, directory, prefix)]]);
  const follow = (layout: readonly string[]): readonly Place[] => {
    const [key, step] = [layout.join('/'), layout.at(-1)!];
    if (!reached.has(key)) {
      const places = follow(layout.slice(0, -1)).flatMap(steps[step] ?? ((place) => [below(place, step)]));
      reached.set(
        key,
        places.filter((place) => call.files.lookUp(place.directory ?? call.undecidable()) === 'directory'),
      );
    }
    return reached.get(key)!;
  };
  const isSpecified = ['cps', 'lib/cps', 'name/cps'].some((layout) =>
    follow(layout.split('/')).some((place) => layout === 'name/cps' || steps.name(place).length > 0),
  );
  // A package may describe itself in the Common Package Specification instead, which we do not read.
  if (isSpecified) return [UNKNOWN_PLACE];
  const suffixes = ['', ...knownTexts(request.sections.get('PATH_SUFFIXES'))];
  const layouts = LAYOUTS[pass].filter((layout) => layout !== 'name/CMake/name' || call.atLeast('3.25'));
  return layouts.flatMap((layout) => {
    const holders = follow(layout.split('/').filter(Boolean))
      .flatMap((place) => suffixes.map((suffix) => below(place, suffix)))
      .flatMap((place) => unlessAmong(ignored.paths, place.directory, place))
      .filter((place) => configFilesIn(call, request, place.directory!).length > 0);
    const isUnordered = holders.length > 1 && !sortOrder(call) && !searchesDisk(call) && hasRivals(holders, request);
    return isUnordered ? holders.map(doubtful) : holders;
  });
}

/** As the manual of find_package() lists them. `name` is a directory that begins with a name of the package. */
const LAYOUTS = {
  files: [
    '',
    'CMake',
    'name',
    'name/CMake',
    'name/CMake/name',
    'lib/cmake/name',
    'lib/name',
    'lib/name/CMake',
    'name/lib/cmake/name',
    'name/lib/name',
    'name/lib/name/CMake',
  ],
  bundles: [
    'framework/Resources',
    'framework/Resources/CMake',
    'framework/Versions/any/Resources',
    'framework/Versions/any/Resources/CMake',
    'app/Contents/Resources',
    'app/Contents/Resources/CMake',
  ],
};

/** The parts of a layout that stand for several directories. Any other part is a directory's name. */
function stepsFor(call: Call, names: readonly string[]): Record<string, (place: Place) => readonly Place[]> {
  const starts = names.map((name) => name.toLowerCase());
  const matching = (fits: (entry: string) => boolean) => (place: Place) => {
    const entries = (call.files.entries(place.directory!) ?? []).filter((entry) => fits(entry.toLowerCase()));
    return (entries.length > 1 ? inSearchOrder(call, place.directory!, entries) : entries).map((entry) =>
      below(place, entry),
    );
  };
  return {
    CMake: matching((entry) => entry === 'cmake'),
    name: matching((entry) => starts.some((start) => entry.startsWith(start))),
    framework: matching((entry) => starts.some((start) => entry === `${start}.framework`)),
    app: matching((entry) => starts.some((start) => entry === `${start}.app`)),
    any: matching(() => true),
    lib: (place) => [
      ...architecturePlaces(call, below(place, 'lib')),
      ...libSuffixes(call).flatMap(([suffix, when]) => onlyIf(when, [below(place, `lib${suffix}`)])),
      below(place, 'lib'),
      below(place, 'share'),
    ],
  };
}

function inSearchOrder(call: Call, directory: string, entries: readonly string[]): string[] {
  const order = sortOrder(call);
  return order || !searchesDisk(call) ? entries.toSorted(order) : call.files.inStoredOrder(directory, entries);
}

/** Undefined for the order of the file system, which is the default before CMake 4.2. */
function sortOrder(call: Call): ((a: string, b: string) => number) | undefined {
  const [order, direction] = call.atLeast('4.2') ? ['NATURAL', 'DEC'] : ['NONE', 'ASC'];
  const compare = ORDERS.get(call.known(call.peek('CMAKE_FIND_PACKAGE_SORT_ORDER') ?? order));
  if (!compare) return undefined;
  const given = call.known(call.peek('CMAKE_FIND_PACKAGE_SORT_DIRECTION') ?? direction);
  return given === 'DEC' ? (a, b) => compare(b, a) : compare;
}

const ORDERS = new Map<unknown, (a: string, b: string) => number>([
  ['NATURAL', compareNaturally],
  ['NAME', (a, b) => (a < b ? -1 : 1)],
]);

/** Whether two of the directories part where they are named after the package, as `Foo-1/cmake` and `Foo-2/cmake` do. */
function hasRivals(holders: readonly Place[], request: Request): boolean {
  const starts = packageNames(request).map((name) => name.toLowerCase());
  const general = (part: string): string => (starts.some((start) => part.startsWith(start)) ? '*' : part);
  const patterns = holders.map(({ directory }) => directory!.toLowerCase().split('/').map(general).join('/'));
  return new Set(patterns).size < patterns.length;
}

/** The build trees that export(PACKAGE) has entered for this user. Windows keeps them in its registry. */
function registeredPlaces(call: Call, name: string): readonly Place[] {
  const wish = call.peek('CMAKE_FIND_USE_PACKAGE_REGISTRY');
  const isForbidden = isTruthy(call.peek('CMAKE_FIND_PACKAGE_NO_PACKAGE_REGISTRY'));
  const isUsed: Condition = either(isDefined(wish), isTruthy(wish), not(isForbidden));
  const home = call.peekEnvironment('HOME');
  if (call.configuration.platform === 'Windows' || (home !== null && typeof home !== 'string'))
    return onlyIf(isUsed, [UNKNOWN_PLACE]);
  const registry = collapse(`${home}/.cmake/packages/${name}`, '/');
  const entries = home === null ? [] : (call.files.entries(registry) ?? []);
  const places = entries
    .map((entry) => fromByteString(call.known(call.files.read(childOf(registry, entry)) ?? '')).split(/\r?\n/)[0])
    .filter((path) => isAbsolute(path) && call.files.kind(collapse(path, '/')))
    .map((path) => collapse(path, '/'))
    .map((path) => placeAt(call.files.kind(path) === 'directory' ? path : directoryOf(path)));
  return onlyIf(isUsed, places.length > 1 ? places.map(doubtful) : places);
}

function knownTexts(words: readonly Word[]): string[] {
  return words.flatMap(({ text }) => (typeof text === 'string' && text !== '' ? [text] : []));
}
