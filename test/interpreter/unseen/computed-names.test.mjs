import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { allows, claimsNothingWrong } from '../../support/differential.mjs';
import { environments, project, script } from '../support.mjs';

const shown = (program) => analyse(program, { platform: 'Linux' }).shown.flat();
const each = (...names) => names.map((WHICH) => ({ WHICH }));

describe('a computed name', () => {
  const files = { 'cmake/gnu.cmake': 'set(FLAG -Wall)', 'cmake/clang.cmake': 'set(FLAG -Weverything)' };

  it('includes each file that fits, under its condition', () => {
    const program = project(
      `set(FLAG none)
      set(which "$ENV{WHICH}")
      include("cmake/%{which}.cmake" OPTIONAL)
      if(which STREQUAL "gnu")
        message("%{FLAG}")
      endif()
      message("%{FLAG}")`,
      files,
    );
    assert.deepEqual(shown(program), ['-Wall', '{-Weverything | -Wall | none}']);
    allows(program, each('gnu', 'clang', 'other'));
  });

  it('includes each module that fits', () => {
    const program = project(
      `set(FLAG none)
      set(CMAKE_MODULE_PATH "%{CMAKE_SOURCE_DIR}")
      include("cmake/$ENV{WHICH}")
      message("%{FLAG}")`,
      files,
    );
    allows(program, each('gnu', 'clang'), { known: 1 });
  });

  it('finds candidates where a directory in the middle is open', () => {
    const program = project(`set(PINS 0)\ninclude("boards/$ENV{WHICH}/board.cmake")\nmessage("%{PINS}")`, {
      'boards/a/board.cmake': 'set(PINS 1)',
      'boards/b/board.cmake': 'set(PINS 2)',
      'boards/b/other.cmake': 'set(PINS 3)',
    });
    assert.doesNotMatch(shown(program)[0], /3/);
    allows(program, each('a', 'b'), { known: 1 });
  });

  it('adds each directory that fits', () => {
    const program = project(`set(PORT none)\nadd_subdirectory("port/$ENV{WHICH}")\nmessage("%{PORT}")`, {
      'port/posix/CMakeLists.txt': 'set(PORT posix PARENT_SCOPE)',
      'port/rtos/CMakeLists.txt': 'set(PORT rtos PARENT_SCOPE)',
      'port/README': '',
    });
    allows(program, each('posix', 'rtos'), { known: 1 });
  });

  it('calls each function that fits, in any letter case', () => {
    const program = script(`
      set(FLAG none)
      macro(setup_gnu)
        set(FLAG -Wall)
      endmacro()
      macro(setup_clang)
        set(FLAG -Weverything)
      endmacro()
      cmake_language(CALL "setup_$ENV{WHICH}")
      message("%{FLAG}")
      if("$ENV{WHICH}" STREQUAL "GNU")
        message("%{FLAG}")
      endif()`);
    assert.equal(shown(program)[0], '{-Weverything | -Wall}');
    allows(program, each('gnu', 'GNU', 'clang'), { known: 1 });
  });

  it('of an environment variable may change any that fits', () => {
    const program = script(`
      set(ENV{DEMO_WORD} known)
      set(ENV{OTHER} kept)
      set("ENV{DEMO_$ENV{WHICH}}" changed)
      message("$ENV{DEMO_WORD}" "$ENV{OTHER}")`);
    assert.equal(shown(program)[1], 'kept');
    allows(program, each('WORD', 'ELSE'));
  });

  it('of a file may be there after the run has written to it', () => {
    const program = project(`
      set(stamp "%{CMAKE_BINARY_DIR}/$ENV{WHICH}.stamp")
      if(NOT EXISTS "%{stamp}")
        file(WRITE "%{stamp}" x)
        if(EXISTS "%{stamp}")
          set(RESULT made)
        endif()
      endif()
      message("%{RESULT}")`);
    claimsNothingWrong(program, each('first'));
  });
});

describe('a deferred call that may be cancelled', () => {
  it('keeps its place in the queue', () => {
    const program = project(`
      function(report)
        message("%{LEVEL}")
      endfunction()
      set(LEVEL 1)
      cmake_language(DEFER ID raise CALL set LEVEL 9)
      cmake_language(DEFER CALL report)
      if(DEFINED ENV{KEEP})
        cmake_language(DEFER CANCEL_CALL raise)
      endif()`);
    allows(program, environments(['KEEP']), { known: 1 });
  });
});
