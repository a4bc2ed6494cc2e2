import assert from 'node:assert/strict';
import { RULES, applyFixes, findings } from '../../server/src/rules/index.ts';
import { open } from '../support/workspace.mjs';
import { HEADER, applied, check, findingsOf } from './support.mjs';

const MISTAKE = 'if(ENV{CI})\nendif()\n';
const OTHER = 'set(A 1 READONLY)\n';
const codes = (files, settings) => check(files, { settings }).map(({ code }) => code);

describe('findings', () => {
  it('takes severities from the rules setting', () => {
    const rules = { 'env-in-condition': 'error', 'readonly-keyword': 'off' };
    const found = check(HEADER + MISTAKE + OTHER, { settings: { rules } });
    assert.deepEqual(
      found.map(({ code, severity }) => [code, severity]),
      [['env-in-condition', 'error']],
    );
  });

  it('obeys an ignore comment on or above a command, for the codes that it lists', () => {
    assert.deepEqual(codes(`${HEADER}# cmake-lens: ignore lost-write, env-in-condition\n${MISTAKE}`), []);
    assert.deepEqual(codes(`${HEADER}set(A 1 READONLY) # cmake-lens: ignore\n${MISTAKE}`), ['env-in-condition']);
    assert.deepEqual(codes(`${HEADER}# cmake-lens: ignore lost-write\n${MISTAKE}`), ['env-in-condition']);
    assert.deepEqual(codes(`${HEADER}# cmake-lens: ignore env-in-condition\n\n${MISTAKE}`), ['env-in-condition']);
  });

  it('obeys a file-wide comment in that file only', () => {
    const files = { 'CMakeLists.txt': `${HEADER}include(a.cmake)\n${MISTAKE}`, 'a.cmake': MISTAKE + MISTAKE + OTHER };
    const fix = check(files)
      .find(({ name }) => name === 'a.cmake')
      .fixes.find(({ title }) => title.endsWith('in this file'));
    assert.deepEqual(
      check(applied(files, fix)).map(({ name, code }) => `${name} ${code}`),
      ['CMakeLists.txt env-in-condition', 'a.cmake readonly-keyword'],
    );
  });

  it('leaves out excluded files and folders', () => {
    const files = {
      'CMakeLists.txt': `${HEADER}add_subdirectory(vendor/zlib)\ninclude(.old.cmake)\n`,
      'vendor/zlib/CMakeLists.txt': MISTAKE,
      '.old.cmake': OTHER,
    };
    assert.deepEqual(codes(files, { exclude: ['vendor/'] }), ['readonly-keyword']);
    assert.deepEqual(codes(files, { exclude: ['**/*.cmake'] }), ['env-in-condition']);
  });

  it('reports nothing in the build directory', () => {
    const files = { 'CMakeLists.txt': `${HEADER}include(out/made.cmake)\n`, 'out/made.cmake': MISTAKE };
    assert.deepEqual(codes(files), ['env-in-condition']);
    assert.deepEqual(codes({ ...files, 'out/CMakeCache.txt': 'CMAKE_HOME_DIRECTORY:INTERNAL=/project\n' }), []);
  });

  it('holds nothing to be missing in a file that no run reaches', () => {
    const text = 'set(OUTPUT_FOLDER a)\nhelper(${OUTPUT_FOLDR})\nset(B 1 PARENT_SCOPE)\ninclude(absent.cmake)\n';
    const files = { 'unused.cmake': `message(FATAL_ERROR "old")\n${text}${MISTAKE}`, 'CMakeLists.txt': HEADER };
    assert.deepEqual(codes(files), ['env-in-condition']);
  });

  it('logs a rule that throws, and keeps the others', () => {
    const rule = RULES.find(({ code }) => code === 'readonly-keyword');
    const { check: original } = rule;
    const faults = [];
    rule.check = () => assert.fail('broken rule');
    try {
      const found = findings(open(HEADER + MISTAKE + OTHER).snapshot, { onFault: (code) => faults.push(code) });
      assert.deepEqual([found.map(({ code }) => code), faults], [['env-in-condition'], ['readonly-keyword']]);
    } finally {
      rule.check = original;
    }
  });

  it('follows an edit in another file', () => {
    const project = open({ 'CMakeLists.txt': `${HEADER}set(A 1)\ninclude(a.cmake)\n`, 'a.cmake': 'set(A 2)\n' });
    const inOther = () => findingsOf(project.snapshot, project.pathOf('a.cmake'));
    assert.deepEqual(inOther(), []);
    project.workspace.edit(project.path, undefined, project.text.replace('set(A', '# cmake-lens: readonly\nset(A'));
    const [{ related }] = inOther();
    assert.deepEqual(related[0].source.positionAt(related[0].start), { line: 3, character: 4 });
  });

  it('treats __proto__ as any other name', () => {
    const text = `${HEADER}set(__proto__ 1)\nset(__proto__ 2)\nconstructor(\${toString})\n`;
    assert.deepEqual(codes(text), ['overwritten-before-read', 'unknown-command']);
  });
});

describe('applyFixes', () => {
  it('applies only the safe ones, and keeps line ends', () => {
    const text = (middle) => `${HEADER}${middle}${MISTAKE}`.replaceAll('\n', '\r\n');
    const { texts, fixed } = applyFixes(check(text(`${OTHER}include_directories(CMAKE_BINARY_DIR)\n`)));
    assert.deepEqual(
      fixed.map(({ code }) => code),
      ['readonly-keyword', 'missing-dereference'],
    );
    const expected = text('# cmake-lens: readonly\nset(A 1)\ninclude_directories(${CMAKE_BINARY_DIR})\n');
    assert.deepEqual([...texts], [['/project/CMakeLists.txt', expected]]);
  });

  it('makes an edit once when two findings ask for it', () => {
    const body = 'function(f)\n  set(A 1 PARENT_SCOPE)\n  message("${A} ${A}")\nendfunction()\nf()\n';
    const found = check(HEADER + body);
    const [text] = applyFixes(found).texts.values();
    assert.equal(found.length, 2);
    assert.equal(text, HEADER + body.replace('1 PARENT_SCOPE', () => '1)\n  set(A ${A} PARENT_SCOPE'));
  });
});
