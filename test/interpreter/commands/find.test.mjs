import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { agrees, allows, claimsNothingWrong, rejects } from '../../support/differential.mjs';
import { INSTALLATION, since } from '../../support/cmake.mjs';
import { agreesOnceConfigured, claimAfterAdding } from './configured.mjs';
import { project } from './support.mjs';

const FILES = { 'sdk/include/one.h': '', 'sdk/include/deep/two.h': '', 'sdk/lib/libone.a': '' };

describe('find_file(), find_path(), find_library() and find_program()', () => {
  it('keep a variable that is set, and search the places that are all known', () =>
    agrees(
      project(
        `
        set(NORMAL given)
        set(EMPTY "")
        set(CACHED /nowhere CACHE PATH "")
        set(AGAIN AGAIN-NOTFOUND)
        find_library(NORMAL one)
        find_library(EMPTY one)
        find_path(CACHED one.h)
        find_path(AGAIN one.h PATHS sdk/include NO_DEFAULT_PATH DOC "Where it is.")
        find_file(DEEP NAMES none.h two.h HINTS sdk/include PATH_SUFFIXES deep NO_DEFAULT_PATH)
        find_file(LOCAL one.h PATHS %{CMAKE_SOURCE_DIR}/sdk/include NO_DEFAULT_PATH NO_CACHE)
        find_library(NONE none PATHS sdk/lib NO_DEFAULT_PATH)
        find_program(PLAIN one.h PATHS sdk/include NO_DEFAULT_PATH)
        foreach(name NORMAL EMPTY CACHED AGAIN DEEP LOCAL NONE PLAIN)
          message(STATUS "%{name}: %{%{name}}, cached as $CACHE{%{name}}")
          show(CACHE %{name} PROPERTY TYPE)
        endforeach()
        show(CACHE AGAIN PROPERTY HELPSTRING)`,
        FILES,
      ),
    ));

  const SEARCHES = `
    find_program(SHELL sh)
    find_library(ONE one HINTS sdk/lib)
    find_path(NONE no-such-header.h)
    find_path(SECOND no-such-header.h)
    if(NOT SECOND)
      find_path(SECOND one.h HINTS sdk/include)
    endif()
    message(STATUS "%{SHELL}" "%{ONE}" "%{NONE}" "%{SECOND}")`;
  const LIBRARY_NAMES = 'set(CMAKE_FIND_LIBRARY_PREFIXES lib)\nset(CMAKE_FIND_LIBRARY_SUFFIXES .a)';

  it('give the results of the last configure', () => agreesOnceConfigured(project(LIBRARY_NAMES + SEARCHES, FILES)));

  it('no longer say NOTFOUND once the file is there', () => {
    const program = project('find_path(LATE late.h HINTS sdk/include)\nmessage(STATUS "%{LATE}")', FILES);
    assert.deepEqual(claimAfterAdding(program, { 'sdk/include/late.h': '' }, 'LATE'), { unknown: 'find_path(LATE)' });
  });

  it('may find again what the project has found and then rejected', () => {
    const program = project(`find_program(SHELL sh)
      message(STATUS "%{SHELL}")
      set_property(CACHE SHELL PROPERTY VALUE SHELL-NOTFOUND)`);
    assert.deepEqual(claimAfterAdding(program, {}, 'SHELL'), { unknown: 'find_program(SHELL)' });
  });

  it('name themselves in what they cannot know, and know that what is REQUIRED is found', () => {
    const { shown } = analyse(
      project('find_library(Z z REQUIRED)\nif(Z)\nmessage(STATUS %{Z})\nelse()\nmessage(STATUS absent)\nendif()'),
    );
    assert.deepEqual(
      shown.flat().filter((text) => text !== 'STATUS'),
      ['‹find_library(Z)›'],
    );
  });

  it('give one unknown, however often they search for the same variable', () => {
    const searches = 'find_program(GIT git)\nfind_program(GIT git)\nfind_program(GIT git.cmd)';
    assert.deepEqual(analyse(project(`${searches}\nmessage(%{GIT})`)).shown, [['‹find_program(GIT)›']]);
  });

  for (const [what, setting, search] of [
    [
      'lib64',
      'set(CMAKE_SIZEOF_VOID_P 8)\nset_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS ON)',
      'library(X wide PATHS sdk/lib',
    ],
    ['other prefixes', 'set(CMAKE_FIND_LIBRARY_PREFIXES libo)', 'library(X ne PATHS sdk/lib'],
    ['unknown suffixes', 'set(CMAKE_FIND_LIBRARY_SUFFIXES .$ENV{SUFFIX})', 'library(X one PATHS sdk/include'],
    ['the home directory', 'set(ENV{HOME} %{CMAKE_SOURCE_DIR})', 'file(X one.h PATHS ~/sdk/include'],
    ['ignored places', 'set(CMAKE_SYSTEM_IGNORE_PATH %{CMAKE_SOURCE_DIR}/sdk)', 'path(X lib PATHS sdk'],
    [
      'a copied program',
      'file(COPY %{CMAKE_COMMAND} DESTINATION bin)',
      'program(X cmake PATHS %{CMAKE_BINARY_DIR}/bin',
    ],
  ]) {
    it(`allow for ${what}`, () => {
      const files = { ...FILES, 'sdk/lib64/libwide.a': '', 'sdk/include/libone.h': '' };
      const body = `${setting}\nfind_${search} NO_DEFAULT_PATH)\nmessage(STATUS "%{X}")`;
      claimsNothingWrong(project(body, files), [{ SUFFIX: 'h' }]);
    });
  }

  it('stop if what is REQUIRED is certainly not there', () =>
    rejects(project('find_file(F none.h PATHS sdk NO_DEFAULT_PATH REQUIRED)', FILES)));
});

