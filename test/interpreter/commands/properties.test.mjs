import { agrees, allows, claimsNothingWrong, rejects } from '../../support/differential.mjs';
import { project } from './support.mjs';

describe('properties', () => {
  it('sets, appends to and removes global properties', () =>
    agrees(
      project(`
        show(GLOBAL PROPERTY P)
        set_property(GLOBAL APPEND PROPERTY P "")
        show(GLOBAL PROPERTY P)
        set_property(GLOBAL PROPERTY P "")
        show(GLOBAL PROPERTY P)
        set_property(GLOBAL APPEND PROPERTY P a b)
        set_property(GLOBAL APPEND PROPERTY P "" c)
        set_property(GLOBAL APPEND_STRING PROPERTY P " d" e)
        show(GLOBAL PROPERTY P)
        show(GLOBAL PROPERTY P SET)
        set_property(GLOBAL PROPERTY P)
        show(GLOBAL PROPERTY P SET)
        set_property(GLOBAL PROPERTY __proto__ ordinary)
        foreach(name __proto__ constructor IN_TRY_COMPILE CMAKE_ROLE GENERATOR_IS_MULTI_CONFIG ENABLED_LANGUAGES)
          show(GLOBAL PROPERTY %{name})
          get_cmake_property(value %{name})
          message(STATUS "%{value}")
        endforeach()
        set(V text)
        show(VARIABLE PROPERTY V)`),
    ));

  it('takes keywords after the values', () => {
    agrees(
      project(`
        set_property(GLOBAL PROPERTY P a)
        set_property(GLOBAL PROPERTY P b c APPEND)
        set_property(GLOBAL PROPERTY P d APPEND_STRING)
        show(GLOBAL PROPERTY P)`),
    );
    allows(project('set_property(GLOBAL PROPERTY P a PROPERTY Q b)\nshow(GLOBAL PROPERTY P)\nshow(GLOBAL PROPERTY Q)'));
  });

  it('defines properties once, and inherits only those defined so', () =>
    agrees(
      project(
        `
        define_property(DIRECTORY PROPERTY D INHERITED BRIEF_DOCS one two FULL_DOCS full)
        define_property(DIRECTORY PROPERTY D BRIEF_DOCS again)
        define_property(TARGET PROPERTY D INHERITED)
        define_property(TARGET PROPERTY MY_KIND INITIALIZE_FROM_VARIABLE DEFAULT_MY_KIND)
        foreach(question DEFINED BRIEF_DOCS FULL_DOCS)
          show(DIRECTORY PROPERTY D %{question})
          show(TARGET PROPERTY D %{question})
          show(GLOBAL PROPERTY D %{question})
        endforeach()
        set_property(GLOBAL PROPERTY D global)
        set_property(DIRECTORY PROPERTY PLAIN top)
        set(DEFAULT_MY_KIND kind)
        add_subdirectory(sub)`,
        {
          'sub/CMakeLists.txt': `
            add_custom_target(t)
            show(DIRECTORY PROPERTY D)
            show(DIRECTORY PROPERTY PLAIN)
            show_target(t D MY_KIND)
            set_property(DIRECTORY APPEND PROPERTY D own)
            show_target(t D)`,
        },
      ),
    ));

  it('keeps the lists of a directory, and copies them to a new one', () =>
    agrees(
      project(
        `
        set(LISTS COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES LINK_OPTIONS LINK_DIRECTORIES LINK_LIBRARIES
          LABELS SUBDIRECTORIES BUILDSYSTEM_TARGETS IMPORTED_TARGETS PARENT_DIRECTORY SOURCE_DIR BINARY_DIR SYSTEM
          EXCLUDE_FROM_ALL INCLUDE_REGULAR_EXPRESSION)
        macro(show_all directory)
          foreach(name IN LISTS LISTS)
            show(DIRECTORY %{directory} PROPERTY %{name})
          endforeach()
        endmacro()
        show_all(.)
        add_definitions(-DA -DB=1 /DC -Wall "-DX -DY")
        add_compile_definitions(D -DE "")
        remove_definitions(-DB=1)
        add_compile_options(-O1 "$<$<CONFIG:Debug>:-g>")
        set_property(DIRECTORY APPEND_STRING PROPERTY COMPILE_OPTIONS -O2)
        add_link_options(-s)
        include_directories(a/ /b " c ")
        include_directories(BEFORE SYSTEM d e)
        link_directories(l)
        link_directories(BEFORE /m /n)
        link_libraries(m debug dl)
        set_directory_properties(PROPERTIES LABELS "x;y" OTHER z)
        add_subdirectory(sub SYSTEM EXCLUDE_FROM_ALL)
        add_compile_options(-late)
        show_all(.)
        show_all(sub)
        get_directory_property(a DIRECTORY sub DEFINITION INNER)
        get_directory_property(b DIRECTORY %{CMAKE_BINARY_DIR}/sub COMPILE_OPTIONS)
        get_directory_property(c OTHER)
        set(d old)
        get_directory_property(d NEVER_SET)
        message(STATUS "%{a} %{b} %{c} [%{d}]")`,
        { 'sub/CMakeLists.txt': 'set(INNER inner)\nadd_compile_options(-sub)\nadd_custom_target(t)' },
      ),
    ));

  it('keeps the properties of sources, tests and installed files', () =>
    agrees(
      project(
        `
        set_source_files_properties(a.c b.c PROPERTIES P 1 COMPILE_OPTIONS -a)
        set_property(SOURCE a.c APPEND PROPERTY COMPILE_OPTIONS -b)
        show(SOURCE %{CMAKE_SOURCE_DIR}/a.c PROPERTY COMPILE_OPTIONS)
        get_source_file_property(set b.c P)
        get_source_file_property(unset b.c Q)
        message(STATUS "%{set} %{unset}")
        add_subdirectory(sub)
        show(SOURCE sub/c.c PROPERTY P)
        show(SOURCE sub/c.c TARGET_DIRECTORY inner PROPERTY P)
        enable_testing()
        add_test(NAME one COMMAND true WORKING_DIRECTORY /tmp)
        add_test(two true)
        set_tests_properties(one two PROPERTIES TIMEOUT 5)
        set_property(TEST one APPEND PROPERTY LABELS quick)
        get_test_property(one LABELS labels)
        get_test_property(two LABELS none)
        get_test_property(three LABELS missing)
        message(STATUS "%{labels} %{none} %{missing} %{CMAKE_TESTING_ENABLED}")
        show(TEST one PROPERTY WORKING_DIRECTORY)
        show(TEST two PROPERTY TIMEOUT)
        if(TEST one AND NOT TEST three)
          message(STATUS tests)
        endif()
        set_property(INSTALL bin/x PROPERTY CPACK_NEVER_OVERWRITE ON)
        show(INSTALL bin/x PROPERTY CPACK_NEVER_OVERWRITE)`,
        {
          'sub/CMakeLists.txt': `
            add_custom_target(inner)
            set_source_files_properties(c.c PROPERTIES P own)
            set_property(SOURCE c.c DIRECTORY .. PROPERTY P outer)`,
        },
      ),
    ));

  it('reads and writes cache entries through their properties', () =>
    agrees(
      project(`
        set(C first CACHE STRING "Help.")
        set(C normal)
        set_property(CACHE C PROPERTY STRINGS a b)
        set_property(CACHE C APPEND PROPERTY VALUE second)
        set_property(CACHE C PROPERTY TYPE PATH)
        macro(show_entry)
          foreach(name VALUE TYPE HELPSTRING STRINGS ADVANCED)
            show(CACHE C PROPERTY %{name})
            show(CACHE ABSENT PROPERTY %{name})
          endforeach()
        endmacro()
        show_entry()
        mark_as_advanced(CLEAR C ABSENT)
        mark_as_advanced(C)
        show_entry()
        mark_as_advanced(FORCE C)
        show_entry()
        message(STATUS "%{C} $CACHE{C}")`),
    ));

  it('gives the help texts of the entries that commands make', () => {
    agrees(
      project(`
        foreach(kind file path library program)
          cmake_language(CALL find_%{kind} %{kind} none PATHS . NO_DEFAULT_PATH)
        endforeach()
        find_package(None QUIET PATHS . NO_DEFAULT_PATH)
        site_name(site)
        build_command(command make)
        foreach(name file path library program None_DIR site command example_SOURCE_DIR)
          show(CACHE %{name} PROPERTY HELPSTRING)
        endforeach()`),
    );
    for (const property of ['HELPSTRING', 'ADVANCED'])
      allows(project(`show(CACHE CMAKE_MAKE_PROGRAM PROPERTY ${property})`));
  });

  it('forgets each cache entry that gets a value together with an unknown one', () =>
    claimsNothingWrong(
      project(`
        set(A old CACHE STRING "")
        set(B old CACHE STRING "")
        set_property(CACHE A $ENV{NAME} PROPERTY VALUE new)
        message(STATUS "%{A}" "%{B}")`),
      [{ NAME: 'B' }],
    ));

  it('allows for conditions, owners and names that it does not know', () =>
    allows(
      project(`
        add_custom_target(a)
        add_custom_target(b)
        set_target_properties(a b PROPERTIES P old)
        if("$ENV{FLAG}")
          set_property(GLOBAL APPEND PROPERTY LIST optional)
        endif()
        set_property(GLOBAL APPEND PROPERTY LIST certain $ENV{ITEMS})
        set_property(TARGET $ENV{NAME} PROPERTY P new)
        set_property(GLOBAL PROPERTY KEY_$ENV{NAME} stored)
        show(GLOBAL PROPERTY LIST)
        show(GLOBAL PROPERTY KEY_a)
        show(TARGET a PROPERTY P)
        show(SOURCE a.c PROPERTY LANGUAGE)
        set_source_files_properties(bare PROPERTIES P 1)
        show(SOURCE bare.h PROPERTY P)
        show(GLOBAL PROPERTY CMAKE_C_KNOWN_FEATURES)`),
      [
        { FLAG: '1', NAME: 'a', ITEMS: 'x;y' },
        { FLAG: '0', NAME: 'b', ITEMS: '' },
      ],
    ));

  for (const command of [
    'get_property(v TARGET missing PROPERTY P)',
    'get_property(v DIRECTORY missing PROPERTY P)',
    'get_property(v PLANET PROPERTY P)',
    'set_property(CACHE missing PROPERTY STRINGS a)',
    'set_tests_properties(missing PROPERTIES P 1)',
    'set_directory_properties(PROPERTIES P)',
    'set_property(GLOBAL PROPERTY P a APPEND b)',
  ]) {
    it(`rejects ${command}`, () => rejects(project(command)));
  }
});
