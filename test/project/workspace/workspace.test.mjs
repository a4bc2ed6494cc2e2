import assert from 'node:assert/strict';
import { readsIn } from '../../../server/src/queries/reads.ts';
import { pathOfUri } from '../../../server/src/project/files/uris.ts';
import { renderUnion } from '../../../server/src/values/render.ts';
import { open } from '../../support/workspace.mjs';

const top = (body) => `cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n${body}\n`;
const SHOW = 'message("${A}")$0';
const load = (files, options) => open(files, { cmake: false, ...options });

/** The value of the file's last reference. */
function shown({ workspace, path }, at = path) {
  const snapshot = workspace.snapshot(at);
  return renderUnion(readsIn(snapshot, snapshot.file(at)).at(-1).values);
}

describe('the project of a file', () => {
  const nested = { 'CMakeLists.txt': top('set(A top)\nadd_subdirectory(sub)'), 'sub/CMakeLists.txt': SHOW };

  for (const [name, folders] of [
    ['the root', ['/project']],
    ['the subdirectory', ['/project/sub']],
    ['no folder', []],
  ]) {
    it(`is found with ${name} open`, () => assert.equal(shown(load(nested, { folders })), 'top'));
  }

  it('is the outer one if that adds the inner', () => {
    const files = { ...nested, 'sub/CMakeLists.txt': top(SHOW) };
    assert.equal(shown(load(files)), 'top');
    assert.equal(shown(load(files, { folders: [] })), 'top');
  });

  it('is the inner one if that is the folder, or the outer does not add it', () => {
    const files = { ...nested, 'sub/CMakeLists.txt': top(SHOW) };
    assert.equal(load(files, { folders: ['/project/sub'] }).snapshot.root, '/project/sub');
    assert.equal(load({ ...files, 'CMakeLists.txt': top('') }).snapshot.root, '/project/sub');
  });

  it('may lie beside the file', () => {
    const files = { 'app/CMakeLists.txt': top('set(A app)\ninclude(../cmake/m.cmake)'), 'cmake/m.cmake': SHOW };
    assert.equal(shown(load(files)), 'app');
  });

  it('is one of several in a folder', () => {
    const project = load({
      'a/CMakeLists.txt': top(`set(A a)\n${SHOW}`),
      'x/b/CMakeLists.txt': top('set(A b)\nmessage(${A})'),
    });
    assert.deepEqual([shown(project), shown(project, '/project/x/b/CMakeLists.txt')], ['a', 'b']);
    assert.deepEqual(
      project.workspace.snapshots().map(({ root }) => root),
      ['/project/a', '/project/x/b'],
    );
  });

  it("has its own folder's settings", () => {
    const files = { '/a/CMakeLists.txt': top(SHOW), '/b/CMakeLists.txt': top('message(${A})') };
    const project = load(files, { folders: ['/a', '/b'], settings: { defines: { A: 'all' } } });
    project.workspace.configure({ defines: { A: 'b' } }, '/b');
    assert.deepEqual([shown(project), shown(project, '/b/CMakeLists.txt')], ['all', 'b']);
  });

  it('is none for a file that no run reaches, until one does', () => {
    const project = load({ 'CMakeLists.txt': top('set(A top)'), 'm.cmake': SHOW });
    assert.equal(project.snapshot.configuration.mode, 'alone');
    assert.match(shown(project), /^‹.*›$/);
    project.workspace.open('/project/CMakeLists.txt', top('set(A top)\ninclude(m.cmake)'));
    assert.equal(shown(project), 'top');
  });

  it('is none for an untitled file', () => {
    const project = load(top(''));
    const path = pathOfUri('untitled:Untitled-1');
    project.workspace.open(path, 'set(A new)\nmessage(${A})');
    assert.deepEqual([shown(project, path), project.workspace.snapshot(path).isOwn(path)], ['new', true]);
  });

  it('may never have been saved', () => {
    const project = load({ README: '' });
    project.workspace.open('/project/CMakeLists.txt', top('message(${PROJECT_NAME})'));
    assert.equal(shown(project, '/project/CMakeLists.txt'), 'P');
  });

  it('is found on a Windows drive', () => {
    const files = { ...nested, 'sub/CMakeLists.txt': 'message(${CMAKE_CURRENT_BINARY_DIR})$0' };
    files['Out/CMakeCache.txt'] = 'CMAKE_HOME_DIRECTORY:INTERNAL=c:/my work/é\r\n';
    const project = load(files, { platform: 'Windows', root: 'C:/My Work/é' });
    assert.equal(project.path, pathOfUri('file:///c%3A/My%20Work/%C3%A9/sub/CMakeLists.txt'));
    assert.equal(shown(project), 'C:/My Work/é/Out/sub');
  });

  it('reaches a file that was opened by another of its names', () => {
    const files = {
      'CMakeLists.txt': top('set(A top)\ninclude(link/m.cmake)'),
      link: { target: '/project/real' },
      'real/m.cmake': SHOW,
    };
    assert.equal(shown(load(files)), 'top');
  });
});

