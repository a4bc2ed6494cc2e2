import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

const TEXT = 'set(GREETING "hi 😀")\nmessage("😀" ${GREE)\nlist(APPEND L )\nforea\n';

describe('completion, signature help and documentation over LSP', () => {
  let server;
  const start = async (options) => (server = await startServer(TEXT, options));
  const complete = async (excerpt) => (await server.request('textDocument/completion', server.at(excerpt))).items;
  const named = (items, label) => items.find((item) => item.label === label);

  afterEach(async () => {
    const { faults } = server;
    await server.close();
    assert.deepEqual(faults, []);
  });

  it('completes a half-typed reference with the value as it is after an edit', async () => {
    await start();
    server.replace('hi', 'bye');
    const [{ label, detail, textEdit }] = await complete('${GREE|');
    assert.deepEqual([label, detail], ['GREETING', 'bye 😀']);
    const range = { start: { line: 1, character: 15 }, end: { line: 1, character: 19 } };
    assert.deepEqual(textEdit, { range, newText: 'GREETING}' });
  });

  it('sends documentation only when an item is resolved', async () => {
    await start();
    const item = named(await complete('forea|'), 'foreach');
    assert.deepEqual([item.textEdit.newText, item.insertTextFormat, item.documentation], ['foreach($0)', 2, undefined]);
    const { documentation } = await server.request('completionItem/resolve', item);
    assert.match(documentation.value, /for each value in a list/);
  });

  it('returns an item with foreign data as it is', async () => {
    await start();
    const topics = [undefined, null, 7, { kind: 'page', folder: '..', name: 'x' }, { kind: 'command' }];
    for (const item of [
      { label: 'a' },
      ...topics.map((topic) => ({ label: 'a', data: { uri: server.uri(), topic } })),
    ]) {
      assert.deepEqual(await server.request('completionItem/resolve', item), JSON.parse(JSON.stringify(item)));
    }
  });

  it('marks the active parameter by offsets', async () => {
    await start();
    const help = await server.request('textDocument/signatureHelp', server.at('APPEND L |'));
    const { label, parameters } = help.signatures[help.activeSignature];
    assert.equal(label.slice(...parameters[help.activeParameter].label), '<element>');
    assert.equal(await server.request('textDocument/signatureHelp', server.at('se|t')), null);
  });

  it('serves a client without snippets or offsets', async () => {
    await start({ capabilities: {} });
    const items = await complete('forea|');
    assert.equal(named(items, 'foreach').textEdit.newText, 'foreach');
    assert.equal(named(items, 'foreach … endforeach'), undefined);
    const { signatures, activeParameter } = await server.request('textDocument/signatureHelp', server.at('APPEND |L'));
    assert.equal(signatures[0].parameters[activeParameter].label, '<list>');
  });

  it('shows documentation on hover until the setting turns it off', async () => {
    await start();
    const hover = () => server.request('textDocument/hover', server.at('li|st'));
    assert.match((await hover()).contents.value, /Appends elements/);
    await server.configure({ builtInDocumentation: false });
    assert.equal(await hover(), null);
  });
});
