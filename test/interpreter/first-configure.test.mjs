import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { code } from './commands/support.mjs';
import { analyse, here } from '../support/analyse.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { agrees, allows } from '../support/differential.mjs';
import { scratch } from '../support/scratch.mjs';

function printing(names, languages, before = '') {
  const lines = names.map((name) => `message("%{${name}}")`);
  const text = `cmake_minimum_required(VERSION 3.25)\n${before}\nproject(example ${languages})\n${lines.join('\n')}`;
  return { 'CMakeLists.txt': code(text) };
}

function valuesOf(names, changes, before) {
  return analyse(printing(names.split(' '), 'C', before), changes).shown.flat();
}

/** The variables that CMake has after project(). The test is skipped if this machine cannot configure at all. */
function variablesAfterProject(test, languages) {
  const listing = `project(example ${languages})\nget_cmake_property(names VARIABLES)\nfile(WRITE names "%{names}")`;
  const root = scratch({ 'CMakeLists.txt': code(`cmake_minimum_required(VERSION 3.25)\n${listing}`) });
  const { status, stderr } = spawnSync(CMAKE, ['-S', root, '-B', `${root}/build`], { encoding: 'utf8' });
  // The tests need only Node and npm, so this machine may lack a compiler or a build tool.
  if (/No CMAKE_C(?:XX)?_COMPILER could be found|CMAKE_MAKE_PROGRAM is not set/.test(stderr)) test.skip();
  assert.equal(status, 0, stderr);
  const names = fs.readFileSync(`${root}/names`, 'utf8').split(';');
  return names.filter((name) => /^(?:CMAKE_(?!MATCH_)|PROJECT_|MSVC)/.test(name));
}

