import assert from 'node:assert/strict';
import { agreesOnceConfigured } from './commands/configured.mjs';
import { agreesOnEach } from './commands/scripts.mjs';
import { WITHOUT_COMPILER, code, project as withProperties } from './commands/support.mjs';
import { environments, linesOf, project, rejectsEach, script } from './support.mjs';
import { analyse } from '../support/analyse.mjs';
import { INSTALLATION, since } from '../support/cmake.mjs';
import { agrees, allows } from '../support/differential.mjs';

const CALLBACKS = `
  function(is_long text out)
    string(LENGTH "%{text}" length)
    if(length GREATER 1)
      set(%{out} yes PARENT_SCOPE)
    else()
      set(%{out} 2 PARENT_SCOPE)
    endif()
  endfunction()
  function(shout text out)
    string(TOUPPER "%{text}" %{out})
    string(APPEND %{out} !)
    set(seen "%{seen}%{text}" PARENT_SCOPE)
    return(PROPAGATE %{out})
  endfunction()
  function(shorter a b out)
    string(LENGTH "%{a}" a)
    string(LENGTH "%{b}" b)
    set(%{out} OFF PARENT_SCOPE)
    if(a LESS b)
      set(%{out} ON PARENT_SCOPE)
    endif()
  endfunction()
  function(forgetful)
  endfunction()`;

const LIST_CALLS = `
  list(FILTER L INCLUDE PREDICATE is_long)
  list(FILTER L EXCLUDE PREDICATE IS_LONG)
  list(TRANSFORM L APPLY shout)
  list(TRANSFORM L APPLY shout AT 0 -1)
  list(TRANSFORM L APPLY shout PREDICATE is_long)
  list(TRANSFORM L PREPEND - PREDICATE is_long)
  list(SORT L COMPARATOR shorter)
  list(SORT L CASE INSENSITIVE COMPARATOR shorter ORDER DESCENDING)`;

const eachListCall = (items) =>
  script(
    CALLBACKS +
      linesOf(LIST_CALLS)
        .map((line) => `\nset(L ${items})\nset(seen "")\n${line}\nmessage("%{L}" "%{seen}")`)
        .join(''),
  );

since('4.4').describe('CMake 4.4', () => {
  it('calls functions from list()', () => agrees(eachListCall('ccc a Bb é d')));

  it('calls them for elements that are optional or not known', () => {
    allows(`if(DEFINED ENV{A})\nset(maybe mm)\nendif()\n${eachListCall('ccc %{maybe} a')}`, environments(['A']), {
      known: 0.7,
    });
    allows(eachListCall('ccc $ENV{A} a'), environments(['A'], ['x;yy']), { known: 0 });
    allows(eachListCall(String.raw`[[a\tb]] [[%{CMAKE_VERSION}]]`), [{}], { known: 0 });
  });

  it('gives a nested call an output variable of its own', () =>
    agrees(script`${CALLBACKS}
      function(outer text out)
        set(%{out} "<%{text}>")
        list(TRANSFORM text APPLY shout)
        string(APPEND %{out} %{text})
        return(PROPAGATE %{out})
      endfunction()
      set(L a b)
      list(TRANSFORM L APPLY outer)
      show(L)`));

  it('keeps the backslashes of a macro argument under CMP0219', () =>
    agrees(script`
      macro(inner path)
        message("%{path}" "%{ARGN}" "%{ARGV0}" [[%{path}]])
      endmacro()
      cmake_policy(SET CMP0219 OLD)
      macro(outer path)
        inner("%{path}")
      endmacro()
      outer([[a\\\\b]])
      cmake_policy(SET CMP0219 NEW)
      outer([[a\\b]])
      inner([[C:\build\new]] [[\t]] [[%{CMAKE_VERSION}]])`));

  it('continues a loop from a macro', () =>
    agrees(script`
      macro(skip)
        continue()
        message(rest)
      endmacro()
      foreach(i 1 2)
        message(%{i})
        skip()
        message(never)
      endforeach()`));

  it('parses the arguments after the named ones', () =>
    agrees(script`
      function(f a b)
        block()
          cmake_parse_arguments(PARSE_ARGN arg FLAG ONE MANY)
          show(arg_FLAG arg_ONE arg_MANY arg_UNPARSED_ARGUMENTS)
          message("%{ARGNC}")
        endblock()
      endfunction()
      f(FLAG ONE)
      f(a b c ONE "" MANY "x;y" z FLAG)`));

  it('has diagnostics', () =>
    agrees(
      project(
        `cmake_diagnostic(PUSH)
        cmake_diagnostic(DEMOTE CMD_AUTHOR IGNORE NO_RECURSE)
        cmake_diagnostic(POP)
        block(SCOPE_FOR DIAGNOSTICS)
          include(inner.cmake NO_DIAGNOSTIC_SCOPE)
        endblock()
        foreach(name CMD_AUTHOR CMD_STRICT CMD_OTHER AUTHOR)
          if(DIAGNOSTIC %{name})
            message(%{name})
          endif()
        endforeach()
        discover_tests(COMMAND x DISCOVERY_ARGS y DISCOVERY_MATCH z TEST_NAME n TEST_ARGS a)
        show(inner CMAKE_WARN_DEPRECATED CMAKE_ERROR_DEPRECATED)`,
        { 'inner.cmake': 'set(inner 1)' },
      ),
    ));

  it('compares JSON in part', () => {
    const values = [
      '1',
      '1.0',
      '"1"',
      'null',
      '[]',
      '[1,1]',
      '[2,1]',
      '[1,2,1]',
      '{}',
      '{"a":[1]}',
      '{"a":[2,1],"b":null}',
    ];
    agreesOnEach(values.flatMap((a) => values.map((b) => `string(JSON out PARTIAL_EQUAL [=[${a}]=] [=[${b}]=])`)));
  });

  it('reports the result of reading a link', () =>
    allows(script`
      set(out old)
      file(READ_SYMLINK %{CMAKE_CURRENT_LIST_FILE} out RESULT result)
      message("%{out}" "%{result}")`));

  it('rejects what it rejects', () =>
    rejectsEach(
      `list(FILTER L INCLUDE PREDICATE forgetful)
      list(FILTER L INCLUDE PREDICATE missing)
      list(FILTER L INCLUDE PREDICATE)
      list(TRANSFORM L APPLY shout REGEX a PREDICATE is_long)
      list(SORT L COMPARATOR shorter COMPARE STRING)
      cmake_parse_arguments(PARSE_ARGN arg "" "" "")
      cmake_diagnostic(SET CMD_OTHER WARN)
      cmake_diagnostic(SET CMD_AUTHOR LOUD)
      cmake_policy(SET CMP0299 NEW)
      block(SCOPE_FOR OTHERS) | endblock()`,
      (body) => script(`${CALLBACKS}\nset(L a b)\n${body}`),
    ));
});

