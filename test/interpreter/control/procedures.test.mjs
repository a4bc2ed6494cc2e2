import fc from 'fast-check';
import { samples } from '../commands/scripts.mjs';
import { since } from '../../support/cmake.mjs';
import { agrees, allows } from '../../support/differential.mjs';
import { environments, project, rejectsEach, script } from '../support.mjs';

describe('function()', () => {
  it('gets ARGC, ARGV and ARGN, and sees its caller’s other variables', () =>
    agrees(script`
      function(inner)
        message("%{ARGC} [%{ARGV}] [%{ARGN}] [%{ARGV0}] [%{ARGV2}] %{first}")
      endfunction()
      function(Outer first second)
        message("%{ARGC} [%{ARGV}] [%{ARGN}] [%{ARGV0}] [%{ARGV2}] [%{first}] [%{second}]")
        message("%{CMAKE_CURRENT_FUNCTION} %{CMAKE_CURRENT_FUNCTION_LIST_LINE} %{CMAKE_CURRENT_FUNCTION_LIST_FILE}")
        inner(x)
      endfunction()
      set(L "a;;b\;c;[d;e]")
      outer(a b)
      OUTER("" "" "" "")
      outer("%{L}" %{L})
      outer(a (b c) [[%{L}]])
      show(ARGC first CMAKE_CURRENT_FUNCTION)`));

  it('lets ARGV and ARGN win over parameters of those names', () =>
    agrees(script`
      function(f ARGN ARGC ARGV1 twice twice)
        message("%{ARGN} %{ARGC} %{ARGV1} %{twice}")
      endfunction()
      macro(m ARGN ARGC ARGV1 twice twice)
        message("%{ARGN} %{ARGC} %{ARGV1} %{twice}")
      endmacro()
      f(a b c d e f)
      m(a b c d e f)`));

  it('recurses, and defines others', () =>
    agrees(script`
      function(factorial n out)
        set(result 1)
        if(n GREATER 1)
          math(EXPR less "%{n} - 1")
          factorial(%{less} result)
        endif()
        math(EXPR result "%{result} * %{n}")
        set(%{out} %{result} PARENT_SCOPE)
      endfunction()
      function(define name)
        function(%{name}_made)
          message("[%{name}]")
        endfunction()
      endfunction()
      factorial(20 answer)
      define(one)
      one_made()
      show(answer)`));

  it('leaves the command that it replaces under an underscore', () =>
    agrees(script`
      function(f)
        message(first)
      endfunction()
      macro(F)
        message(second)
        _f()
      endmacro()
      f()
      function(f)
        message(third)
      endfunction()
      f()
      macro(math)
        _math(%{ARGV})
        set(wrapped yes)
      endmacro()
      math(EXPR sum "1 + 1")
      if(COMMAND _f AND NOT COMMAND __f)
        show(sum wrapped)
      endif()`));

  it('refuses faulty definitions and calls', () =>
    rejectsEach(`
      function() | endfunction()
      function(f a b) | endfunction() | f(1)
      macro(m a) | endmacro() | m(%{nothing})
      function(if) | endfunction()
      macro(return) | endmacro()
      f() | function(f) | endfunction()`));
});

describe('macro()', () => {
  it('pastes its arguments, which are no variables', () =>
    agrees(script`
      macro(m p)
        set(p variable)
        set(name p)
        message("%{p} %{%{name}} %{%{p}} %{x_%{p}} %{ARGC} [%{ARGN}] [%{ARGV1}] %{ARGV}" [[%{p}]])
        foreach(item IN LISTS ARGN)
          message("caller's %{item}")
        endforeach()
        if(DEFINED ARGV0)
          message(defined)
        endif()
      endmacro()
      set(a of_a)
      set(x_a nested)
      m(a)
      m(a "" c)
      function(f)
        m(a)
      endfunction()
      f(one two)`));

  it('evaluates what it is given once more', () =>
    agrees(script`
      macro(m p)
        set(copy "%{p}")
        set(split %{p})
        set(joined "$%{p}")
        show(copy split joined)
      endmacro()
      macro(escaped p)
        message("\%{p}")
      endmacro()
      macro(twice p)
        m("%{p}")
      endmacro()
      set(a of_a)
      m("\%{a}")
      m([[a\\b\tc]])
      m([[a\;b;c]])
      m("{a}")
      m([["quoted"]])
      twice([[\%{a}]])
      escaped(n)`));

  it('pastes into the definitions in its body', () =>
    agrees(script`
      macro(define name value)
        function(%{name} value own)
          message("%{value} %{own} [%{ARGN}] %{ARGV0}")
        endfunction()
        macro(%{name}_macro own)
          message("%{value} %{own} [%{ARGN}]")
        endmacro()
      endmacro()
      define(f pasted extra)
      f(a b c)
      f_macro(a b)`));

  it('refuses an argument that is malformed once pasted', () =>
    rejectsEach(String.raw`cmake_policy(VERSION 3.25) | macro(m p) | set(x "%{p}") | endmacro() | m([[C:\dir]])
      cmake_policy(VERSION 3.25) | macro(m p) | set(x "%{p}") | endmacro() | m([[C:\]])`));
});

