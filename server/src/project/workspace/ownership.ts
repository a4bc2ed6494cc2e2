import type { Configuration } from '../../analysis/configuration.ts';
import { childOf, directoryOf, fileNameOf } from '../../text/paths.ts';
import { CACHE_FILE } from '../configuration/cache-file.ts';
import type { Context } from '../files/context.ts';
import { ancestorsOf, isWithin } from '../files/host-paths.ts';
import { isVirtual } from '../files/uris.ts';
import type { View } from '../files/view.ts';

/**
 * Gives the test for the files that the user maintains: those of the source tree, and of the workspace folder or the
 * repository around it, but not CMake's, a package manager's or a build directory's.
 */
export function ownership({ view, access }: Context, configuration: Configuration): (path: string) => boolean {
  const { sourceDirectory: root, binaryDirectory, installation } = configuration;
  const repository = [root, ...ancestorsOf(root)].find((directory) => isRepository(view, directory));
  // A script's source directory is the working directory, and the script may be anywhere else.
  const script = configuration.mode === 'script' ? directoryOf(configuration.entry) : root;
  const named = [root, script, access.folderOf(root) ?? root, repository ?? root];
  const tops = [...new Set(named.flatMap((top) => [top, view.realPath(top) ?? top]))];
  const isOwnDirectory = remembered((directory): boolean => {
    if (directory === installation?.root || isBuildDirectory(view, directory)) return false;
    const parent = directoryOf(directory);
    if (parent === directory || !tops.some((top) => isWithin(parent, top))) return tops.includes(directory);
    // Beside the source tree, a hidden directory is some tool's store.
    const hidden = fileNameOf(directory).startsWith('.') && !isWithin(directory, root);
    return (isWithin(root, directory) || !(hidden || holdsPackages(view, directory))) && isOwnDirectory(parent);
  });
  const insideCMake = installation !== undefined && isWithin(root, installation.root);
  const outOfSource = !isWithin(root, binaryDirectory);
  return remembered((path) => {
    if (isVirtual(path)) return true;
    // Before the first configure, what the run writes is all that marks the build directory.
    const generated = outOfSource && isWithin(path, binaryDirectory) && !view.isFile(path);
    return !insideCMake && !generated && isOwnDirectory(directoryOf(path));
  });
}

export function isRepository(view: View, directory: string): boolean {
  const kind = view.kind(childOf(directory, '.git'));
  return kind !== undefined && kind !== 'hidden';
}

/** A directory that was configured in source is still a source directory. */
export function isBuildDirectory(view: View, directory: string): boolean {
  return view.isFile(childOf(directory, CACHE_FILE)) && !view.isFile(childOf(directory, 'CMakeLists.txt'));
}

export function holdsPackages(view: View, directory: string): boolean {
  const name = fileNameOf(directory);
  return PACKAGE_DIRECTORIES.has(name) || (name === 'vcpkg' && view.isFile(childOf(directory, '.vcpkg-root')));
}

const PACKAGE_DIRECTORIES = new Set(['CMakeFiles', '_deps', 'node_modules', 'site-packages', 'vcpkg_installed']);

function remembered(test: (path: string) => boolean): (path: string) => boolean {
  const answers = new Map<string, boolean>();
  return (path) => {
    let answer = answers.get(path);
    if (answer === undefined) answers.set(path, (answer = test(path)));
    return answer;
  };
}
