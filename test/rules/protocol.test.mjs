import assert from 'node:assert/strict';
import fs from 'node:fs';
import { startServer } from '../support/server.mjs';
import { HEADER } from './support.mjs';

const FILES = {
  'CMakeLists.txt': `${HEADER}set(NAME "😀" READONLY)\nset(FREE 1)\nadd_subdirectory(child)\n`,
  'child/CMakeLists.txt': 'list(APPEND NAME more)\nmessage(STATUS "${NAME}")\n',
};
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

describe('diagnostics and code actions over the protocol', () => {
  let server;
  before(async () => (server = await startServer(FILES)));
  after(() => server.close());
  afterEach(() => assert.deepEqual(server.faults, []));

  const actionsAt = (excerpt, only) => {
    const { textDocument, position } = server.at(excerpt);
    const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [], only } };
    return server.request('textDocument/codeAction', params);
  };

  it('gives the place, the other place and a link to the manual', async () => {
    const [{ codeDescription, ...diagnostic }, ...more] = await server.diagnostics('child/CMakeLists.txt');
    assert.deepEqual(more, []);
    assert.deepEqual(diagnostic, {
      range: range(0, 12, 16),
      severity: 2,
      source: 'cmake-lens',
      code: 'readonly-overwrite',
      message: 'Variable NAME is read-only: it was set with READONLY (CMakeLists.txt:3).',
      relatedInformation: [
        { location: { uri: server.uri(), range: range(2, 4, 8) }, message: 'NAME is made read-only here' },
      ],
    });
    const link = new URL(codeDescription.href);
    assert.ok(fs.readFileSync(link, 'utf8').includes(`\n## ${link.hash.slice(1)}\n`));
  });

  it('offers the quick fixes of the diagnostic under the cursor', async () => {
    const actions = await actionsAt('READ|ONLY', ['quickfix']);
    assert.deepEqual(
      actions.map(({ title, isPreferred, diagnostics }) => [title, isPreferred, diagnostics[0].code]),
      [
        ['Turn READONLY into the comment', true, 'readonly-keyword'],
        ['Ignore readonly-keyword on this line', undefined, 'readonly-keyword'],
        ['Ignore readonly-keyword in this file', undefined, 'readonly-keyword'],
      ],
    );
    assert.deepEqual(actions[0].edit.changes[server.uri()], [
      { range: range(2, 0, 0), newText: '# cmake-lens: readonly\n' },
      { range: range(2, 13, 22), newText: '' },
    ]);
  });

  it('offers the refactorings, and Fix All only when asked', async () => {
    const kinds = async (only) => (await actionsAt('set(|FREE', only)).map(({ kind }) => kind);
    assert.deepEqual(await kinds(), ['refactor.rewrite', 'refactor.rewrite']);
    assert.deepEqual(await kinds(['source.fixAll']), ['source.fixAll.cmakeLens']);
  });

  it('follows edits and settings', async () => {
    await server.configure({ rules: { 'readonly-overwrite': 'error' } });
    assert.equal((await server.diagnostics('child/CMakeLists.txt'))[0].severity, 1);
    server.replace(' READONLY', '');
    assert.deepEqual(await server.diagnostics('child/CMakeLists.txt'), []);
  });
});

describe('a missing environment variable in an editor', () => {
  it('offers the setting, and is gone once that has the variable', async () => {
    const files = { 'CMakeLists.txt': 'include($ENV{NO_SUCH_SDK}/init.cmake)\nsdk_init()\n', 'sdk/init.cmake': '' };
    const textDocument = { diagnostic: {}, codeAction: { codeActionLiteralSupport: {} } };
    const capabilities = { textDocument, experimental: { settingsCommand: 'settings' } };
    const server = await startServer(files, { capabilities, open: ['CMakeLists.txt'] });
    const codes = async () => (await server.diagnostics()).map(({ code }) => code);
    try {
      assert.deepEqual(await codes(), ['missing-dependency']);
      const params = { ...server.document(), range: range(0, 10, 10), context: { diagnostics: [] } };
      const [{ command }] = await server.request('textDocument/codeAction', params);
      assert.deepEqual([command.command, command.arguments], ['settings', ['cmakeLens.environment']]);
      const environment = { NO_SUCH_SDK: '${workspaceFolder}/sdk' };
      server.notify('workspace/didChangeConfiguration', {
        settings: { cmakeLens: { ...server.settings, environment } },
      });
      assert.deepEqual(await codes(), ['unknown-command']);
    } finally {
      await server.close();
    }
  });
});
