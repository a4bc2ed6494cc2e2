import { since } from '../../support/cmake.mjs';
import { agrees, allows } from '../../support/differential.mjs';
import { environments, project, rejectsEach, script } from '../support.mjs';

const PLACES =
  'show(CMAKE_CURRENT_LIST_FILE CMAKE_CURRENT_LIST_DIR CMAKE_PARENT_LIST_FILE CMAKE_CURRENT_SOURCE_DIR CMAKE_CURRENT_BINARY_DIR)';

describe('include()', () => {
  it('finds files and modules', () =>
    agrees(
      project(
        `
        list(APPEND CMAKE_MODULE_PATH %{CMAKE_SOURCE_DIR}/none %{CMAKE_SOURCE_DIR}/cmake)
        include(cmake/Part.cmake RESULT_VARIABLE file)
        include(Part OPTIONAL RESULT_VARIABLE module)
        include(CMakeParseArguments RESULT_VARIABLE installed)
        include(CMakePrintHelpers RESULT_VARIABLE hidden)
        include(Missing OPTIONAL RESULT_VARIABLE missing)
        include("")
        file(WRITE %{CMAKE_BINARY_DIR}/made.cmake "set(made yes)")
        include(%{CMAKE_BINARY_DIR}/made.cmake)
        from_part()
        show(file module installed hidden missing made count)
        ${PLACES}`,
        {
          'cmake/Part.cmake': `${PLACES}\nstring(APPEND count +)\ninclude(top.cmake)\nfunction(from_part)\n${PLACES}\nendfunction()`,
          'cmake/CMakePrintHelpers.cmake': '',
          'top.cmake': PLACES,
        },
      ),
    ));

  it('is guarded in a variable scope, a directory or the whole run', () => {
    const guarded = (scope) => [`guard${scope}.cmake`, `include_guard(${scope})\nmessage("${scope} runs")`];
    const files = ['', 'DIRECTORY', 'GLOBAL'].map(guarded);
    const all = files.map(([name]) => `include(%{CMAKE_SOURCE_DIR}/${name})`).join('\n');
    const top = `add_subdirectory(sub a)\nadd_subdirectory(sub b)\n${all}\nadd_subdirectory(sub c)`;
    const sub = `block()\n${all}\n${all}\nendblock()\nmessage(outside)\n${all}`;
    agrees(project(top, { ...Object.fromEntries(files), 'sub/CMakeLists.txt': sub }));
  });

  it('refuses what is missing or faulty', () => {
    const faulty = `
      include(missing.cmake)
      include(Missing)
      include(sub)
      include(part.cmake OPTIONAL stray)
      include(part.cmake RESULT_VARIABLE)
      include_guard(LOCAL)
      add_subdirectory(missing)
      add_subdirectory(empty)
      add_subdirectory(sub a b)
      subdirs(missing)`;
    rejectsEach(faulty, (body) => project(body, { 'part.cmake': '', 'sub/CMakeLists.txt': '', 'empty/file': '' }));
  });
});

describe('directories', () => {
  it('copy the variables of their parent, and share commands and the cache', () =>
    agrees(
      project(
        `
        set(A top)
        function(enter)
          set(B function)
          add_subdirectory(a/b EXCLUDE_FROM_ALL)
          show(A C)
        endfunction()
        enter()
        add_subdirectory(%{CMAKE_SOURCE_DIR}/a/b/ other/place SYSTEM)
        from_sub()
        show(A C D)
        ${PLACES}`,
        {
          'a/b/CMakeLists.txt': `
            show(A B C)
            set(A sub)
            set(C sub PARENT_SCOPE)
            set(D sub CACHE STRING "")
            macro(from_sub)
              ${PLACES}
            endmacro()
            add_subdirectory(../../c outside)`,
          'c/CMakeLists.txt': `set(A lost PARENT_SCOPE)\n${PLACES}`,
        },
      ),
    ));

  it('run last if subdirs() names them', () => {
    const files = {
      'a/CMakeLists.txt': `show(A B)\nset(B a PARENT_SCOPE)\nsubdirs(inner)\n${PLACES}`,
      'a/inner/CMakeLists.txt': PLACES,
      'deep/b/CMakeLists.txt': `show(A B)\n${PLACES}`,
    };
    const top = `
      set(A early)
      subdirs(a EXCLUDE_FROM_ALL %{CMAKE_SOURCE_DIR}/deep/b)
      cmake_language(DEFER CALL set A late)
      show(A B)`;
    agrees(project(top, files));
    allows(project('if(DEFINED ENV{LENS_A})\nsubdirs(a)\nendif()\nsubdirs(deep/b)', files), environments(['LENS_A']));
  });

  it('start with the cache entries of PreLoad.cmake', () =>
    agrees(
      project('show(NORMAL ENTRY SECOND)\nmessage("$ENV{LENS_PRELOADED}")', {
        'PreLoad.cmake': `
          set(NORMAL lost)
          set(ENTRY %{CMAKE_CURRENT_LIST_FILE} CACHE STRING "")
          set(ENV{LENS_PRELOADED} kept)
          return()`,
        'build/PreLoad.cmake': 'set(SECOND "%{ENTRY} [%{NORMAL}]" CACHE STRING "")',
      }),
    ));
});

