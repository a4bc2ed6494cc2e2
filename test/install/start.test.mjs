import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from '../support/scratch.mjs';

const ROOT = path.resolve(fileURLToPath(import.meta.url), '../../..');

describe('npm start', () => {
  let bin;
  before(function () {
    // Elsewhere it could find the machine's own editor.
    if (process.platform !== 'linux') this.skip();
  });
  beforeEach(() => (bin = scratch()));

  const start = () =>
    execFileSync(process.execPath, [path.join(ROOT, 'scripts/start.mjs')], {
      env: { PATH: bin, DISPLAY: ':0' },
      encoding: 'utf8',
      stdio: 'pipe',
    });

  it('opens the example in VS Code, with the extension', () => {
    fs.writeFileSync(path.join(bin, 'code'), '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.args"\n', { mode: 0o755 });
    assert.match(start(), /^Opened/);
    assert.deepEqual(fs.readFileSync(path.join(bin, 'code.args'), 'utf8').trim().split('\n'), [
      `--extensionDevelopmentPath=${ROOT}`,
      path.join(ROOT, 'examples'),
      path.join(ROOT, 'examples/CMakeLists.txt'),
    ]);
  });

  it('prints the values and the two mistakes without VS Code or CMake', () => {
    const output = start();
    for (const shown of [/beacon-2\.4\.1/, /FEATURES = http;dns;tls;\[gzip\]/, /WARNINGS.*-Wall.*-Wextra/]) {
      assert.match(output, shown);
    }
    assert.deepEqual(output.match(/(?<=(warning|error).*\[)[a-z-]+(?=\])/g), [
      'readonly-overwrite',
      'overwritten-before-read',
    ]);
  });
});
