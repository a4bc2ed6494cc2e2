/** Finds the directories that may be the top of a source tree. Only an analysis tells which one reaches a file. */
import { childOf, directoryOf, fileNameOf } from '../../text/paths.ts';
import type { Context } from '../files/context.ts';
import { ancestorsOf } from '../files/host-paths.ts';
import type { View } from '../files/view.ts';
import { holdsPackages, isBuildDirectory, isRepository } from './ownership.ts';

type Surroundings = Pick<Context, 'view' | 'access'>;

/** Outermost first. The search leaves the workspace folder, or the repository, only if that holds no project. */
export function rootsAbove({ view, access }: Surroundings, path: string): string[] {
  const folder = access.folderOf(path);
  const roots: string[] = [];
  let outermost: string | undefined;
  let atBoundary = false;
  for (const directory of ancestorsOf(path)) {
    if (view.isFile(listFileIn(directory))) {
      outermost = directory;
      if (beginsProject(view, directory)) roots.unshift(directory);
    }
    atBoundary ||= folder === undefined ? isRepository(view, directory) : directory === folder;
    if (atBoundary && roots.length > 0) return roots;
  }
  // CMake accepts a top file without project(). Where we may not look above it, it is more likely a subdirectory's.
  if (outermost === undefined || outermost === roots[0] || view.kind(directoryOf(outermost)) === 'hidden') return roots;
  return [outermost, ...roots];
}

/** The topmost directories with a CMakeLists.txt at or below this one. */
export function rootsBelow(view: View, top: string): string[] {
  const roots: string[] = [];
  let level = [top];
  for (let depth = 0, visited = 0; depth <= MAX_SEARCH_DEPTH; depth++) {
    const next: string[] = [];
    for (const directory of level) {
      if (visited++ > MAX_SEARCHED_DIRECTORIES) return roots;
      if (view.isFile(listFileIn(directory))) roots.push(directory);
      else next.push(...sourceDirectoriesIn(view, directory));
    }
    level = next;
  }
  return roots;
}

/** Every CMakeLists.txt and .cmake file below a directory, whether or not a run reaches it. The upper directories are searched first. */
export function listFilesBelow(view: View, top: string, maxDirectories = Infinity): string[] {
  const files: string[] = [];
  const pending = [top];
  for (let index = 0; index < pending.length && index < maxDirectories; index++) {
    const directory = pending[index];
    for (const path of view.children(directory)) {
      if (/(?:\/CMakeLists\.txt|\.cmake)$/.test(path) && view.isFile(path)) files.push(path);
    }
    pending.push(...sourceDirectoriesIn(view, directory));
  }
  return files.sort();
}

export function listFileIn(directory: string): string {
  return childOf(directory, 'CMakeLists.txt');
}

/** Deep enough for android/app/src/main/cpp. The count bounds the work when someone opens their home folder. */
const MAX_SEARCH_DEPTH = 6;
const MAX_SEARCHED_DIRECTORIES = 2000;

function beginsProject(view: View, directory: string): boolean {
  const commands = view.readable(listFileIn(directory))?.commands ?? [];
  return commands.some(({ name }) => name === 'project' || name === 'cmake_minimum_required');
}

/** Links are not followed: they may lead in a circle, or out of the tree. */
function sourceDirectoriesIn(view: View, directory: string): string[] {
  return view
    .children(directory)
    .filter((path) => !fileNameOf(path).startsWith('.') && view.kind(path) === 'directory')
    .filter(
      (path) => view.linkTarget(path) === undefined && !holdsPackages(view, path) && !isBuildDirectory(view, path),
    );
}
