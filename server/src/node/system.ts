import fs from 'node:fs';
import os from 'node:os';
import { normalise } from '../project/files/host-paths.ts';
import type { Status, System } from '../project/files/system.ts';
import type { Platform } from '../text/paths.ts';
import { reportToMainThread } from './reports.ts';

/** The real disk and environment. */
export function nodeSystem(): System {
  const platform = PLATFORMS.get(process.platform);
  return {
    platform: platform ?? 'Linux',
    hostSystem: platform && { processor: os.machine(), release: os.release() },
    fileSystem: { status, read, list: (directory) => fs.readdirSync(directory), listUnsorted, realPath },
    environment: process.env,
    willAnalyse: (entry) => reportToMainThread({ analysing: entry }),
  };
}

const PLATFORMS = new Map<string, Platform>([
  ['linux', 'Linux'],
  ['darwin', 'macOS'],
  ['win32', 'Windows'],
]);

function status(path: string): Status | undefined {
  const own = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!own?.isSymbolicLink()) return own && describe(own);
  const linkTarget = fs.readlinkSync(path);
  if (!fs.existsSync(path)) return { kind: undefined, size: 0, stamp: linkTarget, linkTarget };
  return { ...describe(fs.statSync(path)), linkTarget };
}

function describe(stats: fs.Stats): Status {
  const file = stats.mode & 0o111 ? 'executable' : 'file';
  const kind = stats.isFile() ? file : stats.isDirectory() ? 'directory' : 'other';
  return { kind, size: stats.size, stamp: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` };
}

function read(path: string, offset: number, buffer: Buffer): Buffer {
  // Without O_NONBLOCK, a file that has turned into a pipe since we looked would hang us.
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const { length } = buffer;
    let filled = 0;
    for (let count = 1; count > 0 && filled < length; filled += count) {
      count = fs.readSync(descriptor, buffer, filled, length - filled, offset + filled);
    }
    return buffer.subarray(0, filled);
  } finally {
    fs.closeSync(descriptor);
  }
}

function realPath(path: string): string {
  return normalise(fs.realpathSync.native(path));
}

/** readdirSync() sorts the names. */
function listUnsorted(path: string): string[] {
  const directory = fs.opendirSync(path);
  try {
    const names: string[] = [];
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) names.push(entry.name);
    return names;
  } finally {
    directory.closeSync();
  }
}
