import assert from 'node:assert/strict';
import { analyse, messagesOf } from '../../support/analyse.mjs';
import { cmakeIsAtLeast } from '../../support/cmake.mjs';
import { agrees, allows, claimsNothingWrong } from '../../support/differential.mjs';
import { environments, project, script } from '../support.mjs';

/** Calls a function twice, which runs `code` and then `body`. */
const calling = (code, args = 'a b c d', body = 'message("%{seen}")') => `
  function(f round)
    ${code}
    ${body}
  endfunction()
  foreach(round RANGE 1)
    f(%{round} ${args})
  endforeach()`;

describe('ARGC, ARGV, ARGN and ARGV<n>', () => {
  for (const [how, code] of Object.entries({
    ARGC: 'set(seen %{ARGC})',
    ARGV: 'set(seen "%{ARGV}")',
    ARGN: 'list(JOIN ARGN + seen)',
    'a position': 'set(seen %{ARGV3})',
    'a computed position': 'foreach(i 4 0 2)\nlist(APPEND seen %{ARGV%{i}})\nendforeach()',
    'a condition': 'if(DEFINED ARGV4 AND NOT DEFINED ARGV5 AND ARGV2 STREQUAL "b")\nset(seen yes)\nendif()',
    'a callee with fewer arguments': 'function(g)\nset(seen %{ARGV0}%{ARGV3} PARENT_SCOPE)\nendfunction()\ng(x)',
    PARSE_ARGV: 'cmake_parse_arguments(PARSE_ARGV 1 arg "" b "")\nset(seen "%{arg_b}|%{arg_UNPARSED_ARGUMENTS}")',
  })) {
    it(`can be read through ${how}`, () => agrees(script(calling(code))));
  }

  it('are there for a subdirectory', () =>
    agrees(
      project(calling('add_subdirectory(sub sub%{round})'), {
        'sub/CMakeLists.txt': 'set(seen "%{ARGV2} of %{ARGC}" PARENT_SCOPE)',
      }),
    ));

  it('show through behind a list of unknown length', () => {
    const code = 'function(g)\nset(seen "%{ARGV3}" PARENT_SCOPE)\nendfunction()\ng($ENV{LENS_L})';
    claimsNothingWrong(script(calling(code)), environments(['LENS_L'], ['x', 'w;x;y;z']));
  });

  it('are all listed at a command', () => {
    const { analysis } = analyse(script(calling('set(seen 1)', 'a')));
    const visible = analysis.variablesAt(messagesOf(analysis).at(-1)).filter(({ name }) => name.startsWith('ARG'));
    assert.deepEqual(Object.fromEntries(visible.map(({ name, value }) => [name, value])), {
      ARGC: '2',
      ARGV: '1;a',
      ARGN: 'a',
      ...(cmakeIsAtLeast('4.5') && { ARGNC: '1' }),
      ARGV0: '1',
      ARGV1: 'a',
    });
  });

  describe('reach PARSE_ARGV in the function itself', () => {
    const body = `cmake_parse_arguments(PARSE_ARGV 1 arg "" ONE MANY)
      message("%{arg_ONE}|%{arg_MANY}|%{arg_UNPARSED_ARGUMENTS}")`;
    const parsing = (code, args = 'x ONE %{round} MANY b c') =>
      script(`
        function(outer)
          ${calling(code, args, body)}
        endfunction()
        outer(0 1 2 3 4 5 6 seventh eighth)`);

    it('as they were given', () => agrees(parsing('')));
    it('after one is changed', () => agrees(parsing('set(ARGV3 changed)')));
    it('after the count is lowered', () => agrees(parsing('set(ARGC 6)')));
    it("after the count is raised to the caller's", () => agrees(parsing('set(ARGC 9)')));

    it('after a write to a name that may be one of them', () =>
      allows(parsing('set(ARGV$ENV{LENS_A} changed)', 'x y'), environments(['LENS_A'], ['1', '2'])));

    it('narrowed by the condition around it', () => {
      const { shown } = analyse(
        script(`
          function(f)
            if(DEFINED ENV{LENS_A})
              cmake_parse_arguments(PARSE_ARGV 0 arg "" ONE "")
              message("%{arg_UNPARSED_ARGUMENTS}")
            endif()
          endfunction()
          set(word without)
          if(DEFINED ENV{LENS_A})
            set(word with)
          endif()
          f("%{word}")`),
      );
      assert.deepEqual(shown.flat(), ['with']);
    });
  });
});