const REQUEST = `
  foreach(name COMPONENTS REQUIRED QUIETLY REQUIRED_a REQUIRED_b VERSION VERSION_COMPLETE VERSION_MAJOR VERSION_MINOR
      VERSION_PATCH VERSION_COUNT VERSION_EXACT VERSION_RANGE VERSION_RANGE_MAX VERSION_MAX VERSION_MAX_MAJOR MODULE)
    show(VARIABLE PROPERTY Foo_FIND_%{name})
  endforeach()
  show(VARIABLE PROPERTY CMAKE_FIND_PACKAGE_NAME)`;

const RESULT = `
  macro(show_result package)
    foreach(name FOUND DIR CONFIG VERSION VERSION_MINOR VERSION_COUNT CONSIDERED_CONFIGS CONSIDERED_VERSIONS)
      show(VARIABLE PROPERTY %{package}_%{name})
    endforeach()
  endmacro()`;

function installed(name, version, config = '') {
  const directory = `prefix/lib/cmake/${name}-${version}`;
  return {
    [`${directory}/${name}Config.cmake`]: config,
    [`${directory}/${name}ConfigVersion.cmake`]: `
      set(PACKAGE_VERSION ${version})
      set(LEAKED yes)
      if(PACKAGE_FIND_VERSION VERSION_LESS_EQUAL PACKAGE_VERSION)
        set(PACKAGE_VERSION_COMPATIBLE TRUE)
      endif()`,
  };
}

