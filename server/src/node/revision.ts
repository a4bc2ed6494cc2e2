/** A Git revision as a file system. The commands that it runs only read, and the caller must trust the repository. */
import { spawnSync } from 'node:child_process';
import { ComparisonError } from '../features/comparison/comparison.ts';
import { ancestorsOf, isWithin, normalise } from '../project/files/host-paths.ts';
import type { FileSystem, Status } from '../project/files/system.ts';
import { childOf, directoryOf, fileNameOf } from '../text/paths.ts';

/** Looks the revision up, and returns a function that shows it in place of the work tree that holds `directory`. */
export function openRevision(
  disk: FileSystem,
  directory: string,
  revision: string,
): (buildDirectory: string) => FileSystem {
  const up = git(directory, ['rev-parse', '--show-cdup'], `${directory} is not in a Git repository.`);
  const top = normalise(String(up).trim() || '.', directory);
  const unknown = `"${revision}" is not a revision of the Git repository in ${top}.`;
  if (revision.startsWith('-')) throw new ComparisonError(unknown);
  const commit = String(git(top, ['rev-parse', '--verify', '--quiet', revision], unknown)).trim();
  const records = (...args: string[]): string[] =>
    String(git(top, args, unknown))
      .split('\0')
      .filter(Boolean);
  const objects = new Map<string, GitObject>([[top, { mode: DIRECTORY, id: commit, size: 0, children: [] }]]);
  for (const record of records('ls-tree', '-r', '-t', '-l', '-z', '--full-tree', commit)) {
    const [, mode, id, size, name] = /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s.exec(record)!;
    objects.set(childOf(top, name), { mode, id, size: Number(size) || 0, children: [] });
    objects.get(directoryOf(childOf(top, name)))?.children.push(fileNameOf(name));
  }
  // Ignored files and the content of submodules are in no revision, so both sides take them from the disk.
  const ignored = records('ls-files', '--others', '--ignored', '--exclude-standard', '--directory', '-z').map((name) =>
    normalise(name, top),
  );
  const submodules = [...objects].flatMap(([path, { mode }]) => (mode === SUBMODULE ? [path] : []));
  const shared = [...ignored.filter((path) => !objects.has(path)), ...submodules, childOf(top, '.git')];
  const contents = new Map<string, Buffer>();
  const contentOf = ({ id }: GitObject): Buffer =>
    contents.get(id) ??
    contents.set(id, git(top, ['cat-file', 'blob', id], `Git cannot read a file of ${revision}.`)).get(id)!;
  return (buildDirectory) =>
    new Revision(
      disk,
      top,
      objects,
      new Set([...shared, ...(objects.has(buildDirectory) ? [] : [buildDirectory])]),
      contentOf,
    );
}

const [DIRECTORY, SUBMODULE, LINK, EXECUTABLE] = ['040000', '160000', '120000', '100755'];
/** As many as Linux follows. */
const MAX_LINKS = 40;

interface GitObject {
  readonly mode: string;
  readonly id: string;
  readonly size: number;
  readonly children: string[];
}

class Revision implements FileSystem {
  constructor(
    private readonly disk: FileSystem,
    private readonly top: string,
    private readonly objects: ReadonlyMap<string, GitObject>,
    private readonly shared: ReadonlySet<string>,
    private readonly contentOf: (object: GitObject) => Buffer,
  ) {}

  status(path: string): Status | undefined {
    const own = this.objects.get(path);
    const linkTarget = own?.mode === LINK ? String(this.contentOf(own)) : undefined;
    const real = this.followLinks(path);
    const object = this.objects.get(real);
    if (this.isOnDisk(real) && linkTarget === undefined) return this.disk.status(real);
    const kind = object?.mode === DIRECTORY ? 'directory' : object?.mode === EXECUTABLE ? 'executable' : 'file';
    const found = this.isOnDisk(real)
      ? this.disk.status(real)
      : object && ({ kind, size: object.size, stamp: object.id } as const);
    return linkTarget === undefined ? found : { kind: undefined, size: 0, stamp: linkTarget, ...found, linkTarget };
  }

  read(path: string, offset: number, buffer: Buffer): Buffer {
    const real = this.followLinks(path);
    if (this.isOnDisk(real)) return this.disk.read(real, offset, buffer);
    return buffer.subarray(0, this.contentOf(this.objectAt(real)).subarray(offset).copy(buffer));
  }

  /** A revision has no order of its own. */
  listUnsorted(directory: string): string[] {
    const real = this.followLinks(directory);
    return this.isOnDisk(real) ? this.disk.listUnsorted(real) : this.list(directory);
  }

  list(directory: string): string[] {
    const real = this.followLinks(directory);
    if (this.isOnDisk(real)) return this.disk.list(real);
    const onDisk = [...this.shared].filter((path) => directoryOf(path) === real && this.disk.status(path));
    return [...new Set([...this.objectAt(real).children, ...onDisk.map((path) => fileNameOf(path))])];
  }

  realPath(path: string): string {
    const real = this.followLinks(path);
    if (this.isOnDisk(real)) return this.disk.realPath(real);
    this.objectAt(real);
    return this.disk.realPath(this.top) + real.slice(this.top.length);
  }

  private isOnDisk(path: string): boolean {
    return (
      !isWithin(path, this.top) ||
      ancestorsOf(path)
        .concat(path)
        .some((each) => this.shared.has(each))
    );
  }

  private objectAt(path: string): GitObject {
    const object = this.objects.get(path);
    if (!object) throw Object.assign(new Error(`${path} is not in the revision.`), { code: 'ENOENT' });
    return object;
  }

  private followLinks(path: string): string {
    let real = path;
    for (let count = 0; count < MAX_LINKS; count++) {
      const link = ancestorsOf(real)
        .concat(real)
        .find((each) => this.objects.get(each)?.mode === LINK);
      if (link === undefined) break;
      real = normalise(String(this.contentOf(this.objects.get(link)!)), directoryOf(link)) + real.slice(link.length);
    }
    return real;
  }
}

/** Returns what the command prints. If it fails, the comparison ends with the message `failure`. */
function git(directory: string, args: readonly string[], failure: string): Buffer {
  // Without these, Git may refresh its index, start a file watcher or fetch what a partial clone lacks.
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1' };
  const options = { cwd: directory, env, maxBuffer: 2 ** 30, windowsHide: true };
  const { error, status, stdout, stderr } = spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], options);
  if (error)
    throw new ComparisonError(`A comparison with a revision needs git, which cannot be run: ${error.message}.`);
  if (status === 0) return stdout;
  throw new ComparisonError(
    /dubious ownership/.test(String(stderr)) ? `Git does not trust the owner of ${directory}.` : failure,
  );
}
