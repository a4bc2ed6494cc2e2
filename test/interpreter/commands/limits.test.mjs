import assert from 'node:assert/strict';
import fs from 'node:fs';
import { analyse } from '../../support/analyse.mjs';
import { scratch } from '../../support/scratch.mjs';
import { PREAMBLE } from './scripts.mjs';

/** The last command of `program` hits a limit and leaves `out` unknown, and what follows is known again. */
function hitsLimit(program) {
  const { analysis, shown } = analyse(`${PREAMBLE}${program}\nset(later known)\nmessage("\${out}" \${later})`);
  const lines = analysis
    .all('problem')
    .map(({ code, step: { command } }) => [code, command.source.positionAt(command.start).line]);
  assert.deepEqual(lines, [['analysis-limit', program.split('\n').length]]);
  assert.match(shown[0][0], /^‹.*›$/);
  assert.equal(shown[0][1], 'known');
}

const MEGABYTE = 'string(REPEAT x 1000000 big)\n';

describe('limits of the data commands', () => {
  for (const [name, program] of Object.entries({
    'a huge REPEAT': 'string(REPEAT abc 99999999999 out)',
    'a huge RANDOM': 'string(RANDOM LENGTH 2000000000 out)',
    'a REPLACE that multiplies': `${MEGABYTE}string(REPLACE x \${big} out \${big})`,
    'a REGEX REPLACE that multiplies': `${MEGABYTE}string(REGEX REPLACE x \${big} out \${big})`,
    'a long glue': `${MEGABYTE}string(REPEAT "a;" 9999 L)\nlist(JOIN L \${big} out)`,
    'a TRANSFORM that multiplies': `${MEGABYTE}string(REPEAT "a;" 9999 out)\nlist(TRANSFORM out APPEND \${big} FOR 0 -1)`,
    'one element picked again and again': `${MEGABYTE}string(REPEAT "0;" 9999 zeros)\nlist(GET big \${zeros} out)`,
    'a template that multiplies': `${MEGABYTE}string(REPEAT @big@ 9999 template)\nstring(CONFIGURE \${template} out)`,
    'JSON that is mostly indentation':
      'string(REPEAT [ 900 open)\nstring(REPEAT 1, 400000 items)\nstring(REPEAT ] 900 close)\nstring(JSON out GET "${open}${items}${close}")',
    'a list of nothing but semicolons': 'string(REPEAT ";" 9000000 out)\nlist(SORT out CASE INSENSITIVE)',
    'exponential backtracking': 'string(REPEAT a 60 text)\nstring(REGEX MATCH "^(a+)+$" out ${text}!)',
    'polynomial backtracking': 'string(REPEAT a 500 text)\nstring(REGEX MATCH "^a*a*a*a*a*a*a*$" out ${text}!)',
    'backtracking over a list':
      'string(REPEAT "aaaaaaaaaaaaaaaa!;" 9999 out)\nlist(FILTER out INCLUDE REGEX "^(a|a)+$")',
    'reading a device': 'file(READ /dev/zero out)',
  })) {
    it(`end ${name}`, () => hitsLimit(program));
  }

  it('end a glob through links that multiply', () => {
    const root = scratch();
    for (let level = 0; level <= 12; level++) fs.mkdirSync(`${root}/${level}`);
    for (let level = 0; level < 12; level++) {
      for (const name of 'abcdef') fs.symlinkSync(`../${level + 1}`, `${root}/${level}/${name}`);
    }
    hitsLimit(`file(GLOB_RECURSE out FOLLOW_SYMLINKS "${root}/0/*")`);
  });

  it('say where a glob meets a cycle of links', () => {
    const root = scratch({ 'a.c': '' });
    fs.symlinkSync('.', `${root}/self`);
    const { analysis, shown } = analyse(
      `file(GLOB_RECURSE out FOLLOW_SYMLINKS RELATIVE ${root} ${root}/*.c)\nmessage("\${out}")`,
    );
    assert.deepEqual(
      analysis.all('problem').map(({ code }) => code),
      ['analysis-limit'],
    );
    assert.deepEqual(shown, [['a.c;self/a.c']]);
  });

  it('leave room for long lists and large texts', () => {
    const { shown } = analyse(`
      foreach(index RANGE 1 100000)
        list(APPEND L item\${index})
        string(APPEND text "line \${index}\\n")
      endforeach()
      list(LENGTH L length)
      string(REGEX REPLACE ".*line (5[0-9]*)\\n.*" "\\\\1" last "\${text}")
      message(\${length} \${last})`);
    assert.deepEqual(shown, [['100000', '59999']]);
  });

  it('copy a file without reading it', () => {
    const { analysis } = analyse('configure_file(/dev/zero copy COPYONLY)');
    assert.deepEqual(analysis.all('problem'), []);
  });
});
