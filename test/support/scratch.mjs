import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { normalise } from '../../server/src/project/paths.ts';

const made = [];
process.on('exit', () => made.forEach((root) => fs.rmSync(root, { recursive: true, force: true })));

/** A real folder with these files, removed when the tests end. */
export function scratch(files = {}, name = 'cmake-lens-') {
  const root = normalise(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), name))));
  made.push(root);
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), content);
  }
  return root;
}
