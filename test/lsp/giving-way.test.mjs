import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

/** The first loop is long enough for a run to stop early after it. The last one takes far longer than any request. */
const TEXT = `project(P NONE)
set(MY_VALUE one)
foreach(i RANGE 600)
  set(copy \${MY_VALUE})
endforeach()
message(\${MY_VALUE})
add_library(early INTERFACE)
add_dependencies(early late)
foreach(i RANGE 300000)
  set(copy \${MY_VALUE})
endforeach()
add_library(late INTERFACE)
message(FATAL_ERROR "The value is \${copy}.")
`;

describe('the work on diagnostics', () => {
  let server, order;
  const noting = (name, answer) => answer.finally(() => order.push(name));
  const fatal = (diagnostics) => diagnostics.find(({ code }) => code === 'fatal-message').message;

  /** Asks for diagnostics, and returns once their analysis is under way, since the folds are answered during it. */
  async function startDiagnostics() {
    const diagnostics = noting('diagnostics', server.diagnostics());
    await server.request('textDocument/foldingRange', server.document());
    return { diagnostics };
  }

  beforeEach(async () => {
    order = [];
    server = await startServer(TEXT);
    await server.settled();
  });

  afterEach(async () => {
    assert.deepEqual(server.faults, []);
    await server.close();
  });

  it('gives way to a hover and a completion, and is answered afterwards', async () => {
    const { diagnostics } = await startDiagnostics();
    assert.equal(await noting('hover', server.value('message(${|MY_VALUE')), 'one');
    const completion = server.request('textDocument/completion', server.at('message(${MY_|VALUE'));
    const { items, isIncomplete } = await noting('completion', completion);
    assert.deepEqual([items[0].label, isIncomplete], ['MY_VALUE', true]);
    assert.match(fatal(await diagnostics), /The value is one/);
    assert.deepEqual(order, ['hover', 'completion', 'diagnostics']);
  });

  it('gives way to an edit, and is answered for the new text', async () => {
    const { diagnostics } = await startDiagnostics();
    server.replace('MY_VALUE one', 'MY_VALUE two');
    assert.equal(await noting('hover', server.value('message(${|MY_VALUE')), 'two');
    assert.match(fatal(await diagnostics), /The value is two/);
    assert.deepEqual(order, ['hover', 'diagnostics']);
  });

  it('is completed for a hover on a target that is added later', async () => {
    const { contents } = await server.request('textDocument/hover', server.at('early la|te'));
    assert.match(contents.value, /interface library/);
  });
});
