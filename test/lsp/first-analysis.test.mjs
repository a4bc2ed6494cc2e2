import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

describe('during the first analysis', () => {
  const FILES = {
    'CMakeLists.txt': [
      'project(P NONE)',
      'include(wrap.cmake)',
      '# Counts its calls.',
      'macro(option)\nendmacro()',
      'while(TRUE)\n  math(EXPR n "${n} + 1")\nendwhile()',
      'set(LAST done)',
      'option(A "")',
      'message(${LAST})',
      'include_directories(.)\n',
    ].join('\n'),
    'wrap.cmake': '# Our own wrapper.\nfunction(include_directories)\nendfunction()\n',
  };
  let server;
  const hover = async (excerpt) => (await server.request('textDocument/hover', server.at(excerpt))).contents.value;

  beforeEach(async () => {
    server = await startServer(FILES, { open: ['CMakeLists.txt'] });
    await server.settled();
  });

  afterEach(() => server.close());

  it('answers what needs no analysis at once, and the rest in its turn', async () => {
    const order = [];
    const noting = (name, answer) => answer.finally(() => order.push(name));
    const [value, outcome, documentation, folds] = await Promise.all([
      noting('value', server.value('${|LAST}')),
      noting('outcome', hover('wh|ile(')),
      noting('documentation', hover('mess|age(')),
      noting('folds', server.request('textDocument/foldingRange', server.document())),
    ]);
    assert.deepEqual(order, ['documentation', 'folds', 'value', 'outcome']);
    assert.equal(value, 'done');
    assert.match(outcome, /true/i);
    assert.equal(documentation, await hover('mess|age('));
    assert.equal(folds[0].startLine, 5);
    assert.deepEqual(server.faults, []);
  });

  it('answers nothing from the text before an edit that was sent first', async () => {
    const stale = server.value('${|LAST}').catch(() => {});
    server.replace('message(', 'return(');
    assert.match(await hover('ret|urn('), /return\(/);
    await stale;
  });

  it('does not take a command that the file redefines for CMake’s', async () => {
    assert.match(await hover('opt|ion(A'), /Counts its calls/);
    await server.diagnostics();
    assert.match(await hover('include_|directories('), /Our own wrapper/);
  });
});