describe('find_package()', () => {
  it('tells a find module what is asked for, and puts the variables back', () =>
    agrees(
      project(
        `
        set(CMAKE_MODULE_PATH %{CMAKE_SOURCE_DIR})
        set(Foo_FIND_VERSION mine)
        find_package(Foo 1.2 EXACT QUIET REQUIRED a OPTIONAL_COMPONENTS b)
        find_package(Foo 1...<3.1 MODULE)
        ${REQUEST}
        set(CMAKE_DISABLE_FIND_PACKAGE_Bar ON)
        find_package(Bar)
        show(VARIABLE PROPERTY Bar_FOUND)
        find_package(Baz MODULE QUIET)
        show(VARIABLE PROPERTY Baz_FOUND)
        foreach(name PACKAGES_FOUND PACKAGES_NOT_FOUND _CMAKE_Foo_TYPE _CMAKE_Foo_REQUIRED_VERSION _CMAKE_Baz_QUIET)
          show(GLOBAL PROPERTY %{name})
        endforeach()`,
        { 'FindFoo.cmake': `${REQUEST}\nset(Foo_FOUND TRUE)` },
      ),
    ));

  it('reads config files, and asks their version files in a scope of their own', () =>
    agrees(
      project(
        `${RESULT}
        set(CMAKE_PREFIX_PATH %{CMAKE_SOURCE_DIR}/prefix)
        find_package(Foo 1.2 CONFIG REQUIRED COMPONENTS a)
        show_result(Foo)
        show(VARIABLE PROPERTY LEAKED)
        show_target(Foo::foo IMPORTED_GLOBAL)
        find_package(Old 2 QUIET PATHS prefix NO_DEFAULT_PATH)
        show_result(Old)
        find_package(Refusing QUIET)
        show_result(Refusing)
        set(Plain_DIR plain)
        find_package(Plain GLOBAL)
        show_result(Plain)
        show_target(plain IMPORTED_GLOBAL)`,
        {
          ...installed('Foo', '1.4', `${REQUEST}\nadd_library(Foo::foo INTERFACE IMPORTED)`),
          ...installed('Old', '1.0'),
          ...installed('Refusing', '1.0', 'set(Refusing_FOUND FALSE)'),
          'plain/plain-config.cmake': 'add_library(plain INTERFACE IMPORTED)',
        },
      ),
    ));

  it('looks into lib64 and lib32 only where the platform does, and into cmake however it is spelled', () =>
    agrees(
      project(
        `
        function(search name size)
          set(CMAKE_SIZEOF_VOID_P %{size})
          unset(%{name}_DIR CACHE)
          find_package(%{name} QUIET PATHS prefix NO_DEFAULT_PATH)
          message(STATUS "%{%{name}_DIR}")
        endfunction()
        foreach(enabled OFF ON)
          set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB32_PATHS %{enabled})
          set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS %{enabled})
          search(Foo 4)
          search(Foo 8)
        endforeach()
        search(Bar 8)`,
        {
          ...Object.fromEntries(['lib', 'lib32', 'lib64'].map((lib) => [`prefix/${lib}/Foo/FooConfig.cmake`, ''])),
          'prefix/Cmake/BarConfig.cmake': '',
        },
      ),
    ));

  since('4.2').it('takes the newest of several versions, which it cannot count on before 4.2', () => {
    const program = project('find_package(Foo PATHS prefix NO_DEFAULT_PATH)\nmessage("%{Foo_VERSION}")', {
      ...installed('Foo', '1.9'),
      ...installed('Foo', '1.10'),
    });
    agrees(program);
    assert.match(analyse(program, { installation: { ...INSTALLATION, version: '4.1.0' } }).shown[0][0], /‹/);
  });

  it('passes the request of a find module on to the config file', () =>
    agrees(
      project(`set(CMAKE_MODULE_PATH %{CMAKE_SOURCE_DIR})\nfind_package(Foo 1.1 COMPONENTS a OPTIONAL_COMPONENTS b)`, {
        'FindFoo.cmake': 'find_package(Foo NO_MODULE PATHS prefix NO_DEFAULT_PATH)',
        ...installed('Foo', '1.4', REQUEST),
      }),
    ));

  const SEARCHED = project(
    `
    find_package(Foo HINTS prefix)
    find_package(NoSuchPackage QUIET)
    show(DIRECTORY PROPERTY IMPORTED_TARGETS)
    show(GLOBAL PROPERTY PACKAGES_NOT_FOUND)
    set(imported no)
    if(TARGET Foo::foo)
      get_target_property(imported Foo::foo IMPORTED)
    endif()
    message(STATUS "%{Foo_FOUND}" "%{Foo_VERSION}" "%{FOO_LIBRARIES}" "%{NoSuchPackage_FOUND}" "%{imported}")`,
    installed(
      'Foo',
      '1.4',
      'find_package(NoSuchDependency QUIET)\nset(FOO_LIBRARIES foo)\nadd_library(Foo::foo INTERFACE IMPORTED)',
    ),
  );

  it('allows for a package that is not found yet, and reads it once it is', () => agreesOnceConfigured(SEARCHED));

  it('allows for a package in the Common Package Specification', () =>
    allows(
      project('find_package(spec QUIET PATHS prefix NO_DEFAULT_PATH)\nmessage(STATUS "%{spec_FOUND}")', {
        'prefix/cps/spec.cps':
          '{ "cps_version": "0.13", "name": "spec", "cps_path": "@prefix@/cps", "components": {} }',
      }),
    ));

  it('raises no error about the targets of a package that it cannot see', () => {
    const { analysis } = analyse(project('find_package(Foo REQUIRED)\nget_target_property(type Foo::foo TYPE)'));
    const codes = analysis.all('problem').map(({ code }) => code);
    assert.ok(!codes.includes('invalid-arguments'), codes.join());
  });

  for (const command of [
    'find_package(Foo REQUIRED PATHS nowhere NO_DEFAULT_PATH)',
    'find_package(Foo MODULE CONFIG)',
    'find_package(Foo component)',
  ]) {
    it(`rejects ${command}`, () => rejects(project(command)));
  }
});
