// A server that has followed many edits must say what a new one says about the same text.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { findings } from '../../../server/src/rules/index.ts';
import { SCALE, SEED } from '../../interpreter/programs.mjs';
import { open } from '../../support/workspace.mjs';

const HEADER = 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n';

/** Lines that write and read the same few names, so that most rules find something. */
const LINES = [
  'set(A one)',
  'set(A "${B}")',
  'set(A "${C}/x")',
  'set(B two)',
  'set(B "${A}")',
  'set(C c CACHE INTERNAL "")',
  'set(C other CACHE STRING "")',
  'set(C normal)',
  'option(C "")',
  'list(APPEND A e)',
  'list(APPEND C e)',
  'unset(A)',
  'set(A up PARENT_SCOPE)',
  'set(R 1) # cmake-lens: readonly',
  'set(R 2)',
  'message(STATUS ${A})',
  'message(STATUS ${B} ${C})',
  'f()',
  'm()',
  'include(${CMAKE_SOURCE_DIR}/shared.cmake)',
];

const line = fc.constantFrom(...LINES);
const ownLine = fc.constantFrom(...LINES.slice(0, -3));
const linesOf = (one) => fc.array(one, { minLength: 1, maxLength: 4 }).map((lines) => lines.join('\n'));

const project = fc.tuple(linesOf(ownLine), linesOf(ownLine), ...Array(5).fill(linesOf(line))).map((parts) => ({
  'CMakeLists.txt': `${HEADER}function(f)\n${parts[0]}\nendfunction()\nmacro(m)\n${parts[1]}\nendmacro()
${parts[2]}\nif(DEFINED ENV{LENS})\n${parts[3]}\nelseif(FALSE)\n${parts[4]}\nendif()\nadd_subdirectory(sub)\n${parts[5]}\n`,
  'sub/CMakeLists.txt': `if(TRUE)\n${parts[6]}\nendif()\n`,
  'shared.cmake': `${parts[0]}\n`,
}));

const edit = fc.record({
  name: fc.constantFrom('CMakeLists.txt', 'sub/CMakeLists.txt', 'shared.cmake'),
  kind: fc.constantFrom('insert', 'duplicate', 'remove'),
  at: fc.nat(),
  text: ownLine,
});

function problemsOf(snapshot) {
  return findings(snapshot, { onFault: (code, fault) => assert.ifError(fault) }).map(
    ({ source, start, code, message, related }) =>
      `${source.path}:${start} ${code} ${message} ${related.map((other) => other.start)}`,
  );
}

/** Opens the project. Its `change` replaces a file's text, and compares the problems with those of a new workspace. */
function follow(files) {
  const texts = { ...files };
  const options = { cmake: false, settings: { machine: 'any' } };
  const { workspace, pathOf, path } = open(texts, options);
  problemsOf(workspace.snapshot(path));
  return {
    texts,
    change(name, text) {
      workspace.open(pathOf(name), (texts[name] = text));
      const expected = problemsOf(open(texts, options).snapshot);
      assert.deepEqual(problemsOf(workspace.snapshot(path)), expected);
      return expected;
    },
  };
}

describe('diagnostics after edits', () => {
  it('keep the warning on a duplicated set() in inactive code when a line comes between the two', () => {
    const text = (lines) =>
      `${HEADER}set(C c CACHE INTERNAL "")\nif(FALSE)\n${lines.join('\n')}\nmessage(\${A})\nendif()\n`;
    const write = 'set(A "${C}/x")';
    const { change } = follow({ 'CMakeLists.txt': text([write]) });
    change('CMakeLists.txt', text([write, write]));
    assert.match(change('CMakeLists.txt', text([write, 'list(APPEND C e)', write])).join(), /overwritten-before-read/);
  });

  it('are those of an analysis from scratch', function () {
    this.timeout(this.timeout() * SCALE);
    const codes = new Set();
    const property = fc.property(project, fc.array(edit, { minLength: 8, maxLength: 8 }), (files, edits) => {
      const { texts, change } = follow(files);
      for (const { name, kind, at, text } of edits) {
        const lines = texts[name].split('\n');
        // Only the random lines are edited, so that the blocks stay whole.
        const editable = [...lines.keys()].filter((index) => LINES.includes(lines[index]));
        const index = editable[at % editable.length] ?? 0;
        if (kind !== 'remove') lines.splice(index, 0, kind === 'duplicate' ? lines[index] : text);
        else if (editable.length > 1) lines.splice(index, 1);
        for (const problem of change(name, lines.join('\n'))) codes.add(problem.split(' ')[1]);
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 40 * SCALE, endOnFailure: true });
    assert.ok(codes.size >= 5, `Only these rules found something: ${[...codes]}`);
  });
});
