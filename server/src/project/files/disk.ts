import { isDeepStrictEqual } from 'node:util';
import type { FileKind, Unreadable } from '../../analysis/host.ts';
import type { Parser } from '../../syntax/parser.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { directoryOf, fileNameOf } from '../../text/paths.ts';
import { decode } from './decoding.ts';
import { isWithin } from './host-paths.ts';
import type { FileSystem, Status } from './system.ts';

/** The size of the largest file that is read. It is far above any real list file, and as much as a value may hold. */
export const MAX_FILE_BYTES = 16 * 2 ** 20;

/** A function that derives a result from one file or directory. */
export type Question<Answer> = (fileSystem: FileSystem, path: string, status: Status) => Answer;

/** A cache of the file system. An answer stays the same object until `recheck` or `refresh` finds it changed. */
export class Disk {
  /** Goes up whenever an answer that was given no longer holds. */
  version = 0;
  readonly #entries = new Map<string, Entry>();
  #forgetAt: number | undefined;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly parser: Parser,
  ) {}

  kind(path: string): FileKind | 'hidden' | undefined {
    const { status } = this.#entry(path);
    return status === 'denied' ? 'hidden' : status?.kind;
  }

  linkTarget(path: string): string | undefined {
    const { status } = this.#entry(path);
    return status === 'denied' ? undefined : status?.linkTarget;
  }

  realPath(path: string): string | undefined {
    const answer = this.ask(path, realPathOf);
    return typeof answer === 'string' ? answer : undefined;
  }

  entries(directory: string): readonly string[] | Unreadable | undefined {
    return this.ask(directory, namesOf);
  }

  bytes(path: string): string | Unreadable | undefined {
    return this.ask(path, bytesOf);
  }

  text(path: string): string | Unreadable | undefined {
    return this.ask(path, textOf);
  }

  listFile(path: string): ListFile | Unreadable | undefined {
    const entry = this.#entry(path);
    if (entry.parsed) return entry.parsed;
    const text = this.text(path);
    return typeof text === 'string' ? (entry.parsed = this.parser.parse(path, text)) : text;
  }

  /** Returns the question's answer, cached by the function's identity, or undefined if the path does not exist. */
  ask<Answer>(path: string, question: Question<Answer>): Answer | Unreadable | undefined {
    const entry = this.#entry(path);
    if (entry.status === undefined) return undefined;
    const answers = (entry.answers ??= new Map());
    if (!answers.has(question)) answers.set(question, this.#answer(path, entry.status, question));
    return answers.get(question) as Answer | Unreadable | undefined;
  }

  /** Hands the parsed file over to an editor's buffer, whose edits will change it, and drops it from the cache. */
  release(path: string): ListFile | undefined {
    const entry = this.#entries.get(path);
    if (!entry) return undefined;
    const { parsed } = entry;
    entry.parsed = undefined;
    entry.answers?.delete(textOf);
    return parsed;
  }

  /** Takes back a closed buffer's syntax tree if it matches the saved text, so that work done on it stays valid. */
  reclaim(file: ListFile): void {
    const { path, text } = file.source;
    if (this.text(path) === text) this.#entry(path).parsed = file;
  }

  /**
   * Checks paths that are reported as changed, with their parents, children and aliases. Returns whether any differs.
   */
  recheck(paths: readonly string[]): boolean {
    const named = new Set(paths.flatMap((path) => [path, this.#realPathNow(path)]));
    const above = new Set<string>();
    for (let path of named) while (!above.has((path = directoryOf(path)))) above.add(path);
    const isBelow = (path: string): boolean => {
      for (let at = path.lastIndexOf('/'); at > 0; at = path.lastIndexOf('/', at - 1)) {
        if (named.has(path.slice(0, at))) return true;
      }
      return false;
    };
    const names = new Set([...named].map((path) => fileNameOf(path)));
    return this.#update((path, { status }) => {
      // Two writes within one tick of the clock leave the same stamp.
      if (named.has(path)) return 'content';
      const mayBeAlias = names.has(fileNameOf(path)) || (typeof status === 'object' && status.linkTarget !== undefined);
      return mayBeAlias || above.has(path) || isBelow(path) ? 'stamp' : undefined;
    });
  }

  /** Checks every path that was ever asked for, and returns whether any differs. */
  refresh(): boolean {
    return this.#update(() => 'stamp');
  }

  /**
   * Drops the cached paths that do not exist once they have piled up, as they do while `find_package(name)` is typed.
   * If it returns true, analyses must start over, or they would miss the creation of such a path.
   */
  forgetAbsent(): boolean {
    this.#forgetAt ??= 2 * this.#entries.size + MAX_ABSENT_PATHS;
    if (this.#entries.size < this.#forgetAt) return false;
    for (const [path, { status }] of this.#entries) if (status === undefined) this.#entries.delete(path);
    this.#forgetAt = undefined;
    this.version++;
    return true;
  }

  #entry(path: string): Entry {
    let entry = this.#entries.get(path);
    if (!entry) this.#entries.set(path, (entry = { status: this.#status(path) }));
    return entry;
  }

  #status(path: string): Entry['status'] {
    try {
      return this.fileSystem.status(path);
    } catch (error) {
      return isAbsence(error) ? undefined : 'denied';
    }
  }

  #answer(path: string, status: Entry['status'], question: Question<unknown>): unknown {
    if (status === 'denied') return DENIED;
    try {
      return status?.kind && question(this.fileSystem, path, status);
    } catch (error) {
      return isAbsence(error) ? undefined : DENIED;
    }
  }

  #realPathNow(path: string): string {
    const real = this.#answer(path, this.#status(path), realPathOf);
    return typeof real === 'string' ? real : path;
  }

  #update(checkFor: (path: string, entry: Entry) => 'stamp' | 'content' | undefined): boolean {
    let changed = false;
    for (const [path, entry] of this.#entries) {
      const check = checkFor(path, entry);
      if (!check) continue;
      const status = this.#status(path);
      if (check === 'stamp' && stampOf(status) === stampOf(entry.status)) continue;
      changed = this.#reload(path, entry, status) || changed;
    }
    if (changed) this.version++;
    return changed;
  }

  #reload(path: string, entry: Entry, status: Entry['status']): boolean {
    let changed = shapeOf(status) !== shapeOf(entry.status);
    entry.status = status;
    for (const [question, old] of entry.answers ?? []) {
      const answer = this.#answer(path, status, question);
      if (isDeepStrictEqual(answer, old)) continue;
      entry.answers?.set(question, answer);
      if (question === textOf) entry.parsed = undefined;
      changed = true;
    }
    return changed;
  }
}

