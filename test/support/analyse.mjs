import fs from 'node:fs';
import { Interpreter } from '../../server/src/interpreter/interpreter.ts';
import { nodeSystem } from '../../server/src/node/system.ts';
import { fromByteString } from '../../server/src/values/bytes.ts';
import { renderInline } from '../../server/src/values/render.ts';
import { INSTALLATION } from './cmake.mjs';
import { parser } from './parser.mjs';
import { scratch } from './scratch.mjs';

export const SCRIPT = 'script.cmake';

/**
 * Analyses a program: a text is a script for `cmake -P`, and an object from file names to texts is a project.
 * `shown` has the arguments of each message() that runs. `changes` go over the configuration.
 */
export function analyse(program, changes) {
  const root = scratch(typeof program === 'string' ? { [SCRIPT]: program } : program);
  const configuration = { ...configurationOf(root, typeof program === 'string' ? 'script' : 'project'), ...changes };
  const analysis = new Interpreter(new DiskHost(root), configuration).analyse();
  const shown = messagesOf(analysis).map(({ values }) => values.map(renderInline));
  return { analysis, root, shown };
}

/** The `changes` that predict a run on this machine, with these environment variables on top of the inherited ones. */
export function here(environment = {}) {
  return { machine: 'this', environment: new Map(Object.entries({ ...process.env, ...environment })) };
}

export function messagesOf(analysis) {
  return analysis.all('step').filter(({ command, inactive }) => command.name === 'message' && !inactive);
}

export function configurationOf(root, mode) {
  const { platform, hostSystem } = nodeSystem();
  return {
    entry: `${root}/${mode === 'script' ? SCRIPT : 'CMakeLists.txt'}`,
    mode,
    sourceDirectory: root,
    binaryDirectory: mode === 'script' ? root : `${root}/build`,
    platform,
    machine: 'any',
    hostSystem,
    installation: INSTALLATION,
    configured: false,
    cache: new Map(),
    environment: new Map(),
    generator: undefined,
  };
}

const modules = new Map();

/** The plainest host: the disk as it is, with `buffers` (path to EditableFile) over it. */
export class DiskHost {
  buffers = new Map();
  #parsed = new Map();
  #entries = new Map();

  constructor(root) {
    this.root = root;
  }

  listFile(path) {
    const parsed = this.isLibrary(path) ? modules : this.#parsed;
    if (!parsed.has(path)) {
      const bytes = this.bytes(path);
      parsed.set(
        path,
        typeof bytes === 'string' ? parser.parse(path, fromByteString(bytes).replace(/^\uFEFF/, '')) : bytes,
      );
    }
    return this.buffers.get(path)?.file ?? parsed.get(path);
  }

  parse(path, text) {
    return parser.parse(path, text);
  }

  bytes(path) {
    const kind = this.kind(path);
    if (kind === 'other') return NOT_A_FILE;
    return kind && kind !== 'directory' ? fs.readFileSync(path, 'latin1') : undefined;
  }

  kind(path) {
    const stats = attempt(() => fs.statSync(path));
    if (!stats?.isFile()) return stats && (stats.isDirectory() ? 'directory' : 'other');
    return stats.mode & 0o111 ? 'executable' : 'file';
  }

  entries(directory) {
    if (!this.#entries.has(directory))
      this.#entries.set(
        directory,
        attempt(() => fs.readdirSync(directory).sort()),
      );
    return this.#entries.get(directory);
  }

  unsortedEntries(directory) {
    return attempt(() => nodeSystem().fileSystem.listUnsorted(directory));
  }

  realPath(path) {
    return attempt(() => nodeSystem().fileSystem.realPath(path));
  }

  linkTarget(path) {
    return attempt(() => fs.readlinkSync(path));
  }

  isOpen(path) {
    return this.buffers.has(path);
  }

  isLibrary(path) {
    return !path.startsWith(`${this.root}/`);
  }
}

const NOT_A_FILE = { unreadable: 'limit', reason: 'is not a regular file' };

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
