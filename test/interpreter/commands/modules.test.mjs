import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { certainlyRuns } from '../../../server/src/analysis/analysis.ts';
import { analyse } from '../../support/analyse.mjs';
import { since } from '../../support/cmake.mjs';
import { agrees } from '../../support/differential.mjs';
import { agreesOnceConfigured } from './configured.mjs';
import { code, project } from './support.mjs';

/** Usually older than the reference: Debian 12 has 3.25. */
const SYSTEM_CMAKE = '/usr/bin/cmake';

describe("CMake's modules", () => {
  it('CMakeDependentOption', () =>
    agrees(
      project(`
        include(CMakeDependentOption)
        option(BASE "" ON)
        cmake_dependent_option(OFFERED "" ON "BASE;NOT OTHER" OFF)
        cmake_dependent_option(FORCED "" ON "NOT BASE" OFF)
        message(STATUS "%{OFFERED} $CACHE{OFFERED} %{FORCED} $CACHE{FORCED}")`),
    ));

  it('FindPackageHandleStandardArgs and FeatureSummary', () =>
    agrees(
      project(
        `
        set(CMAKE_MODULE_PATH %{CMAKE_SOURCE_DIR})
        include(FeatureSummary)
        foreach(request "1.0" "3.0" "1...2;COMPONENTS;a" "COMPONENTS;b")
          find_package(Foo %{request} QUIET)
          message(STATUS "%{request}: %{Foo_FOUND} %{FOO_FOUND}")
        endforeach()
        add_feature_info(Speed ON "goes fast")
        feature_summary(WHAT ENABLED_FEATURES VAR summary)
        message(STATUS "%{summary}")`,
        {
          'FindFoo.cmake': `
            include(FindPackageHandleStandardArgs)
            set(Foo_LIBRARY /lib/libfoo.a)
            set(Foo_VERSION 1.5)
            set(Foo_a_FOUND TRUE)
            find_package_handle_standard_args(Foo REQUIRED_VARS Foo_LIBRARY VERSION_VAR Foo_VERSION
              HANDLE_VERSION_RANGE HANDLE_COMPONENTS)`,
        },
      ),
    ));

  it('FetchContent, with sources that are there already', () =>
    agreesOnceConfigured(
      project(
        `
        include(FetchContent)
        set(FETCHCONTENT_SOURCE_DIR_TAKEN %{CMAKE_SOURCE_DIR}/taken)
        FetchContent_Declare(local SOURCE_DIR %{CMAKE_SOURCE_DIR}/local)
        FetchContent_Declare(Taken SOURCE_DIR %{CMAKE_SOURCE_DIR}/taken OVERRIDE_FIND_PACKAGE)
        FetchContent_MakeAvailable(local)
        find_package(Taken REQUIRED)
        message(STATUS "%{local_SOURCE_DIR}" "%{local_BINARY_DIR}" "%{local_POPULATED}" "%{Taken_FOUND}" "%{Taken_DIR}")
        show_target(local TYPE)
        show_target(taken TYPE)`,
        { 'local/CMakeLists.txt': 'add_library(local INTERFACE)', 'taken/CMakeLists.txt': 'add_custom_target(taken)' },
      ),
    ));

  it('FetchContent, before the first configure', () =>
    agrees(
      project(
        `
        include(FetchContent)
        set(FETCHCONTENT_SOURCE_DIR_LOCAL %{CMAKE_SOURCE_DIR}/local)
        FetchContent_Declare(local SOURCE_DIR unused)
        FetchContent_MakeAvailable(local)
        message(STATUS "%{local_SOURCE_DIR}" "%{local_BINARY_DIR}" "%{FROM_LOCAL}")`,
        { 'local/CMakeLists.txt': 'set(FROM_LOCAL yes CACHE INTERNAL "")' },
      ),
    ));

  for (const version of ['3.20', '4.0']) {
    since(version).it(`FetchContent under the policies of ${version}, with sources that it has yet to download`, () => {
      const body = `
        include(FetchContent)
        FetchContent_Declare(remote GIT_REPOSITORY https://example.invalid/remote.git GIT_TAG v1)
        FetchContent_MakeAvailable(remote)
        target_compile_options(remote PRIVATE -w)
        remote_helper()
        message("%{remote_SOURCE_DIR}")`;
      const { analysis, root, shown } = analyse(project(body, {}, version));
      const certain = analysis.all('problem').filter(({ code, step }) => code !== 'unseen-code' && certainlyRuns(step));
      assert.deepEqual(
        certain.map(({ message }) => message),
        [],
      );
      assert.deepEqual(shown, [[`${root}/build/_deps/remote-src`]]);
    });
  }

  const COMPILED = {
    'three.c': 'int main(void) { return 3; }',
    'CMakeLists.txt': code(`
      cmake_minimum_required(VERSION 3.16)
      project(example C)
      include(GNUInstallDirs)
      message(STATUS "%{CMAKE_INSTALL_BINDIR}" "%{CMAKE_INSTALL_LIBDIR}" "%{CMAKE_INSTALL_FULL_DOCDIR}")
      include(CheckIncludeFile)
      include(CheckSymbolExists)
      include(CheckCSourceRuns)
      include(CheckCCompilerFlag)
      include(CheckTypeSize)
      check_include_file(stdio.h HAVE_STDIO)
      check_symbol_exists(no_such_symbol stdio.h HAVE_NOTHING)
      check_c_source_runs("int main(void) { return 0; }" RUNS)
      check_c_compiler_flag(-Wall HAVE_WALL)
      check_type_size(int INT_SIZE)
      message(STATUS "%{HAVE_STDIO}" "%{HAVE_NOTHING}" "%{RUNS}" "%{HAVE_WALL}" "%{INT_SIZE}" "%{HAVE_INT_SIZE}")
      try_run(EXIT BUILT %{CMAKE_BINARY_DIR} %{CMAKE_SOURCE_DIR}/three.c)
      message(STATUS "%{EXIT}" "%{BUILT}")
      find_package(Threads REQUIRED)
      get_target_property(type Threads::Threads TYPE)
      message(STATUS "%{Threads_FOUND}" "%{CMAKE_THREAD_LIBS_INIT}" "%{CMAKE_USE_PTHREADS_INIT}" "%{type}")`),
  };

  it('GNUInstallDirs, the checks and FindThreads', () => agreesOnceConfigured(COMPILED));

  it("GNUInstallDirs, the checks and FindThreads of the system's own CMake", function () {
    if (!existsSync(SYSTEM_CMAKE)) this.skip();
    agreesOnceConfigured(COMPILED, SYSTEM_CMAKE);
  });
});
