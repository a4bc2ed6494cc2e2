import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { code } from './commands/support.mjs';
import { cli } from '../support/cli.mjs';
import { scratch } from '../support/scratch.mjs';
import { BUNDLE } from '../support/server.mjs';
import { analyse } from '../support/analyse.mjs';
import { allows } from '../support/differential.mjs';
import { DOUBLING_UNKNOWNS, RUNAWAYS } from './runaways.mjs';

const HEAD = 'cmake_minimum_required(VERSION 3.25)\nproject(example NONE)\n';
const TAIL = '\nforeach(i 1 2)\nstring(APPEND later %{i})\nendforeach()\nmessage(FATAL_ERROR "later=%{later}")\n';

/** After one limit, later loops and calls get a small budget. That makes the others quick. */
const FIRST = `${RUNAWAYS['runaway recursion'].text}\nunset(out)\n`;

function surroundings() {
  const root = scratch({
    'self.cmake': 'include(self.cmake)\ninclude(self.cmake)\n',
    'self/CMakeLists.txt': 'add_subdirectory(. a)\nadd_subdirectory(. b)\n',
    'cycle/file': '',
    'huge.cmake': '',
  });
  fs.truncateSync(`${root}/huge.cmake`, 2 ** 25);
  fs.symlinkSync('.', `${root}/cycle/link`);
  execFileSync('mkfifo', [`${root}/pipe`]);
  return root;
}

