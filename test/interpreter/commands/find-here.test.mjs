import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { analyse, here } from '../../support/analyse.mjs';
import { agrees, allows } from '../../support/differential.mjs';
import { scratch } from '../../support/scratch.mjs';
import { code, project } from './support.mjs';

/** Installation prefixes with the same header, library, program and package, so that the order of the search shows. */
function prefixes(...names) {
  const files = ['include/kit.h', 'lib/libkit.a', 'bin/kit', 'share/Kit/KitConfig.cmake'];
  const root = scratch(Object.fromEntries(names.flatMap((name) => files.map((file) => [`${name}/${file}`, '']))));
  for (const name of names) fs.chmodSync(`${root}/${name}/bin/kit`, 0o755);
  return root;
}

/** `search(options...)` runs each find command afresh, and prints what they find. */
const SEARCH = `
  set(CMAKE_FIND_LIBRARY_PREFIXES lib)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .so .a)
  function(search)
    find_path(DIRECTORY NAMES kit.h %{ARGN})
    find_file(HEADER NAMES kit.h %{ARGN})
    find_library(LIBRARY NAMES kit %{ARGN})
    find_program(PROGRAM NAMES kit %{ARGN})
    find_package(Kit QUIET CONFIG %{ARGN})
    message(STATUS "%{DIRECTORY}" "%{HEADER}" "%{LIBRARY}" "%{PROGRAM}" "%{Kit_DIR}" "%{Kit_CONSIDERED_CONFIGS}")
    foreach(name DIRECTORY HEADER LIBRARY PROGRAM Kit_DIR)
      unset(%{name} CACHE)
    endforeach()
  endfunction()
`;

