import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { refactorings } from '../../server/src/rules/index.ts';
import { readOnlyAt } from '../../server/src/rules/read-only.ts';
import { CMAKE } from '../support/cmake.mjs';
import { agrees } from '../support/differential.mjs';
import { scratch } from '../support/scratch.mjs';
import { open } from '../support/workspace.mjs';
import { HEADER, applied, check } from './support.mjs';

describe('readOnlyAt', () => {
  it('says why, from the declaration on', () => {
    const text = [
      'set(MARKED 0)',
      'message("${MARKED}")',
      'set(MARKED 1) # cmake-lens: readonly',
      'set(KEYWORD 1 READONLY)',
      'set(ABI_VERSION 1)',
      'function(complain name access)',
      '  if(access STREQUAL "MODIFIED_ACCESS")',
      '    message(WARNING "no")',
      '  endif()',
      'endfunction()',
      'set(WATCHED 1)',
      'variable_watch(WATCHED complain)',
      'message("${MARKED} ${KEYWORD} ${ABI_VERSION} ${WATCHED} ${CMAKE_SOURCE_DIR} ${PROJECT_NAME}")',
    ].join('\n');
    const { snapshot, path } = open(HEADER + text, { settings: { readonly: ['*_VERSION'] } });
    const causes = (kind, command) =>
      snapshot.analysis
        .inFile(path)
        .filter(
          (event) =>
            event.kind === kind &&
            event.step.command.name === command &&
            (event.place !== undefined) === (kind === 'read'),
        )
        .map((event) => readOnlyAt(snapshot, event)?.cause ?? '-');
    assert.deepEqual(causes('read', 'message'), ['-', 'comment', 'keyword', 'setting', 'watcher', 'cmake', '-']);
    assert.deepEqual(causes('write', 'set'), ['-', 'comment', 'keyword', 'setting', 'watcher']);
  });
});

describe('refactorings', () => {
  const offers = (text) => {
    const { snapshot, file, offset } = open(HEADER + text);
    return refactorings(snapshot, file, offset);
  };
  const titles = (text) => offers(text).map(({ title }) => title);
  const apply = (text, title) => {
    const files = { 'CMakeLists.txt': HEADER + text.replace('$0', '') };
    const fix = offers(text).find((one) => one.title === title);
    return applied(files, fix)['CMakeLists.txt'];
  };

  it('are offered where they would work', () => {
    assert.deepEqual(titles('set($0A 1)'), ['Mark as read-only', 'Enforce when CMake runs']);
    assert.deepEqual(titles('set($0A 1) # cmake-lens: readonly'), ['Enforce when CMake runs']);
    assert.deepEqual(titles('function(f)\nset($0A 1)\nendfunction()'), ['Mark as read-only']);
    assert.deepEqual(titles('option($0A "" ON)'), ['Mark as read-only']);
    assert.deepEqual(titles('message($0A)'), []);
    assert.deepEqual(titles('unset($0A)'), []);
  });

  it('mark a variable', () => {
    const found = check(apply('set($0A 1)\nlist(APPEND A 2)\n', 'Mark as read-only'));
    assert.deepEqual(
      found.map(({ line, code }) => [line, code]),
      [[5, 'readonly-overwrite']],
    );
  });

  describe('Enforce when CMake runs', () => {
    const show = 'message(STATUS "value: ${SIZES}")';
    const writes = ['set(SIZES huge)', 'list(APPEND SIZES more)', 'unset(SIZES)', 'assign(SIZES)'];
    const helper = 'function(assign name)\n  set(${name} other PARENT_SCOPE)\nendfunction()';
    const program = () =>
      apply(
        ['set($0SIZES small "very large")', helper, show, ...writes.flatMap((write) => [write, show])].join('\n'),
        'Enforce when CMake runs',
      );

    it('makes real CMake warn at each write and keep the first value', () => {
      const folder = scratch({ 'CMakeLists.txt': program() });
      const { stdout, stderr } = spawnSync(CMAKE, ['-S', folder, '-B', `${folder}/build`], { encoding: 'utf8' });
      assert.deepEqual(stdout.match(/(?<=value: ).*/g), Array(writes.length + 1).fill('small;very large'));
      assert.equal(stderr.match(/Variable SIZES is read-only/g).length, writes.length);
    });

    it('is followed by the analysis', () => agrees({ 'CMakeLists.txt': program() }));

    it('is recognised as a guard, and raises nothing itself', () => {
      const text = program();
      assert.deepEqual(
        check(text).map(({ line, code }) => [text.split('\n')[line - 1], code]),
        writes.map((write) => [write, 'readonly-overwrite']),
      );
      assert.deepEqual(titles(text.slice(HEADER.length).replace('set(SIZES', () => 'set($0SIZES')), []);
    });
  });
});

describe('the fixes at an overwrite', () => {
  const MARKED = 'set(LEVEL 7) # cmake-lens: readonly';
  const programs = {
    'lost-write': `${MARKED}\nfunction(f)\nset(LEVEL 8)\nendfunction()\nf()\nmessage(\${LEVEL})`,
    'parent-scope-stale-read': `${MARKED}\nfunction(f)\nset(LEVEL 8 PARENT_SCOPE)\nmessage(\${LEVEL})\nendfunction()\nf()`,
    'cache-set-ignored': 'set(LEVEL 7 CACHE STRING "") # cmake-lens: readonly\nset(LEVEL 8 CACHE STRING "")',
  };

  for (const [code, program] of Object.entries(programs)) {
    it(`include none of ${code} that makes it reach further`, () => {
      const offered = (text) =>
        check(HEADER + text)
          .find((finding) => finding.code === code)
          .fixes.filter(({ title }) => !title.startsWith('Ignore'));
      assert.deepEqual(offered(program), []);
      assert.equal(offered(program.replace('# cmake-lens: readonly', '')).length, 1);
    });
  }

  it('do not offer to enforce the new value', () => {
    const { snapshot, file, offset } = open(`${HEADER}${MARKED}\nset($0LEVEL 8)`);
    assert.deepEqual(refactorings(snapshot, file, offset), []);
  });
});
