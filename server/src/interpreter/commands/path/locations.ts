/** Resolves the paths that a project writes, in the ways that CMake's commands do. */
import { lowerCase } from '../../../text/ascii.ts';
import {
  childOf,
  collapse,
  directoryOf,
  fileNameOf,
  isAbsolute,
  isWithin,
  rootOf,
  withActualCase,
  withForwardSlashes,
} from '../../../text/paths.ts';
import { alternatives } from '../../../values/narrow.ts';
import type { Text, Value } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { textsAfter } from '../checks.ts';

/** The current source or binary directory. Empty for a module outside the build, which any directory may include. */
export function currentDirectory(call: Call, tree: 'source' | 'binary'): string {
  const { mode, entry } = call.configuration;
  return mode !== 'alone' || (tree === 'source' && fileNameOf(entry) === 'CMakeLists.txt') ? call.directory[tree] : '';
}

/** Prefixes a relative path with `base`, without collapsing it. */
export function fullPath(call: Call, path: string, base: string): string {
  if (path[0] === '~') call.undecidable();
  if (isAbsolute(path, call.configuration.platform)) return path;
  return base === '' ? call.undecidable('the current directory') : childOf(base, path);
}

/** The file that the system would open for a path: links are resolved before `..` is. */
export function locate(call: Call, path: string, base = currentDirectory(call, 'source')): string {
  const full = fullPath(call, path, base);
  if (!full.includes('/..') || call.configuration.platform === 'Windows') return collapse(full, '/');
  const [first, ...rests] = full.split(/\/\.\.(?=\/|$)/);
  let place = collapse(first, '/');
  for (const rest of rests) {
    const real = call.files.linkTarget(place) === undefined ? place : (call.files.realPath(place) ?? place);
    place = collapse(`..${rest}`, real);
  }
  return place;
}

/** Locates a path that a command passes to the system unchanged. The working directory is known only for a script. */
export function locateFromWorkingDirectory(call: Call, path: string): string {
  const { mode, platform, sourceDirectory } = call.configuration;
  if (mode !== 'script' && !isAbsolute(path, platform)) call.undecidable('the working directory');
  return locate(call, path, sourceDirectory);
}

/** The absolute path, with `..` collapsed without regard to links. */
export function absolute(call: Call, path: string, base: string): string {
  const full = expandHome(call, path);
  if (rootOf(full) !== '') return collapse(full, '/');
  if (rootOf(base) === '') call.undecidable('the current directory');
  return collapse(full, expandHome(call, base));
}

/** On Windows, the path as the disk spells it. */
export function actualCase(call: Call, path: string): string {
  if (call.configuration.platform !== 'Windows' || !/^[A-Za-z]:\//.test(path)) return path;
  return withActualCase(path, (part) => call.files.realPath(part));
}

/** The path with every link resolved. One that does not exist stays as it is. */
export function resolved(call: Call, path: string): string {
  const steps = [...path.matchAll(/\/\.\.?(?=\/|$)|\/$/g)];
  const passable = steps.every(
    ({ index }) => call.files.kind(locate(call, path.slice(0, index) || '/')) === 'directory',
  );
  return (passable && call.files.realPath(locate(call, path))) || path;
}

export function expandHome(call: Call, path: string): string {
  const hasProfile = path[0] === '~' && call.configuration.platform === 'Windows';
  return withHome(call, path, hasProfile ? call.environment('USERPROFILE') : null);
}

/** Replaces a leading `~` by the profile directory, or else by HOME. */
function withHome(call: Call, path: string, profile: Value): string {
  if (path[0] !== '~') return path;
  if (path.length > 1 && path[1] !== '/') call.undecidable("a user's home directory");
  return (call.known(profile) ?? call.known(call.environment('HOME')) ?? call.undecidable()) + path.slice(1);
}

/** Converts one path as file(TO_CMAKE_PATH) does. Before 4.0, slashes were merged only in pairs. */
export function cmakeStyle(call: Call, path: string): string {
  if (!/[/\\]{2}/.test(path) || call.atLeast('4.0')) return withHome(call, withForwardSlashes(path), null);
  const forward = path.replaceAll('\\', '/');
  const paired = path.includes('//', call.configuration.platform === 'Windows' ? 2 : 1);
  const merged = withHome(call, paired ? forward.replaceAll('//', '/') : forward, null);
  return /^(?:\/|.:\/)$/s.test(merged) ? merged : merged.replace(/\/$/, '');
}

/** The paths of a search path such as PATH. An empty one that is not the first or last joins the next. */
export function splitSearchPath(call: Call, text: string): string[] {
  const separator = searchPathSeparator(call);
  const paths: string[] = [];
  let start = 0;
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start + 1)) {
    paths.push(text.slice(start, end));
    start = end + 1;
  }
  return text === '' ? [] : [...paths, text.slice(start)];
}

export function searchPathSeparator(call: Call): string {
  return call.configuration.platform === 'Windows' ? ';' : ':';
}

/** Folds the case of a file name for matching. Only on Linux does case matter. */
export function foldCase(call: Call, name: string): string {
  return call.configuration.platform === 'Linux' ? name : lowerCase(name);
}

/** Whether this is the full and tidy path of a program, so that a search for it would give it back. */
export function isProgram(call: Call, path: string): boolean {
  const isTidy = path[0] !== '~' && collapse(path, '/') === path;
  return isTidy && call.files.kind(path) === 'executable' && call.files.isExecutable(path);
}

/**
 * Marks a path as changed in a way that we cannot predict. If the path is only partly known, its known directory is
 * marked, unless that contains the project's own list files.
 */
export function disturb(call: Call, path: Text | undefined, base: string): void {
  if (path === undefined) return;
  const origin = call.unknown().origin;
  const start = typeof path !== 'string' && path.kind === 'concat' ? path.parts[0] : undefined;
  const places = alternatives(path) ?? (typeof start === 'string' ? [directoryOf(`${start}x`) || '.'] : []);
  for (const place of places) {
    const full = place && place[0] !== '~' ? collapse(place, base) : undefined;
    if (!full) continue;
    if (!isWithin(call.directory.source, full)) call.files.disturb(full, origin);
    else if (typeof path === 'string') call.files.mayAddFiles(full);
  }
}

/** Marks the path after a keyword as unpredictably changed. A relative one starts at the current binary directory. */
export function disturbAfter(call: Call, keyword: string): void {
  for (const path of textsAfter(call, keyword)) disturb(call, path, call.directory.binary);
}

/**
 * Marks a path as unpredictably changed. A relative one starts where CMake was started, usually the top source or
 * binary directory.
 */
export function disturbFromWorkingDirectory(call: Call, path: Text | undefined): void {
  const { sourceDirectory, binaryDirectory } = call.configuration;
  for (const base of new Set([sourceDirectory, binaryDirectory])) disturb(call, path, base);
}
