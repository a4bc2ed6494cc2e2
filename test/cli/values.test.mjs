import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { gradeOf } from '../../bench/accuracy/grades.mjs';
import { Recording } from '../../bench/accuracy/recording.mjs';
import { cli } from '../support/cli.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';

const HEAD = 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n';

describe('cmake-lens values', () => {
  const reads = (root, ...argv) => JSON.parse(cli(root, 'values', '--format', 'json', ...argv).out).reads;
  const brief = (root, ...argv) =>
    reads(root, ...argv).map(({ file, value, active }) => [file.slice(root.length + 1), value, active]);
  const FILES = {
    'CMakeLists.txt': `${HEAD}set(A top)\ninclude(GNUInstallDirs)\nadd_subdirectory(sub)\nif(FALSE)\n  message(\${A})\nendif()`,
    'sub/CMakeLists.txt': 'message(${A})',
    'tools/script.cmake': 'set(B own)\nmessage(${B})',
    'old-build/CMakeCache.txt': '',
    'old-build/generated.cmake': 'message(${A})',
  };

  it('gives each reference its place, value and definitions', () => {
    const root = scratch({ 'CMakeLists.txt': '\uFEFFset(A 1)\r\nmessage("😀 ${A}")' }, 'é ');
    const file = `${root}/CMakeLists.txt`;
    assert.deepEqual(reads(root), [
      { file, line: 2, column: 13, name: 'A', active: true, value: '1', definitions: [{ file, line: 1, column: 5 }] },
    ]);
  });

  it("lists the project's own files, and as inactive those that the run does not reach", () => {
    assert.deepEqual(brief(scratch(FILES)), [
      ['CMakeLists.txt', 'top', false],
      ['sub/CMakeLists.txt', 'top', true],
      ['tools/script.cmake', 'own', false],
    ]);
  });

  for (const form of ['${CMAKE_BINARY_DIR}/b ${inner} inner', 'PROJECT inner SOURCE_DIR ${inner}']) {
    it(`lists as active the project of try_compile(result ${form})`, () => {
      const source = scratch({
        'CMakeLists.txt': `${HEAD}set(inner \${CMAKE_SOURCE_DIR}/inner)
          try_compile(result ${form} CMAKE_FLAGS -DGIVEN=1)`,
        'inner/CMakeLists.txt': `${HEAD}set(own 1)
          message(\${own} \${GIVEN} \${CMAKE_BINARY_DIR} \${PROJECT_BINARY_DIR} \${CMAKE_CURRENT_BINARY_DIR})
          get_directory_property(built BINARY_DIR)
          message(\${built} \${PROJECT_SOURCE_DIR} \${CMAKE_CURRENT_SOURCE_DIR})
          add_subdirectory(sub)`,
        'inner/sub/CMakeLists.txt':
          'message(${own} ${CMAKE_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR} ${CMAKE_PROJECT_NAME})',
      });
      const recording = new Recording({ source, cmake: CMAKE, flags: [], store: scratch() });
      const { reads } = JSON.parse(cli(source, 'values', '--format', 'json', '--build-dir', recording.build).out);
      const claims = new Map(reads.map((read) => [`${read.file}:${read.line}:${read.column}`, read]));
      const grades = recording.sites.fresh.map(({ place, written, values }) => [
        written,
        gradeOf(claims.get(place), values),
      ]);
      assert.deepEqual(
        grades.filter(([written, grade]) => written === '${own}' || grade === 'wrong'),
        [
          ['${own}', 'exact'],
          ['${own}', 'exact'],
        ],
      );
    });
  }

  it('spends little on a file that the run does not reach', () => {
    const root = scratch({
      'CMakeLists.txt': HEAD,
      'slow.cmake': 'foreach(i RANGE 900000)\nset(A 1)\nendforeach()\nmessage(${A})',
    });
    assert.deepEqual(brief(root), [['slow.cmake', { unknown: 'not evaluated' }, false]]);
  });

  it('lists only the part asked for, within the whole run', () => {
    const root = scratch(FILES);
    for (const path of ['sub', 'sub/CMakeLists.txt'])
      assert.deepEqual(brief(root, path), [['sub/CMakeLists.txt', 'top', true]]);
    assert.deepEqual(brief(root, 'tools'), [['tools/script.cmake', 'own', true]]);
  });

  it('takes the configuration from the flags', () => {
    const root = scratch({
      'p/CMakeLists.txt': `${HEAD}message("\${A}\${B}\${C}\${CMAKE_BINARY_DIR}\${WIN32}")`,
      'p/CMakePresets.json':
        '{"version": 3, "configurePresets": [{"name": "x", "cacheVariables": {"A": "a", "B": "b"}}]}',
    });
    const flags = [
      'p',
      '--preset=x',
      '-DB=1',
      '-D',
      'B:STRING=2',
      '-DB=3',
      '-D',
      'C=a=b',
      '-B',
      'new',
      '--platform',
      'windows',
    ];
    assert.deepEqual(
      reads(root, ...flags).map(({ value }) => value),
      ['a', '3', 'a=b', `${root}/new`, '1'],
    );
  });

  it('predicts the first and the next run of a preset with a toolchain file', () => {
    const preset = { name: 'x', binaryDir: 'out/é', toolchainFile: 'tool chain.cmake', environment: { E: 'e' } };
    const root = scratch({
      'CMakeLists.txt': `${HEAD}message(STATUS "@\${T}|$ENV{E}|\${RUNS}|\${CMAKE_BINARY_DIR}")\nset(RUNS 1 CACHE STRING "")`,
      'tool chain.cmake': 'set(T toolchain)',
      'CMakePresets.json': JSON.stringify({ version: 3, configurePresets: [preset] }),
    });
    for (const run of ['first', 'next']) {
      const ours = reads(root, '--preset', 'x').map(({ value }) => value ?? '');
      const output = execFileSync(CMAKE, ['-S', root, '--preset', 'x'], { encoding: 'utf8', stdio: 'pipe' });
      assert.equal(ours.join('|'), /@(.*)/.exec(output)[1], run);
    }
  });

  it('knows more of a script than of a file by itself', () => {
    const root = scratch({ 's.cmake': 'message("${A}${B}")' });
    assert.deepEqual(
      reads(root, '-P', 's.cmake', '-DA=1').map(({ value }) => value),
      ['1', null],
    );
    assert.match(JSON.stringify(reads(root, 's.cmake')[1].value), /"unknown"/);
  });
});

describe('cmake-lens explain', () => {
  let root;
  before(() => (root = scratch({ 'p/CMakeLists.txt': `${HEAD}set(A first)\nmessage(\${A})\nset(A second)\n` })));

  it('lists every write', () => assert.match(cli(root, 'explain', 'A', 'p').out, /first.*:3.*\n.*second.*:5/));

  it('lists only the writes before a place, which may be named from either folder', () => {
    const { out } = cli(root, 'explain', 'A', '--at', 'p/CMakeLists.txt:4:9');
    assert.ok(out.includes('first') && !out.includes('second'), out);
    assert.equal(cli(root, 'explain', 'A', 'p', '--at', 'CMakeLists.txt:4').out, out);
  });
});
