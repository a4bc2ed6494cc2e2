import { nodeSystem } from '../../server/src/node/system.ts';

/** A file system in memory. Paths at or below one of `mounts` are the machine's own. */
export class MemoryDisk {
  /** From a path to `{ content }`, `{ target }` for a link, `{ kind: 'other' }` or `{ kind: 'directory' }`. */
  #nodes = new Map();
  #real = nodeSystem().fileSystem;
  #mounts;
  #writes = 0;
  /** Every call, as `read /path`. */
  log = [];

  /** A file is a text, a Buffer or one of the objects above. */
  constructor(files = {}, mounts = []) {
    this.#mounts = mounts;
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  write(path, content) {
    const node = typeof content === 'string' || Buffer.isBuffer(content) ? { content: Buffer.from(content) } : content;
    this.#nodes.set(path, { ...node, stamp: String(++this.#writes) });
    this.#touchParent(path);
  }

  remove(path) {
    for (const other of this.#nodes.keys())
      if (other === path || other.startsWith(`${path}/`)) this.#nodes.delete(other);
    this.#touchParent(path);
  }

  status(path) {
    if (this.#isMounted('status', path)) return this.#real.status(path);
    const linkTarget = this.#nodes.get(
      join(this.#resolve(parentOf(path)), path.slice(path.lastIndexOf('/') + 1)),
    )?.target;
    const node = this.#nodes.get(this.#resolve(path));
    if (!node) return linkTarget && { kind: undefined, size: 0, stamp: linkTarget, linkTarget };
    return { kind: node.kind ?? 'file', size: node.content?.length ?? 0, stamp: node.stamp, linkTarget };
  }

  read(path, offset, buffer) {
    if (this.#isMounted('read', path)) return this.#real.read(path, offset, buffer);
    return this.#nodes.get(this.realPath(path)).content.subarray(offset, offset + buffer.length);
  }

  list(directory) {
    if (this.#isMounted('list', directory)) return this.#real.list(directory);
    const real = this.realPath(directory);
    const children = [...this.#nodes.keys()].filter((path) => path !== real && parentOf(path) === real);
    return children.map((path) => path.slice(path.lastIndexOf('/') + 1));
  }

  listUnsorted(directory) {
    return this.list(directory);
  }

  realPath(path) {
    if (this.#isMounted('realPath', path)) return this.#real.realPath(path);
    const real = this.#resolve(path);
    if (!this.#nodes.has(real)) throw Object.assign(new Error(`no ${path}`), { code: 'ENOENT' });
    return real;
  }

  #isMounted(call, path) {
    this.log.push(`${call} ${path}`);
    return this.#mounts.some((mount) => path === mount || path.startsWith(`${mount}/`));
  }

  #touchParent(path) {
    if (parentOf(path) !== path) this.write(parentOf(path), { kind: 'directory' });
  }

  /** Link targets are absolute. */
  #resolve(path, links = 0) {
    if (parentOf(path) === path || links > 40) return links > 40 ? '/<loop>' : path;
    const own = join(this.#resolve(parentOf(path), links), path.slice(path.lastIndexOf('/') + 1));
    const target = this.#nodes.get(own)?.target;
    return target ? this.#resolve(target, links + 1) : own;
  }
}

function parentOf(path) {
  const parent = path.slice(0, path.lastIndexOf('/'));
  return /^(?:[A-Z]:)?$/.test(parent) ? `${parent}/` : parent;
}

function join(directory, name) {
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}
