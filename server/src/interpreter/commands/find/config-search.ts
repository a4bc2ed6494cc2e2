/** The directories in which find_package() looks for a config file. */
import type { Call } from '../../call.ts';
import { childOf } from '../../text/paths.ts';
import { allKnown, directoriesOf, knownTexts, listedIn, prefixesOf, searchesPlainly, wasNotFound } from './places.ts';
import type { Request } from './request.ts';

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
  return names
    .map((name) => childOf(directory, name))
    .filter((path) => (call.files.kind(path) ?? 'directory') !== 'directory');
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
  const directories = prefixes
    .flatMap((prefix) => layoutsBelow(call, prefix, packageNames(request)))
    .flatMap((directory) =>
      directoriesOf(call, [directory], suffixes).toSorted((a, b) => Number(b === directory) - Number(a === directory)),
    )
    .filter((directory) => configFilesIn(call, request, directory).length > 0);
  return { directories: [...new Set(directories)], exhaustive: closed || confirming };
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

function layoutsBelow(call: Call, prefix: string, names: readonly string[]): string[] {
  const starts = names.map((name) => name.toLowerCase());
  const architectures = knownTexts(listedIn(call, ['CMAKE_LIBRARY_ARCHITECTURE'])).map((name) => `lib/${name}`);
  const entries = (directory: string): readonly string[] => call.files.entries(directory) ?? [];
  const steps = {
    cmake: () => ['cmake', 'CMake'],
    lib: () => [...architectures, 'lib64', 'lib', 'share'],
    name: (directory: string) =>
      newestFirst(entries(directory).filter((entry) => starts.some((start) => entry.toLowerCase().startsWith(start)))),
  };
  const descend = (directories: string[], step: keyof typeof steps): string[] =>
    directoriesOf(
      call,
      directories.flatMap((directory) => steps[step](directory).map((entry) => childOf(directory, entry))),
    );
  return LAYOUTS.flatMap((layout) => layout.reduce(descend, [prefix]));
}

function newestFirst(entries: readonly string[]): string[] {
  return entries.toSorted((a, b) => b.localeCompare(a, 'en', { numeric: true }));
}
