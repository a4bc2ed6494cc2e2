import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { parseCacheFile } from '../../../server/src/project/configuration/cache-file.ts';
import { CMAKE } from '../../support/cmake.mjs';
import { scratch } from '../../support/scratch.mjs';
import { open } from '../../support/workspace.mjs';

const cacheOf = (home, lines = '') => `# A cache.\n${lines}\nCMAKE_HOME_DIRECTORY:INTERNAL=${home}\n`;
const project = (files, options) =>
  open({ 'CMakeLists.txt': '', ...files }, { cmake: false, platform: 'Linux', ...options });

describe('CMakeCache.txt', () => {
  it('reads as it does to real CMake', () => {
    const root = scratch({
      'CMakeLists.txt': String.raw`cmake_minimum_required(VERSION 3.25)
project(P NONE)
get_cmake_property(names CACHE_VARIABLES)
foreach(name IN LISTS names)
  foreach(property VALUE TYPE HELPSTRING ADVANCED STRINGS)
    get_property(it CACHE "${'$'}{name}" PROPERTY ${'$'}{property})
    if(name MATCHES "^X")
      file(APPEND "${'$'}{CMAKE_BINARY_DIR}/seen" "${'$'}{name} ${'$'}{property} <${'$'}{it}>\n")
    endif()
  endforeach()
endforeach()`,
    });
    const text = String.raw`# Comment
//One
// and the same line
//\nAnother
X1:BOOL=ON
  X2:PATH=a=b:c;d ${'\t'}
"X3:odd":STRING='blank '
X4=untyped
X5:WHAT=${'  '}
X6:STRING=''quoted''
X7-ADVANCED:INTERNAL=1
X7:FILEPATH=é\n
X7-STRINGS:INTERNAL=a;b
X9-ADVANCED:BOOL=1
`;
    fs.mkdirSync(`${root}/b`);
    fs.writeFileSync(`${root}/b/CMakeCache.txt`, text);
    execFileSync(CMAKE, ['-S', root, '-B', `${root}/b`], { stdio: 'pipe' });
    const ours = [...parseCacheFile(text).entries].map(([name, { value, type, help, properties = new Map() }]) => {
      const all = new Map([
        ['VALUE', value],
        ['TYPE', type],
        ['HELPSTRING', help],
        ['ADVANCED', ''],
        ['STRINGS', ''],
        ...properties,
      ]);
      return [...all].map(([property, it]) => `${name} ${property} <${it}>\n`).join('');
    });
    assert.equal(ours.join(''), fs.readFileSync(`${root}/b/seen`, 'utf8'));
  });

  it('may have a BOM, CRLF and Latin-1', () => {
    const bytes = Buffer.from(
      `\xef\xbb\xbf${cacheOf('/project', '//Caf\xe9\nA:STRING=x')}`.replaceAll('\n', '\r\n'),
      'latin1',
    );
    const { snapshot, notices } = project({ 'out/CMakeCache.txt': bytes });
    assert.deepEqual([snapshot.configuration.cache.get('A').value, notices], ['x', []]);
  });

  it('loses only a line that is malformed', () => {
    const { snapshot, notices } = project({ 'build/CMakeCache.txt': cacheOf('/project', 'oops\nA:STRING=x') });
    assert.equal(snapshot.configuration.cache.get('A').value, 'x');
    assert.match(notices[0].message, /^Line 2 is not/);
  });

  it('is set aside if it belongs to another source tree', () => {
    const { snapshot, notices } = project({ 'build/CMakeCache.txt': cacheOf('/elsewhere', 'A:STRING=x') });
    assert.deepEqual([snapshot.configuration.configured, snapshot.configuration.cache.size], [false, 0]);
    assert.equal(notices[0].file, '/project/build/CMakeCache.txt');
    assert.match(notices[0].message, /another source tree, "\/elsewhere"/);
  });

  it('is ours if it names the source tree through a link', () => {
    const { snapshot } = project({ 'build/CMakeCache.txt': cacheOf('/link'), '/link': { target: '/project' } });
    assert.equal(snapshot.description, 'Configured in build, Linux');
  });

  it('lies below the defines, which keep its properties', () => {
    const files = { 'build/CMakeCache.txt': cacheOf('/project', 'A:BOOL=ON\nA-ADVANCED:INTERNAL=1') };
    const { value, type, origin, properties } = project(files, {
      settings: { defines: { A: false } },
    }).snapshot.configuration.cache.get('A');
    assert.deepEqual([value, type, origin, properties.get('ADVANCED')], ['OFF', 'UNINITIALIZED', 'define', '1']);
  });

  it('is not used for a fresh configure or another platform', () => {
    const files = { 'build/CMakeCache.txt': cacheOf('/project') };
    assert.equal(project(files, { settings: { fresh: true } }).snapshot.description, 'As on a first configure, Linux');
    const { description, configuration } = project(files, { settings: { platform: 'Windows' } }).snapshot;
    assert.deepEqual([description, configuration.hostSystem], ['As on a first configure, Windows', undefined]);
  });

  it('is followed as it appears, changes and goes', () => {
    const { workspace, disk, path } = project({});
    const cache = '/project/cmake-build-debug/CMakeCache.txt';
    const valueAfter = (change, changed) => {
      change();
      assert.ok(workspace.changed([changed]));
      return workspace.snapshot(path).configuration.cache.get('A')?.value;
    };
    workspace.snapshot(path);
    assert.equal(
      valueAfter(() => disk.write(cache, cacheOf('/project', 'A=1')), cache),
      '1',
    );
    assert.equal(
      valueAfter(() => disk.write(cache, cacheOf('/project', 'A=2')), cache),
      '2',
    );
    assert.equal(
      valueAfter(() => disk.remove('/project/cmake-build-debug'), '/project/cmake-build-debug'),
      undefined,
    );
  });
});