describe('limits', () => {
  let root;
  before(() => (root = surroundings()));

  /** The lines where `check` reports a limit. What follows the program must be known. */
  function limitsIn(text) {
    fs.writeFileSync(`${root}/CMakeLists.txt`, code(HEAD + text + TAIL));
    const { diagnostics } = JSON.parse(cli(root, 'check', '--format', 'json').out);
    assert.ok(
      diagnostics.some(({ message }) => message.endsWith('later=12')),
      'a later value is not known',
    );
    return diagnostics
      .filter((diagnostic) => diagnostic.code === 'analysis-limit')
      .map(({ file, line }) => fs.readFileSync(file, 'utf8').split('\n')[line - 1]);
  }

  it('end an endless loop that has the whole budget', () =>
    assert.deepEqual(limitsIn(RUNAWAYS['an endless loop'].text), ['while(TRUE)']));

  it('keep a loop that has the whole budget within a heap of 600 MB', () => {
    fs.writeFileSync(`${root}/CMakeLists.txt`, code(HEAD + RUNAWAYS['ever longer names'].text));
    const out = execFileSync(process.execPath, ['--max-old-space-size=600', BUNDLE, 'check', root], { stdio: 'pipe' });
    assert.match(String(out), /CMakeLists.txt:3:1.*analysis-limit/);
  });

  it('list nested references only as deep as they are evaluated', () => {
    fs.writeFileSync(`${root}/CMakeLists.txt`, code(HEAD + RUNAWAYS['nested references'].text));
    const { out } = cli(root, 'values', 'CMakeLists.txt', '--format', 'json');
    assert.equal(JSON.parse(out).reads.length, 201);
    assert.ok(out.length < 300_000);
  });

  for (const [name, { text, at }] of Object.entries(RUNAWAYS)) {
    it(`end ${name}, and say where`, () => {
      const lines = limitsIn(FIRST.replaceAll('again', 'first') + text);
      assert.ok(lines.includes('first()'));
      assert.ok(
        lines.some((line) => at.test(line)),
        `not reported at ${at}`,
      );
    });
  }

  it('end calls that are mostly guesswork, and go on following small ones', () => {
    const program = code(`
      cmake_minimum_required(VERSION 3.25)
      function(guess round)
        foreach(i RANGE 400)
          if(DEFINED ENV{LENS_%{i}})
            ${Array.from({ length: 100 }, (_, index) => `set(v${index} same)`).join('\n')}
          endif()
          set(last %{i})
        endforeach()
        message(%{last})
        set(out %{last}%{round} PARENT_SCOPE)
      endfunction()
      function(small)
        if(DEFINED ENV{LENS_0})
          set(out one PARENT_SCOPE)
        else()
          set(out other PARENT_SCOPE)
        endif()
      endfunction()
      ${Array.from({ length: 10 }, (_, round) => `guess(${round})\nmessage(%{out})`).join('\n')}
      small()
      message(%{out})`);
    const { analysis, shown } = analyse(program);
    const limits = analysis.all('problem').filter(({ code }) => code === 'analysis-limit');
    assert.deepEqual(
      limits.map(({ step }) => step.command.name),
      new Array(4).fill('foreach'),
    );
    assert.deepEqual([shown[1], shown.at(-1)], [['4000'], ['{one | other}']]);
    allows(program, [{}, { LENS_0: '1' }]);
  });

  it('end a loop that joins a huge value again and again', () => {
    const optional = 'foreach(i RANGE 3000)\nif(DEFINED ENV{LENS_%{i}})\nlist(APPEND out %{i})\nendif()\nendforeach()';
    const turning = 'foreach(i RANGE 2000)\nif(DEFINED ENV{LENS_A})\nlist(APPEND out last)\nendif()\nendforeach()';
    assert.deepEqual(limitsIn(`${optional}\n${turning}`), ['foreach(i RANGE 2000)']);
  });

  it('keep no large value that is joined past them', () => {
    const adding = 'if(DEFINED ENV{LENS_%{depth}})\nlist(APPEND out %{depth})\nendif()';
    const program = `set(depth 0)\nmacro(again)\nagain()\nmath(EXPR depth "%{depth} + 1")\n${adding}\nendmacro()\nagain()`;
    const [[out]] = analyse(code(`${program}\nmessage("%{out}")`)).shown;
    assert.match(out, /^.?‹too large to analyse›/);
  });

  it('cost a function nothing else where its loop stands still under an unknown condition', () => {
    const { analysis, shown } = analyse(
      code(`
        function(double n)
          math(EXPR out "2 * %{n}")
          message(%{out})
        endfunction()
        function(main)
          if(DEFINED ENV{LENS_A})
            while(TRUE)
              set(waiting yes)
            endwhile()
          endif()
          double(21)
        endfunction()
        main()`),
    );
    assert.deepEqual(shown, [['42']]);
    assert.deepEqual(
      analysis.all('problem').map(({ code, step }) => [code, step.command.name]),
      [['analysis-limit', 'while']],
    );
  });

  const LOOPS = ['runaway recursion', 'an endless loop', 'a huge RANGE', 'a file that includes itself'];
  const several = LOOPS.map((name) => RUNAWAYS[name].text).join('\n');

  it('end several under an unknown condition', () => {
    const lines = limitsIn(`if(DEFINED ENV{LENS_A})\n${several}\nendif()`);
    for (const name of LOOPS)
      assert.ok(
        lines.some((line) => RUNAWAYS[name].at.test(line)),
        name,
      );
  });

  it('end several in inactive code, and keep the budget of active code', () => {
    const loop = 'foreach(i RANGE 150000)\nset(last %{i})\nendforeach()\nmessage(%{last})';
    const program = { 'CMakeLists.txt': code(`${HEAD}if(FALSE)\n${several}\nendif()\n${loop}`) };
    const { analysis, shown } = analyse({ ...program, 'self.cmake': 'include(self.cmake)\ninclude(self.cmake)' });
    const limits = analysis.all('problem').filter((problem) => problem.code === 'analysis-limit');
    assert.ok(limits.length >= LOOPS.length && limits.every(({ step }) => step.inactive));
    assert.deepEqual(shown, [['150000']]);
  });

  it('let inactive code call a function again only if the call is short', () => {
    const count = 'function(count n)\nforeach(i RANGE %{n})\nset(out %{i} PARENT_SCOPE)\nendforeach()\nendfunction()';
    const calls = [3000, 5, 3000].map((n) => `count(${n})\nset(copy "%{out}")`).join('\n');
    const { analysis } = analyse(code(`${count}\nif(FALSE)\n${calls}\nendif()`));
    const copies = analysis.all('write').filter(({ name }) => name === 'copy');
    assert.deepEqual(
      copies.map(({ value }) => value.origin ?? value),
      ['3000', '5', 'count(), which was not followed'],
    );
  });

  it('leave a function active that is called past them, with unknown arguments', () => {
    const late = 'function(late word)\nmessage("%{word}")\nendfunction()\nlate(early)';
    const loop = 'foreach(i RANGE 100000000)\nif(i EQUAL 99999999)\nlate(last)\nendif()\nendforeach()';
    const { shown } = analyse(code(`${FIRST}${late}\n${loop}`));
    assert.deepEqual(shown, [['early'], ['‹late(), which was not followed›']]);
  });

  it('leave unknown what too many watchers write, and nothing else', () => {
    const seen = 'macro(seen)\nvariable_watch(out seen)\nmath(EXPR calls "%{calls} + 1")\nendmacro()';
    const writes = 'set(out 1)\nmessage(%{calls} %{other})\n'.repeat(11);
    const program = code(`set(calls 0)\nset(other same)\n${seen}\nvariable_watch(out seen)\n${writes}`);
    assert.deepEqual(analyse(program).shown.slice(-2), [
      ['1023', 'same'],
      ['‹seen(), which was not followed›', 'same'],
    ]);
    allows(program);
  });

  it('leave every cell of a table unknown that is too large to fill', () => {
    const table = 'foreach(i RANGE 999)\nforeach(j RANGE 999)\nset(c_%{i}_%{j} 1)\nendforeach()\nendforeach()';
    const { shown } = analyse(code(`set(other kept)\n${table}\nmessage("%{c_1_1}" "%{c_999_999}" "%{other}")`));
    assert.deepEqual(
      shown[0].map((text) => text.includes('‹') || text),
      [true, true, 'kept'],
    );
  });

  it('end a loop that gives ever new variables texts of only 10 kB', () => {
    const loop = 'foreach(i RANGE 100000)\nset(v%{i} %{text}%{i})\nendforeach()';
    assert.deepEqual(limitsIn(`string(REPEAT x 10000 text)\n${loop}`), ['foreach(i RANGE 100000)']);
  });

  for (const [where, step] of Object.entries({
    variables: 'set(v%{i} "%{text}%{i}")',
    'variables that were empty': 'set(v%{i} "")\nset(v%{i} "%{text}%{i}")',
    "the caller's variables": 'set(v%{i} "%{text}%{i}" PARENT_SCOPE)',
    'cache entries': 'set(v%{i} "%{text}%{i}" CACHE INTERNAL "")',
    'environment variables': 'set(ENV{LENS_%{i}} "%{text}%{i}")',
    properties: 'set_property(GLOBAL PROPERTY p%{i} "%{text}%{i}")',
    files: 'file(WRITE %{CMAKE_BINARY_DIR}/f%{i} "%{text}%{i}")',
  })) {
    it(`end a loop that keeps texts of middling length in ever new ${where}`, () => {
      const loop = `foreach(i RANGE 400)\n${step}\nendforeach()`;
      const program = `string(REPEAT x 100000 text)\nfunction(fill)\n${loop}\nendfunction()\nfill()`;
      assert.equal(limitsIn(FIRST + program).at(-1), 'foreach(i RANGE 400)');
    });
  }

  it('do not end a loop whose calls keep a text of middling length in the same variable', () => {
    const helper = 'function(keep)\nset(copy "")\nset(copy "%{text}")\nendfunction()';
    const loop = 'foreach(i RANGE 10000)\nkeep()\nendforeach()';
    assert.deepEqual(limitsIn(`string(REPEAT x 100000 text)\n${helper}\n${loop}`), []);
  });

  for (const [what, step, length] of [
    ['extends', 'set(text "%{text}y")', 1_005_000],
    ['appends to', 'string(APPEND text y)', 1_005_000],
    ['appends an element to', 'list(APPEND text y)', 1_010_000],
    ['only reads', 'if(text)\nendif()', 1_000_000],
  ]) {
    it(`do not end a loop that ${what} a long text`, () => {
      const loop = `foreach(i RANGE 1 5000)\n${step}\nendforeach()`;
      const program = `string(REPEAT x 1000000 text)\n${loop}\nstring(LENGTH "%{text}" length)\nmessage(%{length})`;
      assert.deepEqual(analyse(code(program)).shown, [[`${length}`]]);
    });
  }

  it('leave what a loop writes unknown', () => {
    const { shown } = analyse(code(`${FIRST}${RUNAWAYS['a huge RANGE'].text}\nmessage("%{out}")`));
    assert.match(shown[0][0], /‹.+›/);
  });

  for (const [name, text] of Object.entries(DOUBLING_UNKNOWNS)) {
    it(`bound ${name} that doubles`, () => {
      const [[out, later]] = analyse(code(`${text}\nset(later known)\nmessage("%{out}" %{later})`)).shown;
      assert.ok(out.includes('‹') && out.length < 2 ** 25);
      assert.equal(later, 'known');
    });
  }
});
