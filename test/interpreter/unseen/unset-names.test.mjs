import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { allows, claimsNothingWrong } from '../../support/differential.mjs';
import { scratch } from '../../support/scratch.mjs';
import { code } from '../commands/support.mjs';
import { project } from '../support.mjs';

const shown = (program) => analyse(program).shown.flat();

/** Where real CMake finds the package Kit and the SDK, which the analysis is not told. */
function installed(text) {
  const prefix = scratch({ 'share/Kit/cmake/KitConfig.cmake': code(text), 'init.cmake': code(text) });
  return [{ CMAKE_PREFIX_PATH: prefix, DEMO_SDK: prefix }];
}

describe('names that unseen code may have set', () => {
  it('are unknown after a package that is not found yet, and not before', () => {
    const program = project('show(BINDINGS)\nfind_package(Kit REQUIRED)\nmessage("%{BINDINGS}")\nshow(BINDINGS)');
    assert.deepEqual(shown(program).slice(0, 2), ['BINDINGS is not set', '‹may be set by find_package(Kit)›']);
    claimsNothingWrong(program, installed('set(BINDINGS ON)'));
  });

  it('include the private names that a generated file is there to set', () => {
    const program = project(
      `execute_process(COMMAND %{CMAKE_COMMAND} -E copy %{CMAKE_SOURCE_DIR}/made.txt %{CMAKE_BINARY_DIR}/made.cmake)
      include(%{CMAKE_BINARY_DIR}/made.cmake)
      if(NOT _KIT_NAME STREQUAL "kit")
        message(FATAL_ERROR "The name is wrong.")
      endif()
      message("%{_KIT_NAME}")`,
      { 'made.txt': 'set(_KIT_NAME kit)' },
    );
    claimsNothingWrong(program);
  });

  it('are found in the cache, in templates and through the modules of CMake', () => {
    const program = project(`
      find_package(Kit REQUIRED)
      string(CONFIGURE "@BINDINGS@" configured)
      include(CMakeDependentOption)
      cmake_dependent_option(DOCS "" ON "BINDINGS" OFF)
      message("$CACHE{BINDINGS}" "%{configured}" "%{DOCS}")`);
    claimsNothingWrong(program, installed('set(BINDINGS ON CACHE BOOL "")'));
  });

  it('leave out what the project writes, the platform, and the words of comparisons', () => {
    const program = project(`
      find_package(Kit REQUIRED)
      list(APPEND sources a.c)
      option(FAST "" ON)
      if(FALSE)
        set(EXTRA b.c)
      endif()
      set(color red)
      if(color STREQUAL red AND %{color} STREQUAL "red" AND NOT QNXNTO)
        message("%{sources}" "%{FAST}" "%{EXTRA}")
      else()
        message(never)
      endif()`);
    assert.deepEqual(shown(program), ['a.c', 'ON', '']);
  });

  it('may be set by each later command of the package', () => {
    const program = project(`
      find_package(Kit REQUIRED)
      if(NOT DEFINED BINDINGS)
        kit_setup()
        show(BINDINGS CMAKE_AUTOMOC)
      endif()
      set(CMAKE_AUTOMOC OFF)`);
    claimsNothingWrong(program, installed('macro(kit_setup)\nset(BINDINGS 1)\nset(CMAKE_AUTOMOC ON)\nendmacro()'));
  });

  it('stay known after a missing file under an open condition, since that path stops CMake', () => {
    const program = project('if(DEFINED ENV{ANDROID})\ninclude(absent.cmake)\nendif()\nshow(OTHER)');
    assert.deepEqual(shown(program), ['OTHER is not set']);
  });

  it('do not include the build settings after one of the checks of CMake', () => {
    const program = project(`
      find_package(Kit REQUIRED)
      check_symbol_exists(open fcntl.h HAVE_OPEN)
      option(BUILD_SHARED_LIBS "" OFF)
      message("%{BUILD_SHARED_LIBS}")`);
    assert.deepEqual(shown(program), ['OFF']);
  });

  it('stay known after a misspelt command', () => {
    assert.deepEqual(shown(project('mesage(hello)\nshow(OTHER)')), ['OTHER is not set']);
  });

  it('include the outputs of a function that an unseen command is given, which may run', () => {
    const program = project(`
      find_package(Kit REQUIRED)
      set(COUNT 0)
      macro(on_each)
        math(EXPR COUNT "%{COUNT} + 1")
        message("%{COUNT}")
      endmacro()
      kit_visit(on_each)
      message("%{COUNT}")`);
    claimsNothingWrong(
      program,
      installed('macro(kit_visit name)\ncmake_language(CALL %{name})\ncmake_language(CALL %{name})\nendmacro()'),
    );
  });

  it('include the module path, which hides no file that is named in full', () => {
    const program = project(
      `set(CMAKE_MODULE_PATH /mine)
      find_package(Kit REQUIRED)
      include(local.cmake)
      message("%{CMAKE_MODULE_PATH}" "%{LOCAL}")`,
      { 'local.cmake': 'set(LOCAL yes)' },
    );
    assert.equal(shown(program)[1], 'yes');
    allows(program, installed('list(APPEND CMAKE_MODULE_PATH /kit)\nlist(PREPEND CMAKE_MODULE_PATH /first)'));
  });

  it('include what a dependency in a subdirectory declares for all projects', () => {
    const dependency = scratch({
      'CMakeLists.txt': 'project(dependency VERSION 1.2 LANGUAGES NONE)\noption(BUILD_SHARED_LIBS "" ON)',
    });
    const program = project(`
      add_subdirectory("$ENV{DEPENDENCY}" dependency)
      option(BUILD_SHARED_LIBS "" OFF)
      message("%{BUILD_SHARED_LIBS}" "%{CMAKE_PROJECT_VERSION}")`);
    claimsNothingWrong(program, [{ DEPENDENCY: dependency }]);
  });

  it('include the flags after an unseen file', () => {
    const program = project('set(CMAKE_C_FLAGS -O1)\ninclude($ENV{DEMO_SDK}/init.cmake)\nmessage("%{CMAKE_C_FLAGS}")');
    claimsNothingWrong(program, installed('string(APPEND CMAKE_C_FLAGS " -Wall")'));
  });

  it('include the target platform when an SDK is loaded before project()', () => {
    const top = code(`cmake_minimum_required(VERSION 3.25)
      include($ENV{DEMO_SDK}/init.cmake)
      project(example NONE)
      message("%{WIN32}" "%{UNIX}" "%{CMAKE_EXECUTABLE_SUFFIX}" "%{CMAKE_SHARED_LIBRARY_PREFIX}")`);
    claimsNothingWrong({ 'CMakeLists.txt': top }, installed('set(CMAKE_SYSTEM_NAME Windows)'));
  });
});

