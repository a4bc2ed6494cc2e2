/** These generators do not run on every system, so the expected values are taken from CMake's source. */
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { Interpreter } from '../../server/src/interpreter/interpreter.ts';
import { renderInline } from '../../server/src/values/render.ts';
import { DiskHost, configurationOf, messagesOf } from '../support/analyse.mjs';
import { INSTALLATION } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';

const SYSTEMS = { Windows: 'Windows', macOS: 'Darwin' };

/** The values after project(). A `configured` build directory has recorded the system, as CMake does. */
function valuesOf(names, { platform, cache, configured, languages = 'NONE', ...changes }) {
  const prints = names.map((name) => `message("\${${name}}")`).join('\n');
  const root = scratch({
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)\nproject(P ${languages})\n${prints}`,
  });
  const entries = { ...cache, ...(configured && { CMAKE_PLATFORM_INFO_INITIALIZED: '1' }) };
  const recorded = `${root}/build/CMakeFiles/${INSTALLATION.version}`;
  fs.mkdirSync(recorded, { recursive: true });
  fs.writeFileSync(
    `${recorded}/CMakeSystem.cmake`,
    `set(CMAKE_SYSTEM_NAME ${SYSTEMS[platform]})\nset(CMAKE_SYSTEM_LOADED 1)`,
  );
  const entry = (value) => ({ value, type: 'INTERNAL', help: '', origin: 'cache-file' });
  const configuration = {
    ...configurationOf(root, 'project'),
    platform,
    configured,
    hostSystem: { processor: 'x86_64', release: '10' },
    cache: new Map(Object.entries(entries).map(([name, value]) => [name, entry(value)])),
    ...changes,
  };
  const steps = messagesOf(new Interpreter(new DiskHost(root), configuration).analyse());
  return steps.map(({ values }) => renderInline(values[0]));
}

for (const configured of [false, true]) {
  describe(`the generator's own variables ${configured ? 'in a configured build' : 'on a first configure'}`, () => {
    const studio = (names, cache) =>
      valuesOf(names, {
        platform: 'Windows',
        configured,
        cache: { CMAKE_GENERATOR: 'Visual Studio 17 2022', ...cache },
      });
    const NAMES = ['CMAKE_VS_PLATFORM_NAME', 'CMAKE_VS_PLATFORM_TOOLSET', 'CMAKE_VS_PLATFORM_NAME_DEFAULT', 'XCODE'];

    it("has Visual Studio's defaults", () => {
      assert.deepEqual(studio(NAMES), ['x64', 'v143', 'x64', '']);
      assert.deepEqual(studio(NAMES, { CMAKE_GENERATOR: 'Visual Studio 15 2017' }), ['Win32', 'v141', 'Win32', '']);
    });

    it('takes the platform and the toolset from their options', () => {
      const options = { CMAKE_GENERATOR_PLATFORM: 'ARM64,version=10.0', CMAKE_GENERATOR_TOOLSET: 'ClangCL,host=x86' };
      assert.deepEqual(studio([...NAMES, 'CMAKE_VS_PLATFORM_TOOLSET_HOST_ARCHITECTURE'], options), [
        'ARM64',
        'ClangCL',
        'x64',
        '',
        'x86',
      ]);
    });

    it('leaves unknown what only the installed IDE knows', () => {
      const names = ['CMAKE_MAKE_PROGRAM', 'CMAKE_VS_MSBUILD_COMMAND', 'CMAKE_VS_WINDOWS_TARGET_PLATFORM_VERSION'];
      assert.deepEqual(
        studio(names),
        names.map((name) => `‹${name} of the generator›`),
      );
    });

    it('knows Xcode', () => {
      const cache = { CMAKE_GENERATOR: 'Xcode', CMAKE_GENERATOR_TOOLSET: 'buildsystem=12' };
      const names = ['XCODE', 'CMAKE_XCODE_BUILD_SYSTEM', 'XCODE_VERSION', 'CMAKE_VS_PLATFORM_NAME'];
      assert.deepEqual(valuesOf(names, { platform: 'macOS', configured, cache }), [
        '1',
        '12',
        '‹XCODE_VERSION of the generator›',
        '',
      ]);
    });
  });
}

describe("an IDE's compiler on this machine", () => {
  const names = ['CMAKE_CXX_COMPILER_ID', 'MSVC', 'CMAKE_VS_PLATFORM_NAME'];
  const on = (platform, cache) => valuesOf(names, { platform, machine: 'this', languages: 'CXX', cache });

  it('follows from the generator and its toolset', () => {
    assert.deepEqual(on('Windows', { CMAKE_GENERATOR: 'Visual Studio 17 2022' }), ['MSVC', '1', 'x64']);
    assert.deepEqual(on('macOS', { CMAKE_GENERATOR: 'Xcode' }), ['AppleClang', '', '']);
    const intel = { CMAKE_GENERATOR: 'Visual Studio 17 2022', CMAKE_GENERATOR_TOOLSET: 'Intel C++ Compiler 2024' };
    assert.match(on('Windows', intel)[0], /‹/);
  });
});
