import assert from 'node:assert/strict';
import { startServer } from '../support/server.mjs';

const FILES = {
  'CMakeLists.txt': 'project(P NONE)\nset(A default CACHE STRING "")\nmessage(${A} ${WIN32})\n',
  'CMakePresets.json': JSON.stringify({
    version: 3,
    configurePresets: [
      { name: 'base', hidden: true },
      { name: 'debug', binaryDir: 'out', cacheVariables: { A: 'preset' } },
    ],
  }),
};

describe('the configuration requests', () => {
  let server;
  const label = async () => (await server.request('cmakeLens/configuration', server.document())).label;
  const choices = () => server.request('cmakeLens/configurationChoices', server.document());

  async function select(wanted) {
    const find = async () => (await choices()).find((choice) => choice.label === wanted);
    await server.configure((await find()).settings);
    assert.equal((await find()).current, true);
    const all = await choices();
    const ticked = all.filter(({ current }) => current).map(({ group }) => group);
    assert.deepEqual(ticked, [...new Set(all.map(({ group }) => group))]);
  }

  beforeEach(async () => {
    server = await startServer(FILES, { open: [] });
    server.write('build/CMakeCache.txt', `A:STRING=cached\nCMAKE_HOME_DIRECTORY:INTERNAL=${server.root}\n`);
    server.open('CMakeLists.txt');
  });
  afterEach(() => server.close());

  it('offer settings that select each choice', async () => {
    assert.match(await label(), /^build · \w+$/);
    assert.ok((await choices()).every((choice) => choice.label !== 'base'));

    await select('debug');
    assert.match(await label(), /^debug · out \(not configured\) · \w+$/);
    assert.equal(await server.value('${|A}'), 'preset');

    await select('build');
    assert.equal(await server.value('${|A}'), 'cached');

    await select('Windows');
    assert.equal(await label(), 'No build directory · Windows · any machine');
    assert.deepEqual([await server.value('${|A}'), await server.value('${|WIN32}')], ['default', '1']);

    await select('Automatic');
    assert.equal(await server.value('${|A}'), 'cached');

    await select('No build directory');
    await select('Any machine');
    assert.match(await label(), /^No build directory · \w+ · any machine$/);
    assert.equal(await server.value('${|A}'), 'default');
  });

  it('name the system that a toolchain file builds for, and the environment', async () => {
    server.write('board.cmake', 'set(CMAKE_SYSTEM_NAME Generic)\n');
    const defines = { CMAKE_TOOLCHAIN_FILE: 'board.cmake' };
    await server.configure({ buildDirectory: 'board', defines, environment: { SDK: '/sdk' } });
    assert.equal(await label(), 'board (not configured) · Generic · $SDK');
  });

  it('say so if the file is not part of a build', async () => {
    server.open('untitled:Untitled-1', 'set(A 1)\n');
    const status = await server.request('cmakeLens/configuration', server.document('untitled:Untitled-1'));
    assert.match(status.label, /^Not part of a build/);
  });

  it("follow another tool's choice until a setting speaks", async () => {
    server.notify('cmakeLens/follow', { folder: server.uri(''), preset: 'debug' });
    assert.equal(await server.value('${|A}'), 'preset');
    await server.configure({ buildDirectory: 'build' });
    assert.equal(await server.value('${|A}'), 'cached');
  });

  it('name the file that is at fault, in a message that holds no link', async () => {
    server.write('CMakePresets.json', '{ "version": 3, "include": ');
    server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uri('CMakePresets.json'), type: 2 }] });
    await server.configure({ preset: '[x](command:y)' });
    await label();
    const shown = server.all('window/showMessage').map(({ message }) => message);
    assert.match(shown.join('\n'), /CMakePresets\.json: .*"\[x\] \(command:y\)"/s);
  });
});