interface Entry {
  status: Status | 'denied' | undefined;
  answers?: Map<Question<unknown>, unknown>;
  parsed?: ListFile;
}

/** This many missing paths cost a few megabytes, and a tenth of a second in each `refresh`. */
const MAX_ABSENT_PATHS = 30_000;

const DENIED: Unreadable = { unreadable: 'hidden', reason: 'cannot be opened for reading' };
const DEVICE: Unreadable = { unreadable: 'limit', reason: 'is a device, a pipe or a socket' };
const VOLATILE: Unreadable = { unreadable: 'hidden', reason: 'differs at each reading' };
export const TOO_LARGE: Unreadable = { unreadable: 'limit', reason: `is larger than ${MAX_FILE_BYTES / 2 ** 20} MB` };

const ABSENCE = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE']);

function isAbsence(error: unknown): boolean {
  return ABSENCE.has((error as NodeJS.ErrnoException).code ?? '');
}

function shapeOf(status: Entry['status']): string | undefined {
  return typeof status === 'object' ? `${status.kind} ${status.linkTarget}` : status;
}

function stampOf(status: Entry['status']): string | undefined {
  return typeof status === 'object' ? `${status.stamp} ${shapeOf(status)}` : status;
}

function realPathOf(fileSystem: FileSystem, path: string): string {
  return fileSystem.realPath(path);
}

function namesOf(fileSystem: FileSystem, path: string, { kind }: Status): string[] | undefined {
  return kind === 'directory' ? fileSystem.list(path).sort() : undefined;
}

function bytesOf(fileSystem: FileSystem, path: string, status: Status): string | Unreadable | undefined {
  const content = contentOf(fileSystem, path, status);
  return Buffer.isBuffer(content) ? content.toString('latin1') : content;
}

export function textOf(fileSystem: FileSystem, path: string, status: Status): string | Unreadable | undefined {
  const content = contentOf(fileSystem, path, status);
  return Buffer.isBuffer(content) ? decode(content) : content;
}

function contentOf(fileSystem: FileSystem, path: string, { kind, size }: Status): Buffer | Unreadable | undefined {
  if (kind === 'directory') return undefined;
  if (kind === 'other') return DEVICE;
  // The entries of /proc and /sys look like plain files of zero or one page, but differ at each reading.
  if (size % 4096 === 0 && ['/proc', '/sys'].some((top) => isWithin(fileSystem.realPath(path), top))) return VOLATILE;
  // The file may have grown since its size was taken.
  for (let room = size + 1; room <= MAX_FILE_BYTES + 1; room = 2 * room + 4096) {
    const content = fileSystem.read(path, 0, Buffer.allocUnsafe(room));
    if (content.length < room) return content;
  }
  return TOO_LARGE;
}