describe('the build directory', () => {
  const directoryOf = (files, options) => project(files, options).snapshot.configuration.binaryDirectory;

  for (const place of [
    '/project/build',
    '/project/_build',
    '/project/build/Debug',
    '/project/out/build/x64',
    '/project',
    '/project-build',
    '/build',
  ]) {
    it(`is found at ${place}`, () =>
      assert.equal(directoryOf({ [`${place}/CMakeCache.txt`]: cacheOf('/project') }), place));
  }

  it('is build/ where there is none', () => assert.equal(directoryOf({}), '/project/build'));

  it("is not another source tree's", () => {
    const files = { 'build/CMakeCache.txt': cacheOf('/other'), 'build-2/CMakeCache.txt': cacheOf('/project') };
    assert.equal(directoryOf(files), '/project/build-2');
  });

  it('is what the setting names, with ~ and ${workspaceFolder}', () => {
    const named = (buildDirectory) =>
      directoryOf({}, { settings: { buildDirectory }, environment: { HOME: '/home/me' } });
    assert.deepEqual(['a\\b', '~/b', '${workspaceFolder}/../b/'].map(named), ['/project/a/b', '/home/me/b', '/b']);
  });

  it('follows another tool only where no setting speaks', () => {
    const { workspace, path, root } = project({
      'CMakePresets.json': '{"version": 3, "configurePresets": [{"name": "a"}, {"name": "b"}]}',
    });
    const chosen = () => [workspace.choices(path).preset, workspace.choices(path).buildDirectory];
    workspace.follow(root, { preset: 'a', buildDirectory: '/project/theirs' });
    assert.deepEqual(chosen(), ['a', 'theirs']);
    workspace.configure({ preset: 'b' }, root);
    assert.deepEqual(chosen(), ['b', 'out/build/b']);
  });

  it('is offered with the others that are configured', () => {
    const ours = cacheOf('/project');
    const { workspace, path } = project({
      'build/CMakeCache.txt': ours,
      'out/a/CMakeCache.txt': ours,
      'out/b/CMakeCache.txt': cacheOf('/x'),
    });
    assert.deepEqual(workspace.choices(path).buildDirectories, ['build', 'out/a']);
  });
});
