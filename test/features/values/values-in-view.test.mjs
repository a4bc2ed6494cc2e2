import assert from 'node:assert/strict';
import { inactiveRegions } from '../../../server/src/features/values/inactivity.ts';
import { inlayHints } from '../../../server/src/features/values/inlay-hints.ts';
import { readsIn } from '../../../server/src/queries/reads.ts';
import { semanticTokens } from '../../../server/src/features/outline/semantic-tokens.ts';
import { unionToJson } from '../../../server/src/values/render.ts';
import { marked } from '../marked.mjs';

const WHOLE = { start: 0, end: Infinity };

describe('the reads of a file', () => {
  const reads = (program) => marked(program).askFile(readsIn);

  it('are every reference, with the union of its active values', () => {
    const found = reads(
      'function(f p)\n  message("${${p}}")\nendfunction()\nset(a 1)\nf(a)\nf(b)\nf(a)\nif(OFF)\n  f(c)\n  message(${a})\nendif()',
    );
    assert.deepEqual(
      found.map(({ name, active, values, definitions }) => [name, active, unionToJson(values), definitions.length]),
      [
        ['${p}', true, { oneOf: ['1', null] }, 1],
        ['p', true, { oneOf: ['a', 'b'] }, 1],
        ['a', false, '1', 1],
      ],
    );
  });

  it('stay compact, and allow every value, where a place runs thousands of times', () => {
    const [{ values }] = reads('foreach(i RANGE 2500)\n  set(x ${i})\nendforeach()');
    assert.ok(values.length <= 2002);
    assert.equal(values.at(-1).kind, 'unknown');
  });
});

describe('inlay hints', () => {
  const hints = (setup, uses) =>
    marked(`${setup}\n\n\n\n\n${uses}`)
      .askFile(inlayHints, WHOLE)
      .map(({ label }) => label);

  it('show short values after outermost references', () => {
    assert.deepEqual(hints('set(p a)\nset(a_X 1 2)\nset(E "")', 'message(${${p}_X} "${E}" "${U}")'), [
      '1;2',
      '""',
      'not set',
    ]);
  });

  it('shorten paths, texts and lists', () => {
    const setup = `set(P \${CMAKE_SOURCE_DIR}/src)\nset(T ${'x'.repeat(40)})\nset(L ${'item '.repeat(12)})`;
    assert.deepEqual(hints(setup, 'message(${P} ${T} ${L})'), [
      './src',
      `${'x'.repeat(15)}…${'x'.repeat(14)}`,
      '12 items',
    ]);
  });

  it('shorten a folder only where a path begins with it', () => {
    const setup = 'set(A /usr/project/a)\nset(B /project/build-aux)\nset(C -I/project/build/c /project)';
    assert.deepEqual(hints(setup, 'message(${A} ${B} ${C})'), ['/usr/project/a', './build-aux', '-I‹build›/c;.']);
  });

  it('are left out where they add nothing', () => {
    assert.deepEqual(hints('', 'message(${CMAKE_CURRENT_SOURCE_DIR} "$ENV{HOME}")'), []);
    assert.deepEqual(hints('', 'set(X a "b")\nmessage(${X})'), []);
    assert.deepEqual(hints('set(X a)', 'if(OFF)\n  message(${X})\nendif()'), []);
    assert.deepEqual(hints('set(X a)', 'message(${X} ${X})\nmessage(${X})'), ['a']);
  });
});

describe('inactive regions', () => {
  const cases = {
    'are the branches not taken':
      'if(OFF)\n  «a()\n  if(B)\n  endif()»\nelseif(ON)\n  set(X)\nelse()\n  «c()»\nendif()',
    'follow a return()': 'set(X)\nreturn()\n«set(Y)\nset(Z)»',
    'are a loop without turns': 'foreach(x IN LISTS NONE)\n  «set(Y)»\nendforeach()',
    'leave out an unknown condition': 'if(DEFINED ENV{A})\n  set(X)\nelse()\n  set(Y)\nendif()',
    'are what no call runs':
      'function(f p)\n  if(p EQUAL 1)\n    set(X)\n  elseif(p EQUAL 2)\n    «set(Y)»\n  else()\n    set(Z)\n  endif()\nendfunction()\nf(1)\nf(3)',
    'leave out functions that are not called':
      'function(f)\n  set(X)\nendfunction()\nfunction(g)\n  set(X)\nendfunction()\nif(OFF)\n  «g()»\nendif()',
  };
  for (const [title, program] of Object.entries(cases)) {
    it(title, () => {
      const example = marked(program);
      example.assertRanges(example.askFile(inactiveRegions));
    });
  }
});

describe('semantic tokens', () => {
  it('tell apart cache, environment, parameter and read-only variables', () => {
    const { project, askFile } = marked(
      'option(C "" ON)\nset(R 1) # cmake-lens: readonly\nfunction(f p)\n  message("${C}$ENV{E}${R}${${p}}")\nendfunction()\nf(a)',
    );
    const brief = ({ start, end, type, modifiers }) => [project.text.slice(start, end), type, ...modifiers].join(' ');
    assert.deepEqual(askFile(semanticTokens, WHOLE).map(brief), [
      'C variable cache',
      'R variable readonly',
      'p parameter',
      'C variable cache',
      'E variable environment',
      'R variable readonly',
      'p parameter',
    ]);
  });
});
