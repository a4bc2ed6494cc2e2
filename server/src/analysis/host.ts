import type { ListFile } from '../syntax/tree.ts';

/**
 * The interpreter's only window on the machine. Paths are absolute, with forward slashes.
 *
 * Earlier work is reused while the host gives identical (`===`) answers, and answers are asked for again after
 * an edit. So a host keeps its answers until the file changes.
 */
export interface Host {
  /** The unsaved buffer or the file, parsed. */
  listFile(path: string): ListFile | Unreadable | undefined;
  /** Parses code that is in no file: generated files and cmake_language(EVAL). */
  parse(path: string, text: string): ListFile;
  /** The content as a byte string, one character for each byte. Undefined if there is no such file. */
  bytes(path: string): string | Unreadable | undefined;
  /** Follows symbolic links. `hidden`: the host may not look there, so nothing is known. */
  kind(path: string): FileKind | 'hidden' | undefined;
  entries(directory: string): readonly string[] | Unreadable | undefined;
  /** The entries in the order in which the file system hands them out. */
  unsortedEntries(directory: string): readonly string[] | Unreadable | undefined;
  /** With every symbolic link resolved. */
  realPath(path: string): string | undefined;
  /** What the path points to, if it is itself a symbolic link. */
  linkTarget(path: string): string | undefined;
  /** Whether the user has the file in an editor. It is then recorded in full and reused statement by statement. */
  isOpen(path: string): boolean;
  /** Whether the file belongs to CMake or an installed package. Little is recorded there, and no inactive code. */
  isLibrary(path: string): boolean;
  /** The only paths whose answers can differ since this was last called. Undefined if any may. */
  changedPaths?(): readonly string[] | undefined;
}

export type FileKind = 'file' | 'executable' | 'directory' | 'other';

/** Something is there, but we cannot have it. */
export interface Unreadable {
  /** `refused`: CMake rejects it too (UTF-16). `limit`: too large, or a device. `hidden`: no access. */
  readonly unreadable: 'refused' | 'limit' | 'hidden';
  /** Completes "the file ...": "is encoded as UTF-16". */
  readonly reason: string;
}
