import { agrees } from '../../support/differential.mjs';
import { linesOf, project, rejectsEach, script } from '../support.mjs';

describe('foreach()', () => {
  const LISTS = 'set(A "a;;b")\nset(B 1 2 3 4)\nset(E "")\nset(odd "[x;y];z\\\\;w")';
  const loops = (headers, shown) =>
    linesOf(headers)
      .map((header) => `foreach(${header})\nshow(${shown})\nendforeach()\nshow(${shown})`)
      .join('\n');

  for (const policy of ['OLD', 'NEW']) {
    it(`takes items, ranges and lists under CMP0124 ${policy}`, () => {
      const headers = `x
        x a "" "b;c" %{A} %{odd}
        x RANGE 2
        x RANGE 0
        x RANGE -2
        x RANGE 3 1
        x RANGE 1 6 2
        x RANGE 5 1 -3
        x RANGE 1 2 0
        x RANGE 1a 2.9
        x IN
        x IN LISTS A E missing odd
        x IN ITEMS %{A} "" A
        x IN LISTS A ITEMS B LISTS B`;
      const set = `set(x before)\n${loops('x a\nx IN LISTS E', 'x')}`;
      const cached = `unset(x)\nset(x entry CACHE STRING "")\n${loops('x a', 'x')}\nunset(x CACHE)\nshow(x)`;
      const each = linesOf(headers).map((header) => `unset(x)\n${loops(header, 'x')}`);
      agrees(script(`cmake_policy(SET CMP0124 ${policy})\n${LISTS}\n${each.join('\n')}\n${set}\n${cached}`));
    });

    it(`zips lists under CMP0124 ${policy}`, () => {
      const headers = 'x IN ZIP_LISTS E missing\nx IN ZIP_LISTS A B\nx y IN ZIP_LISTS B A\nx IN ZIP_LISTS';
      const each = linesOf(headers).map((header) => `block()\n${loops(header, 'x y x_0 x_1')}\nendblock()`);
      agrees(script(`cmake_policy(SET CMP0124 ${policy})\n${LISTS}\n${each.join('\n')}`));
    });
  }

  it('reads its items once', () =>
    agrees(script`
      set(L a b)
      foreach(x IN LISTS L)
        list(APPEND L %{x})
        set(x changed)
        foreach(x 1)
        endforeach()
        show(x L)
      endforeach()`));

  it('refuses a faulty header', () =>
    rejectsEach(`
      foreach() | endforeach()
      foreach(x RANGE a) | endforeach()
      foreach(x RANGE 1 5 -1) | endforeach()
      foreach(x RANGE 99999999999) | endforeach()
      foreach(x IN a) | endforeach()
      foreach(x y IN LISTS a) | endforeach()
      foreach(x y IN ZIP_LISTS a) | endforeach()
      foreach(x IN LISTS a ZIP_LISTS b) | endforeach()`));
});

describe('loops', () => {
  it('break and continue, also from a block', () =>
    agrees(script`
      set(i 0)
      while(i LESS 9)
        math(EXPR i "%{i} + 1")
        foreach(j RANGE 5)
          if(j EQUAL 1)
            continue()
          elseif(j GREATER i)
            break()
          endif()
          string(APPEND seen " %{i}%{j}")
        endforeach()
        block(PROPAGATE kept)
          set(kept %{i})
          set(dropped %{i})
          if(i EQUAL 2)
            continue()
          elseif(i EQUAL 3)
            break()
          endif()
        endblock()
        show(i)
      endwhile()
      show(seen i j kept dropped)`));

  it('evaluate the condition of while() again each time', () =>
    agrees(script`
      set(condition 1 AND 1)
      while(%{condition})
        list(POP_BACK condition)
        list(POP_BACK condition)
        show(condition)
      endwhile()
      cmake_policy(SET CMP0130 OLD)
      while(no condition)
        message(never)
      endwhile()`));

  it('get no continue() from a macro, and no break() from a file either', () => {
    const body = (exit) => `if(x STREQUAL b)\n${exit}()\nmessage(never)\nendif()\nmessage("goes on with %{x}")`;
    const loops = ['break', 'continue'].flatMap((exit) =>
      [
        `${exit}_macro()`,
        `include(${exit}.cmake)`,
        `cmake_language(EVAL CODE "${exit}()")`,
        `cmake_language(CALL ${exit})`,
      ].map(
        (call) => `macro(${exit}_macro)\n${body(exit)}\nendmacro()\nforeach(x a b c)\n${call}\nshow(x)\nendforeach()`,
      ),
    );
    agrees(project(loops.join('\n'), { 'break.cmake': body('break'), 'continue.cmake': body('continue') }));
  });

  it('are the only place for break() and continue()', () =>
    rejectsEach(`
      break()
      continue()
      foreach(x a) | break(now) | endforeach()
      function(f) | break() | endfunction() | foreach(x a) | f() | endforeach()`));
});

describe('block()', () => {
  it('scopes variables and policies', () => {
    const headers = ['', 'SCOPE_FOR VARIABLES', 'SCOPE_FOR POLICIES', 'SCOPE_FOR POLICIES VARIABLES PROPAGATE A B C'];
    const each = [...headers, 'PROPAGATE'].map(
      (header) => `
        cmake_policy(SET CMP0140 NEW)
        set(A outer)
        set(B outer)
        set(C outer)
        block(${header})
          set(A inner)
          unset(B)
          set(C parent PARENT_SCOPE)
          cmake_policy(SET CMP0140 OLD)
          show(A B C)
        endblock()
        cmake_policy(GET CMP0140 policy)
        show(A B C policy)`,
    );
    agrees(script(each.join('\n')));
  });

  it('refuses a faulty header', () =>
    rejectsEach(`
      block(stray) | endblock()
      block(SCOPE_FOR) | endblock()
      block(SCOPE_FOR THINGS) | endblock()
      block(SCOPE_FOR POLICIES PROPAGATE A) | endblock()`));
});

describe('return()', () => {
  it('propagates through blocks, loops and macros', () =>
    agrees(script`
      macro(leave)
        return(PROPAGATE A B x)
      endmacro()
      function(inner)
        foreach(x item)
          block(PROPAGATE C)
            set(A inner)
            set(C inner)
            unset(B)
            leave()
          endblock()
        endforeach()
        set(A never PARENT_SCOPE)
      endfunction()
      function(outer)
        set(B outer)
        inner()
        show(A B C x)
      endfunction()
      outer()
      show(A B C x)`));

  it('does nothing if it has arguments under CMP0140 OLD', () =>
    agrees(script`
      cmake_policy(SET CMP0140 OLD)
      function(f)
        set(A inner)
        return(PROPAGATE A)
      endfunction()
      f()
      show(A)
      return(anything)
      message(still)`));

  it('leaves a file or a directory', () =>
    agrees(
      project('add_subdirectory(sub)\nshow(A B C)', {
        'sub/CMakeLists.txt': 'include(part.cmake)\nshow(A B C)\nset(B sub)\nreturn(PROPAGATE B)\nmessage(never)',
        'sub/part.cmake': 'set(A part)\nset(C part)\nreturn(PROPAGATE C)\nset(A never)',
      }),
    ));

  it('takes only PROPAGATE', () => rejectsEach('return(A)'));
});
