import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Server, startServer } from '../support/server.mjs';

const PROJECT = 'set(A one)\nmessage(${A})\n';
/** Runs until the interpreter's budget ends it, which takes seconds. */
const SLOW = `set(A one)
foreach(i RANGE 100000)
  foreach(j RANGE 100000)
    string(SHA512 digest "\${i} \${j} \${digest}")
  endforeach()
endforeach()
message(\${A})
`;
const WITH_PROGRESS = { capabilities: { window: { workDoneProgress: true }, textDocument: { diagnostic: {} } } };

describe('the life of the server', () => {
  let server;
  afterEach(() => server.close());

  it('follows initialize, shutdown and exit', async () => {
    server = new Server({ 'CMakeLists.txt': PROJECT });
    await assert.rejects(server.value('${|A}'), { code: -32002 });
    await server.initialize();
    assert.equal(server.capabilities.positionEncoding, 'utf-16');
    assert.equal(server.capabilities.textDocumentSync.change, 2);
    await assert.rejects(server.initialize(), { code: -32600 });
    assert.equal(await server.value('${|A}'), 'one');
    assert.equal(await server.request('shutdown'), null);
    await assert.rejects(server.value('${|A}'), { code: -32600 });
    server.notify('exit');
    assert.equal(await server.exited, 0);
  });

  it('exits with 1 if it was not shut down', async () => {
    server = await startServer(PROJECT);
    server.notify('exit');
    assert.equal(await server.exited, 1);
  });

  it('exits when its input ends, even during an analysis', async () => {
    server = await startServer(SLOW);
    const unanswered = assert.rejects(server.value('${|A}'));
    server.process.stdin.end();
    assert.equal(await server.exited, 1);
    await unanswered;
  });

  it("exits when the client's process is gone", async () => {
    const client = spawn(process.execPath, ['--version']);
    await once(client, 'close');
    server = await startServer(PROJECT, { initialize: { processId: client.pid } });
    assert.equal(await server.exited, 1);
  });

  it('turns down bad messages and goes on', async () => {
    server = await startServer(PROJECT);
    server.process.stdin.write('Content-Length: 5\r\n\r\n{"id"Content-Length: 4\r\n\r\nnullNonsense\r\n\r\n');
    server.notify('$/unknown', {});
    server.notify('$/cancelRequest');
    await assert.rejects(server.request('textDocument/unknown', {}), { code: -32601 });
    await assert.rejects(server.request('textDocument/hover', {}), { code: -32602 });
    await assert.rejects(server.request('textDocument/hover', server.document()), { code: -32602 });
    assert.equal(await server.value('${|A}'), 'one');
    const codes = server.received.flatMap(({ error }) => error?.code ?? []);
    assert.deepEqual(codes, [-32700, -32600, -32700]);
  });

  it('logs a fault in one request and answers the next', async () => {
    server = await startServer(PROJECT);
    await assert.rejects(server.request('textDocument/inlayHint', { ...server.document(), range: 1 }), {
      code: -32603,
    });
    assert.match(server.faults[0], /^textDocument\/inlayHint failed: TypeError/);
    assert.equal(await server.value('${|A}'), 'one');
  });

  it('shows progress on a long analysis, and stops it on cancellation', async () => {
    server = await startServer(SLOW, WITH_PROGRESS);
    const hover = server.value('${|A}');
    const { token } = await server.next('$/progress', ({ value }) => value.kind === 'begin');
    server.notify('$/cancelRequest', { id: server.lastId });
    await assert.rejects(hover, { code: -32800 });
    assert.deepEqual(server.all('$/progress').at(-1), { token, value: { kind: 'end' } });
    assert.deepEqual(server.all('window/workDoneProgress/create')[0], { token });
  });

  it('creates no progress token that it does not end, for which Helix would spin for ever', async () => {
    server = await startServer(PROJECT, WITH_PROGRESS);
    assert.equal(await server.value('${|A}'), 'one');
    const ended = server.all('$/progress').filter(({ value }) => value.kind === 'end');
    assert.deepEqual(
      server.all('window/workDoneProgress/create'),
      ended.map(({ token }) => ({ token })),
    );
  });

  it('drops a long analysis for a newer edit', async () => {
    server = await startServer(SLOW);
    const stale = server.value('${|A}');
    server.replace(SLOW, PROJECT.replace('one', 'two'));
    const fresh = server.value('${|A}');
    await assert.rejects(stale, { code: -32801 });
    assert.equal(await fresh, 'two');
  });
});
