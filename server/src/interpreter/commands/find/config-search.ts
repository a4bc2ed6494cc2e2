/** The directories in which find_package() looks for a config file. */
import { childOf, directoryOf } from '../../../text/paths.ts';
import { areEqual } from '../../../text/questions.ts';
import { and } from '../../../values/condition.ts';
import { isTruthy } from '../../../values/truth.ts';
import { asText } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { globalOwner } from '../properties/global.ts';
import type { Request } from './request.ts';
import {
  LIB_VARIANTS,
  allKnown,
  directoriesOf,
  knownTexts,
  listedIn,
  prefixesOf,
  searchesPlainly,
  wasNotFound,
} from './search-paths.ts';

export interface SearchResult {
  /** Those that hold a config file, in CMake's order. No place that we do not know comes before them. */
  readonly directories: readonly string[];
  /** Whether the package is not found if none of them suits. */
  readonly exhaustive: boolean;
}

export function packageNames({ name, sections }: Request): string[] {
  return sections.has('NAMES') ? knownTexts(sections.get('NAMES')) : [name];
}

export function configFilesIn(call: Call, request: Request, directory: string): string[] {
  const names = request.sections.has('CONFIGS')
    ? knownTexts(request.sections.get('CONFIGS'))
    : packageNames(request).flatMap((name) => [`${name}Config.cmake`, `${name.toLowerCase()}-config.cmake`]);
  const paths = names.map((name) => childOf(directory, name));
  const found = paths.filter((path) => (call.files.kind(path) ?? 'directory') !== 'directory');
  // A file that a program may have added hides none that is certainly there.
  if (found.length === 0) for (const path of paths) call.files.lookUp(path);
  return found;
}

/**
 * The prefixes in the project's variables come before nearly all that the environment adds. The later places count
 * only under NO_DEFAULT_PATH, or to confirm that what the last configure did not find is still not there.
 */
export function searchForConfig(call: Call, request: Request): SearchResult {
  const { name, sections } = request;
  const { early, system } = prefixesOf(call, sections, name);
  const given = [...sections.get('HINTS'), ...system, ...sections.get('PATHS')];
  const confirming = wasNotFound(call, `${name}_DIR`) && request.required === false;
  const closed = sections.has('NO_DEFAULT_PATH');
  const places = closed || confirming ? [...early, ...given] : early;
  const words = [...places, ...['NAMES', 'CONFIGS', 'PATH_SUFFIXES'].flatMap((keyword) => sections.get(keyword))];
  if (!confirming && !(allKnown(words) && searchesPlainly(call))) return NOTHING_KNOWN;
  const suffixes = knownTexts(sections.get('PATH_SUFFIXES'));
  const prefixes = directoriesOf(call, knownTexts(places));
  if (prefixes.some((prefix) => hasSpecifications(call, prefix, name))) return NOTHING_KNOWN;
  const withConfig = (directory: string): string[] =>
    directoriesOf(call, [directory], suffixes)
      .toSorted((a, b) => Number(b === directory) - Number(a === directory))
      .filter((place) => configFilesIn(call, request, place).length > 0);
  const byLayout = prefixes.flatMap((prefix) =>
    layoutsBelow(call, prefix, packageNames(request)).map((directories) =>
      directories.filter((one) => withConfig(one).length > 0 && isForPlatform(call, one.slice(prefix.length))),
    ),
  );
  // Before 4.2, the versions of a package that lie side by side are tried in the order of the file system.
  const hasRivals = (directories: string[]): boolean => new Set(directories.map(directoryOf)).size < directories.length;
  if (!call.atLeast('4.2') && byLayout.some(hasRivals)) return NOTHING_KNOWN;
  return { directories: [...new Set(byLayout.flat().flatMap(withConfig))], exhaustive: closed || confirming };
}

const NOTHING_KNOWN: SearchResult = { directories: [], exhaustive: false };

/** A package may describe itself in the Common Package Specification instead, which we do not read. */
function hasSpecifications(call: Call, prefix: string, name: string): boolean {
  const lower = name.toLowerCase();
  const folders = directoriesOf(
    call,
    ['cps', 'lib/cps', 'lib64/cps', 'share/cps', `${name}/cps`].map((path) => childOf(prefix, path)),
  );
  return folders.some((folder) => call.files.entries(folder)?.some((entry) => entry.toLowerCase().startsWith(lower)));
}

/** Whether this path below a prefix is searched. It may split the call, so it is asked only where a package is. */
function isForPlatform(call: Call, path: string): boolean {
  const variant = path.split('/').find((name) => LIB_VARIANTS.includes(name));
  if (variant === undefined) return true;
  const enabled = isTruthy(globalOwner(call).get(`FIND_LIBRARY_USE_${variant.toUpperCase()}_PATHS`));
  const fits =
    variant === 'libx32'
      ? areEqual(asText(call.peek('CMAKE_INTERNAL_PLATFORM_ABI')), 'ELF X32')
      : areEqual(asText(call.peek('CMAKE_SIZEOF_VOID_P')), variant === 'lib64' ? '8' : '4');
  return call.decide(and(enabled, fits));
}

/** As the manual of find_package() lists them: `name` is a directory that begins with a name of the package. */
const LAYOUTS = [
  '',
  'cmake',
  'name',
  'name/cmake',
  'name/cmake/name',
  'lib/cmake/name',
  'lib/name',
  'lib/name/cmake',
  'name/lib/cmake/name',
  'name/lib/name',
  'name/lib/name/cmake',
].map((layout) => layout.split('/').filter(Boolean) as ('cmake' | 'name' | 'lib')[]);

/** For each layout, the directories that fit it. */
function layoutsBelow(call: Call, prefix: string, names: readonly string[]): string[][] {
  const starts = names.map((name) => name.toLowerCase());
  const architectures = knownTexts(listedIn(call, ['CMAKE_LIBRARY_ARCHITECTURE'])).map((name) => `lib/${name}`);
  const entries = (directory: string): readonly string[] => call.files.entries(directory) ?? [];
  const steps = {
    cmake: (directory: string) => entries(directory).filter((entry) => entry.toLowerCase() === 'cmake'),
    lib: () => [...architectures, ...LIB_VARIANTS, 'lib', 'share'],
    name: (directory: string) =>
      newestFirst(entries(directory).filter((entry) => starts.some((start) => entry.toLowerCase().startsWith(start)))),
  };
  const descend = (directories: string[], step: keyof typeof steps): string[] =>
    directoriesOf(
      call,
      directories.flatMap((directory) => steps[step](directory).map((entry) => childOf(directory, entry))),
    );
  return LAYOUTS.map((layout) => layout.reduce(descend, [prefix]));
}

function newestFirst(entries: readonly string[]): string[] {
  return entries.toSorted((a, b) => b.localeCompare(a, 'en', { numeric: true }));
}
