import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { readsIn } from '../../../server/src/queries/reads.ts';
import { nodeSystem } from '../../../server/src/node/system.ts';
import { Workspace } from '../../../server/src/project/workspace/workspace.ts';
import { findings } from '../../../server/src/rules/index.ts';
import { renderUnion } from '../../../server/src/values/render.ts';
import { CMAKE } from '../../support/cmake.mjs';
import { parser } from '../../support/parser.mjs';
import { scratch } from '../../support/scratch.mjs';
import { open } from '../../support/workspace.mjs';

describe('an analysis', () => {
  const tree = (root) =>
    fs
      .readdirSync(root, { recursive: true })
      .sort()
      .map((name) => `${name} ${fs.lstatSync(`${root}/${name}`).mtimeMs}`);

  /** The calls to Node that would start a program, connect or change a file. None of them is carried out. */
  function effectsOf(action) {
    const effects = [];
    const restore = [];
    const intercept = (owner, name, isHarmless = () => false) => {
      const original = owner[name];
      restore.push(() => (owner[name] = original));
      owner[name] = (...args) => (isHarmless(...args) ? original(...args) : void effects.push(name));
    };
    const writing =
      /^(?:write|append|mk|rm|unlink|rename|copy|cp|link|symlink|f?truncate|[fl]?(?:chmod|chown|utimes)|createWrite)/;
    for (const owner of [fs, fs.promises])
      for (const name of Object.keys(owner)) if (writing.test(name)) intercept(owner, name);
    const { O_WRONLY, O_RDWR, O_CREAT } = fs.constants;
    intercept(
      fs,
      'openSync',
      (_, flags = 'r') => flags === 'r' || (typeof flags === 'number' && !(flags & (O_WRONLY | O_RDWR | O_CREAT))),
    );
    for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'])
      intercept(childProcess, name);
    intercept(net.Socket.prototype, 'connect');
    intercept(globalThis, 'fetch');
    syncBuiltinESMExports();
    try {
      action();
    } finally {
      for (const undo of restore) undo();
      syncBuiltinESMExports();
    }
    return effects;
  }

  it('is watched by a trap that works', () => {
    const effects = effectsOf(() => {
      fs.writeFileSync('never', '');
      childProcess.spawnSync('never');
      new net.Socket().connect('never');
    });
    assert.deepEqual(effects, ['writeFileSync', 'spawnSync', 'connect']);
  });

  it('runs no program, writes no file and opens no connection', async () => {
    let connections = 0;
    const server = net.createServer((socket) => (connections++, socket.destroy()));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${server.address().port}/a.zip`;
    const root = scratch({
      'keep.txt': 'keep',
      'main.c': 'int main(void) { return 0; }',
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(P C)
set(here \${CMAKE_SOURCE_DIR})
execute_process(COMMAND \${CMAKE_COMMAND} -E touch \${here}/ran)
try_run(ran built SOURCES \${here}/main.c)
file(WRITE \${here}/written "text")
file(APPEND \${here}/keep.txt "more")
file(MAKE_DIRECTORY \${here}/made)
file(TOUCH \${here}/touched)
file(CREATE_LINK keep.txt \${here}/link SYMBOLIC)
configure_file(keep.txt \${here}/configured)
file(REMOVE \${here}/main.c)
file(READ \${here}/written content)
message("\${content}")
file(DOWNLOAD ${url} \${CMAKE_BINARY_DIR}/downloaded)
file(UPLOAD keep.txt ${url})
include(FetchContent)
FetchContent_Declare(x URL ${url})
FetchContent_MakeAvailable(x)
`,
    });
    const before = tree(root);
    let content;
    const effects = effectsOf(() => {
      const path = `${root}/CMakeLists.txt`;
      const snapshot = new Workspace({
        parser,
        system: nodeSystem(),
        folders: [root],
        settings: { cmakePath: CMAKE },
      }).snapshot(path);
      findings(snapshot, { onFault: (_, error) => assert.ifError(error) });
      content = readsIn(snapshot, snapshot.file(path)).find(({ name }) => name === 'content').values;
    });
    await new Promise((resolve) => setImmediate(() => server.close(resolve)));
    assert.deepEqual(
      { effects, connections, files: tree(root), content },
      { effects: [], connections: 0, files: before, content: ['text'] },
    );
  });

  it('does not look at a network share that the workspace is not on', () => {
    const { snapshot, disk } = open('include(//server/share/x.cmake)', {
      cmake: false,
      platform: 'Windows',
      root: 'C:/p',
    });
    assert.equal(snapshot.host.kind('//server/share/x.cmake'), 'hidden');
    assert.deepEqual(
      disk.log.filter((call) => call.includes('server')),
      [],
    );
  });
});

describe('an untrusted workspace', () => {
  const files = {
    'CMakeLists.txt': `project(P NONE)
file(READ inside.txt A)
file(READ /outside/note.txt B)
file(READ link/note.txt C)
file(READ ../outside/note.txt D)
message("\${A}\${B}\${C}\${D}")`,
    'inside.txt': 'inside',
    '/outside/note.txt': 'outside',
    '/outside/presets.json': '{}',
    'CMakePresets.json': '{"version": 4, "include": ["/outside/presets.json"]}',
    '.cmake-lens.json': '{"buildDirectory": "/outside"}',
    link: { target: '/outside' },
    dangling: { target: '/outside/absent' },
  };
  const valuesOf = ({ snapshot, file }) =>
    readsIn(snapshot, file).map(({ values }) => renderUnion(values).replace(/^‹.*›$/, '?'));

  it('reads nothing outside itself, not even through a link', () => {
    const project = open(files, { trusted: false });
    assert.deepEqual(valuesOf(project), ['inside', '?', '?', '?']);
    assert.deepEqual(
      project.disk.log.filter((call) => /^(?:read|list) .*(?:outside|link)|^status \/outside/.test(call)),
      [],
    );
  });

  it('does not tell what is absent outside', () => {
    const { host } = open(files, { trusted: false }).snapshot;
    const kinds = ['/absent', '/project/link/absent', '/project/dangling', '/project/absent'].map((path) =>
      host.kind(path),
    );
    assert.deepEqual(kinds, ['hidden', 'hidden', 'hidden', undefined]);
  });

  it("reads CMake's modules", () => {
    const { host, configuration } = open(files, { trusted: false }).snapshot;
    assert.ok(host.listFile(`${configuration.installation.root}/Modules/GNUInstallDirs.cmake`).commands);
  });

  it('would read it all if it were trusted', () => {
    assert.deepEqual(valuesOf(open(files)), ['inside', 'outside', 'outside', 'outside']);
  });

  it('does not take a subdirectory for the whole project', () => {
    const nested = { 'CMakeLists.txt': 'project(P)\nadd_subdirectory(sub)', 'sub/CMakeLists.txt': '$0' };
    const { snapshot } = open(nested, { cmake: false, trusted: false, folders: ['/project/sub'] });
    assert.equal(snapshot.configuration.mode, 'alone');
  });
});
