import { childOf, directoryOf, fileNameOf } from '../../text/paths.ts';
import type { Disk } from './disk.ts';
import { isWithin, normalise } from './host-paths.ts';

/** Where the analysis may look. In an untrusted workspace: only in its folders and in CMake's installation. */
export class Access {
  readonly trusted: boolean;
  #folders: readonly string[];
  readonly #granted = new Set<string>();
  readonly #verdicts = new Map<string, boolean>();
  #diskVersion = 0;

  constructor(
    private readonly disk: Disk,
    { trusted, folders }: { readonly trusted: boolean; readonly folders: readonly string[] },
  ) {
    this.trusted = trusted;
    this.#folders = folders;
  }

  get folders(): readonly string[] {
    return this.#folders;
  }

  setFolders(folders: readonly string[]): void {
    this.#folders = folders;
    this.#verdicts.clear();
  }

  /** Allows a directory that the user chose, as opposed to one that the project names. */
  grant(directory: string): void {
    if (this.#granted.has(directory)) return;
    this.#granted.add(directory);
    this.#verdicts.clear();
  }

  /** The innermost workspace folder that holds the path. */
  folderOf(path: string): string | undefined {
    return this.#folders.filter((folder) => isWithin(path, folder)).sort((a, b) => b.length - a.length)[0];
  }

  allows(path: string): boolean {
    // On Windows, merely looking at //host/share connects to that host.
    if (this.trusted) return !path.startsWith('//') || this.#roots().some((root) => sameShare(root, path));
    if (this.#diskVersion !== this.disk.version) this.#verdicts.clear();
    this.#diskVersion = this.disk.version;
    let verdict = this.#verdicts.get(path);
    if (verdict === undefined) this.#verdicts.set(path, (verdict = this.#staysInside(normalise(path))));
    return verdict;
  }

  #roots(): string[] {
    return [...this.#folders, ...this.#granted];
  }

  #staysInside(path: string): boolean {
    const roots = this.#roots().flatMap((root) => [root, this.disk.realPath(root) ?? root]);
    const inside = (candidate: string): boolean => roots.some((root) => isWithin(candidate, root));
    if (!inside(path)) return false;
    for (let existing = path, rest = ''; inside(existing); existing = directoryOf(existing)) {
      const real = this.disk.realPath(existing);
      if (real !== undefined) return inside(childOf(real, rest));
      // Whether a link leads anywhere would tell what exists outside.
      if (this.disk.linkTarget(existing) !== undefined || existing === directoryOf(existing)) return false;
      rest = `${fileNameOf(existing)}/${rest}`;
    }
    return true;
  }
}

function sameShare(a: string, b: string): boolean {
  const shareOf = (path: string): string => path.split('/', 4).join('/').toLowerCase();
  return shareOf(a) === shareOf(b);
}
