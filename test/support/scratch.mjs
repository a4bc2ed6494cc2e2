import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { normalise } from '../../server/src/project/files/host-paths.ts';

/** A run that is killed cannot clean up, and then leaves this one folder rather than thousands. */
const PARENT = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cmake-lens-tests-')));
process.on('exit', () => fs.rmSync(PARENT, { recursive: true, force: true }));

/** A real folder with these files, removed when the tests end. */
export function scratch(files = {}, name = 'project-') {
  const root = normalise(fs.mkdtempSync(path.join(PARENT, name)));
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), content);
  }
  return root;
}
