import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Interpreter } from '../../../server/src/interpreter/interpreter.ts';
import { renderInline } from '../../../server/src/values/render.ts';
import { DiskHost, configurationOf, messagesOf } from '../../support/analyse.mjs';
import { parser } from '../../support/parser.mjs';
import { scratch } from '../../support/scratch.mjs';
import { describeAll } from '../events.mjs';
import { SCALE, SEED, body, procedures, statements } from '../programs.mjs';

describe('reuse between runs', () => {
  it('gives what an analysis from scratch does, after any edits', function () {
    this.timeout(this.timeout() * SCALE);
    const small = statements(1, ['m', 'f'], ['return()']);
    const special = fc.constantFrom(
      'include(${CMAKE_SOURCE_DIR}/shared.cmake)',
      'set_property(GLOBAL APPEND PROPERTY P "${X}")\nget_property(Y GLOBAL PROPERTY P)',
      'cmake_policy(SET CMP0124 OLD)',
      'include_guard(GLOBAL)',
      'set(W w CACHE STRING "")',
      'message("${W}")',
      'set(${X}_name v)\nset(Z "${a_name}")',
      'set(Z ${CMAKE_CURRENT_LIST_LINE})',
      'function(f p)\nset(X again PARENT_SCOPE)\nendfunction()',
      'variable_watch(Y m)',
      'cmake_language(DEFER CALL f "${X}")',
      'file(WRITE ${CMAKE_BINARY_DIR}/made "${Y}")',
      'file(GLOB X ${CMAKE_BINARY_DIR}/ma*)',
      'if(X',
    );
    const edit = fc.record({ file: fc.nat(3), line: fc.nat(), remove: fc.boolean(), text: fc.oneof(small, special) });
    const property = fc.property(
      procedures,
      body,
      small,
      small,
      fc.array(edit, { minLength: 6, maxLength: 6 }),
      (defined, top, sub, shared, edits) => {
        const { host, paths, configuration } = open({
          'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)\n${defined}\ninclude(shared.cmake)\n${top}\nadd_subdirectory(a)\nforeach(d b)\nadd_subdirectory(\${d})\nendforeach()\nmessage("\${X}\${Y}")\nif(0)\nproject(p)\nendif()\n`,
          'a/CMakeLists.txt': `${sub}\ninclude(../shared.cmake)\n`,
          'b/CMakeLists.txt': `${sub}\n`,
          'shared.cmake': `${shared}\n`,
        });
        const interpreter = new Interpreter(host, configuration);
        interpreter.analyse();
        for (const { file, line, remove, text } of edits) {
          const buffer = host.open(paths[file]);
          const lines = buffer.source.text.split('\n');
          const isSelfInclusion = file === 3 && text.startsWith('include(');
          lines.splice(line % lines.length, Number(remove), ...(remove || isSelfInclusion ? [] : [withoutWhile(text)]));
          buffer.replace(lines.join('\n'));
          assert.deepEqual(
            describeAll(interpreter.analyse()),
            describeAll(new Interpreter(host, configuration).analyse()),
          );
        }
      },
    );
    fc.assert(property, { seed: SEED, numRuns: 25 * SCALE, endOnFailure: true });
  });

  it('runs again only what an edit reaches', () => {
    const { host, paths, configuration } = open({
      'CMakeLists.txt': 'project(p NONE)\nset(A 1)\nset(B 2)\nadd_subdirectory(a)\nmessage(${A})\n',
      'a/CMakeLists.txt': 'message(${B})\n',
    });
    const interpreter = new Interpreter(host, configuration);
    const buffer = host.open(paths[0]);
    const before = messagesOf(interpreter.analyse());
    buffer.replace(buffer.source.text.replace('A 1', 'A 3'));
    const after = messagesOf(interpreter.analyse());
    assert.equal(after[0], before[0]);
    assert.deepEqual(after[1].values, ['3']);
  });

  it('reuses a file that was edited once the edits are elsewhere', () => {
    const { host, paths, configuration } = open({
      'CMakeLists.txt': 'project(p NONE)\nset(A 1)\nadd_subdirectory(a)\n',
      'a/CMakeLists.txt': 'foreach(i 1)\nmessage(one)\nendforeach()\n',
    });
    const interpreter = new Interpreter(host, configuration);
    const [top, leaf] = paths.map((path) => host.open(path));
    interpreter.analyse();
    leaf.replace(leaf.source.text.replace('one', 'two'));
    const [edited] = messagesOf(interpreter.analyse());
    assert.deepEqual(edited.values, ['two']);
    for (const value of [2, 3]) {
      top.replace(top.source.text.replace(/A \d/, `A ${value}`));
      assert.equal(messagesOf(interpreter.analyse())[0], edited);
    }
  });

  for (const [where, later] of Object.entries({
    'that has never had one': '',
    'that gets one only later in the run': 'set(A late CACHE STRING "")',
  })) {
    it(`sees a new cache entry behind a name ${where}`, () => {
      const { host, paths, configuration } = open({
        'CMakeLists.txt': 'project(p NONE)\n# here\nadd_subdirectory(a)\n',
        'a/CMakeLists.txt': `include(part.cmake)\n${later}\n`,
        'a/part.cmake': 'message("<${A}>")\n',
      });
      const interpreter = new Interpreter(host, configuration);
      const buffer = host.open(paths[0]);
      const { text } = buffer.source;
      const shown = ['', 'set(A new CACHE STRING "")', ''].map((line) => {
        buffer.replace(text.replace('# here', line));
        return messagesOf(interpreter.analyse())[0].values[0];
      });
      assert.deepEqual(shown, ['<>', '<new>', '<>']);
    });
  }

  it('sees a new cache entry behind a loop variable, through work that was reused before the loop was there', () => {
    const { host, paths, configuration } = open({
      'CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.25)\nproject(p NONE)\nset(B 1)\n# here\nadd_subdirectory(a)\n',
      'a/CMakeLists.txt': 'set(C ${B})\ninclude(part.cmake)\n',
      'a/part.cmake': 'message("<${A}>")\n',
    });
    const interpreter = new Interpreter(host, configuration);
    const buffer = host.open(paths[0]);
    const { text } = buffer.source;
    const loop = 'set(B 2)\nforeach(A 1)\nendforeach()';
    const shown = ['', loop, `${loop}\nset(A new CACHE STRING "")`].map((lines) => {
      buffer.replace(text.replace('# here', lines));
      return messagesOf(interpreter.analyse())[0].values[0];
    });
    assert.deepEqual(shown, ['<>', '<>', '<new>']);
  });

  describe('meets the limits that an analysis from scratch does', () => {
    /** What is printed with the line `optional`, without it, and with it again. */
    function toggling(optional, files) {
      const { host, paths, configuration } = open(files);
      const interpreter = new Interpreter(host, configuration);
      const buffer = host.open(paths[0]);
      const { text } = buffer.source;
      return [text, text.replace(optional, ''), text].map((edited) => {
        buffer.replace(edited);
        const shown = renderInline(messagesOf(interpreter.analyse()).at(-1).values[0]);
        return shown.includes('‹') ? 'unknown' : shown;
      });
    }

    it('after a runaway', () => {
      const loop = 'foreach(i RANGE 150000)\nset(last ${i})\nendforeach()\nmessage(${last})';
      const text = `project(p NONE)\nfunction(again)\nagain()\nendfunction()\nagain() # first\n${loop}\n`;
      assert.deepEqual(toggling('again() # first', { 'CMakeLists.txt': text }), ['unknown', '150000', 'unknown']);
    });

    it('after too many joins', () => {
      const sets = Array.from({ length: 100 }, (_, index) => `set(v${index} same)`).join('\n');
      const loop = `foreach(i RANGE \${end})\nif(DEFINED ENV{LENS_\${i}})\n${sets}\nendif()\nset(last \${i})\nendforeach()`;
      const text = `project(p NONE)\nfunction(guess end)\n${loop}\nmessage(\${last})\nendfunction()\nguess(1)\nguess(2400)\nguess(400)\n`;
      assert.deepEqual(toggling('guess(2400)', { 'CMakeLists.txt': text }), ['unknown', '400', 'unknown']);
    });

    it('in the second of two long calls', () => {
      const counting = 'function(count end)\nforeach(i RANGE ${end})\nmessage(${i})\nendforeach()\nendfunction()';
      const { host, paths, configuration } = open({
        'CMakeLists.txt': `project(p NONE)\n${counting}\ncount(9000)\ncount(9001)\n`,
      });
      const interpreter = new Interpreter(host, configuration);
      const buffer = host.open(paths[0]);
      const recorded = messagesOf(interpreter.analyse()).length;
      buffer.replace(buffer.source.text.replace('9001', '9002'));
      assert.equal(messagesOf(interpreter.analyse()).length, recorded);
    });

    it('in a call whose included file adds a busy directory', () => {
      const { host, configuration } = open({
        'CMakeLists.txt':
          'project(p NONE)\nfunction(f)\ninclude(part.cmake)\nforeach(i RANGE 1500)\nmessage(${i} ${CMAKE_CURRENT_LIST_LINE})\nendforeach()\nendfunction()\nf()\n',
        'part.cmake': 'add_subdirectory(a)\n',
        'a/CMakeLists.txt': 'foreach(i RANGE 10000)\nset(last ${i})\nendforeach()\n',
      });
      const interpreter = new Interpreter(host, configuration);
      interpreter.analyse();
      assert.equal(messagesOf(interpreter.analyse()).length, 1501);
    });
  });

  it('goes on from an interrupted run', () => {
    const { host, configuration } = open({
      'CMakeLists.txt':
        'project(p NONE)\nfunction(f)\nforeach(i RANGE 3000)\nset(X ${i} PARENT_SCOPE)\nendforeach()\nendfunction()\nf()\nmessage(${X})\n',
    });
    const interpreter = new Interpreter(host, configuration);
    let polls = 0;
    assert.throws(() => interpreter.analyse(() => ++polls > 2 && assert.fail('interrupted')), /interrupted/);
    assert.deepEqual(messagesOf(interpreter.analyse())[0].values, ['3000']);
  });

  it('tells what is visible at each execution of a command', () => {
    const { host, configuration } = open({
      'CMakeLists.txt':
        'project(p NONE)\nset(A 1)\nfunction(f x)\nmessage(${x})\nendfunction()\nf(one)\nset(A 2)\nf(two)\n',
    });
    const analysis = new Interpreter(host, configuration).analyse();
    const visible = (step) =>
      analysis
        .variablesAt(step)
        .filter(({ name }) => /^[Ax]$/.test(name))
        .map(({ value }) => value);
    assert.deepEqual(messagesOf(analysis).map(visible), [
      ['1', 'one'],
      ['2', 'two'],
    ]);
  });
});

/** An edit could make a while() endless, which takes seconds to find out. */
function withoutWhile(text) {
  return text.replaceAll('endwhile(', 'endforeach(').replace(/while\(.*/g, 'foreach(i a b)');
}

function open(files) {
  const root = scratch(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, withoutWhile(text)])));
  const host = new DiskHost(root);
  host.open = (path) => {
    if (!host.buffers.has(path))
      host.buffers.set(path, parser.open(path, host.listFile(path).source.text, host.listFile(path)));
    return host.buffers.get(path);
  };
  return {
    host,
    paths: Object.keys(files).map((name) => `${root}/${name}`),
    configuration: configurationOf(root, 'project'),
  };
}
