import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { scratch } from '../support/scratch.mjs';

const CLIENT = new URL('../../bench/speed/client.mjs', import.meta.url);
/** Answers `initialize`, and begins another message in the same write. */
const SERVER = String.raw`process.stdin.once('data', () => {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 0, result: { capabilities: {} } });
  process.stdout.write('Content-Length: ' + body.length + '\r\n\r\n' + body + 'Content-Length: 99\r\n\r\n{');
});
setInterval(() => {}, 1000);`;

describe("the benchmark's client", () => {
  it('lets the process end after a server was stopped in the middle of a message', () => {
    const setup = JSON.stringify({ command: [process.execPath, '-e', SERVER], root: scratch() });
    const program = `import { withServer } from '${CLIENT}'; await withServer(${setup}, () => {});`;
    const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { timeout: 60_000 });
    assert.equal(status, 0, String(stderr));
  });
});
