import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { cmakeIsAtLeast } from '../../support/cmake.mjs';
import { agrees, allows, rejects } from '../../support/differential.mjs';
import { WITHOUT_COMPILER, project } from './support.mjs';

const build = (body, files, version) => project(WITHOUT_COMPILER + body, { 'a.h': '', 'b.h': '', ...files }, version);

describe('targets', () => {
  it('gives each kind of target the properties that it starts with', () =>
    agrees(
      build(`
        set(CMAKE_BUILD_TYPE Debug)
        set(CMAKE_CXX_STANDARD 17)
        set(CMAKE_FOLDER folder)
        set(CMAKE_DEBUG_POSTFIX d)
        set(CMAKE_RELEASE_POSTFIX r)
        set(CMAKE_MAP_IMPORTED_CONFIG_DEBUG Release)
        set(CMAKE_RUNTIME_OUTPUT_DIRECTORY bin)
        set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
        set(CMAKE_INSTALL_RPATH $ORIGIN)
        set(CMAKE_OUTPUT_NAME ignored)
        add_compile_options(-O1)
        add_definitions(-DNOT_COPIED)
        add_library(default a.h b.h)
        set(BUILD_SHARED_LIBS ON)
        add_library(shared EXCLUDE_FROM_ALL a.h)
        add_library(module MODULE a.h)
        add_library(interface INTERFACE)
        add_library(imported UNKNOWN IMPORTED)
        add_executable(tool IMPORTED GLOBAL)
        add_executable(program WIN32 a.h)
        add_custom_target(custom COMMAND true SOURCES a.h)
        add_custom_target(always ALL)
        add_library(x::alias ALIAS shared)
        add_dependencies(program shared custom shared)
        include_directories(late)
        foreach(target default shared module interface imported tool program custom always x::alias)
          show_target(%{target} TYPE NAME IMPORTED IMPORTED_GLOBAL ALIASED_TARGET ALIAS_GLOBAL SOURCES SOURCE_DIR
            BINARY_DIR EXCLUDE_FROM_ALL WIN32_EXECUTABLE CXX_STANDARD FOLDER DEBUG_POSTFIX RELEASE_POSTFIX OUTPUT_NAME
            MAP_IMPORTED_CONFIG_DEBUG RUNTIME_OUTPUT_DIRECTORY POSITION_INDEPENDENT_CODE INSTALL_RPATH SKIP_BUILD_RPATH
            COMPILE_OPTIONS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES SYSTEM HEADER_SETS MANUALLY_ADDED_DEPENDENCIES)
        endforeach()
        get_target_property(absent program ABSENT)
        message(STATUS %{absent})
        show(DIRECTORY PROPERTY BUILDSYSTEM_TARGETS)
        show(DIRECTORY PROPERTY IMPORTED_TARGETS)`),
    ));

  it('follows the target_*() commands', () =>
    agrees(
      build(
        `
        add_library(t STATIC a.h)
        target_compile_definitions(t PUBLIC -DA B=1 PRIVATE C INTERFACE D)
        target_compile_options(t PRIVATE -a)
        target_compile_options(t BEFORE PUBLIC -b -c)
        target_include_directories(t SYSTEM PUBLIC inc ../up "$<BUILD_INTERFACE:/x>")
        target_include_directories(t BEFORE INTERFACE /first)
        target_link_directories(t PRIVATE lib/)
        target_link_options(t INTERFACE -s)
        target_precompile_headers(t INTERFACE <vector> a.h)
        target_sources(t PUBLIC b.h)
        target_sources(t PUBLIC FILE_SET HEADERS FILES a.h PRIVATE FILE_SET own TYPE HEADERS BASE_DIRS sub)
        set_property(TARGET t APPEND_STRING PROPERTY COMPILE_OPTIONS -d)
        add_subdirectory(sub)
        foreach(name COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES LINK_DIRECTORIES LINK_OPTIONS
            PRECOMPILE_HEADERS SOURCES SYSTEM_INCLUDE_DIRECTORIES HEADER_SETS)
          show_target(t %{name} INTERFACE_%{name})
        endforeach()
        show_target(t HEADER_SET HEADER_DIRS HEADER_SET_own HEADER_DIRS_own HEADER_SET_other)`,
        { 'sub/CMakeLists.txt': 'target_sources(t PRIVATE c.h)', 'sub/c.h': '' },
      ),
    ));

  it('links libraries by scope and configuration', () =>
    agrees(
      build(`
        add_library(base STATIC a.h)
        link_libraries(everywhere)
        add_library(static STATIC a.h)
        add_library(shared SHARED a.h)
        add_executable(plain a.h)
        foreach(target static shared)
          target_link_libraries(%{target} PUBLIC p PRIVATE base /lib/z.a -pthread debug d optimized base INTERFACE i)
          target_link_libraries(%{target} PRIVATE $<$<BOOL:1>:one;two> "")
        endforeach()
        target_link_libraries(plain m general n debug base)
        foreach(target static shared plain)
          show_target(%{target} LINK_LIBRARIES INTERFACE_LINK_LIBRARIES)
        endforeach()`),
    ));

  it('keeps an empty entry that was set in a list of entries', () =>
    agrees(
      project(`
        add_custom_target(t)
        set_target_properties(t PROPERTIES INCLUDE_DIRECTORIES "" PLAIN "")
        include_directories(/one " ")
        set_property(TARGET t APPEND PROPERTY PLAIN one)
        set(CMAKE_AIX_SHARED_LIBRARY_ARCHIVE ON)
        add_library(imported SHARED IMPORTED)
        show_target(t INCLUDE_DIRECTORIES PLAIN)
        show_target(imported AIX_SHARED_LIBRARY_ARCHIVE)`),
    ));

  it('drops an empty source, and keeps an empty option or version', () =>
    agrees(
      build(`
        add_library(t "" a.h "")
        add_custom_target(c SOURCES "" a.h)
        target_compile_options(t PUBLIC "")
        show_target(t SOURCES COMPILE_OPTIONS INTERFACE_COMPILE_OPTIONS)
        target_compile_options(t PRIVATE -a)
        target_link_options(t PRIVATE -a)
        target_link_options(t PRIVATE "")
        target_link_options(t BEFORE PRIVATE "")
        show_target(t COMPILE_OPTIONS LINK_OPTIONS)
        show_target(c SOURCES)
        project(other VERSION %{UNSET} LANGUAGES NONE)
        show(VARIABLE PROPERTY other_VERSION)`),
    ));

  it('loses no other property to an unknown value among pairs', () => {
    const { shown } = analyse(
      project(`
        add_custom_target(t)
        set_target_properties(t PROPERTIES FIRST 1 VERSION $ENV{VERSION} LAST 2)
        show_target(t FIRST VERSION LAST OTHER)`),
    );
    assert.deepEqual(
      shown.map(([, text]) => text.replace('TARGET;t;PROPERTY;', '')),
      ['FIRST = 1', 'VERSION = ‹$ENV{VERSION}›', 'LAST = 2', 'OTHER is unset'],
    );
  });

  it('follows old policies', () =>
    agrees(
      build(
        `
        add_library(t STATIC a.h)
        target_link_libraries(t m debug d)
        target_sources(t INTERFACE b.h)
        target_compile_options(t PRIVATE -a)
        target_compile_options(t BEFORE PRIVATE -b)
        show_target(t INTERFACE_SOURCES COMPILE_OPTIONS)
        message(STATUS "%{t_LIB_DEPENDS}")`,
        {},
        '3.10',
      ),
    ));

  it('shows an imported target only in its directory and below, until it is promoted', () =>
    agrees(
      project(
        `
        macro(list_visible)
          foreach(name top local alias promoted global built)
            if(TARGET %{name})
              message(STATUS "%{name} is visible")
            endif()
          endforeach()
        endmacro()
        add_library(top INTERFACE IMPORTED)
        add_subdirectory(sub)
        list_visible()
        add_library(local INTERFACE IMPORTED)
        show_target(local P)
        show_target(promoted IMPORTED_GLOBAL)`,
        {
          'sub/CMakeLists.txt': `
            add_library(local INTERFACE IMPORTED)
            set_property(TARGET local PROPERTY P sub)
            add_library(alias ALIAS local)
            add_library(promoted INTERFACE IMPORTED)
            set_target_properties(promoted PROPERTIES IMPORTED_GLOBAL TRUE)
            add_library(global INTERFACE IMPORTED GLOBAL)
            add_library(built INTERFACE)
            show_target(alias ALIAS_GLOBAL P)
            list_visible()`,
        },
      ),
    ));

  it('allows for targets, types and items that it does not know', () =>
    allows(
      build(
        `
        add_library(lib_$ENV{NAME} INTERFACE)
        add_library(typed $ENV{TYPE} a.h)
        set(items m)
        if("$ENV{FLAG}")
          add_library(optional INTERFACE)
          list(APPEND items z)
        endif()
        target_link_libraries(typed PRIVATE %{items})
        target_include_directories(typed $ENV{SCOPE} $ENV{NAME})
        add_subdirectory(sub)
        get_directory_property(all BUILDSYSTEM_TARGETS)
        message(STATUS "%{all}")
        foreach(name lib_a optional)
          set(exists no)
          if(TARGET %{name})
            set(exists yes)
          endif()
          message(STATUS %{exists})
        endforeach()
        foreach(name TYPE SOURCES LINK_LIBRARIES INTERFACE_LINK_LIBRARIES INCLUDE_DIRECTORIES)
          get_target_property(value typed %{name})
          message(STATUS "%{value}")
        endforeach()`,
        { 'sub/CMakeLists.txt': 'target_link_libraries(typed PUBLIC remote)' },
      ),
      [
        { NAME: 'a', TYPE: 'SHARED', FLAG: '1', SCOPE: 'PUBLIC' },
        { NAME: 'b', TYPE: 'STATIC', FLAG: '0', SCOPE: 'INTERFACE' },
      ],
    ));

  for (const command of [
    'target_link_libraries(missing PRIVATE m)',
    'add_custom_target(t)',
    'target_compile_options(t -O2)',
    ...(cmakeIsAtLeast('4.5') ? [] : ['target_compile_options(alias INTERFACE -O2)']),
    'set_target_properties(t PROPERTIES TYPE other)',
    'add_library(other ALIAS missing)',
  ]) {
    it(`rejects ${command}`, () =>
      rejects(project(`add_library(t INTERFACE)\nadd_library(alias ALIAS t)\n${command}`)));
  }
});
