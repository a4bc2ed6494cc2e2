import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cli } from '../support/cli.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';

const PROJECT = `cmake_minimum_required(VERSION 3.25)
project(P NONE)
option(WITH_TLS "Use TLS" OFF)
option(WITH_DOCS "Build the manual" ON)
set(BACKEND opengl CACHE STRING "Renderer")
`;

describe('cmake-lens cache', () => {
  it("lists what a real build directory and -D change, and leaves out the project's defaults", () => {
    const root = scratch({ 'CMakeLists.txt': PROJECT });
    execFileSync(CMAKE, ['-S', root, '-B', `${root}/build`, '-DWITH_TLS=ON', '-DWITH_DOCS=TRUE'], { stdio: 'pipe' });
    const { status, out } = cli(root, 'cache', '-B', 'build', '-D', 'EXTRA=1', '--format', 'json');
    const place = { file: `${root}/CMakeLists.txt`, line: 3, column: 8 };
    assert.equal(status, 0);
    assert.deepEqual(JSON.parse(out).entries, [
      { name: 'EXTRA', value: '1', origin: 'define', default: null },
      { name: 'WITH_TLS', value: 'ON', origin: 'cache-file', default: 'OFF', ...place },
    ]);
  });

  it('needs exactly one project', () => {
    const root = scratch({ 'a/CMakeLists.txt': PROJECT, 'b/CMakeLists.txt': PROJECT, 'loose.cmake': '' });
    assert.equal(cli(root, 'cache', '.').err, 'cmake-lens: cache needs one project, but . holds 2.\n');
    assert.match(cli(root, 'cache', 'loose.cmake').err, /loose.cmake belongs to none/);
  });
});