describe('project() before the first configure', () => {
  const FLAGS = 'set(CMAKE_C_FLAGS_RELEASE_INIT -DGIVEN)';

  it('is wrong about none of the variables that CMake then has', function () {
    const documented = variablesAfterProject(this, 'C');
    assert.ok(documented.length > 200);
    allows(printing(documented, 'C', FLAGS), [{}], { known: 0.25 });
  });

  it("knows most of them on this machine, from the compiler's name", function () {
    const documented = variablesAfterProject(this, 'C CXX');
    if (process.platform !== 'linux') this.skip();
    const environment = { CFLAGS: '-DFROM_SHELL', CMAKE_BUILD_TYPE: 'Release' };
    allows(printing(documented, 'C CXX', FLAGS), [environment], { known: 0.6, changes: here(environment) });
    const usual = 'CMAKE_CXX_COMPILER CMAKE_CXX_COMPILER_ID CMAKE_C_FLAGS CMAKE_C_FLAGS_RELEASE CMAKE_BUILD_TYPE';
    agrees(printing(usual.split(' '), 'C CXX', FLAGS), here(environment));
  });

  it('tells the family by the real name of the program, and nothing by any other name', () => {
    const programs = ['arm-none-eabi-gcc', 'clang-17', 'vendor-cc', 'ccache', 'gcc'];
    const bin = scratch(Object.fromEntries(programs.map((name) => [name, ''])));
    for (const name of programs) fs.chmodSync(`${bin}/${name}`, 0o755);
    const links = scratch();
    fs.symlinkSync(`${bin}/clang-17`, `${links}/cc`);
    fs.symlinkSync(`${bin}/ccache`, `${links}/gcc`);
    const idWith = (CC) => valuesOf('CMAKE_C_COMPILER_ID', here({ CC, PATH: `${links}:${bin}` }))[0];
    assert.deepEqual(['', 'arm-none-eabi-gcc', 'gcc', 'vendor-cc', 'gcc vendor-cc'].map(idWith), [
      'Clang',
      'GNU',
      'GNU',
      ...Array(2).fill('‹CMAKE_C_COMPILER_ID of the compiler›'),
    ]);
  });

  it('does not guess the size of pointers if a flag changes the target', () => {
    assert.match(valuesOf('CMAKE_SIZEOF_VOID_P', here({ CFLAGS: '-m32' }))[0], /‹/);
  });

  it("runs the platform's Determine file, and the modules of a project's own language", () =>
    agrees({
      ...printing(
        ['CMAKE_SYSTEM_PROCESSOR', 'BOARD', 'CMAKE_Toy_COMPILER', 'CMAKE_Toy_FLAGS', 'TESTED'],
        'Toy',
        'set(CMAKE_MODULE_PATH %{CMAKE_SOURCE_DIR})\nset(CMAKE_SYSTEM_NAME Board)',
      ),
      'Platform/Board-Determine.cmake': 'set(CMAKE_SYSTEM_PROCESSOR m4)\nset(BOARD first)',
      'Platform/Board.cmake': '',
      'CMakeDetermineToyCompiler.cmake': code(`
        set(CMAKE_Toy_COMPILER_ENV_VAR TOY)
        file(WRITE %{CMAKE_PLATFORM_INFO_DIR}/CMakeToyCompiler.cmake "set(CMAKE_Toy_COMPILER %{CMAKE_COMMAND})")`),
      'CMakeToyInformation.cmake': 'set(CMAKE_Toy_FLAGS -fun)',
      'CMakeTestToyCompiler.cmake': 'set(TESTED yes)',
    }));

  it('takes the architecture from an Android NDK', function () {
    if (process.platform !== 'linux') this.skip();
    const abi = { PROC: 'aarch64', ARCH: 'arm64', TRIPLE: 'aarch64-linux-android', LLVM_TRIPLE: 'aarch64-none' };
    const ndk = scratch({
      'source.properties': 'Pkg.Desc = Android NDK\nPkg.Revision = 26.1.1\n',
      'toolchains/llvm/prebuilt/linux-x86_64/sysroot/usr/include/stdio.h': '',
      'build/cmake/platforms.cmake': 'set(NDK_MIN_PLATFORM_LEVEL 21)\nset(NDK_MAX_PLATFORM_LEVEL 34)',
      'build/cmake/abis.cmake': [
        'set(NDK_KNOWN_DEVICE_ABI64S arm64-v8a)\nset(NDK_DEFAULT_ABIS arm64-v8a)',
        ...Object.entries(abi).map(([part, value]) => `set(NDK_ABI_arm64-v8a_${part} ${value})`),
      ].join('\n'),
    });
    const before = `set(CMAKE_SYSTEM_NAME Android)\nset(CMAKE_ANDROID_NDK ${ndk})\nset(CMAKE_ANDROID_ARCH_ABI arm64-v8a)`;
    agrees(printing(['CMAKE_SYSTEM_PROCESSOR', 'CMAKE_SYSTEM_VERSION', 'CMAKE_SYSROOT', 'ANDROID'], 'NONE', before));
  });

  it('keeps what the project has chosen', () => {
    const names = 'CMAKE_C_FLAGS CMAKE_C_STANDARD CMAKE_C_COMPILER_LAUNCHER CMAKE_C_FLAGS_COVERAGE';
    const before = names.replace(/\w+/g, 'set($& given)\n');
    assert.deepEqual(valuesOf(names, {}, before), ['given', 'given', 'given', 'given']);
  });

  it('knows how each generator spells its configuration', () => {
    const generators = [undefined, 'Ninja', 'Ninja Multi-Config', 'Visual Studio 17 2022'];
    assert.deepEqual(
      generators.flatMap((generator) => valuesOf('CMAKE_CFG_INTDIR', { platform: 'Linux', generator })),
      ['.', '.', '${CONFIGURATION}', '$(Configuration)'],
    );
  });

  const PLATFORMS = {
    Linux: ['Linux', '1', '', '', '.so'],
    macOS: ['Darwin', '1', '1', '', '.dylib'],
    Windows: ['Windows', '', '', '1', '.dll'],
  };
  for (const [platform, expected] of Object.entries(PLATFORMS)) {
    const names = 'CMAKE_SYSTEM_NAME UNIX APPLE WIN32 CMAKE_SHARED_LIBRARY_SUFFIX';
    it(`follows the platform setting ${platform}, with and without an installation`, () => {
      assert.deepEqual(valuesOf(names, { platform, hostSystem: undefined }), expected);
      assert.deepEqual(valuesOf(names, { platform, hostSystem: undefined, installation: undefined }), expected);
    });
  }

  it('leaves MSVC open only on Windows', () => {
    assert.deepEqual(valuesOf('MSVC', { platform: 'Linux' }), ['']);
    assert.match(valuesOf('MSVC', { platform: 'Windows', hostSystem: undefined })[0], /‹/);
  });

  it('rules out the compilers of other platforms', () => {
    const questions = [
      'CMAKE_C_COMPILER_ID STREQUAL "MSVC"',
      'CMAKE_C_COMPILER_ID MATCHES "MSVC"',
      '"%{CMAKE_C_SIMULATE_ID}" STREQUAL "MSVC"',
      'CMAKE_C_COMPILER_FRONTEND_VARIANT STREQUAL "MSVC"',
      'CMAKE_C_COMPILER_ID STREQUAL "AppleClang"',
      'CMAKE_C_COMPILER_ID MATCHES "MSVC|GNU"',
    ];
    const asking = questions.map((question, index) => `if(${question})\nmessage(${index})\nendif()`).join('\n');
    const open = (platform, before = '') => {
      const text = `cmake_minimum_required(VERSION 3.25)\n${before}\nproject(example C)\n${asking}`;
      return analyse({ 'CMakeLists.txt': code(text) }, { platform, hostSystem: undefined }).shown.join('');
    };
    assert.deepEqual(
      ['Linux', 'macOS', 'Windows'].map((platform) => open(platform)),
      ['5', '45', '01235'],
    );
    assert.equal(open('Linux', 'set(CMAKE_SYSTEM_NAME Windows)'), '01235');
  });

  it('takes a module for unseen code without an installation', () => {
    const program = printing(['CMAKE_VERSION', 'PROJECT_NAME'], 'C', 'include(CheckIncludeFile)');
    const { analysis, shown } = analyse(program, { installation: undefined });
    assert.deepEqual(shown.flat(), ['‹CMake is not installed›', 'example']);
    assert.deepEqual(new Set(analysis.all('problem').map((problem) => problem.code)), new Set(['unseen-code']));
  });
});