describe('cmake_parse_arguments()', () => {
  const RESULTS = 'P_FLAG P_ONE P_TWO P_MANY P_UNPARSED_ARGUMENTS P_KEYWORDS_MISSING_VALUES';
  const PRINT = RESULTS.split(' ')
    .map((name) => `if(DEFINED ${name})\nmessage("=%{${name}}")\nelse()\nmessage(unset)\nendif()`)
    .join('\n');
  const parser = (name, header, rest, many = 'MANY;ONE') => `
    function(${name})
      set(P_ONE stale)
      cmake_parse_arguments(${header} FLAG "ONE;TWO" "${many}" ${rest})
      ${PRINT}
    endfunction()`;
  const calls = (words, count) =>
    samples(fc.array(fc.constantFrom('FLAG', 'ONE', 'TWO', 'MANY', ...words), { maxLength: 6, size: 'max' }), count);

  for (const many of ['MANY', 'MANY;ONE']) {
    it(`sorts arguments in both forms, with and without CMP0174, given "${many}"`, () => {
      const parsers = [parser('plain', 'P', '"%{ARGV}"', many), parser('new', 'PARSE_ARGV 1 P', '', many)];
      const old = `cmake_policy(SET CMP0174 OLD) # since 3.31\n${parser('old', 'PARSE_ARGV 0 P', '', many)}`;
      const each = calls(['a', 'b', '""', '"c;d"', '"e;ONE"', '[[f\\;g]]'], 150).flatMap((words) =>
        ['plain', 'new', 'old'].map((name) => `${name}(${words.join(' ')})`),
      );
      agrees(script([...parsers, old, ...each].join('\n')));
    });
  }

  it('allows every outcome of optional and unknown arguments', () => {
    const choices = `
      set(either a)
      if(DEFINED ENV{LENS_A})
        set(value v)
        set(either TWO)
        set(pair ONE w)
      endif()`;
    const words = ['a', '%{value}', '"%{value}"', '%{either}', '%{pair}', '$ENV{LENS_B}', '"$ENV{LENS_B}"'];
    const each = calls(words, 120).flatMap((given, index) => [
      index % 2 ? parser('f', 'P', '%{ARGV}') : parser('f', 'PARSE_ARGV 0 P', ''),
      `f(${given.join(' ')})`,
    ]);
    const sets = environments(['LENS_A']).flatMap((one) => [one, { ...one, LENS_B: 'x' }, { ...one, LENS_B: 'x;y' }]);
    allows(script([choices, ...each].join('\n')), sets);
  });

  it('refuses a faulty call', () =>
    rejectsEach(`
      cmake_parse_arguments(P a b)
      cmake_parse_arguments(PARSE_ARGV 0 P a b c)
      function(f) | cmake_parse_arguments(PARSE_ARGV x P a b c) | endfunction() | f()
      function(f) | cmake_parse_arguments(PARSE_ARGV 0 P a b c d) | endfunction() | f()`));
});

describe('cmake_language()', () => {
  it('calls a command by name, and evaluates code in the current scope', () =>
    agrees(script`
      function(f)
        message("%{ARGC}: %{ARGV}")
      endfunction()
      set(command F)
      set(L "a;b")
      cmake_language(CALL %{command} "%{L}" %{L} "" [[%{L}]])
      cmake_language(CALL set A 1)
      cmake_language(EVAL CODE "set(B" %{A} [[%{L})]] "\nfunction(made)\nset(C made PARENT_SCOPE)\nendfunction()")
      made()
      function(early)
        cmake_language(EVAL CODE "set(D 1 PARENT_SCOPE)\nreturn()")
        set(E after PARENT_SCOPE)
        cmake_language(CALL return)
        set(F after PARENT_SCOPE)
      endfunction()
      early()
      show(A B C D E F)`));

  since('3.29').it('ends a script', () => agrees(script(`message(before)\ncmake_language(EXIT 0)\nmessage(never)`)));

  it('defers calls to the end of a directory', () =>
    agrees(
      project(
        `
        function(report)
          message("%{ARGV} in %{CMAKE_CURRENT_SOURCE_DIR} %{CMAKE_CURRENT_LIST_FILE}")
        endfunction()
        function(again)
          cmake_language(DEFER CALL report last)
        endfunction()
        set(A early)
        cmake_language(DEFER CALL again)
        cmake_language(DEFER ID_VAR id CALL report %{A} "%{A}")
        cmake_language(DEFER ID dropped CALL report never)
        cmake_language(EVAL CODE "cmake_language(DEFER CALL report [[%{A}]])")
        add_subdirectory(sub)
        cmake_language(DEFER GET_CALL_IDS ids)
        cmake_language(DEFER GET_CALL %{id} call)
        cmake_language(DEFER GET_CALL missing none)
        cmake_language(DEFER CANCEL_CALL dropped missing)
        show(id ids call none)
        set(A late)
        return()`,
        {
          'sub/CMakeLists.txt': `
            cmake_language(DEFER CALL report sub)
            cmake_language(DEFER CALL set B deferred PARENT_SCOPE)
            cmake_language(DEFER DIRECTORY .. CALL report %{B})`,
        },
      ),
    ));

  it('refuses a faulty call', () => {
    rejectsEach(`
      cmake_language(NONSENSE)
      cmake_language(CALL missing)
      set(whole CALL set A) | cmake_language(%{whole})
      cmake_language(CALL if 1)
      cmake_language(EVAL "set(A)")
      cmake_language(EVAL CODE "set(")
      cmake_language(TRACE OFF) # since 4.2
      cmake_language(TRACE ON XPAND) # since 4.2
      cmake_language(TRACE ON) | cmake_language(TRACE OFF EXPAND) # since 4.2
      cmake_language(DEFER CALL set A)`);
    const faulty = `
      cmake_language(DEFER ID Upper CALL set A)
      cmake_language(DEFER CALL return)
      cmake_language(DEFER CALL message "\\X")
      cmake_language(DEFER CALL add_subdirectory sub)
      cmake_language(DEFER GET_CALL_IDS a b)
      cmake_language(DEFER DIRECTORY missing CALL set A)
      add_subdirectory(sub) | cmake_language(DEFER DIRECTORY sub CALL set A)
      cmake_language(EXIT 0)`;
    rejectsEach(faulty, (body) => project(body, { 'sub/CMakeLists.txt': '' }));
  });
});
