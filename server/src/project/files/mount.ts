/** Shows another copy of a project at the project's own path. */
import { posix } from 'node:path';
import { isWithin } from './host-paths.ts';
import type { FileSystem } from './system.ts';

/**
 * `copy` takes the place of `root`, except for the build directory. A path that leads out of the root, as `../common`
 * does, leads to the same place beside the copy if there is something.
 */
export function mountCopy(disk: FileSystem, root: string, copy: string, buildDirectory: string): FileSystem {
  const moved = (path: string, from: string, to: string): string => posix.join(to, posix.relative(from, path));
  const locate = (path: string): string => {
    if (buildDirectory !== root && isWithin(path, buildDirectory)) return path;
    const there = moved(path, root, copy);
    return isWithin(path, root) ||
      (!isWithin(root, path) && !isWithin(path, copy) && isNear(path) && disk.status(there))
      ? there
      : path;
  };
  const isNear = (path: string): boolean =>
    !posix.relative(root, path).startsWith('../'.repeat(root.split('/').length - 1));
  return {
    status: (path) => disk.status(locate(path)),
    read: (path, offset, buffer) => disk.read(locate(path), offset, buffer),
    list: (directory) => disk.list(locate(directory)),
    listUnsorted: (directory) => disk.listUnsorted(locate(directory)),
    realPath(path) {
      const real = disk.realPath(locate(path));
      const isMoved = locate(path) !== path && (isWithin(real, disk.realPath(copy)) || !isWithin(path, root));
      return isMoved ? moved(real, disk.realPath(copy), disk.realPath(root)) : real;
    },
  };
}
