// What is particular to Windows, against the real cmake.exe. See wine.mjs.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { agreesOnEach } from '../interpreter/commands/scripts.mjs';
import { code } from '../interpreter/commands/support.mjs';
import { project, script } from '../interpreter/support.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { agrees } from '../support/differential.mjs';
import { scratch } from '../support/scratch.mjs';
import { BUNDLE, startServer } from '../support/server.mjs';

const PLACES = 'message("%{CMAKE_CURRENT_LIST_FILE}" "%{CMAKE_CURRENT_SOURCE_DIR}" "%{CMAKE_CURRENT_BINARY_DIR}")';
const LOWER = 'string(TOLOWER "%{CMAKE_SOURCE_DIR}" lower)';

describe('CMake on Windows', () => {
  it('enters files and directories in any letter case', () =>
    agrees(
      project(
        `${LOWER}
        include(%{lower}/inc.cmake RESULT_VARIABLE found)
        include(INC.CMAKE)
        add_subdirectory(sub)
        add_subdirectory(%{lower}/other)
        show(found)`,
        { 'Inc.cmake': PLACES, 'Sub/CMakeLists.txt': PLACES, 'Other/CMakeLists.txt': PLACES },
      ),
    ));

  it('restores the letter case of a full path', () => {
    const root = scratch({ 'Sub/Deep/File.txt': '' });
    const paths = ['sub/deep/file.TXT', 'SUB/none/X.txt', 'sub\\\\..\\\\SUB/', `${root.toLowerCase()}/sub`];
    agreesOnEach(
      paths.flatMap((path) => [
        `get_filename_component(out "${path}" ABSOLUTE BASE_DIR "${root}")`,
        `get_filename_component(out "${path}" REALPATH BASE_DIR "${root}")`,
      ]),
    );
  });

  it('takes a path for absolute only with a drive or a server', () => {
    const paths = ['/usr/include', '\\\\a', 'c:a', 'c:', 'c:/a', 'D:\\\\a', '//server/share', 'a'];
    const commands = [
      'cmake_path(IS_ABSOLUTE P out)',
      'cmake_path(ABSOLUTE_PATH P OUTPUT_VARIABLE out)',
      'cmake_path(GET P ROOT_PATH out)',
      'cmake_path(NATIVE_PATH P out)',
      'if(IS_ABSOLUTE "${P}")\nset(out yes)\nendif()',
      'if(P PATH_EQUAL "D:/a")\nset(out yes)\nendif()',
    ];
    agreesOnEach(paths.flatMap((path) => commands.map((command) => `set(P "${path}")\n${command}`)));
  });

  it('ignores the letter case in the names of environment variables', () =>
    agrees(script`
      set(ENV{Lens_Name} 1)
      message("$ENV{LENS_NAME}" "$ENV{lens_name}")
      set(ENV{lens_name} "")
      if(NOT DEFINED ENV{Lens_Name})
        message(removed)
      endif()`));

  it('writes text with CRLF', () =>
    agrees(script`
      file(WRITE made.txt "a\nb")
      file(READ made.txt text)
      file(READ made.txt bytes HEX)
      show(text bytes)`));
});

const OVERWRITE = '# cmake-lens: readonly\r\nset(A 1)\r\nset(A 2)\r\n';
const FILES = {
  'CMakeLists.txt': code(`cmake_minimum_required(VERSION 3.25)
project(P NONE)
${LOWER}
include(%{lower}/inc.cmake)
add_subdirectory(sub)
message("%{B} %{WIN32}")`),
  'Inc.cmake': `${OVERWRITE}set(B one)\r\n`,
  'Sub/CMakeLists.txt': OVERWRITE.replaceAll('A', 'C'),
};

describe('the command line on Windows', () => {
  const run = (cwd, ...args) =>
    spawnSync(process.execPath, [BUNDLE, ...args, '--cmake', CMAKE], { cwd, encoding: 'utf8' });
  const annotated = ({ stdout }) =>
    [...stdout.matchAll(/^::\w+ file=(.*?),line=(\d+)/gm)].map(([, file, line]) => `${file}:${line}`);

  it('reports each file once, as the disk spells it', () => {
    const root = scratch(FILES, 'Project é ');
    const all = ['Inc.cmake:3', 'Sub/CMakeLists.txt:3'];
    assert.deepEqual(annotated(run(root, 'check', '--format=github')), all);
    assert.deepEqual(annotated(run(root, 'check', '--format=github', root.toLowerCase().replaceAll('/', '\\'))), all);
    assert.deepEqual(annotated(run(root, 'check', '--format=github', '.\\sub')), all.slice(1));
  });

  it('reads a build directory that cmake.exe has configured', () => {
    const root = scratch({
      'CMakeLists.txt': code('cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\nmessage("%{GIVEN}")'),
    });
    assert.equal(spawnSync(CMAKE, ['-B', 'build', '-DGIVEN=é'], { cwd: root }).status, 0);
    const { reads } = JSON.parse(run(root, 'values', '--format=json').stdout);
    assert.deepEqual(
      reads.map(({ value }) => value),
      ['é'],
    );
  });

  it('fixes a file in place', () => {
    const root = scratch({ 'CMakeLists.txt': 'project(P NONE)\r\nset(A 1 READONLY)\r\n' });
    assert.equal(run(root, 'check', '--fix').status, 0);
    assert.equal(
      fs.readFileSync(`${root}/CMakeLists.txt`, 'utf8'),
      'project(P NONE)\r\n# cmake-lens: readonly\r\nset(A 1)\r\n',
    );
  });
});

describe('the server on Windows', () => {
  let server;
  afterEach(() => server.close());

  it('follows edits to a file that the project spells differently', async () => {
    server = await startServer(FILES);
    assert.equal(await server.value('${|WIN32}'), '1');
    server.replace('one', 'two', 'Inc.cmake');
    assert.equal(await server.value('${|B}'), 'two');
    for (const name of ['Inc.cmake', 'Sub/CMakeLists.txt']) {
      const codes = (await server.diagnostics(name)).map((diagnostic) => diagnostic.code);
      assert.deepEqual(codes, ['readonly-overwrite'], name);
    }
    const [{ uri }] = await server.request('textDocument/definition', server.at('${|B}'));
    assert.match(uri, /^file:\/\/\/C:\/.*\/Inc\.cmake$/);
    assert.deepEqual(server.faults, []);
  });
});
