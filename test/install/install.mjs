// `npm run test:install`. It is no part of `npm test`, because installing from git needs the npm registry.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));

/** What `npm run` adds would let an installed copy lean on the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.startsWith(ROOT))
    .join(path.delimiter),
};
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

describe('cmake-lens outside the checkout', function () {
  this.timeout(600_000);
  let scratch;

  beforeEach(() => {
    scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'cmake lens é '));
    fs.cpSync(path.join(ROOT, 'examples'), path.join(scratch, 'project'), { recursive: true });
  });
  afterEach(() => fs.rmSync(scratch, { recursive: true }));

  function assertWorks(command) {
    const lens = (args, input) => spawnSync(command, args, { cwd: scratch, env, encoding: 'utf8', input });
    assert.ok(lens(['--version']).stdout.includes(version));

    const { reads } = JSON.parse(lens(['values', 'project', '--format', 'json']).stdout);
    assert.equal(reads.find(({ name }) => name === 'BEACON_PACKAGE').value, 'beacon-2.4.1');

    const checked = lens(['check', 'project']);
    assert.equal(checked.status, 1);
    assert.match(checked.stdout, /readonly-overwrite/);

    const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } });
    assert.match(lens(['--stdio'], `Content-Length: ${request.length}\r\n\r\n${request}`).stdout, /"hoverProvider"/);
  }

  it('works when installed globally from the tarball of npm pack', () => {
    run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
    run(scratch, 'npm', 'install', '--global', '--prefix', 'prefix', `./cmake-lens-${version}.tgz`);
    for (const entry of fs.readdirSync(path.join(scratch, 'prefix/lib/node_modules/cmake-lens'))) {
      assert.match(entry, /^(LICENSE|README\.md|package\.json|dist|docs|schemas)$/);
    }
    assertWorks(path.join(scratch, 'prefix/bin/cmake-lens'));
  });

  it('works when the last commit is installed from a git URL', () => {
    fs.writeFileSync(path.join(scratch, 'package.json'), '{ "private": true }');
    run(scratch, 'npm', 'install', '--prefer-offline', `git+${pathToFileURL(ROOT)}`);
    assertWorks(path.join(scratch, 'node_modules/.bin/cmake-lens'));
  });
});
