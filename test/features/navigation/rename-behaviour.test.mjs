import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { renameAt } from '../../../server/src/features/navigation/references.ts';
import { CMAKE } from '../../support/cmake.mjs';
import { scratch } from '../../support/scratch.mjs';
import { marked } from '../marked.mjs';

const NAMES = ['va', 'vb', 'vc'];
const name = fc.constantFrom(...NAMES);
const from = (parts, write) => fc.tuple(...parts).map((chosen) => write(...chosen));

function statements(depth, calls) {
  const simple = [
    from([name, fc.nat(99)], (a, n) => `set(${a} ${n})`),
    from([name, name], (a, b) => `set(${a} "x\${${b}}")`),
    from([name, fc.nat(99)], (a, n) => `list(APPEND ${a} ${n})`),
    from([name, fc.nat(99)], (a, n) => `set(${a} ${n} PARENT_SCOPE)`),
    from([name], (a) => `unset(${a})`),
    from([name], (a) => `message("<\${${a}}>")`),
    from([name, fc.constantFrom('give', 'show')], (a, helper) => `${helper}(${a})`),
    ...calls.map((callee) => from([fc.nat(99)], (n) => `${callee}(${n})`)),
  ];
  const body = depth > 0 && statements(depth - 1, calls);
  const test = fc.constantFrom('OPT', 'NOT OPT', ...NAMES);
  const blocks = body && [
    from([test, body], (condition, a) => `if(${condition})\n${a}\nendif()`),
    from([test, body, body], (condition, a, b) => `if(${condition})\n${a}\nelse()\n${b}\nendif()`),
    from([name, body], (a, inner) => `foreach(${a} 1 2)\n${inner}\nendforeach()`),
    from([name, body], (a, inner) => `block(PROPAGATE ${a})\n${inner}\nendblock()`),
  ];
  return fc.array(fc.oneof(...simple, ...(blocks || [])), { minLength: 1, maxLength: 4 }).map((all) => all.join('\n'));
}

const program = from(
  [name, statements(1, []), name, statements(1, ['f']), statements(2, ['f', 'm']), statements(1, ['f'])],
  (p, f, q, m, first, second) => `set(OPT ON)
function(give out)\nset(\${out} given PARENT_SCOPE)\nendfunction()
function(show in)\nmessage("<\${\${in}}>")\nendfunction()
function(f ${p})\n${f}\nendfunction()
macro(m ${q})\n${m}\nendmacro()
${first}\n${second}\n`,
);

describe('a rename that is not refused', () => {
  let folder;
  before(() => (folder = scratch()));

  /** What the program prints in the configuration that was analysed, and in the other one. */
  function printed(text) {
    const body = text.replace(/^project.*/m, '');
    const both = [body, body.replace('OPT ON', 'OPT OFF')].map(
      (each) => `block()\nblock()\n${each}endblock()\nendblock()\n`,
    );
    fs.writeFileSync(path.join(folder, 'script.cmake'), both.join(''));
    const { status, stderr } = spawnSync(CMAKE, ['-P', 'script.cmake'], { cwd: folder, encoding: 'utf8' });
    assert.equal(status, 0, stderr);
    return stderr;
  }

  it('leaves what real CMake prints as it was', () => {
    let renames = 0;
    const keepsBehaviour = (text, pick, newName) => {
      const example = marked(text, { cmake: false });
      const { snapshot, file } = example.project;
      const mentions = [...file.source.text.matchAll(/\bv[abc]\b/g)];
      const { locations } = renameAt(snapshot, file, mentions[pick % mentions.length].index, newName);
      if (!locations) return;
      renames++;
      const renamed = example.edited(locations, () => newName)['CMakeLists.txt'];
      assert.equal(printed(renamed), printed(file.source.text), renamed);
    };
    const newName = fc.constantFrom('fresh', 'fresh', 'out', ...NAMES);
    fc.assert(fc.property(program, fc.nat(), newName, keepsBehaviour), { seed: 5, numRuns: 60 });
    assert.ok(renames >= 15, `only ${renames} renames were accepted`);
  });
});
