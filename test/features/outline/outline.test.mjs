import assert from 'node:assert/strict';
import { incomingCalls, outgoingCalls } from '../../../server/src/features/navigation/call-hierarchy.ts';
import { callableAt } from '../../../server/src/features/navigation/callables.ts';
import { foldsIn } from '../../../server/src/features/outline/folding.ts';
import { documentSymbols, workspaceSymbols } from '../../../server/src/features/outline/symbols.ts';
import { parser } from '../../support/parser.mjs';
import { marked } from '../marked.mjs';

describe('symbols', () => {
  const example = () =>
    marked({
      'CMakeLists.txt': `option(WITH_NET "Networking" ON)
set(X a)
set(X b)
set(CACHE{C} VALUE c)
set(ENV{E} e)
function(add_part name)
  set(name \${name}_part)
  set(local 1)
  add_library(\${name} INTERFACE)
endfunction()
add_part(net)
add_subdirectory(s)`,
      's/CMakeLists.txt': 'macro(net_tool)\nendmacro()',
    });
  const brief = ({ kind, name, children }) => [`${kind} ${name}`, ...children.map(brief)].join(': ');

  it("of a document are its declarations, with a function's locals inside it", () => {
    assert.deepEqual(example().askFile(documentSymbols).map(brief), [
      'project demo',
      'cache WITH_NET',
      'variable X',
      'cache C',
      'function add_part: variable local',
      'target net_part',
    ]);
  });

  it('of the workspace match the letters of the query in order', () => {
    const names = (query) => workspaceSymbols([example().project.snapshot], [], query).map(({ name }) => name);
    assert.deepEqual(names('net'), ['WITH_NET', 'net_part', 'net_tool']);
    assert.deepEqual(names('ntl'), ['net_tool']);
    assert.deepEqual(names('local'), []);
  });
});

describe('folding', () => {
  const folds = (text) => foldsIn(parser.parse('/a.cmake', text)).map((fold) => Object.values(fold).join(' '));

  it('takes each branch, and leaves closers in view', () => {
    assert.deepEqual(folds('if(A)\n  set(X\n    a\n  )\nelse()\n  f(a\n    b)\nendif()'), ['0 3', '1 2', '4 6', '5 6']);
  });

  it('takes comments and regions', () => {
    assert.deepEqual(folds('# a\n# b\n\n#region r\nf() # c\n#[[\n]]\n#endregion'), [
      '0 1 comment',
      '3 7 region',
      '5 6 comment',
    ]);
  });

  it('takes a block that is not closed, and very deep ones', () => {
    assert.deepEqual(folds('function(f)\n  a()\n  b()'), ['0 2']);
    assert.equal(folds(`${'if(A)\n'.repeat(20000)}f()\n${'endif()\n'.repeat(20000)}`).length, 20000);
  });
});

describe('call hierarchy', () => {
  const example = () =>
    marked(
      'macro(leaf)\nendmacro()\nfunction($0mid)\n  leaf()\n  LEAF()\nendfunction()\nfunction(top)\n  mid()\nendfunction()\nmid()',
    );
  const brief = (calls) =>
    [...calls].map(([other, { length }]) => `${other.path ?? other.command.args[0].text} ${length}`);

  it('finds callers, called or not', () => {
    const { project, ask } = example();
    assert.deepEqual(brief(incomingCalls(project.snapshot, ask(callableAt).blocks[0])), [
      'top 1',
      '/project/CMakeLists.txt 1',
    ]);
  });

  it('finds the callees of a function and of a file', () => {
    const { project, ask, askFile } = example();
    assert.deepEqual(brief(askFile(outgoingCalls, ask(callableAt).blocks[0])), ['leaf 2']);
    assert.deepEqual(brief(askFile(outgoingCalls, project.file.source)), ['mid 1']);
  });
});
