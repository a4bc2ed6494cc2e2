import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { since } from '../../support/cmake.mjs';
import { agrees } from '../../support/differential.mjs';
import { project, rejectsEach, script } from '../support.mjs';

describe('set() and unset()', () => {
  it('make normal variables', () =>
    agrees(script`
      set(A a b "c d" "" [[e;f]] g\;h)
      set(B "")
      set(C x)
      set(C)
      set(D x)
      set(D %{nothing})
      set(E "" "")
      set(F x)
      unset(F)
      set(G a FORCE)
      set(H PARENT_SCOPE x)
      set(I a CACHE b c d e)
      set(J ;a;;b; a"b c"d $(x) (p q))
      show(A B C D E F G H I J)`));

  it('write to the parent scope and not to their own', () =>
    agrees(script`
      function(inner)
        set(A inner PARENT_SCOPE)
        set(B PARENT_SCOPE)
        unset(C PARENT_SCOPE)
        set(D "" PARENT_SCOPE)
        set(E %{nothing} PARENT_SCOPE)
        set(NEW 1 2 PARENT_SCOPE)
        show(A B C D E NEW)
      endfunction()
      function(outer)
        inner()
        show(A B C D E NEW)
      endfunction()
      foreach(name A B C D E)
        set(%{name} top)
      endforeach()
      outer()
      set(A lost PARENT_SCOPE)
      show(A B C D E NEW)`));

  it('make cache entries of each type', () =>
    agrees(script`
      foreach(type BOOL PATH FILEPATH STRING INTERNAL STATIC NONSENSE bool)
        set(X_%{type} "a\\b/" c CACHE %{type} "first")
        show_cached(X_%{type})
        set(X_%{type} second CACHE %{type} "second")
        show_cached(X_%{type})
        set(X_%{type} third CACHE STRING "third" FORCE)
        show_cached(X_%{type})
      endforeach()
      set(EMPTY CACHE STRING "")
      set(X_BOOL normal)
      message("%{X_BOOL} $CACHE{X_BOOL}")
      unset(X_BOOL)
      unset(X_PATH CACHE)
      show(EMPTY X_BOOL X_PATH)`));

  it('give a type to an entry that has none', () =>
    agrees(script`
      foreach(name A B C D E F G)
        set(%{name} "/given/../x;OFF" CACHE UNINITIALIZED "untyped")
      endforeach()
      set(A new CACHE STRING a)
      set(B new CACHE PATH b)
      set(C new CACHE INTERNAL c)
      set(D new CACHE INTERNAL d FORCE)
      set(E /new/../y CACHE PATH e FORCE)
      option(F f ON)
      set(CACHE{G} HELP g VALUE new)
      show_cached(A B C D E F G)`));

  it('keep the value of a -D without a type, whose relative path depends on where CMake starts', () => {
    const define = (value) => ({ value, type: 'UNINITIALIZED', help: '', origin: 'define' });
    const cache = new Map(Object.entries({ A: define('given'), B: define('given'), C: define('lib') }));
    const program = script`
      set(A new CACHE STRING "")
      set(B new CACHE INTERNAL "")
      set(C new CACHE PATH "")
      message(%{A} %{B} "%{C}")`;
    assert.deepEqual(analyse(program, { cache }).shown, [['given', 'given', '‹set(C)›']]);
  });

  since('4.2').it('take CACHE{} with keywords', () =>
    agrees(script`
      set(CACHE{A} TYPE BOOL HELP one two VALUE a b)
      set(CACHE{A} HELP kept VALUE kept)
      show_cached(A)
      set(CACHE{A} FORCE VALUE TYPE FORCE)
      set(CACHE{B} TYPE INTERNAL HELP h VALUE)
      show_cached(A B)
      unset(CACHE{A})
      show(A B)`),
  );

  it('change the environment, which knows no scopes', () =>
    agrees(script`
      function(inner)
        set(ENV{LENS_A} first ignored)
      endfunction()
      inner()
      set(ENV{LENS_B} b)
      set(ENV{LENS_B})
      set(ENV{LENS_C} c)
      unset(ENV{LENS_C})
      set(ENV{LENS_C} "")
      foreach(name A B C)
        if(DEFINED ENV{LENS_%{name}})
          message("%{name}=$ENV{LENS_%{name}}")
        endif()
      endforeach()
      show(LENS_A)`));

  it('refuse what CMake refuses', () =>
    rejectsEach(`
      set()
      set(A CACHE)
      set(A b CACHE STRING)
      set(A b c d FORCE)
      set(ENV{SOURCE_DATE_EPOCH} 12x) | string(TIMESTAMP A)
      set(CACHE{A} TYPE STRING) # since 4.2
      set(CACHE{A} TYPE NONSENSE HELP h VALUE b) # since 4.2
      set(CACHE{A} stray VALUE b) # since 4.2
      unset()
      unset(A B)
      unset(A CACHE PARENT_SCOPE)
      option(A)
      option(A help ON more)`));
});

