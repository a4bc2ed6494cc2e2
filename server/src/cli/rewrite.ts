import fs from 'node:fs';
import { decode, encodeLike } from '../project/files/decoding.ts';
import { Failure } from './terminal.ts';

/** Replaces a file's text in one step, keeping its encoding, its permissions and any symbolic link to it. */
export function rewrite(path: string, { from, to }: { readonly from: string; readonly to: string }): void {
  let temporary: string | undefined;
  try {
    const real = fs.realpathSync(path);
    const original = fs.readFileSync(real);
    if (decode(original) !== from) throw new Error('it has changed since it was read');
    const { mode, uid, gid } = fs.statSync(real);
    // The rename below would replace a read-only file too.
    if ((mode & 0o222) === 0) throw new Error('it is read-only');
    const name = `${real}.${process.pid}.tmp`;
    const descriptor = fs.openSync(name, 'wx', mode);
    temporary = name;
    try {
      fs.writeFileSync(descriptor, encodeLike(original, to));
      // As root, for instance in a container, the file would otherwise change hands.
      if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, real);
  } catch (error) {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
    throw new Failure(`${path} is left as it is: ${(error as Error).message}.`);
  }
}
