import assert from 'node:assert/strict';
import fs from 'node:fs';
import { cli } from '../support/cli.mjs';
import { scratch } from '../support/scratch.mjs';

const HEAD = 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n';
const MISTAKE = 'if(ENV{CI})\nendif()\n';

describe('cmake-lens check --baseline', () => {
  let root;
  const check = (...argv) => cli(root, 'check', '--baseline', 'ci/known.json', ...argv);
  const newLines = () => JSON.parse(check('--format=json').out).diagnostics.map(({ line }) => line);
  const write = (name, text) => fs.writeFileSync(`${root}/${name}`, text);
  const read = () => fs.readFileSync(`${root}/ci/known.json`, 'utf8');
  const listedFiles = () => JSON.parse(read()).findings.map(({ file }) => file);

  beforeEach(() => {
    root = scratch({
      'CMakeLists.txt': `${HEAD}${MISTAKE}add_subdirectory(sub)\n`,
      'sub/CMakeLists.txt': MISTAKE,
      'ci/README': '',
    });
    assert.deepEqual(check('--update-baseline'), {
      status: 0,
      out: '',
      err: 'No problems found. The baseline hides 2 findings.\n',
    });
  });

  it('still knows a finding that has moved, is indented or has other line ends', () => {
    write('CMakeLists.txt', `${HEAD}set(A 1)\n\t${MISTAKE}add_subdirectory(sub)\n`.replaceAll('\n', '\r\n'));
    assert.equal(check().status, 0);
  });

  it('fails on a new finding, even one that reads like a known one', () => {
    write('sub/CMakeLists.txt', `if(ENV{HOME})\nendif()\n${MISTAKE}${MISTAKE}`);
    assert.deepEqual(newLines(), [1, 5]);
    assert.equal(check().status, 1);
  });

  it('works from any working directory', () => {
    assert.deepEqual(listedFiles(), ['../CMakeLists.txt', '../sub/CMakeLists.txt']);
    assert.equal(cli(`${root}/sub`, 'check', '..', '--baseline', '../ci/known.json').status, 0);
  });

  it('updates only the files that were checked, and forgets those that are gone', () => {
    write('sub/CMakeLists.txt', '');
    check('sub', '--update-baseline');
    assert.deepEqual(listedFiles(), ['../CMakeLists.txt']);
    write('ci/known.json', read().replace('../CMakeLists.txt', '../gone.cmake'));
    check('sub', '--update-baseline');
    assert.deepEqual(listedFiles(), []);
  });

  it('reads a file that was saved with a byte-order mark and CRLF', () => {
    write('ci/known.json', `\uFEFF${read().replaceAll('\n', '\r\n')}`);
    assert.deepEqual(newLines(), []);
  });

  it('knows a finding whichever way Unicode spells its accents', () => {
    write('sub/CMakeLists.txt', 'if(ENV{CI}) # café\nendif()\n');
    check('--update-baseline');
    write('ci/known.json', read().normalize('NFD'));
    assert.deepEqual(newLines(), []);
  });

  it('knows a finding on a line with a byte that is not UTF-8', () => {
    write('sub/CMakeLists.txt', Buffer.from('if(ENV{CI}) # café\nendif()\n', 'latin1'));
    check('--update-baseline');
    assert.deepEqual(newLines(), []);
  });

  for (const [content, cause] of [
    ['<<<<<<< HEAD', /Invalid JSON at line 1/],
    ['{"version":2,"findings":[]}', /"version": 1/],
    ['{"version":1,"findings":[{"file":"a"}]}', /Finding 1 needs/],
    [Buffer.from('\uFEFF{}', 'utf16le'), /UTF-16/],
  ]) {
    it(`names the fault in a damaged file, and leaves it alone: ${cause.source}`, () => {
      write('ci/known.json', content);
      for (const { status, err } of [check(), check('--update-baseline')]) {
        assert.equal(status, 2);
        assert.match(err, cause);
      }
      assert.deepEqual(fs.readFileSync(`${root}/ci/known.json`), Buffer.from(content));
    });
  }

  it('asks for what is missing', () => {
    assert.match(cli(root, 'check', '--baseline', 'absent.json').err, /does not exist. Add --update-baseline/);
    assert.match(cli(root, 'check', '--update-baseline').err, /needs --baseline FILE/);
    assert.match(cli(root, 'check', '--baseline', 'no/such.json', '--update-baseline').err, /cannot be written/);
  });
});