describe('the cache and normal variables', () => {
  for (const [cmp77, cmp126] of ['OLD', 'NEW'].flatMap((a) => ['OLD', 'NEW'].map((b) => [a, b]))) {
    it(`meet under CMP0077 ${cmp77} and CMP0126 ${cmp126}`, () =>
      agrees(
        project(`
          cmake_policy(SET CMP0077 ${cmp77})
          cmake_policy(SET CMP0126 ${cmp126})
          foreach(name C D E F)
            set(%{name} cached CACHE STRING old)
          endforeach()
          foreach(name A B C D E F G)
            set(%{name} normal)
          endforeach()
          option(A a ON)
          set(B new CACHE STRING b)
          option(C c ON)
          set(D new CACHE STRING d)
          set(E new CACHE STRING e FORCE)
          set(F new CACHE INTERNAL f)
          function(inner)
            set(G new CACHE STRING g)
            show(G)
          endfunction()
          inner()
          show(A B C D E F G)
          show_cached(A B C D E F G)`),
      ));
  }

  it('option() makes ON or OFF of its default', () =>
    agrees(script`
      foreach(default ON on 1 2 Y yes TRUE OFF word A-NOTFOUND "")
        option(O_%{default} help %{default})
        option(Q_%{default} help "%{default}")
        show(O_%{default} Q_%{default})
      endforeach()`));
});

describe('references', () => {
  it('nest, and compute names', () =>
    agrees(script`
      set(a b)
      set(b c)
      set(c_b d)
      set(%{%{a}}_x computed)
      set("with space" spaced)
      set(name "with space")
      set(ENV{LENS_b} environment)
      set(cached_b entry CACHE STRING "")
      set(a/b.c+d-e odd)
      set("" nameless)
      set(raw [[%{a}]])
      message("%{%{%{a}}_%{a}} %{c_x} %{%{name}} $ENV{LENS_%{a}} $CACHE{cached_%{a}} %{a/b.c+d-e} %{with\ space}")
      message("[%{}] [%{%{nothing}}] %{raw} \%{a} $a $ {a} $$%{a} @a@ a\tb\;c\"d\
      continued" [=[%{a}]=])
      set(line %{CMAKE_CURRENT_LIST_LINE})
      show(line)`));

  it('find names that JavaScript objects have', () =>
    agrees(
      project(`
        foreach(name __proto__ constructor toString hasOwnProperty)
          show(%{name})
          if(%{name} OR COMMAND %{name} OR TARGET %{name} OR DEFINED CACHE{%{name}} OR POLICY %{name})
            message(found)
          endif()
          set(%{name} cached CACHE STRING "")
          set(%{name} normal)
          set(ENV{%{name}} environment)
          function(%{name} __proto__)
            cmake_parse_arguments(constructor toString __proto__ "" %{ARGN})
            show(__proto__ constructor_toString constructor___proto__ constructor_UNPARSED_ARGUMENTS)
          endfunction()
          cmake_language(CALL %{name} a __proto__ valueOf constructor)
          message("%{%{name}} $CACHE{%{name}} $ENV{%{name}}")
        endforeach()
        project(__proto__ LANGUAGES)
        show(__proto___SOURCE_DIR)`),
    ));

  it('must be well formed', () =>
    rejectsEach(String.raw`
      message("%{a")
      message("%{a b}")
      message("$OTHER{a}")
      message("\q")`));
});

describe('variable_watch()', () => {
  it('reports each kind of access', () =>
    agrees(script`
      function(report name access value file stack)
        message("%{name} %{access} [%{value}] %{file}")
      endfunction()
      variable_watch(A report)
      if(DEFINED A OR A)
      endif()
      set(A one)
      if(DEFINED A)
      endif()
      if(A)
      endif()
      list(APPEND A two)
      function(inner)
        set(A three PARENT_SCOPE)
      endfunction()
      inner()
      unset(A)
      set(A cached CACHE STRING "")
      list(LENGTH A length)`));

  it('lets a macro put the value back, and runs callbacks in order', () =>
    agrees(script`
      macro(restore name access)
        if("%{access}" STREQUAL MODIFIED_ACCESS)
          set(%{name} fixed)
        endif()
      endmacro()
      function(count)
        set(calls "%{calls}+" PARENT_SCOPE)
      endfunction()
      variable_watch(A restore)
      variable_watch(B count)
      variable_watch(B count)
      variable_watch(C)
      set(A changed)
      set(B changed)
      set(C changed)
      show(A calls C)`));
});