describe('the find commands on this machine', () => {
  it("go through the groups of places in CMake's order", () => {
    const root = prefixes('variable', 'environment', 'hint', 'path', 'system', 'guess');
    const given = (name) => ['', '/include', '/lib', '/bin'].map((end) => `${root}/${name}${end}`).join(' ');
    const [hints, guesses] = [`HINTS ${given('hint')}`, `PATHS ${given('guess')}`];
    agrees(
      project(`${SEARCH}
        set(CMAKE_PREFIX_PATH ${root}/nowhere ${root}/variable)
        list(APPEND CMAKE_SYSTEM_PREFIX_PATH ${root}/system)
        search(${hints} ${guesses})
        search(${hints} ${guesses} NO_CMAKE_PATH)
        set(CMAKE_FIND_USE_CMAKE_PATH OFF)
        search(${hints} ${guesses} NO_CMAKE_ENVIRONMENT_PATH)
        unset(ENV{CMAKE_PREFIX_PATH})
        search(${guesses})
        search(${guesses} NO_SYSTEM_ENVIRONMENT_PATH)
        search(${guesses} NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH)
        search(NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH)`),
      here({
        CMAKE_PREFIX_PATH: [`${root}/nowhere`, `${root}/environment/`].join(path.delimiter),
        PATH: `${root}/path/bin${path.delimiter}${process.env.PATH}`,
      }),
    );
  });

  it('leave out what is ignored, and the install prefix when told to', () => {
    const root = prefixes('first', 'second', 'installed');
    const program = project(`${SEARCH}
      search()
      search(NO_CMAKE_INSTALL_PREFIX)
      set(CMAKE_PREFIX_PATH ${root}/first ${root}/second)
      set(CMAKE_IGNORE_PATH ${root}/first/include ${root}/first/share/Kit)
      search()
      set(CMAKE_IGNORE_PREFIX_PATH ${root}/first)
      search()`);
    const top = program['CMakeLists.txt'].replace('project(', `set(CMAKE_INSTALL_PREFIX ${root}/installed)\nproject(`);
    agrees({ 'CMakeLists.txt': top }, here());
  });

  it("search below a toolchain's roots", () => {
    const root = prefixes('target/usr', 'host');
    agrees(
      project(`${SEARCH}
        set(CMAKE_PREFIX_PATH ${root}/host)
        set(CMAKE_FIND_ROOT_PATH ${root}/target)
        search()
        search(NO_CMAKE_FIND_ROOT_PATH)
        set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
        set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
        set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
        search()
        set(CMAKE_FIND_ROOT_PATH ${root}/nowhere)
        search()`),
      here(),
    );
  });

  it("take a package's root from the environment, also inside its find module", () => {
    const root = prefixes('root', 'other');
    agrees(
      project(
        `${SEARCH}
        set(CMAKE_PREFIX_PATH ${root}/other)
        set(CMAKE_MODULE_PATH %{CMAKE_SOURCE_DIR})
        find_package(Outer)
        search()`,
        { 'FindOuter.cmake': 'search()' },
      ),
      here({ Outer_ROOT: `${root}/root` }),
    );
  });

  it('know the architecture, lib64, ENV, wildcards, NAMES_PER_DIR, validators and frameworks', () => {
    const files = ['lib/x-linux-gnu/libarch.so', 'lib/libarch.so', 'lib64/libwide.a', 'lib/libwide.so'];
    files.push('lib/libfirst.a', 'early/libsecond.a', 'v1/extra/one.h', 'Kit.framework/Headers/kit.h', 'lib/libz.so.1');
    const root = scratch(Object.fromEntries(files.map((file) => [file, ''])));
    agrees(
      project(`${SEARCH}
        set(CMAKE_PREFIX_PATH ${root})
        set(CMAKE_LIBRARY_ARCHITECTURE x-linux-gnu)
        set(CMAKE_SIZEOF_VOID_P 8)
        set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS ON)
        function(not_special status path)
          if(path MATCHES "x-linux")
            set(%{status} FALSE PARENT_SCOPE)
          endif()
        endfunction()
        find_library(A arch)
        find_library(B wide)
        find_library(C NAMES first second PATHS ${root}/early ${root}/lib NO_DEFAULT_PATH)
        find_library(D NAMES first second NAMES_PER_DIR PATHS ${root}/early ${root}/lib NO_DEFAULT_PATH)
        find_library(E arch VALIDATOR not_special)
        find_library(F libz.so.1)
        find_path(G one.h HINTS ENV KIT_HOME PATH_SUFFIXES extra)
        find_file(H one.h ${root}/v1/*)
        set(CMAKE_FIND_FRAMEWORK FIRST)
        find_library(I Kit)
        find_path(J Kit/kit.h)
        find_file(K kit.h)
        message(STATUS %{A} %{B} %{C} %{D} %{E} %{F} %{G} %{H} %{I} %{J} %{K})`),
      here({ KIT_HOME: `${root}/v1` }),
    );
  });

  it("find a build tree in the user's package registry", () => {
    const root = prefixes('tree');
    const home = scratch({ '.cmake/packages/Kit/entry': `${root}/tree/share/Kit\n` });
    agrees(project(`${SEARCH}search()\nset(CMAKE_FIND_USE_PACKAGE_REGISTRY OFF)\nsearch()`), here({ HOME: home }));
  });

  it('take rival packages in the order of the file system when told not to sort', () => {
    const names = ['Kit5', 'Kit6', 'Kit-1', 'Kit-22', 'Kit-3'];
    const root = scratch(Object.fromEntries(names.map((name) => [`lib/cmake/${name}/KitConfig.cmake`, ''])));
    agrees(
      project(`${SEARCH}
        set(CMAKE_PREFIX_PATH ${root})
        set(CMAKE_FIND_PACKAGE_SORT_DIRECTION ASC)
        foreach(CMAKE_FIND_PACKAGE_SORT_ORDER NONE NAME NATURAL)
          search()
        endforeach()`),
      here(),
    );
  });

  it('still find a config file after a package that is missing, but nothing after an SDK that is', () => {
    const after = (command) =>
      analyse(project(`${command}\nfind_package(Kit HINTS ${prefixes('kit')}/kit)\nmessage("%{Kit_FOUND}")`), here())
        .shown[0][0];
    assert.equal(after('find_package(NoSuchPackage REQUIRED)'), '1');
    assert.equal(after('find_package(PkgConfig)\npkg_check_modules(ZIP IMPORTED_TARGET zlib)'), '1');
    assert.equal(after('include($ENV{NO_SUCH_SDK}/init.cmake)'), '{1 | 0}');
  });

  it('load a required package without conditions, though a dependency rests on a program and other code is unseen', () => {
    const root = scratch({
      'Kit/KitConfig.cmake': 'find_package(KitCore PATHS ${CMAKE_CURRENT_LIST_DIR}/..)',
      'KitCore/KitCoreConfig.cmake': code(`
        set(KitCore_FIND_REQUIRED FALSE)
        set(CMAKE_MODULE_PATH %{CMAKE_CURRENT_LIST_DIR})
        include(CMakeFindDependencyMacro)
        find_dependency(Probe)
        if(NOT TARGET Kit::Core)
          set(KIT_LOADED once)
        endif()`),
      'KitCore/FindProbe.cmake': code(`
        execute_process(COMMAND %{CMAKE_COMMAND} -E echo_append ON OUTPUT_VARIABLE Probe_FOUND)
        cmake_host_system_information(RESULT system QUERY DISTRIB_INFO)`),
    });
    agrees(project(`find_package(Kit REQUIRED Core PATHS ${root})\nmessage("%{KIT_LOADED}")`), here());
  });

  it('claim nothing from a place that is not known onwards', () => {
    const root = prefixes('early', 'late');
    const program = project(`
      execute_process(COMMAND %{CMAKE_COMMAND} -E echo_append ${root}/early/include OUTPUT_VARIABLE asked)
      find_path(AFTER kit.h HINTS %{asked} ${root}/late/include)
      find_path(BEFORE kit.h HINTS ${root}/late/include %{asked})
      message("%{AFTER}" "%{BEFORE}")`);
    allows(program, [{}], { changes: here() });
    assert.deepEqual(analyse(program, here()).shown, [['‹find_path(AFTER)›', `${root}/late/include`]]);
  });

  it('ask a dependency provider first', () => {
    const root = prefixes('installed');
    const top = `
      cmake_minimum_required(VERSION 3.25)
      set(CMAKE_PROJECT_TOP_LEVEL_INCLUDES provider.cmake)
      project(example NONE)
      find_package(Provided 2 REQUIRED)
      find_package(Kit PATHS ${root}/installed)
      message(STATUS "%{Provided_FOUND}" "%{asked}" "%{Kit_DIR}")`;
    const provider = `
      macro(provide method name)
        list(APPEND asked %{name} %{ARGN})
        set(Provided_FOUND TRUE)
      endmacro()
      cmake_language(SET_DEPENDENCY_PROVIDER provide SUPPORTED_METHODS FIND_PACKAGE)`;
    agrees({ 'CMakeLists.txt': code(top), 'provider.cmake': code(provider) }, here());
  });
});