describe('a snapshot', () => {
  const files = { 'CMakeLists.txt': top(`include(m.cmake OPTIONAL)\n${SHOW}`), 'm.cmake': 'set(A saved)' };

  it('stays the same until something changes', () => {
    const { workspace, path, disk } = load(files);
    const first = workspace.snapshot(path);
    disk.write('/project/m.cmake', files['m.cmake']);
    workspace.configure({});
    workspace.changed(['/project/m.cmake']);
    assert.equal(workspace.snapshot(path), first);
  });

  it("follows another file's buffer, and the disk again when that is closed", () => {
    const project = load(files);
    const { workspace } = project;
    workspace.open('/project/m.cmake', 'set(A saved)');
    workspace.edit('/project/m.cmake', { start: { line: 0, character: 6 }, end: { line: 0, character: 6 } }, 'un');
    assert.equal(shown(project), 'unsaved');
    workspace.close('/project/m.cmake');
    assert.equal(shown(project), 'saved');
  });

  it('follows a file that is deleted and comes back', () => {
    const project = load(files);
    const after = (change) => (change(), project.workspace.refresh(), shown(project));
    assert.equal(shown(project), 'saved');
    assert.notEqual(
      after(() => project.disk.remove('/project/m.cmake')),
      'saved',
    );
    assert.equal(
      after(() => project.disk.write('/project/m.cmake', 'set(A back)')),
      'back',
    );
  });

  it('costs no look at the disk after an edit, and keeps the configuration', () => {
    const project = load(files);
    const { configuration } = project.snapshot;
    project.disk.log.length = 0;
    project.workspace.edit(project.path, undefined, `# New.\n${project.text}`);
    assert.equal(project.snapshot.configuration, configuration);
    assert.deepEqual(project.disk.log, []);
  });

  it('tells the interpreter when only buffers can have changed', () => {
    const { snapshot, workspace, path } = load(files);
    const after = (change) => (snapshot.host.changedPaths(), change(), snapshot.host.changedPaths());
    assert.deepEqual(
      after(() => workspace.edit(path, undefined, '')),
      [path],
    );
    assert.equal(
      after(() => workspace.open('/project/m.cmake', '')),
      undefined,
    );
  });

  it('is whole after an analysis that was interrupted', () => {
    const project = load(top(`foreach(i RANGE 50000)\nset(A \${i})\nendforeach()\n${SHOW}`));
    assert.throws(() => project.workspace.snapshot(project.path, () => assert.fail('stop')), /stop/);
    assert.equal(shown(project), '50000');
  });

  it('notices a file that appears after many absent ones were forgotten', () => {
    const project = load({ 'CMakeLists.txt': files['CMakeLists.txt'] });
    const { host } = project.snapshot;
    const type = () => project.workspace.edit(project.path, undefined, project.text);
    type();
    for (let n = 0; n < 40_000; n++) host.kind(`/absent${n}`);
    type();
    assert.notEqual(shown(project), 'new');
    project.disk.write('/project/m.cmake', 'set(A new)');
    project.disk.log.length = 0;
    assert.ok(project.workspace.refresh());
    assert.ok(project.disk.log.length < 1000);
    assert.equal(shown(project), 'new');
  });
});

describe("the project's own files", () => {
  const OWN = ['/repo/app/a.cmake', '/repo/cmake/b.cmake', '/repo/app/build/cmake/c.cmake', '/repo/app/.ci/d.cmake'];
  const FOREIGN = [
    '/usr/lib/cmake/e.cmake',
    '/repo/app/b2/f.cmake',
    '/repo/app/node_modules/x/g.cmake',
    '/repo/.conan2/h.cmake',
  ];

  it('are those of its repository, but for build directories and packages', () => {
    const files = Object.fromEntries(
      [...OWN, ...FOREIGN, '/repo/.git/HEAD', 'b2/CMakeCache.txt'].map((path) => [path, '']),
    );
    const { snapshot } = load({ 'CMakeLists.txt': top(''), ...files }, { root: '/repo/app' });
    assert.deepEqual([...OWN, ...FOREIGN, '/repo/app/build/generated.cmake'].filter(snapshot.isOwn), OWN);
  });

  it("are not CMake's", () => {
    const { snapshot, workspace } = open(top(''));
    const module = `${snapshot.configuration.installation.root}/Modules/GNUInstallDirs.cmake`;
    assert.deepEqual([snapshot.isOwn(module), workspace.snapshot(module).isOwn(module)], [false, false]);
  });
});
