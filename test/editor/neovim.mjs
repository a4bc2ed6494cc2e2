// `npm run test:neovim`: a second real client, set up as docs/editors.md says.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { BUNDLE } from '../support/server.mjs';

const PROJECT = `# cmake-lens: readonly
set(ABI 2)
set(NAME "é😀-\${ABI}-\${FLAVOUR}")
message(STATUS "é😀 \${NAME}")
set(ABI 3)
`;

describe('Neovim', () => {
  let scratch;
  let seen;

  before(() => {
    scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'cmake-lens-neovim-'));
    const manual = fs.readFileSync(new URL('../../docs/editors.md', import.meta.url), 'utf8');
    const setUp = /```lua\n([^]*?)```/.exec(manual)[1];
    fs.writeFileSync(
      path.join(scratch, 'init.lua'),
      setUp.replace(/defines = \{.*?\}/, "defines = { FLAVOUR = 'mint' }"),
    );
    fs.writeFileSync(path.join(scratch, 'CMakeLists.txt'), PROJECT);
    fs.symlinkSync(BUNDLE, path.join(scratch, 'cmake-lens'));
    const probe = fileURLToPath(new URL('neovim-probe.lua', import.meta.url));
    execFileSync('nvim', ['--headless', '-n', '-u', 'init.lua', 'CMakeLists.txt', '-S', probe], {
      cwd: scratch,
      env: { HOME: scratch, PATH: scratch + path.delimiter + process.env.PATH },
      timeout: 55_000,
    });
    seen = JSON.parse(fs.readFileSync(path.join(scratch, 'seen.json'), 'utf8'));
    assert.equal(seen.error, undefined);
  });

  after(() => fs.rmSync(scratch, { recursive: true, force: true }));

  it('shows a value on hover, with the defines of its settings', () => assert.match(seen.hover, /^é😀-2-mint$/m));

  it('goes to the definition', () => assert.deepEqual(seen.definitions, [2]));

  it('is sent diagnostics', () => assert.deepEqual(seen.diagnostics, [{ code: 'readonly-overwrite', line: 4 }]));

  it('follows an edit', () => assert.match(seen.hoverAfterEdit, /^é😀-7-mint$/m));
});
