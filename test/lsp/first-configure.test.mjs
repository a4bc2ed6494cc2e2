import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { startServer } from '../support/server.mjs';

const FILES = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(P NONE)
find_program(TOOL git)
execute_process(COMMAND \${CMAKE_COMMAND} -E echo OUTPUT_VARIABLE PRINTED)
set(SEEN "\${GIVEN}-\${OF_PRESET}-$ENV{PLACE}" CACHE STRING "")
message(STATUS \${TOOL} \${PRINTED} \${PROJECT_NAME})
`,
  'CMakePresets.json': JSON.stringify({
    version: 3,
    configurePresets: [{ name: 'debug', cacheVariables: { OF_PRESET: 'preset' } }],
  }),
};

describe('the offer of a first configure', () => {
  let server;
  const invocation = () => server.request('cmakeLens/invocation', server.document());
  const status = () => server.request('cmakeLens/configuration', server.document());
  const isOffered = async (excerpt) => {
    const hover = await server.request('textDocument/hover', server.at(excerpt));
    return hover.contents.value.includes('[Configure now](command:run?');
  };
  const start = async (settings, options) => {
    const capabilities = { experimental: { configureCommand: 'run' } };
    server = await startServer(FILES, { capabilities, settings: { machine: 'any', ...settings }, ...options });
  };
  afterEach(() => server.close());

  it('is made only where a value waits for it', async () => {
    await start();
    assert.equal((await status()).offersConfigure, true);
    const offers = [await isOffered('${|TOOL}'), await isOffered('${|PRINTED}'), await isOffered('${|PROJECT_NAME}')];
    assert.deepEqual(offers, [true, false, false]);
  });

  it('runs CMake with the preset, the defines and the environment, and ends with that', async () => {
    await start({ preset: 'debug', defines: { GIVEN: 'a b' }, environment: { PLACE: 'here' } });
    const { program, arguments: args, environment, belongsToTool } = await invocation();
    assert.equal(belongsToTool, false);
    execFileSync(program, args, { env: { ...process.env, ...environment }, stdio: 'pipe' });
    const uri = server.uri('out/build/debug/CMakeCache.txt');
    server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 1 }] });
    await server.configure({ defines: {}, environment: {} });
    assert.equal(await server.value('set(|SEEN'), 'a b-preset-here');
    assert.equal((await status()).offersConfigure, false);
    assert.notEqual(await invocation(), null, 'The command can be repeated, as after a configure that failed.');
  });

  it('is left to the followed tool, unless that would drop a define', async () => {
    await start();
    server.notify('cmakeLens/follow', { folder: server.uri(''), preset: 'debug', defines: { THEIRS: '1' } });
    assert.equal((await invocation()).belongsToTool, true);
    await server.configure({ defines: { OURS: 2 } });
    const { belongsToTool, arguments: args } = await invocation();
    assert.deepEqual([belongsToTool, args.slice(-2)], [false, ['-DTHEIRS=1', '-DOURS=2']]);
  });

  for (const [where, settings, options] of [
    ['in an untrusted workspace', {}, { initialize: { initializationOptions: { trusted: false } } }],
    ['for another system', { platform: process.platform === 'win32' ? 'Linux' : 'Windows' }],
    ['if the build directory is not read', { fresh: true }],
  ]) {
    it(`is not made ${where}`, async () => {
      await start(settings, options);
      const offers = [await invocation(), (await status()).offersConfigure, await isOffered('${|TOOL}')];
      assert.deepEqual(offers, [null, false, false]);
    });
  }
});
