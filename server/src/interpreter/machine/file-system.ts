import type { FileKind } from '../../analysis/host.ts';
import type { Text } from '../../values/value.ts';

/**
 * The file system as the running project sees it: the host's files under an overlay of what the run has written.
 * Paths are absolute and normalised. Like `Call`, a method throws where its answer cannot be known.
 */
export interface Files {
  /** What we know to be there. A file that a program may have added is not. */
  kind(path: string): FileKind | undefined;
  /** What is there, for a result that tells whether the file exists. Throws if a program may have added it. */
  lookUp(path: string): FileKind | undefined;
  /** Whether a path that we do not find may be there all the same, so that it is no error. */
  mayHaveBeenAdded(path: string): boolean;
  /** Whether the file or directory has the permission to be executed. */
  isExecutable(path: string): boolean;
  /** The content as a byte string, or undefined if there is no such file. Abstract if unknown text was written. */
  read(path: string): Text | undefined;
  /** Sorted. Undefined if there is no such directory. Throws if files may have been added. */
  entries(directory: string): readonly string[] | undefined;
  /** Some entries of a directory, in the order of the file system. Throws if the run has made one of them. */
  inStoredOrder(directory: string, names: readonly string[]): string[];
  realPath(path: string): string | undefined;
  linkTarget(path: string): string | undefined;
  /** Takes a byte string, and makes the directories above it. */
  write(path: string, content: Text): void;
  /** Copies a file that exists. Its content is not read until somebody reads the copy. */
  copy(from: string, to: string): void;
  makeDirectory(path: string): void;
  /** Removes a file, or a directory with all below it. */
  remove(path: string): void;
  /** Something we cannot predict (a download, an archive) may have changed anything at or below this path. */
  disturb(path: string, origin: string): void;
  /** Something we cannot predict may have changed the files that the run has written at or below this path. */
  disturbWritten(path: string, origin: string): void;
  /** An archive or a program may put new files below a directory. */
  mayAddFiles(directory: string): void;
  /** The permissions at and below the path are no longer the host's. Without a path, none are. */
  doubtPermissions(path: string | undefined): void;
}
