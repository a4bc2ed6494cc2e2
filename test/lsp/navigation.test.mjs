import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

const FILES = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(demo NONE)
option(WITH_NET "Networking" OFF)
set(LIBS core)
include(cmake/tools.cmake)
add_part(zip)
if(WITH_NET)
  add_part(net)
endif()
message("😀" \${LIBS})
`,
  'cmake/tools.cmake': `function(add_part name)
  set(LIBS \${LIBS} \${name} PARENT_SCOPE)
endfunction()
`,
};
const TOOLS = 'cmake/tools.cmake';

describe('navigation and values over the protocol', () => {
  let server;
  before(async () => (server = await startServer(FILES, { settings: { defines: { EXTRA: '1' } } })));
  afterEach(() => assert.deepEqual(server.faults, []));
  after(() => server.close());

  const ask = (method, excerpt, more) => server.request(`textDocument/${method}`, { ...server.at(excerpt), ...more });
  const askFile = (method, more) => server.request(`textDocument/${method}`, { ...server.document(), ...more });
  const span = ({ start, end }) => `${start.line}:${start.character}-${end.character}`;
  const place = ({ uri, range }) => `${uri.split('/').at(-1)} ${span(range)}`;
  const whole = { range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } } };

  it('hovers, counting UTF-16 code units', async () => {
    const { contents, range } = await ask('hover', '${|LIBS}');
    assert.match(contents.value, /^\*\*LIBS\*\* · list of 2 items · directory scope\n\n```text\ncore\nzip\n```/);
    assert.equal(span(range), '9:15-19');
  });

  it('finds definitions and declarations', async () => {
    assert.deepEqual((await ask('definition', '${|LIBS}')).map(place), ['tools.cmake 1:6-10']);
    assert.deepEqual((await ask('declaration', '${|LIBS}')).map(place), ['CMakeLists.txt 3:4-8']);
    assert.deepEqual((await ask('definition', '|add_part')).map(place), ['tools.cmake 0:9-17']);
  });

  it('finds references and highlights', async () => {
    const references = async (includeDeclaration) =>
      (await ask('references', '${|LIBS}', { context: { includeDeclaration } })).map(place);
    const uses = ['CMakeLists.txt 9:15-19', 'tools.cmake 1:6-10', 'tools.cmake 1:13-17'];
    assert.deepEqual(await references(true), ['CMakeLists.txt 3:4-8', ...uses]);
    assert.deepEqual(await references(false), uses);
    const highlights = await ask('documentHighlight', '${|LIBS}');
    assert.deepEqual(
      highlights.map(({ range, kind }) => `${span(range)} ${kind}`),
      ['3:4-8 3', '9:15-19 2'],
    );
  });

  it('renames, or refuses with the reason', async () => {
    assert.equal(span(await ask('prepareRename', '${|LIBS}')), '9:15-19');
    const { documentChanges } = await ask('rename', '${|LIBS}', { newName: 'PARTS' });
    assert.deepEqual(
      documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits.map(({ newText }) => newText)]),
      [server.uri(), server.uri(TOOLS)].map((uri) => [uri, ['PARTS', 'PARTS']]),
    );
    await assert.rejects(ask('rename', '${|LIBS}', { newName: 'name' }), /name is already in use/);
    await assert.rejects(ask('prepareRename', '|demo'), /can be renamed/);
  });

  it('links files', async () => {
    const links = await askFile('documentLink');
    assert.deepEqual(
      links.map(({ range, target }) => [span(range), target]),
      [['4:8-25', server.uri(TOOLS)]],
    );
  });

  it('lists symbols and folds', async () => {
    assert.deepEqual(
      (await askFile('documentSymbol')).map(({ name }) => name),
      ['demo', 'WITH_NET', 'LIBS'],
    );
    const found = await server.request('workspace/symbol', { query: 'part' });
    assert.deepEqual(
      found.map(({ location }) => place(location)),
      ['tools.cmake 0:9-17'],
    );
    assert.deepEqual(await askFile('foldingRange'), [{ startLine: 6, endLine: 7 }]);
  });

  it('walks the call hierarchy both ways', async () => {
    const [item] = await ask('prepareCallHierarchy', '|add_part');
    const [{ from, fromRanges }] = await server.request('callHierarchy/incomingCalls', { item });
    assert.deepEqual([from.name, ...fromRanges.map(span)], ['CMakeLists.txt', '5:0-8', '7:2-10']);
    const outgoing = await server.request('callHierarchy/outgoingCalls', { item: from });
    assert.deepEqual(
      outgoing.map(({ to }) => to),
      [item],
    );
  });

  it('gives semantic tokens by its legend', async () => {
    const { tokenTypes, tokenModifiers } = server.capabilities.semanticTokensProvider.legend;
    const { data } = await askFile('semanticTokens/full');
    assert.deepEqual(data.slice(0, 5), [2, 7, 8, tokenTypes.indexOf('variable'), 1 << tokenModifiers.indexOf('cache')]);
    assert.deepEqual((await askFile('semanticTokens/range', whole)).data, data);
  });

  it("gives a variable's history and the changed cache entries", async () => {
    const { entries } = await server.request('cmakeLens/history', server.at('${|LIBS}'));
    assert.deepEqual(
      entries.map(({ label, location }) => `${label} ${place(location)}`),
      ['core CMakeLists.txt 3:4-8', '+ zip CMakeLists.txt 5:0-8'],
    );
    assert.equal(place(entries[1].children[0].location), 'tools.cmake 1:2-5');
    const changes = await server.request('cmakeLens/cacheChanges', server.document());
    assert.deepEqual(
      changes.entries.map(({ label }) => label),
      ['EXTRA = 1'],
    );
  });

  it('gives inlay hints and inactive regions until they are turned off', async () => {
    const regions = () => server.request('cmakeLens/inactiveRegions', server.document());
    assert.deepEqual(await askFile('inlayHint', whole), [{ position: { line: 9, character: 20 }, label: '=core;zip' }]);
    assert.deepEqual((await regions()).map(span), ['7:2-15']);
    await server.configure({ inlayHints: false, dimInactiveCode: false });
    assert.deepEqual([await askFile('inlayHint', whole), await regions()], [[], []]);
  });

  it('answers from an unsaved edit of another file', async () => {
    server.replace('${name}', 'lib${name}', TOOLS);
    assert.equal(await server.value('${|LIBS}'), 'core\nlibzip');
  });
});

describe('a template over the protocol', () => {
  const TEMPLATE = 'Config.cmake.in';
  const top = `project(demo NONE)\nset(SETUP "message(hi)")\nconfigure_file(${TEMPLATE} Config.cmake @ONLY)\n`;
  let server;
  before(async () => {
    server = await startServer({ 'CMakeLists.txt': top, [TEMPLATE]: '# é\r\n@SETUP@\r\nif(@SETUP@)\r\nendif()\r\n' });
    server.open(TEMPLATE);
  });
  after(() => server.close());

  it('has values and definitions for placeholders outside and inside commands, and no problems', async () => {
    for (const excerpt of ['\n@|SETUP', 'if(@|SETUP']) {
      const place = server.at(excerpt, TEMPLATE);
      assert.match((await server.request('textDocument/hover', place)).contents.value, /\nmessage\(hi\)\n/);
      const [{ uri, range }] = await server.request('textDocument/definition', place);
      assert.deepEqual([uri, range.start.line], [server.uri(), 1]);
    }
    assert.deepEqual([await server.diagnostics(TEMPLATE), server.faults], [[], []]);
  });
});