describe('project()', () => {
  const PARTS = ['VERSION', 'VERSION_MAJOR', 'VERSION_MINOR', 'VERSION_TWEAK', 'DESCRIPTION', 'HOMEPAGE_URL', 'NAME'];
  const names = ['PROJECT', 'CMAKE_PROJECT', 'one', 'two'].flatMap((prefix) =>
    [...PARTS, 'SOURCE_DIR', 'BINARY_DIR', 'IS_TOP_LEVEL'].map((part) => `${prefix}_${part}`),
  );
  const shown = `show(${names.join(' ')})`;

  for (const version of ['3.10', '4.3']) {
    since(version).it(`describes the project under the policies of ${version}`, () =>
      agrees(
        project(
          `
          cmake_policy(VERSION ${version})
          add_subdirectory(sub first)
          ${shown}
          project(one VERSION 01.2.03 DESCRIPTION "The first" HOMEPAGE_URL url LANGUAGES NONE)
          add_subdirectory(sub second)
          ${shown}
          project(one NONE)
          ${shown}`,
          { 'sub/CMakeLists.txt': `project(two VERSION 4.5.6.7 LANGUAGES)\n${shown}\nproject(two NONE)\n${shown}` },
        ),
      ),
    );
  }

  it('runs the files that are hooked to it', () => {
    const hooks = ['INCLUDE_BEFORE', 'hooked_INCLUDE_BEFORE', 'INCLUDE', 'hooked_INCLUDE'];
    const files = hooks.map((hook) => [`${hook}.cmake`, 'show(PROJECT_NAME)']);
    const sets = hooks.map((hook) => `set(CMAKE_PROJECT_${hook} ${hook}.cmake)`);
    agrees(project(`${sets.join('\n')}\nproject(hooked NONE)`, Object.fromEntries(files)));
  });

  it('refuses a faulty call', () =>
    rejectsEach(
      `project()
      project(x VERSION 1.a LANGUAGES NONE)
      project(x VERSION 1.2.3.4.5 LANGUAGES NONE)`,
      project,
    ));
});

describe('policies', () => {
  const report = 'cmake_policy(GET CMP0077 a)\ncmake_policy(GET CMP0140 b)\nmessage("[%{a}] [%{b}]")';

  it('follow the version, and their defaults', () => {
    const steps = [
      'cmake_minimum_required(VERSION 3.12 FATAL_ERROR)',
      'cmake_minimum_required(VERSION 3.10...3.13)',
      'cmake_policy(VERSION 3.25)',
      'cmake_minimum_required(VERSION 3.10.2...9.0)',
      'set(CMAKE_POLICY_DEFAULT_CMP0140 NEW)\nset(CMAKE_POLICY_DEFAULT_CMP0077 OLD)',
      'cmake_policy(VERSION 3.12)',
      'set(CMAKE_POLICY_VERSION_MINIMUM 3.20)\ncmake_minimum_required(VERSION 3.0)',
    ];
    agrees(script(steps.map((step) => `${step}\n${report}\nshow(CMAKE_MINIMUM_REQUIRED_VERSION)`).join('\n')));
  });

  it('form a stack over pushes, files, directories and calls', () => {
    const old = 'cmake_policy(SET CMP0077 OLD)';
    const steps = [
      `cmake_policy(PUSH)\n${old}\ncmake_policy(PUSH)\ncmake_policy(VERSION 3.10)\ncmake_policy(POP)\n${report}\ncmake_policy(POP)`,
      'include(old.cmake)',
      'include(outer.cmake)',
      'include(old.cmake NO_POLICY_SCOPE)',
      'add_subdirectory(sub)',
      'recorded_function()',
      'recorded_macro()',
      `function(sets)\n${old}\nendfunction()\nsets()`,
      `macro(sets)\n${old}\nendmacro()\nsets()`,
      `function(sets)\ncmake_policy(SET CMP0077 NEW)\nendfunction()\n${old}\nsets()`,
      `function(sets)\ncmake_policy(VERSION 3.25...4.5)\nendfunction()\n${old}\nsets()`,
      `function(sets)\ncmake_policy(PUSH)\n${old}\ncmake_policy(POP)\nendfunction()\nsets()`,
    ];
    const recorded = ['function', 'macro'].map((kind) => `${kind}(recorded_${kind})\n${report}\nend${kind}()`);
    agrees(
      project(steps.map((step) => `cmake_policy(VERSION 3.25...4.5)\n${step}\n${report}`).join('\n'), {
        'old.cmake': old,
        'outer.cmake': `${old}\ncmake_policy(GET CMP0077 outer PARENT_SCOPE)\nshow(outer)`,
        'sub/CMakeLists.txt': `${report}\n${old}\n${recorded.join('\n')}`,
      }),
    );
  });

  since('4.0').it('refuse what CMake 4 refuses', () =>
    rejectsEach(`
      cmake_minimum_required(VERSION 3.4)
      cmake_minimum_required(VERSION 99.0)
      cmake_minimum_required(VERSION three)
      cmake_minimum_required(VERSION)
      cmake_minimum_required(VERSION 3.20...3.10)
      cmake_minimum_required(3.20)
      cmake_policy(SET CMP9999 NEW)
      cmake_policy(SET CMP0077 MAYBE)
      cmake_policy(SET CMP0054 OLD)
      cmake_policy(GET CMP0077)
      cmake_policy(POP)`),
  );
});
