import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { cli } from '../support/cli.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';
import { BUNDLE } from '../support/server.mjs';

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');

describe('the command line', () => {
  let root;
  before(() => {
    root = scratch({
      'CMakeLists.txt': 'project(P NONE)\n',
      'wide/CMakeLists.txt': Buffer.from('\uFEFFproject(P)', 'utf16le'),
      'empty/notes.txt': '',
    });
  });

  it('prints its version and its help', () => {
    assert.equal(cli(root, '--version').out, `cmake-lens ${JSON.parse(read('package.json')).version}\n`);
    const { status, out } = cli(root, 'check', '--help');
    assert.equal(status, 0);
    assert.deepEqual(cli(root), { status: 2, out: '', err: out });
  });

  for (const [line, message] of [
    ['chek', 'There is no command "chek". The commands are check, values, explain, cache, targets, diff.'],
    ['check --nope', "Unknown option '--nope'. See cmake-lens --help."],
    ['values --fix', 'Only check takes --fix.'],
    ['values --format sarif', 'values has no format "sarif". It has text, json.'],
    ['values . .', 'values takes only one path.'],
    ['check -D A', '-D takes NAME=VALUE or NAME:TYPE=VALUE, not "A".'],
    ['check --machine mine', '--machine must be this or any.'],
    ['check --env SDK', '--env takes NAME=VALUE, not "SDK".'],
    ['check --platform BeOS', '--platform must be Linux, macOS or Windows.'],
    ['check --preset x', 'The preset "x" does not exist. The project has no usable configure preset.'],
    ['check --cmake /absent/cmake', 'There is no CMake installation at "/absent/cmake".'],
    ['check absent', 'absent does not exist.'],
    ['check empty', 'There is no CMakeLists.txt and no .cmake file in empty.'],
    ['check wide', 'wide/CMakeLists.txt is encoded as UTF-16 and must be saved as UTF-8.'],
    ['values -P .', '--script takes a file, and . is a folder.'],
    ['explain', 'explain needs the name of a variable or a property.'],
    ['explain A --at CMakeLists.txt', '--at takes FILE:LINE, not "CMakeLists.txt".'],
    ['explain A --at CMakeLists.txt:9', 'CMakeLists.txt has no line 9.'],
  ]) {
    it(`rejects ${line}`, () => {
      assert.deepEqual(cli(root, ...line.split(' ')), { status: 2, out: '', err: `cmake-lens: ${message}\n` });
    });
  }

  describe('in the manual', () => {
    const manual = read('docs/command-line.md');

    it('has every flag', () => {
      for (const flag of cli(root, '--help').out.match(/--[a-z-]+/g)) assert.ok(manual.includes(flag), flag);
    });

    for (const [, line, output] of manual.matchAll(/^```console\n\$ cmake-lens (.*?)\n(.*?)^```/gms)) {
      it(`shows what ${line} prints`, () => {
        const example = scratch({ 'CMakeLists.txt': /```cmake\n(.*?)```/s.exec(manual)[1] });
        const { out, err } = cli(example, ...line.split(' '));
        assert.equal((out + err).replaceAll(example, '/src/demo'), output);
      });
    }
  });
});

describe('the bundled command', () => {
  let root;
  before(
    () =>
      (root = scratch({ 'CMakeLists.txt': `set(A ${'x'.repeat(500)} READONLY)\n${'message(${A})\n'.repeat(2000)}` })),
  );

  it('exits with the status of the check', () => {
    const statusOf = (...argv) => spawnSync(process.execPath, [BUNDLE, ...argv], { cwd: root }).status;
    assert.deepEqual([statusOf('--version'), statusOf('check'), statusOf('check', 'absent')], [0, 1, 2]);
  });

  it('keeps the links in the working directory, as CMake does', () => {
    const folder = scratch({ 'real/CMakeLists.txt': 'message(STATUS ${CMAKE_SOURCE_DIR})' });
    symlinkSync('real', `${folder}/link`);
    const options = { cwd: `${folder}/link`, env: { ...process.env, PWD: `${folder}/link` }, encoding: 'utf8' };
    const [{ value }] = JSON.parse(
      spawnSync(process.execPath, [BUNDLE, 'values', '--format=json'], options).stdout,
    ).reads;
    assert.equal(`-- ${value}\n`, spawnSync(CMAKE, ['-P', 'CMakeLists.txt'], options).stdout);
  });

  it('loses nothing to a slow reader', async () => {
    const child = spawn(process.execPath, [BUNDLE, 'values', root, '--format=json']);
    await once(child.stdout, 'readable');
    await setTimeout(200);
    assert.equal(JSON.parse(await text(child.stdout)).reads.length, 2000);
  });

  it('ends quietly when its reader does', async () => {
    const child = spawn(process.execPath, [BUNDLE, 'values', root, '--format=json']);
    child.stdout.once('data', () => child.stdout.destroy());
    assert.deepEqual(await Promise.all([text(child.stderr), once(child, 'exit')]), ['', [0, null]]);
  });
});
