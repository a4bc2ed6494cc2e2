import assert from 'node:assert/strict';
import fc from 'fast-check';
import { certainlyRuns } from '../../../server/src/analysis/analysis.ts';
import { toJson } from '../../../server/src/values/render.ts';
import { analyse, messagesOf } from '../../support/analyse.mjs';
import { allows } from '../../support/differential.mjs';
import { PREAMBLE, samples } from './scripts.mjs';

const forty = (command) =>
  Array.from(
    { length: 40 },
    (_, index) => `if(DEFINED ENV{C${index}})\n${command.replaceAll('#', index)}\nendif()\n`,
  ).join('');

function valueAfter(program) {
  return messagesOf(analyse(`${PREAMBLE}${program}\nmessage("\${out}")`).analysis).at(-1).values[0];
}

function shownAfter(program) {
  return analyse(`${PREAMBLE}${program}\n`).shown.flat();
}

describe('data commands under unknown conditions', () => {
  it('keep forty optional items through the list commands', () => {
    const { items } = valueAfter(`set(out first)\n${forty('list(APPEND out s#.c)')}
      list(PREPEND out zero)
      list(INSERT out 1 half)
      list(APPEND out first)
      list(REMOVE_DUPLICATES out)
      list(REMOVE_ITEM out s0.c)
      list(FILTER out EXCLUDE REGEX "s1\\\\.")
      list(TRANSFORM out PREPEND src/)
      list(POP_FRONT out)
      list(REMOVE_AT out 0)
      string(REPLACE .c .o out "\${out}")
      list(REVERSE out)
      list(SORT out COMPARE NATURAL)`);
    const expected = Array.from({ length: 38 }, (_, index) => [`src/s${index + 2}.o`, 'optional']);
    assert.deepEqual(
      items.map(({ text, when }) => [text, when === true ? 'certain' : 'optional']),
      [['src/first', 'certain'], ...expected],
    );
  });

  it('keep forty optional parts through the string commands', () => {
    const value = valueAfter(`${forty('string(APPEND flags " -Wno#")')}
      string(REPLACE " -Wno" " /wd" flags "\${flags}")
      string(TOUPPER "\${flags}" flags)
      string(CONFIGURE "cl@flags@" out)`);
    const json = JSON.stringify(toJson(value));
    assert.doesNotMatch(json, /unknown/);
    assert.match(json, / \/WD39/);
  });

  it('decide what holds whichever items are there', () => {
    const shown = shownAfter(`set(L a b)\n${forty('list(APPEND L s#)')}list(APPEND L z)
      list(GET L 1 -1 ends)
      list(FIND L b early)
      list(FIND L y absent)
      list(FIND L z late)
      list(LENGTH L length)
      if(late GREATER 1 AND length LESS 44)
        set(inRange yes)
      endif()
      message("\${ends}" \${early} \${absent} \${inRange})`);
    assert.deepEqual(shown, ['b;z', '1', '-1', 'yes']);
  });

  it('ask the same question as if(IN_LIST)', () => {
    const shown = shownAfter(`set(L "$ENV{A}")
      list(FIND L x index)
      if(NOT x IN_LIST L)
        message(\${index})
      endif()`);
    assert.deepEqual(shown, ['-1']);
  });

  it('keep the known parts around an unknown', () => {
    const shown = shownAfter(`
      string(TOUPPER "a-$ENV{A}-b" upper)
      string(STRIP " a $ENV{A} b " stripped)
      get_filename_component(name "$ENV{A}/lib/z.so" NAME_WE)
      file(WRITE v.txt "v=$ENV{A}.")
      file(APPEND v.txt "!")
      configure_file(v.txt w.txt COPYONLY)
      if(EXISTS \${CMAKE_CURRENT_BINARY_DIR}/w.txt)
        message("\${upper}" "\${stripped}" "\${name}")
      endif()`);
    assert.deepEqual(shown, ['A-‹$ENV{A}›-B', 'a ‹$ENV{A}› b', 'z']);
  });

  it('know nothing of time, chance, downloads and archives', () => {
    const { shown, analysis } = analyse(`
      file(WRITE pack/a.txt old)
      file(WRITE got.txt old)
      string(TIMESTAMP time)
      string(RANDOM chance)
      file(DOWNLOAD "" got.txt STATUS status)
      file(ARCHIVE_EXTRACT INPUT got.txt DESTINATION pack)
      file(READ got.txt got)
      file(READ pack/a.txt unpacked)
      message("\${time}" "\${chance}" "\${status}" "\${got}" "\${unpacked}")`);
    for (const value of shown[0]) assert.match(value, /^‹.*›$/);
    assert.deepEqual(
      analysis.all('problem').filter(({ step }) => certainlyRuns(step)),
      [],
    );
  });

  it('do not guess the current directory of a module that is analysed alone', () => {
    const program = `get_filename_component(relative a ABSOLUTE)
      get_filename_component(full /b/../c ABSOLUTE)
      file(GLOB found *)
      file(READ absent.txt text)
      message("\${relative}" "\${full}" "\${found}")`;
    const { shown, analysis } = analyse(program, { mode: 'alone' });
    assert.deepEqual(shown, [['‹the current directory›', '/c', '‹the current directory›']]);
    assert.deepEqual(analysis.all('problem'), []);
  });

  it('do not miss a file that CMake writes for itself', () => {
    const { analysis } = analyse({
      'CMakeLists.txt': 'file(READ ${CMAKE_BINARY_DIR}/CMakeFiles/log a)\nfile(READ log b)',
    });
    const problems = analysis.all('problem').map(({ code, step }) => [code, step.values[1]]);
    assert.deepEqual(problems, [['missing-file', 'log']]);
  });

  it('let rules see what a template reads', () => {
    const { analysis } = analyse('file(WRITE in "#cmakedefine A @B@\\n")\nset(A 1)\nconfigure_file(in "$ENV{X}/out")');
    const reads = analysis.all('read').filter(({ namespace }) => namespace === 'variable');
    assert.deepEqual(
      reads.map(({ name }) => name),
      ['A', 'B'],
    );
  });

  it('allow whatever CMake gives for random programs', () => {
    const word = fc.constantFrom(
      'a',
      'b',
      'ab',
      '" a"',
      '""',
      '"a;b"',
      '$ENV{U}',
      '"$ENV{U}"',
      '"a$ENV{V}"',
      '${M}',
      '"${M}"',
    );
    const command = fc
      .tuple(
        fc.constantFrom(
          ...[
            'list(APPEND L % %)',
            'list(APPEND L %)',
            'list(APPEND M %)',
            'list(PREPEND L %)',
            'set(L % %)',
            'unset(L)',
          ],
          ...[
            'list(INSERT L 0 % a)',
            'list(REMOVE_ITEM L %)',
            'list(REMOVE_DUPLICATES L)',
            'list(REVERSE L)',
            'list(SORT L)',
          ],
          ...['list(POP_FRONT L M)', 'list(POP_BACK L)', 'list(FILTER L EXCLUDE REGEX "^a")', 'list(SUBLIST L 0 2 M)'],
          ...['list(TRANSFORM L APPEND b)', 'list(TRANSFORM L PREPEND "$ENV{V}")', 'list(TRANSFORM L STRIP)'],
          ...['list(TRANSFORM L TOUPPER REGEX b)', 'list(TRANSFORM L REPLACE "(a)" "")', 'remove(L %)'],
          ...[
            'list(LENGTH L M)',
            'list(FIND L a M)',
            'list(FIND L "" M)',
            'list(FIND L "$ENV{U}" M)',
            'list(JOIN L + L)',
          ],
          ...['string(APPEND L %)', 'string(PREPEND L %)', 'string(CONCAT L ${L} %)', 'string(JOIN " " L ${L} %)'],
          ...['string(REPLACE ab x L "${L}")', 'string(REPLACE ";" " " L "${L}")', 'string(REPLACE a "" L "" ${L})'],
          ...['string(REPLACE "a;" "$ENV{V}" L "${L}")', 'string(TOUPPER "${L}" L)', 'string(STRIP "${L}" L)'],
          ...[
            'separate_arguments(L)',
            'string(CONFIGURE "#cmakedefine L @L@" M)',
            'string(REGEX MATCH "(a)?b" M "${L}")',
          ],
        ),
        fc.array(word, { minLength: 2, maxLength: 2 }),
        fc.constantFrom('', '', 'A', 'B'),
      )
      .map(([template, words, condition]) => {
        const text = template.replace(/%/g, () => words.pop());
        return condition ? `if(DEFINED ENV{${condition}})\n${text}\nendif()` : text;
      });
    const show = 'message("${L}|${M}")\nif(DEFINED L)\nmessage(set)\nelse()\nmessage(unset)\nendif()';
    const programs = samples(fc.array(command, { minLength: 3, maxLength: 7 }), 100);
    const environments = ['', 'a', 'b;a', ';', ' ab;'].flatMap((U, index) =>
      [{}, { A: '1' }, { B: '1' }, { A: '1', B: '1' }].map((flags) => ({ ...flags, U, V: ['b', '', ';a'][index % 3] })),
    );
    const text = PREAMBLE + programs.map((lines) => `block()\n${lines.join('\n')}\n${show}\nendblock()\n`).join('');
    try {
      allows(text, environments);
    } catch (error) {
      const before = text.split('\n', Number(/:(\d+)/.exec(error.message)?.[1])).join('\n');
      assert.fail(`${before.slice(before.lastIndexOf('\nblock()'))}\n${error.message}`);
    }
  });
});
