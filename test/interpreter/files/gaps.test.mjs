import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { allows } from '../../support/differential.mjs';
import { environments, project } from '../support.mjs';

const OUTCOMES = environments(['LENS_A'], ['1', 'two words', 'a;b']);

/** `gap` is not known, `either` is one of two words, and `spaced` may be several arguments. */
function including(template, shown, run = 'include(%{CMAKE_BINARY_DIR}/made/CMakeLists.txt)') {
  const body = `
    set(gap "$ENV{LENS_A}")
    set(either plain)
    set(spaced "x y")
    set(line "")
    if(gap)
      set(either other)
      set(spaced "%{gap}")
      set(line "set(extra 1)")
    endif()
    set(a old)
    set(kept old)
    configure_file(template.in made/CMakeLists.txt @ONLY)
    ${run}
    message(${shown.map((name) => `"%{${name}}"`).join(' ')} "%{kept}")`;
  return project(body, { 'template.in': `set(unused "@gap@")\n${template}\n` });
}

function shows(program, expected) {
  allows(program, OUTCOMES);
  assert.deepEqual(analyse(program).shown.at(-1), [...expected, 'old']);
}

describe('a written list file with gaps', () => {
  const GAP = '‹$ENV{LENS_A}›';

  it('runs where each gap is within an argument', () =>
    shows(including('set(a "é<@gap@>")\nlist(APPEND b known @either@) # @gap@', ['a', 'b']), [
      `é<${GAP}>`,
      'known;{other | plain}',
    ]));

  it('has its gaps in the functions and macros that it defines, which keep their own arguments', () => {
    const template = `function(f)\nset(a "%{ARGN}@gap@" PARENT_SCOPE)\nendfunction()\nmacro(m)\nset(b "%{ARGV0}@gap@")\nendmacro()`;
    const run = 'include(%{CMAKE_BINARY_DIR}/made/CMakeLists.txt)\nf(one)\nm(two)';
    shows(including(template, ['a', 'b'], run), [`one${GAP}`, `two${GAP}`]);
  });

  it('runs as a directory', () => {
    const run = 'add_subdirectory(%{CMAKE_BINARY_DIR}/made made-build)';
    shows(including('set(a "<@gap@>" PARENT_SCOPE)\nset(kept local)', ['a'], run), [`<${GAP}>`]);
  });

  it('does not keep together what spaces would part', () =>
    allows(including('set(a @spaced@)\nlist(LENGTH a b)', ['a', 'b']), OUTCOMES));

  it('does not do so for a choice of known texts either', () => {
    const run = `string(REPLACE "l" " " either "%{either}")
      configure_file(template.in made/CMakeLists.txt @ONLY)
      include(%{CMAKE_BINARY_DIR}/made/CMakeLists.txt)`;
    allows(including('set(a @either@)\nlist(LENGTH a b)', ['a', 'b'], run), OUTCOMES);
  });

  it('does not take a gap for the text that it came from', () =>
    allows(including('set(a @gap@)\nif("%{a}" STREQUAL "%{gap}")\nset(b same)\nendif()', ['b']), OUTCOMES));

  for (const [where, template] of Object.entries({
    'a whole command': '@line@\nset(a new)\nset(b new)',
    'a bracket argument': 'set(a [[@gap@]])\nset(b new)',
  })) {
    it(`makes what it names unknown, and nothing else, if a gap is ${where}`, () => {
      const program = including(template, ['a', 'b', 'extra']);
      allows(program, OUTCOMES);
      assert.equal(analyse(program).shown.at(-1).at(-1), 'old');
    });
  }
});
