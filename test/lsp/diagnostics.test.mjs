import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

const FILES = {
  'CMakeLists.txt': 'project(P NONE)\nset(ABI 1)\nadd_subdirectory(child)\n',
  'child/CMakeLists.txt': 'set(ABI 2)\nmessage(${ABI})\n',
};
const PUSHED_TO = { capabilities: {} };
const REFRESHES = {
  capabilities: { workspace: { diagnostics: { refreshSupport: true } }, textDocument: { diagnostic: {} } },
};
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

describe('diagnostics', () => {
  let server;
  afterEach(async () => {
    const { faults } = server;
    await server.close();
    assert.deepEqual(faults, []);
  });

  const published = (name, expected) =>
    server.next(
      'textDocument/publishDiagnostics',
      ({ uri, diagnostics }) => uri === server.uri(name) && codes(diagnostics).join() === expected,
    );
  const markReadOnly = () => server.replace('set(ABI', '# cmake-lens: readonly\nset(ABI');

  describe('of closed files', () => {
    const pull = async (previousResultIds = []) =>
      (await server.request('workspace/diagnostic', { previousResultIds })).items;
    const summary = (reports) =>
      reports.map(({ uri, kind, items = [] }) => [uri.slice(server.uri('').length + 1), kind, ...codes(items)]);

    it('are pulled, said to be unchanged while they are, and cleared once mended', async () => {
      server = await startServer(FILES, { open: ['CMakeLists.txt'] });
      assert.deepEqual(await pull(), []);
      markReadOnly();
      const reports = await pull();
      assert.deepEqual(summary(reports), [['child/CMakeLists.txt', 'full', 'readonly-overwrite']]);
      const previous = reports.map(({ uri, resultId }) => ({ uri, value: resultId }));
      assert.deepEqual(summary(await pull(previous)), [['child/CMakeLists.txt', 'unchanged']]);
      server.replace('# cmake-lens: readonly\n', '');
      assert.deepEqual(summary(await pull(previous)), [['child/CMakeLists.txt', 'full']]);
    });

    it('are pushed to a client that does not pull, and cleared once mended', async () => {
      server = await startServer(FILES, { ...PUSHED_TO, open: ['CMakeLists.txt'] });
      markReadOnly();
      await published('child/CMakeLists.txt', 'readonly-overwrite');
      server.replace('# cmake-lens: readonly', '# writable');
      await published('child/CMakeLists.txt', '');
    });

    it('are those of the saved text once a buffer is discarded', async () => {
      server = await startServer(FILES, { ...PUSHED_TO, settings: { readonly: ['ABI'] } });
      server.replace('set(ABI 2)', 'no_such_command()', 'child/CMakeLists.txt');
      await published('child/CMakeLists.txt', 'unknown-command');
      server.notify('textDocument/didClose', server.document('child/CMakeLists.txt'));
      await published('child/CMakeLists.txt', 'readonly-overwrite');
    });

    it('are reported with no file open, and follow the disk', async () => {
      server = await startServer(FILES, { open: [], settings: { readonly: ['ABI'] } });
      assert.deepEqual(summary(await pull()), [['child/CMakeLists.txt', 'full', 'readonly-overwrite']]);
      server.write('child/CMakeLists.txt', 'no_such_command()\n');
      const changes = [{ uri: server.uri('child/CMakeLists.txt'), type: 2 }];
      server.notify('workspace/didChangeWatchedFiles', { changes });
      assert.deepEqual(summary(await pull()), [['child/CMakeLists.txt', 'full', 'unknown-command']]);
    });

    it('cover only the opened project in a folder of many', async () => {
      const faulty = {
        'CMakeLists.txt': 'project(P NONE)\ninclude(part.cmake)\n',
        'part.cmake': 'no_such_command()\n',
      };
      const files = [...'abcde'].flatMap((at) => Object.entries(faulty).map(([name, text]) => [`${at}/${name}`, text]));
      server = await startServer(Object.fromEntries(files), { open: ['c/CMakeLists.txt'] });
      assert.deepEqual(summary(await pull()), [['c/part.cmake', 'full', 'unknown-command']]);
    });

    it('give way to a request while another project is analysed', async () => {
      const endless = 'project(Slow NONE)\nwhile(TRUE)\n  math(EXPR n "${n} + 1")\nendwhile()\n';
      const files = { 'slow/CMakeLists.txt': endless, 'quick/CMakeLists.txt': 'set(A 1)\nmessage(${A})\n' };
      server = await startServer(files, { ...PUSHED_TO, open: ['quick/CMakeLists.txt'] });
      await published('quick/CMakeLists.txt', '');
      let isReported = false;
      const report = pull().then(() => (isReported = true));
      assert.equal(await server.value('${|A}', 'quick/CMakeLists.txt'), '1');
      assert.equal(isReported, false);
      await report;
    });
  });

  describe('of the command being typed', () => {
    const START = 'project(P NONE)\n';

    function type(text) {
      for (const key of text) {
        const { length } = server.texts.get('CMakeLists.txt');
        server.edit('CMakeLists.txt', length, length, key);
      }
    }
    /** Sends the keys and the request together, so that a slow machine cannot put a pause between them. */
    const afterTyping = async (text) => {
      type(text);
      return codes(await server.diagnostics());
    };
    const start = async (text, options) => {
      server = await startServer(text, options);
      await server.diagnostics();
    };

    it('wait for a pause, at which the client is told to ask again', async () => {
      await start(START, REFRESHES);
      assert.deepEqual(await afterTyping('cm'), []);
      do await server.next('workspace/diagnostic/refresh');
      while ((await server.diagnostics()).length === 0);
      assert.deepEqual(codes(await server.diagnostics()), ['syntax-error']);
    });

    it('are pushed after a pause', async () => {
      await start(START, PUSHED_TO);
      const first = server.next('textDocument/publishDiagnostics', ({ version }) => version === 3);
      type('cm');
      assert.deepEqual((await first).diagnostics, []);
      await published('CMakeLists.txt', 'syntax-error');
    });

    it('are held back over several lines, and shown once the user types on below', async () => {
      await start(START, REFRESHES);
      assert.deepEqual(await afterTyping('no_such_command(a\n  b)'), []);
      assert.deepEqual(await afterTyping('\nmess'), ['unknown-command']);
    });

    it('include the missing end of the block that is being filled', async () => {
      await start(START, REFRESHES);
      assert.deepEqual(await afterTyping('if(WIN32)\n  set(A 1)\n  me'), []);
    });

    it('stay in view if they were there before', async () => {
      await start(`${START}no_such_command(a)`, REFRESHES);
      assert.deepEqual(await afterTyping(' '), ['unknown-command']);
    });

    it('come at once for a pasted command', async () => {
      await start(START, REFRESHES);
      server.edit('CMakeLists.txt', START.length, START.length, 'no_such_command()');
      assert.deepEqual(codes(await server.diagnostics()), ['unknown-command']);
    });

    it('come at once for a client that cannot be told to ask again', async () => {
      await start(START);
      assert.deepEqual(await afterTyping('cm'), ['syntax-error']);
    });
  });
});