since('4.5').describe('CMake 4.5', () => {
  it('counts up and down', () => {
    const numbers = ['0', '-1', '" +07"', '9223372036854775807', '-9223372036854775808'];
    agreesOnEach(numbers.flatMap((n) => ['INCREMENT', 'DECREMENT'].map((how) => `set(out ${n})\nmath(${how} out)`)));
    rejectsEach(`math(INCREMENT n)
      set(n 0x1) | math(INCREMENT n)
      set(n "") | math(DECREMENT n)
      set(n 1) | math(INCREMENT n 2)`);
  });

  for (const status of ['OLD', 'NEW']) {
    it(`tests for a prefix of a path, with CMP0223 ${status}`, () => {
      const paths = ['', '/', '/a', '/a/', '/a//b', '/ab', '/a/..', 'a'];
      const test = (a, b) =>
        `set(P "${a}")\ncmake_path(IS_PREFIX P "${b}" out)\nif(P PATH_IS_PREFIX "${b}")\nlist(APPEND out yes)\nendif()`;
      agreesOnEach(
        paths.flatMap((a) => paths.map((b) => test(a, b))),
        { before: `cmake_policy(SET CMP0223 ${status})` },
      );
    });
  }

  it('splits a JSON array', () =>
    agreesOnEach(
      ['[]', '[1,2.5,null,true]', String.raw`[{"b":[1,[]],"a;":"[é]\\"},"x;y",{}]`, '{}'].map(
        (json) => `string(JSON out ERROR_VARIABLE error ARRAY_SPLIT [=[${json}]=])`,
      ),
      { shown: ['out', 'error'] },
    ));

  it('changes a target through its alias', () =>
    agrees(
      withProperties(`
        add_library(lib INTERFACE)
        add_library(ns::lib ALIAS lib)
        target_compile_definitions(ns::lib INTERFACE A)
        target_link_libraries(ns::lib INTERFACE m)
        set_property(TARGET ns::lib PROPERTY OWN 1)
        add_custom_target(other)
        add_dependencies(ns::lib other)
        cmake_language(PRINT_PROPERTIES TARGETS lib NAMED OWN)
        cmake_language(PRINT_TARGETS)
        cmake_language(PRINT_VARIABLES NAMED PROJECT_NAME)
        show_target(lib INTERFACE_COMPILE_DEFINITIONS INTERFACE_LINK_LIBRARIES OWN)`),
    ));

  it('lists the file sets of a target', () =>
    allows(withProperties('add_library(lib INTERFACE)\nshow_target(lib FILE_SET_TYPES FILE_SETS_HEADERS)')));

  it('has rules, and file sets of sources', () =>
    agrees(
      withProperties(
        `${WITHOUT_COMPILER}
        add_subdirectory(sub)
        add_custom_rule(top OUTPUT a COMMAND b)
        set_property(RULE top PROPERTY COMMENT text)
        foreach(name top local global none)
          if(RULE %{name})
            message(%{name})
          endif()
        endforeach()
        add_library(lib STATIC a.c)
        target_sources(lib PRIVATE FILE_SET own TYPE SOURCES FILES b.c)
        show_target(lib SOURCE_SETS INTERFACE_SOURCE_SETS SOURCE_SET_own)
        get_property(headers TARGET lib PROPERTY HEADER_SETS)
        message("%{headers}")`,
        {
          'a.c': '',
          'b.c': '',
          'sub/CMakeLists.txt':
            'add_custom_rule(local OUTPUT a COMMAND b)\nadd_custom_rule(global OUTPUT a COMMAND b GLOBAL)',
        },
      ),
    ));

  for (const [top, middle] of [
    ['NEW', 'NEW'],
    ['OLD', 'NEW'],
    ['NEW', 'OLD'],
  ]) {
    it(`hands a language up while CMP0220 is NEW: ${top} above ${middle}`, () => {
      const report = 'message("%{CMAKE_C_COMPILER_LOADED}" "%{CMAKE_C_OUTPUT_EXTENSION}" "%{local}")';
      agreesOnceConfigured({
        'CMakeLists.txt': code(`cmake_minimum_required(VERSION 4.5)
          project(P NONE)
          cmake_policy(SET CMP0220 ${top})
          add_subdirectory(sub)
          ${report}`),
        'sub/CMakeLists.txt': code(`cmake_policy(SET CMP0220 ${middle})
          block()
            cmake_policy(SET CMP0220 OLD)
            set(local 1)
            enable_language(C)
          endblock()
          ${report}`),
      });
    });
  }
});

