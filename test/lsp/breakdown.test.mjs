import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { scratch } from '../support/scratch.mjs';
import { BUNDLE, startServer } from '../support/server.mjs';

/** It keeps 200 MB, which is within the limits of the analysis, but not within the heap that it is given here. */
const GREEDY = `project(Greedy NONE)
string(REPEAT x 10000 text)
foreach(i RANGE 20000)
  string(TOUPPER "\${text}\${i}" copy_\${i})
endforeach()
message(\${text})
`;
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=64' };

describe('a worker that runs out of memory', () => {
  it('leaves a server that names the project once, answers every request and ends when told to', async () => {
    const server = await startServer(GREEDY, { environment: SMALL_HEAP });
    try {
      const named = `out of memory while analysing ${server.root}/CMakeLists.txt`;
      const isExplained = ({ message }) => message.includes(named);
      await assert.rejects(server.diagnostics(), isExplained);
      await assert.rejects(server.value('message(${|text})'), isExplained);
      assert.deepEqual(server.all('window/showMessage').map(isExplained), [true]);
      assert.deepEqual(
        server.received.filter(({ method }) => !method),
        [],
        'a request was answered twice',
      );
      assert.equal(await server.request('shutdown'), null);
      server.notify('exit');
      assert.equal(await server.exited, 0);
    } finally {
      await server.close();
    }
  });

  it('makes the command name the project and fail', () => {
    const root = scratch({ 'CMakeLists.txt': GREEDY });
    const env = { ...process.env, ...SMALL_HEAP };
    const { status, stderr } = spawnSync(process.execPath, [BUNDLE, 'check', root], { env, encoding: 'utf8' });
    assert.deepEqual([status, stderr], [2, `cmake-lens: out of memory while analysing ${root}/CMakeLists.txt\n`]);
  });
});
