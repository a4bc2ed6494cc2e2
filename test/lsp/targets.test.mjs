import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

const FILES = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(P C)
add_custom_target(docs)
set(MODE a CACHE STRING "")
set_property(CACHE MODE PROPERTY STRINGS a b c)
add_library(lib lib.c)
target_compile_definitions(lib PRIVATE MODE=\${MODE})
add_executable(app lib.c)
`,
  'lib.c': '',
};

describe('the requests about targets and comparisons', () => {
  let server;
  const ask = (method, params) => server.request(`cmakeLens/${method}`, { ...server.document(), ...params });
  const firstItem = ({ entries }, label) => entries.find((entry) => entry.label === label).children[0];

  before(
    async () => (server = await startServer(FILES, { initialize: { initializationOptions: { trusted: false } } })),
  );
  after(() => server.close());

  it('list the targets, and the items of one when asked for by its key', async () => {
    const { entries } = await ask('targets');
    const [{ key, children }] = entries;
    assert.deepEqual([entries.map((entry) => entry.label), children], [['lib', 'app', 'docs'], undefined]);
    const { label, location } = firstItem(await ask('targets', { target: key }), 'Definitions');
    assert.deepEqual([label, location.range.start.line], ['MODE=a', 6]);
  });

  it('offer the other values of a cache entry, and tell what one would change', async () => {
    assert.deepEqual(await ask('alternatives', { position: { line: 3, character: 1 } }), {
      name: 'MODE',
      values: ['b', 'c'],
    });
    const { label, location } = firstItem(
      await ask('compare', { define: { name: 'MODE', value: 'b' } }),
      'Definitions',
    );
    assert.deepEqual([label, location.range.start.line], ['MODE=a → MODE=b', 6]);
  });

  it('do not run git in an untrusted workspace', async () =>
    assert.match((await ask('compare')).title, /needs a trusted workspace/));
});
