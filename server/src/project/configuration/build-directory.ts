import type { CacheEntry } from '../../analysis/configuration.ts';
import { childOf, directoryOf, fileNameOf, isAbsolute } from '../../text/paths.ts';
import type { Context } from '../files/context.ts';
import { normalise } from '../files/host-paths.ts';
import type { View } from '../files/view.ts';
import { CACHE_FILE, parseCacheFile } from './cache-file.ts';
import type { Preset } from './presets/index.ts';

/** The directories in the usual places that have been configured from this source tree, the likeliest first. */
export function* configuredDirectories(context: Context, root: string, presets: readonly Preset[]): Generator<string> {
  const seen = new Set<string>();
  for (const directory of usualPlaces(context, root, presets)) {
    if (seen.has(directory)) continue;
    seen.add(directory);
    const text = context.view.savedText(childOf(directory, CACHE_FILE));
    const home = typeof text === 'string' ? /^CMAKE_HOME_DIRECTORY:INTERNAL=(.+)/m.exec(text)?.[1] : undefined;
    if (home !== undefined && isSameDirectory(context, home.trim(), root)) yield directory;
  }
}

/** The directory's cache, unless there is none or it is of no use for this source tree. */
export function readCache(
  context: Context,
  directory: string,
  root: string,
): ReadonlyMap<string, CacheEntry> | undefined {
  const file = childOf(directory, CACHE_FILE);
  const text = context.view.savedText(file);
  if (typeof text !== 'string') {
    if (text) context.report({ file, message: `The file ${text.reason}. ${SET_ASIDE}` });
    return undefined;
  }
  const { entries, faultyLine } = parseCacheFile(text);
  const home = entries.get('CMAKE_HOME_DIRECTORY')?.value;
  if (home && !isSameDirectory(context, home, root)) {
    context.report({ file, message: `The cache belongs to another source tree, "${home}". ${SET_ASIDE}` });
    return undefined;
  }
  if (faultyLine !== undefined) {
    context.report({ file, message: `Line ${faultyLine} is not of the form NAME:TYPE=VALUE, and is left out.` });
  }
  return entries.size > 0 ? entries : undefined;
}

const SET_ASIDE = 'It is ignored, and values are shown as on a first configure.';

/** The usual names of a build directory: build, _build, build-debug, cmake-build-release, out, bld, Debug and the like. */
const BUILD_NAME = /build|^[._]?(?:out|bld|bin|obj|debug|release)(?:$|[-_.])/i;

/** A directory with more entries than this is not searched for build directories. */
const MAX_SIBLINGS = 64;

function* usualPlaces({ view, access }: Context, root: string, presets: readonly Preset[]): Generator<string> {
  yield childOf(root, 'build');
  for (const { binaryDirectory } of presets) if (binaryDirectory) yield binaryDirectory;
  yield root;
  for (const parent of new Set([root, access.folderOf(root) ?? root])) {
    for (const child of view.children(parent)) {
      if (BUILD_NAME.test(fileNameOf(child))) yield* withSubdirectories(view, child, 2);
    }
  }
  const name = fileNameOf(root);
  for (const sibling of ['build', `${name}-build`, `${name}_build`, `build-${name}`, `build/${name}`]) {
    yield childOf(directoryOf(root), sibling);
  }
}

function* withSubdirectories(view: View, directory: string, depth: number): Generator<string> {
  if (view.kind(directory) !== 'directory') return;
  yield directory;
  if (depth === 0 || view.isFile(childOf(directory, CACHE_FILE))) return;
  const children = view.children(directory);
  if (children.length <= MAX_SIBLINGS) for (const child of children) yield* withSubdirectories(view, child, depth - 1);
}

function isSameDirectory({ view, system }: Context, written: string, root: string): boolean {
  const [a, b] = [normalise(written), root].map((path) => view.realPath(path) ?? path);
  return isAbsolute(written) && (system.platform === 'Linux' ? a === b : a.toLowerCase() === b.toLowerCase());
}