/** `out` after the commands, or the code of the first problem that they raise. */
function outcome(version, commands) {
  const installation = version && { ...INSTALLATION, version };
  const { analysis, shown } = analyse(code(`${commands.replaceAll(' | ', '\n')}\nmessage("%{out}")`), { installation });
  return analysis.all('problem').find((problem) => problem.code !== 'unseen-code')?.code ?? shown.at(-1)[0];
}

describe('a CMake that is newer than we know', () => {
  for (const commands of linesOf(`
    cmake_novelty(out)
    string(NOVEL a out)
    set(L a) | list(TRANSFORM L NOVEL OUTPUT_VARIABLE out)
    set(L a) | list(LENGTH L length NOVEL out)
    math(EXPR out "2 ** 3")
    set(out a) | if(1 NOVEL 2) | set(out b) | endif()
    set(out a) | block(SCOPE_FOR NOVEL) | endblock() | if(NOVEL out) | set(out b) | endif()
    include(a.cmake OPTIONAL NOVEL out)
    get_property(out NOVEL a PROPERTY b)
    string(JSON out NOVEL {})
    cmake_policy(VERSION 3.25...9.0) | cmake_policy(SET CMP0300 NEW) | cmake_policy(GET CMP0301 out)`)) {
    it(`may accept ${commands}`, () => {
      assert.match(outcome('4.5.2', commands), /^(?:invalid-arguments|unknown-command)$/);
      assert.match(outcome('4.6.0', commands), /‹.*›|\ba\b.*\bb\b|\bb\b.*\ba\b/);
    });
  }

  for (const condition of ['COMMAND cmake_novelty', 'POLICY CMP0300', 'DIAGNOSTIC CMD_NOVEL']) {
    it(`may make if(${condition}) true`, () => {
      const commands = `set(out no) | if(${condition}) | set(out yes) | endif()`;
      assert.equal(outcome('4.5.2', commands), 'no');
      assert.match(outcome('4.6.0', commands), /yes/);
    });
  }
});

describe('a word that a later CMake takes for its own', () => {
  it('is the name of a variable before that, and where no CMake is installed', () => {
    const commands = 'set(RULE a) | if(RULE STREQUAL a) | set(out yes) | endif()';
    assert.deepEqual(
      ['4.4.0', undefined, '4.5.0'].map((version) => outcome(version, commands)),
      ['yes', 'yes', 'invalid-arguments'],
    );
  });

  it('may be the name of a function in code that we cannot see', () => {
    assert.match(outcome('4.3.1', 'include($ENV{SDK}/tests.cmake) | discover_tests(out)'), /‹.*›/);
  });
});
