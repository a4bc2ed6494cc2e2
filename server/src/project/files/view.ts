import type { FileKind, Host, Unreadable } from '../../analysis/host.ts';
import type { EditableFile, Parser } from '../../syntax/parser.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { childOf, directoryOf, fileNameOf } from '../../text/paths.ts';
import { toByteString } from '../../values/bytes.ts';
import type { Access } from './access.ts';
import { type Disk, MAX_FILE_BYTES, type Question, TOO_LARGE } from './disk.ts';

/** The files as the user sees them: unsaved buffers over the disk, as far as we may look. */
export class View implements Omit<Host, 'isLibrary' | 'changedPaths'> {
  /** Goes up whenever a file is opened or closed. */
  version = 0;
  readonly buffers = new Map<string, EditableFile>();
  /** From an open file's real path to the path that it was opened by. */
  readonly #opened = new Map<string, string>();
  /** The other paths that have been found to lead to an open file, through links or in another letter case. */
  readonly #aliases = new Map<string, Set<string>>();
  /** The open files that are too large to parse. Their saved text must not be analysed in their place. */
  readonly #oversized = new Set<string>();

  constructor(
    private readonly disk: Disk,
    private readonly access: Access,
    private readonly parser: Parser,
  ) {}

  open(path: string, text: string): void {
    const buffer = this.buffers.get(path);
    if (buffer) return buffer.replace(text);
    this.version++;
    if (text.length > MAX_FILE_BYTES) return void this.#oversized.add(path);
    this.#oversized.delete(path);
    this.buffers.set(path, this.parser.open(path, text, this.disk.release(path)));
    this.#opened.set(this.realPath(path) ?? path, path);
  }

  close(path: string): void {
    if (this.#oversized.delete(path)) this.version++;
    const buffer = this.buffers.get(path);
    if (!buffer) return;
    const { file } = buffer;
    buffer.dispose();
    this.version++;
    this.buffers.delete(path);
    for (const [real, opened] of this.#opened) if (opened === path) this.#opened.delete(real);
    this.#aliases.delete(path);
    if (!this.access.allows(path)) return;
    this.disk.recheck([path]);
    this.disk.reclaim(file);
  }

  isOpen(path: string): boolean {
    return this.#buffer(path) !== undefined;
  }

  /** The paths under which a run may have reached the file. */
  namesOf(path: string): string[] {
    const aliases = [...(this.#aliases.get(path) ?? [])];
    return [path, ...aliases.filter((alias) => this.#buffer(alias) === this.buffers.get(path))];
  }

  listFile(path: string): ListFile | Unreadable | undefined {
    if (this.#oversized.has(path)) return TOO_LARGE;
    return this.#buffer(path)?.file ?? (this.access.allows(path) ? this.disk.listFile(path) : HIDDEN);
  }

  readable(path: string): ListFile | undefined {
    const file = this.listFile(path);
    return file && !('unreadable' in file) ? file : undefined;
  }

  parse(path: string, text: string): ListFile {
    return this.parser.parse(path, text);
  }

  bytes(path: string): string | Unreadable | undefined {
    const buffer = this.#buffer(path);
    if (buffer) return toByteString(buffer.source.text);
    return this.access.allows(path) ? this.disk.bytes(path) : HIDDEN;
  }

  /** Returns the saved text and ignores any buffer. CMake reads the files that configure a run only from the disk. */
  savedText(path: string): string | Unreadable | undefined {
    return this.access.allows(path) ? this.disk.text(path) : HIDDEN;
  }

  kind(path: string): FileKind | 'hidden' | undefined {
    const kind = this.access.allows(path) ? this.disk.kind(path) : 'hidden';
    return (kind === undefined || kind === 'hidden') && this.buffers.has(path) ? 'file' : kind;
  }

  isFile(path: string): boolean {
    const kind = this.kind(path);
    return kind === 'file' || kind === 'executable';
  }

  entries(directory: string): readonly string[] | Unreadable | undefined {
    return this.access.allows(directory) ? this.disk.entries(directory) : HIDDEN;
  }

  unsortedEntries(directory: string): readonly string[] | Unreadable | undefined {
    return this.access.allows(directory) ? this.disk.ask(directory, unsortedNamesOf) : HIDDEN;
  }

  /** The paths of a directory's entries; none if it cannot be listed. */
  children(directory: string): string[] {
    const names = this.entries(directory);
    return names === undefined || 'unreadable' in names ? [] : names.map((name) => childOf(directory, name));
  }

  realPath(path: string): string | undefined {
    const real = this.access.allows(path) ? this.disk.realPath(path) : undefined;
    if (real !== undefined || !this.buffers.has(path)) return real;
    return childOf(this.realPath(directoryOf(path)) ?? directoryOf(path), fileNameOf(path));
  }

  linkTarget(path: string): string | undefined {
    return this.access.allows(directoryOf(path)) ? this.disk.linkTarget(path) : undefined;
  }

  #buffer(path: string): EditableFile | undefined {
    if (this.buffers.size === 0 || this.buffers.has(path)) return this.buffers.get(path);
    const opened = this.#opened.get(this.realPath(path) ?? path);
    if (opened === undefined) return undefined;
    this.#aliases.set(opened, (this.#aliases.get(opened) ?? new Set<string>()).add(path));
    return this.buffers.get(opened);
  }
}

const HIDDEN: Unreadable = { unreadable: 'hidden', reason: 'lies outside what may be read from this workspace' };

const unsortedNamesOf: Question<string[]> = (fileSystem, path) => fileSystem.listUnsorted(path);
