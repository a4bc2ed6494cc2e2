import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../support/server.mjs';

const SHOWS_A = 'message(${A})\n';
const TWO_FILES = {
  'CMakeLists.txt': 'include(values.cmake)\nset(A two)\nmessage(${B})\n',
  'values.cmake': '# cmake-lens: readonly\nset(A one)\nset(B old)\n',
};

/** How long the server goes on with an analysis of an old text, and how long it waits for settings. */
const PATIENCE_MS = 500;
const SETTINGS_WAIT_MS = 1000;
const CONTENT_MODIFIED = -32801;

describe('the server and its workspace', () => {
  let server;
  afterEach(async () => {
    await server.close();
    assert.deepEqual(server.faults, []);
  });

  describe('documents', () => {
    it('answers each request from the text as it stood when it came', async () => {
      server = await startServer(SHOWS_A);
      await server.diagnostics();
      const values = Array.from({ length: 20 }, (_, index) => `v${index}`);
      const valueAfterSetting = (value) => {
        server.replace(server.texts.get('CMakeLists.txt'), `set(A ${value})\n${SHOWS_A}`);
        return server.value('${|A}').catch((error) => assert.equal(error.code, CONTENT_MODIFIED));
      };
      const started = performance.now();
      const answers = await Promise.all(values.map(valueAfterSetting));
      // Only on a machine that stalls may the server give up on a text.
      const stalled = performance.now() - started >= PATIENCE_MS;
      assert.deepEqual(
        answers,
        values.map((value, index) => (stalled && answers[index] === undefined ? undefined : value)),
      );
    });

    it('applies several changes of one notification in order, counting in UTF-16', async () => {
      server = await startServer(SHOWS_A);
      const range = { start: { line: 0, character: 9 }, end: { line: 0, character: 10 } };
      server.notify('textDocument/didChange', {
        textDocument: { uri: server.uri(), version: 9 },
        contentChanges: [{ text: 'set(A "😀x")\r\n' + SHOWS_A }, { range, text: 'é' }],
      });
      server.texts.set('CMakeLists.txt', '\n' + SHOWS_A);
      assert.equal(await server.value('${|A}'), '😀é');
    });

    it('sees an unsaved file from another, and the saved one again once it is closed', async () => {
      server = await startServer(TWO_FILES);
      server.replace('old', 'new', 'values.cmake');
      assert.equal(await server.value('${|B}'), 'new');
      server.notify('textDocument/didClose', server.document('values.cmake'));
      assert.equal(await server.value('${|B}'), 'old');
    });

    for (const uri of ['untitled:Untitled-1', 'file:///c%3A/My%20Project/CMakeLists.txt', 'file:///D:/x/y.cmake']) {
      it(`works in ${uri} and keeps the client's spelling`, async () => {
        server = await startServer({});
        server.open(uri, 'set(A one)\n' + SHOWS_A);
        assert.equal(await server.value('${|A}', uri), 'one');
        const [definition] = await server.request('textDocument/definition', server.at('${|A}', uri));
        assert.equal(definition.uri, uri);
      });
    }

    it('works with no folder at all', async () => {
      server = await startServer(TWO_FILES, {
        initialize: { rootUri: null, workspaceFolders: null },
        capabilities: {},
      });
      assert.equal(await server.value('${|B}'), 'old');
    });

    it('has no hover and no diagnostics for a file that does not exist', async () => {
      server = await startServer({});
      server.texts.set('gone.cmake', SHOWS_A);
      assert.equal(await server.value('${|A}', 'gone.cmake'), undefined);
      assert.deepEqual(await server.diagnostics('gone.cmake'), []);
    });

    it('hovers in plain text for a client that has nothing else', async () => {
      const capabilities = { textDocument: { hover: { contentFormat: ['plaintext'] } } };
      server = await startServer('set(A_B "*[x](y)*")\nmessage(${A_B})\n', { capabilities });
      const { contents } = await server.request('textDocument/hover', server.at('${|A_B}'));
      assert.equal(contents.kind, 'plaintext');
      assert.match(contents.value, /^A_B .*^\*\[x\]\(y\)\*$.*CMakeLists\.txt:1/ms);
      assert.doesNotMatch(contents.value, /```|file:/);
    });
  });

  describe('settings', () => {
    for (const [client, capabilities] of [
      ['is asked for them', undefined],
      ['only sends them', {}],
    ]) {
      it(`apply to the very next request of a client that ${client}`, async () => {
        server = await startServer(SHOWS_A, { capabilities, settings: { defines: { A: 'one' } } });
        assert.equal(await server.value('${|A}'), 'one');
        // A round that takes longer than the server waits shows nothing.
        for (let round = 0; ; round++) {
          const started = performance.now();
          const [, value] = await Promise.all([
            server.configure({ defines: { A: `v${round}` } }),
            server.value('${|A}'),
          ]);
          if (value === `v${round}`) break;
          assert.ok(performance.now() - started >= SETTINGS_WAIT_MS, `A is still ${value}`);
        }
      });
    }

    it('are asked for again after a notification that holds none', async () => {
      server = await startServer(SHOWS_A, { settings: { defines: { A: 'one' } } });
      assert.equal(await server.value('${|A}'), 'one');
      server.settings.defines = { A: 'two' };
      server.notify('workspace/didChangeConfiguration', { settings: null });
      await server.settled();
      assert.equal(await server.value('${|A}'), 'two');
    });

    it('differ by workspace folder, also for one that is added later', async () => {
      server = await startServer(
        { 'a/CMakeLists.txt': SHOWS_A, 'b/CMakeLists.txt': SHOWS_A },
        {
          initialize: (self) => ({ workspaceFolders: [{ name: 'a', uri: self.uri('a') }] }),
          scoped: (uri) => uri && { defines: { A: `in ${path.basename(uri)}` } },
        },
      );
      const event = { added: [{ name: 'b', uri: server.uri('b') }], removed: [] };
      server.notify('workspace/didChangeWorkspaceFolders', { event });
      await server.settled();
      assert.equal(await server.value('${|A}', 'a/CMakeLists.txt'), 'in a');
      assert.equal(await server.value('${|A}', 'b/CMakeLists.txt'), 'in b');
    });

    it('report a wrong one once, and keep the rest', async () => {
      server = await startServer(SHOWS_A, { settings: { platform: 'Amiga', defines: { A: 'one' } } });
      await server.configure({});
      assert.equal(await server.value('${|A}'), 'one');
      const shown = server.all('window/showMessage');
      assert.equal(shown.length, 1);
      assert.match(shown[0].message, /"platform" must be/);
    });
  });

  describe('files on disk', () => {
    it('are watched if the client can, and may be deleted', async () => {
      const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
      server = await startServer(TWO_FILES, { capabilities, open: ['CMakeLists.txt'] });
      const { registrations } = await server.next('client/registerCapability');
      assert.equal(registrations[0].method, 'workspace/didChangeWatchedFiles');
      assert.equal(await server.value('${|B}'), 'old');

      server.write('values.cmake', 'set(B new)');
      server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uri('values.cmake'), type: 2 }] });
      assert.equal(await server.value('${|B}'), 'new');

      fs.rmSync(path.join(server.root, 'values.cmake'));
      server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uri('values.cmake'), type: 3 }] });
      assert.ok((await server.diagnostics()).some(({ code }) => code === 'missing-file'));
    });

    it('are noticed without a watcher too', async () => {
      server = await startServer(TWO_FILES, { open: ['CMakeLists.txt'] });
      assert.equal(await server.value('${|B}'), 'old');
      server.write('values.cmake', 'set(B new)');
      while ((await server.value('${|B}')) !== 'new') await sleep(300);
    });
  });

  describe('after an edit', () => {
    const published = (test = () => true) =>
      server.next('textDocument/publishDiagnostics', (params) => params.uri === server.uri() && test(params));
    const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

    it("pushes other files' diagnostics to a client that does not pull, and clears a closed file's", async () => {
      server = await startServer(TWO_FILES, { capabilities: {} });
      assert.deepEqual(codes(await published()), ['readonly-overwrite']);
      server.replace('# cmake-lens: readonly', '', 'values.cmake');
      // A report of the old text may still be on its way.
      await published(({ diagnostics }) => diagnostics.length === 0);
      server.notify('textDocument/didClose', server.document('values.cmake'));
      const cleared = await server.next('textDocument/publishDiagnostics', ({ version }) => version === undefined);
      assert.deepEqual(cleared, { uri: server.uri('values.cmake'), diagnostics: [] });
    });

    it('asks a client that pulls to refresh, and pushes nothing', async () => {
      const can = { refreshSupport: true };
      const workspace = { diagnostics: can, inlayHint: can, semanticTokens: can };
      server = await startServer(TWO_FILES, { capabilities: { workspace, textDocument: { diagnostic: {} } } });
      const refreshed = () =>
        Promise.all(
          ['diagnostic', 'inlayHint', 'semanticTokens'].map((name) => server.next(`workspace/${name}/refresh`)),
        );
      await refreshed();
      server.replace('old', 'new', 'values.cmake');
      await refreshed();
      assert.deepEqual(server.all('textDocument/publishDiagnostics'), []);
    });
  });
});
