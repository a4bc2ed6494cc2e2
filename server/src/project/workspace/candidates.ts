/** Which projects may reach a file. Trying one costs an analysis, so unrelated ones are left out. */
import { directoryOf, fileNameOf } from '../../text/paths.ts';
import type { Context } from '../files/context.ts';
import { isWithin } from '../files/host-paths.ts';
import { listFileIn, rootsAbove } from './roots.ts';

/** A folder with more projects than this is a collection, such as an SDK's examples. Each is analysed once it is opened. */
export const MAX_UNOPENED_PROJECTS = 4;

/** Each costs an analysis, for every file that turns out to be reached by none. */
const MAX_OTHER_PROJECTS = 8;

/** The top directories of source trees. */
export interface Roots {
  /** Those above the file, in the order in which they are tried. */
  readonly above: readonly string[];
  /** Those that have been used, the latest first. */
  readonly atHand: readonly string[];
  inFolder(folder: string): readonly string[];
}

/**
 * The roots to try, in order. An SDK has a top CMakeLists.txt of its own, so a project beside it that is being worked
 * on comes first. Then come the projects above the file, and last those beside it, which may share a module.
 */
export function* candidateRoots(context: Context, path: string, { above, atHand, inFolder }: Roots): Generator<string> {
  const { access } = context;
  const folder = access.folderOf(path);
  const likelyIn = (top: string): readonly string[] => {
    const roots = inFolder(top);
    return roots.length <= MAX_UNOPENED_PROJECTS ? roots : roots.filter((root) => mentions(context, root, path));
  };
  // Sorted, so that the answer does not depend on which was used last.
  const others = (roots: readonly string[]): string[] =>
    [...new Set(roots)]
      .filter((root) => !above.includes(root) && context.view.isFile(listFileIn(root)))
      .slice(0, MAX_OTHER_PROJECTS)
      .filter((root) => rootsAbove(context, listFileIn(root)).includes(root))
      .sort();
  if (folder === undefined) {
    const inWorkspace = atHand.filter((root) => access.folderOf(root) !== undefined);
    yield* others([...inWorkspace, ...access.folders.flatMap(likelyIn)]);
  } else if (path !== listFileIn(folder)) {
    yield* others(
      atHand.filter((root) => access.folderOf(root) !== folder && !above.some((top) => isWithin(root, top))),
    );
  }
  yield* above;
  yield* others([...atHand, ...(folder === undefined ? [] : likelyIn(folder))]);
}

/** Whether the top file of a project includes or adds something that is named like the file or its directory. */
function mentions({ view }: Context, root: string, path: string): boolean {
  const isDirectory = fileNameOf(path) === 'CMakeLists.txt';
  const name = fileNameOf(isDirectory ? directoryOf(path) : path).replace(/\.cmake$/, '');
  const text = view.savedText(listFileIn(root));
  if (typeof text !== 'string' || !text.includes(name)) return false;
  return (view.readable(listFileIn(root))?.commands ?? [])
    .filter((command) => command.name === (isDirectory ? 'add_subdirectory' : 'include'))
    .some(({ args }) => args[0]?.text.includes(name));
}
