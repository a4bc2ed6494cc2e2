import { showsIn } from '../../support/differential.mjs';
import { environments, script } from '../support.mjs';

const UNKNOWN = '‹$ENV{LENS_A}›';

/** `id` holds an unknown text. */
function shows(body, expected) {
  const program = script(`set(id "$ENV{LENS_A}")\n${body}`);
  showsIn(environments(['LENS_A'], ['gcc', 'clang', 'id', 'other']), program, expected);
}

describe('a comparison with a known text', () => {
  for (const test of ['id STREQUAL gcc', '"%{id}" STREQUAL "gcc"', '"gcc" STREQUAL id', 'TRUE AND (id STREQUAL "gcc")'])
    it(`tells the value under if(${test}), and only there`, () =>
      shows(`if(${test})\nmessage("%{id}")\nelse()\nmessage("%{id}")\nendif()\nmessage("%{id}")`, [
        'gcc',
        UNKNOWN,
        UNKNOWN,
      ]));

  it('tells it in the other branch of a negation, and in what that calls', () =>
    shows(
      'function(f)\nmessage("%{flags_%{id}}")\nendfunction()\nset(flags_gcc -Wall)\nif(NOT id STREQUAL gcc)\nelse()\nf()\nendif()',
      ['-Wall'],
    ));

  it('tells it after an early return', () =>
    shows(
      'function(f)\nif(NOT id STREQUAL gcc)\nreturn()\nendif()\nmessage("%{id}")\nendfunction()\nf()\nmessage("%{id}")',
      ['gcc', UNKNOWN],
    ));

  it('tells nothing under OR', () =>
    shows('if(id STREQUAL gcc OR id STREQUAL clang)\nmessage("%{id}")\nendif()', [UNKNOWN]));

  it('holds until the variable or its cache entry is written', () =>
    shows(
      `set(entry "%{id}" CACHE STRING "")
      if(id STREQUAL gcc AND entry STREQUAL gcc)
        message("%{entry}")
        set(id "$ENV{LENS_B}")
        set(entry "%{id}" CACHE STRING "" FORCE)
        message("%{id}" "%{entry}")
      endif()`,
      ['gcc', '‹$ENV{LENS_B}›', '‹$ENV{LENS_B}›'],
    ));

  it('allows for a variable that is not set, and so compares as its name', () =>
    shows('if(NOT DEFINED ENV{LENS_A})\nunset(id)\nendif()\nif(id STREQUAL "id")\nmessage("%{id}")\nendif()', [
      UNKNOWN,
    ]));

  it("does not take a macro's parameter for the variable of its name", () =>
    shows(
      'set(p "$ENV{LENS_B}")\nmacro(m p)\nset(name p)\nif("%{p}" STREQUAL gcc)\nmessage("%{%{name}}")\nendif()\nendmacro()\nm("%{id}")',
      ['‹$ENV{LENS_B}›'],
    ));

  it('rules out that the same unknown is another text', () =>
    shows(
      `set(flags -O2)
      if(id STREQUAL clang)
        list(APPEND flags -Weverything)
      endif()
      if("$ENV{LENS_A}" STREQUAL gcc)
        message("%{flags}")
      endif()
      if(NOT id STREQUAL gcc)
        message("%{flags}")
      endif()`,
      ['-O2', '-O2;[-Weverything]'],
    ));
});
