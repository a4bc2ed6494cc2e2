import assert from 'node:assert/strict';
import fs from 'node:fs';
import { availableParallelism, getPriority } from 'node:os';
import { startServer } from '../support/server.mjs';

describe("the server's threads", () => {
  it("put V8's helpers behind the two that answer, where cores are few", async function () {
    if (process.platform !== 'linux' || availableParallelism() > 4 || getPriority() > 14) this.skip();
    if (parseInt(process.versions.v8) >= 13) this.skip();
    const server = await startServer('set(A 1)\n');
    try {
      const { pid } = server.process;
      const lowered = fs.readdirSync(`/proc/${pid}/task`).map((thread) => getPriority(Number(thread)) - getPriority());
      assert.equal(getPriority(pid), getPriority());
      assert.ok(lowered.filter((by) => by === 5).length >= 4, 'the helpers are not lowered');
      assert.ok(lowered.filter((by) => by === 0).length >= 2, 'the worker is lowered');
    } finally {
      await server.close();
    }
  });
});
