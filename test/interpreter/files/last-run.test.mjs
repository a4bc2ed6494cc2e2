import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { code } from '../commands/support.mjs';
import { cli } from '../../support/cli.mjs';
import { CMAKE } from '../../support/cmake.mjs';
import { scratch } from '../../support/scratch.mjs';

const SDK = {
  'my sdk/init.cmake': 'set(VERSION 2.2)',
  'my sdk/modules/Board.cmake': 'set(BOARD pico)',
  'my sdk/drivers/CMakeLists.txt': 'set(DRIVERS uart PARENT_SCOPE)',
};

const TOP = code(`cmake_minimum_required(VERSION 3.25)
project(example NONE)
include("$ENV{DEMO_SDK}/init.cmake")
list(APPEND CMAKE_MODULE_PATH "$ENV{DEMO_SDK}/modules")
include(Board)
add_subdirectory("$ENV{DEMO_SDK}/drivers" drivers)
message(STATUS %{VERSION} %{BOARD} %{DRIVERS})`);

function printed(source, ...flags) {
  const { reads } = JSON.parse(cli(source, 'values', '--format', 'json', ...flags).out);
  return ['VERSION', 'BOARD', 'DRIVERS'].map((name) => reads.find((read) => read.name === name).value);
}

/** The test is skipped if this machine lacks the generator's build program. */
function configure(test, generator, files = {}) {
  const [sdk, source] = [`${scratch(SDK)}/my sdk`, scratch({ 'CMakeLists.txt': TOP, ...files })];
  const env = { ...process.env, DEMO_SDK: sdk };
  const { status, stderr } = spawnSync(CMAKE, ['-G', generator, '-S', source, '-B', `${source}/build`], { env });
  if (/CMAKE_MAKE_PROGRAM is not set/.test(stderr)) test.skip();
  assert.equal(status, 0, String(stderr));
  return { sdk, source };
}

describe('the files that the last configure has read', () => {
  const EXPECTED = ['2.2', 'pico', 'uart'];

  for (const generator of ['Unix Makefiles', 'Ninja']) {
    it(`settle a path with an unknown beginning under ${generator}`, function () {
      const { source } = configure(this, generator);
      for (const machine of ['any', 'this']) assert.deepEqual(printed(source, '--machine', machine), EXPECTED);
      assert.ok(printed(source, '--fresh').every((value) => typeof value === 'object'));
    });
  }

  it('are read from the lists of Visual Studio and Xcode', function () {
    const { sdk, source } = configure(this, 'Unix Makefiles');
    fs.rmSync(`${source}/build/CMakeFiles/Makefile.cmake`);
    fs.mkdirSync(`${source}/build/CMakeScripts`);
    const escaped = `${sdk}/modules/Board.cmake`.replaceAll(' ', '\\ ');
    fs.writeFileSync(
      `${source}/build/CMakeScripts/ReRunCMake.make`,
      `TARGETS += $(subst $(space),$(spaceplus),$(wildcard ${escaped}))\n`,
    );
    fs.writeFileSync(
      `${source}/build/CMakeFiles/generate.stamp.depend`,
      `# The list for this directory.\r\n${sdk}/init.cmake\r\n${sdk}/drivers/CMakeLists.txt\r\n`,
    );
    assert.deepEqual(printed(source), EXPECTED);
  });

  it('settle nothing if two of them end alike', function () {
    const files = { 'CMakeLists.txt': `${TOP}\ninclude(own/init.cmake)`, 'own/init.cmake': '' };
    assert.equal(typeof printed(configure(this, 'Unix Makefiles', files).source)[0], 'object');
  });
});
