import type { Text } from '../values/value.ts';
import type { FileKind } from './host.ts';

/**
 * The file system as the running project sees it: the host's files under an overlay of what the run has written.
 * Paths are absolute and normalised. Like `Call`, a method throws where its answer cannot be known.
 */
export interface Files {
  kind(path: string): FileKind | undefined;
  /** The content as a byte string, or undefined if there is no such file. Abstract if unknown text was written. */
  read(path: string): Text | undefined;
  /** Sorted. Undefined if there is no such directory. */
  entries(directory: string): readonly string[] | undefined;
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
}
