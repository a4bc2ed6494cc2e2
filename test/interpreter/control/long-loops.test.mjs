import { agrees, allows } from '../../support/differential.mjs';
import { environments, script } from '../support.mjs';

/** Runs `body` until it is long past being recorded, and `change` once before the last round. */
const afterThousands = (body, change, names) =>
  script(`
    set(x 1)
    foreach(round RANGE 6000)
      if(round EQUAL 6000)
        ${change}
      endif()
      ${body}
    endforeach()
    show(${names})`);

const BODY = `
  set(whole "<%{x}|%{x}>")
  set(split a %{x} b)
  list(LENGTH split count)
  set(name_%{x} named)
  if(x AND NOT x EQUAL 1 OR DEFINED name_2)
    set(branch taken)
  endif()`;
const NAMES = 'whole split count branch name_2';

describe('commands that are no longer recorded', () => {
  for (const [what, change] of Object.entries({
    'another word': 'set(x 2)',
    'a list': 'set(x "2;;3")',
    'an escaped semicolon': String.raw`set(x "2\;3")`,
    'the empty text': 'set(x "")',
    'not set': 'unset(x)',
    'a cache entry': 'unset(x)\nset(x 2 CACHE STRING "")',
  })) {
    it(`see a variable become ${what}`, () => agrees(afterThousands(BODY, change, NAMES)));
  }

  it('see a variable become unknown', () =>
    allows(afterThousands(BODY, 'if(DEFINED ENV{LENS_A})\nset(x 2)\nendif()', NAMES), environments(['LENS_A'])));

  it('count on each path by itself, where a round may not happen', () => {
    const body = 'foreach(item IN LISTS items)\nmath(EXPR x "%{x} + 1")\nendforeach()';
    const change = 'set(items a)\nif(DEFINED ENV{LENS_A})\nlist(APPEND items b)\nendif()';
    return allows(
      afterThousands(`if(round EQUAL 0)\nset(items a)\nendif()\n${body}`, change, 'x'),
      environments(['LENS_A']),
    );
  });

  it('count on each path by itself, where one leaves the loop early', () => {
    const body = `
      foreach(i RANGE 2)
        math(EXPR x "%{x} + 1")
        if(early)
          break()
        endif()
        math(EXPR x "%{x} * 2 % 1000")
      endforeach()`;
    return allows(afterThousands(body, 'set(early $ENV{LENS_A})', 'x i'), environments(['LENS_A']));
  });

  it('write in a block without changing the variable around it', () => {
    const body = 'math(EXPR x "%{x} + 1")\nblock(PROPAGATE y)\nset(y %{x})\nmath(EXPR x "%{x} * 2")\nendblock()';
    return agrees(afterThousands(body, '', 'x y'));
  });

  it('set a flag again after something else has changed it', () => {
    const body =
      'set(flag on)\nstring(APPEND flag "")\nset(again on)\nset(seen_%{x} on)\nblock()\nset(x 5)\nendblock()';
    agrees(afterThousands(body, 'unset(flag)\nset(again off)\nunset(seen_1)', 'flag again seen_1 x'));
  });

  it('notify a watcher that comes late', () => {
    // CMake's trace reads each reference once more.
    const watch = `
      macro(seen name access value)
        if("%{access}" STREQUAL "READ_ACCESS")
          set(read yes)
        else()
          string(APPEND written " %{value}")
        endif()
      endmacro()
      variable_watch(x seen)`;
    return agrees(afterThousands('math(EXPR x "%{x} + 1")', watch, 'read written'));
  });

  it('store their own matches when a watcher of those runs them again', () => {
    const watch = `
      function(seen name access)
        if(access STREQUAL "MODIFIED_ACCESS" AND NOT inside)
          set(inside yes)
          search(z)
        endif()
      endfunction()
      variable_watch(CMAKE_MATCH_0 seen)`;
    const search = 'macro(search text)\nstring(REGEX REPLACE "(a)(b)" "c" out %{text})\nendmacro()';
    const body = `if(round EQUAL 0)\n${search}\nendif()\nsearch(ab)`;
    return agrees(afterThousands(body, watch, 'out CMAKE_MATCH_2 CMAKE_MATCH_COUNT'));
  });

  it('run a command that is redefined late', () => {
    const redefine = 'macro(math mode name expression)\nset(%{name} "not %{expression}")\nendmacro()';
    return agrees(afterThousands('math(EXPR out "%{x} + 1")', redefine, 'out'));
  });

  it('read hundreds of arguments by their number', () =>
    agrees(
      script(`
        function(at i)
          set(found %{ARGV%{i}} PARENT_SCOPE)
        endfunction()
        foreach(i RANGE 1 500)
          list(APPEND words word%{i})
          at(%{i} %{words})
        endforeach()
        show(found)`),
    ));

  it('make 70,000 variables in an inner loop', () =>
    agrees(
      script(`
        foreach(row RANGE 1 70)
          foreach(column RANGE 1 1000)
            set(cell_%{row}_%{column} %{row})
          endforeach()
        endforeach()
        show(cell_70_7)`),
    ));

  it('take a macro’s argument before a variable of its name', () =>
    agrees(
      script(`
        set(x variable)
        macro(copy x)
          set(out %{x})
        endmacro()
        foreach(round RANGE 8000)
          copy(argument%{round})
        endforeach()
        show(out)`),
    ));
});