describe('code outside the project', () => {
  it('is followed in full, however much of it is guesswork', () => {
    const sdk = scratch({
      'init.cmake': code(`macro(sdk_init)
        foreach(i RANGE 700)
          if(DEFINED ENV{KNOB_%{i}})
            set(KNOB_%{i} 1)
          endif()
        endforeach()
        set(RADIO 1)
      endmacro()`),
    });
    assert.deepEqual(shown(project(`include("${sdk}/init.cmake")\nsdk_init()\nmessage("%{RADIO}")`)), ['1']);
  });

  it('is cut off, with a report, where it works on the unknowns of an unseen file alone', () => {
    const { analysis } = analyse(
      project(`
        function(visit index)
          if(DEFINED ENV{PART_%{index}})
            set(LAST %{index} PARENT_SCOPE)
          endif()
        endfunction()
        include("$ENV{SDK}/parts.cmake")
        foreach(index RANGE 20000)
          visit(%{index})
        endforeach()`),
    );
    const limits = analysis.all('problem').filter(({ code }) => code === 'analysis-limit');
    assert.match(limits[0].message, /depends on code that cannot be seen/);
  });

  it('spoils no other variable when an unknown argument may shift its optional ones', () => {
    const sdk = scratch({
      'dirs.cmake': code(`macro(define_directory name path)
        set(INSTALL_%{name} "%{path}")
        if(%{ARGC} GREATER 2)
          set(INSTALL_%{ARGV2} "%{path}")
        endif()
      endmacro()`),
    });
    const program = project(`
      include("${sdk}/dirs.cmake")
      define_directory(BIN bin)
      define_directory(PLUGINS $ENV{PLUGIN_PATH})
      message("%{INSTALL_BIN}")`);
    assert.deepEqual(shown(program), ['bin']);
  });

  it('may define the same function again under many open conditions', () => {
    const program = project(
      `foreach(i RANGE 40)
        if(DEFINED ENV{A_%{i}})
          if(DEFINED ENV{B_%{i}})
            include(%{CMAKE_CURRENT_LIST_DIR}/tool.cmake)
          endif()
        endif()
      endforeach()
      tool()`,
      { 'tool.cmake': 'function(tool)\nmessage(once)\nendfunction()' },
    );
    assert.deepEqual(shown(program), ['once']);
  });
});
