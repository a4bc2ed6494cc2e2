import assert from 'node:assert/strict';
import { hoverAt } from '../../../server/src/features/hover/hover.ts';
import { definitionAt } from '../../../server/src/features/navigation/definition.ts';
import { workspaceSymbols } from '../../../server/src/features/outline/symbols.ts';
import { findingsOf } from '../../rules/support.mjs';
import { analyse } from '../../support/analyse.mjs';
import { open } from '../../support/workspace.mjs';

const top = (body = '') => `cmake_minimum_required(VERSION 3.25)\nproject(demo NONE)\n${body}\n`;

/** A tree like a package manager's: many projects that have nothing to do with each other, and shared functions. */
const COLLECTION = {
  'ports/zlib/portfile.cmake': 'fetch_$0sources(URL x)',
  'scripts/fetch.cmake': '# Downloads the sources.\nfunction(fetch_sources keyword)\nendfunction()',
  ...Object.fromEntries([...'abcdef'].map((name) => [`ports/${name}/CMakeLists.txt`, top()])),
};

describe('a file outside any run', () => {
  it('finds the functions of the workspace by name', () => {
    const { snapshot, file, offset, pathOf } = open(COLLECTION);
    assert.equal(snapshot.configuration.mode, 'alone');
    const places = definitionAt(snapshot, file, offset).map(({ source }) => source.path);
    assert.deepEqual(places, [pathOf('scripts/fetch.cmake')]);
    assert.match(hoverAt(snapshot, file, offset).markdown, /fetch_sources\(<keyword>\)[^]*Downloads the sources/);
  });

  it('finds the functions of the SDK that the project around it loads', () => {
    const { snapshot, file, offset, pathOf } = open({
      'main/CMakeLists.txt': 'sdk_$0register(main.c)',
      'CMakeLists.txt': top('include(../sdk/project.cmake)'),
      '../sdk/project.cmake': 'function(sdk_register)\nendfunction()',
    });
    const places = definitionAt(snapshot, file, offset).map(({ source }) => source.path);
    assert.deepEqual(places, [pathOf('../sdk/project.cmake')]);
  });

  it('has its functions among the symbols of the workspace, also after a change on the disk', () => {
    const { workspace, disk, pathOf } = open(COLLECTION);
    const names = () =>
      workspaceSymbols(
        workspace.snapshots(),
        workspace.filesDefining(() => true),
        'fetch',
      ).map(({ name }) => name);
    assert.deepEqual(names(), ['fetch_sources']);
    disk.write(pathOf('scripts/git.cmake'), 'MACRO (fetch_git)\nENDMACRO ()');
    workspace.changed([pathOf('scripts/git.cmake')]);
    assert.deepEqual(names(), ['fetch_sources', 'fetch_git']);
  });

  it('has no unrelated project analysed', () => {
    const { workspace, path } = open(
      { ...COLLECTION, 'ports/a/CMakeLists.txt': top('include(../zlib/${STEP}.cmake)') },
      {
        settings: { defines: { STEP: 'portfile' } },
      },
    );
    assert.equal(workspace.snapshot(path).configuration.mode, 'alone');
  });

  it('belongs to the one project of a collection that includes it by name', () => {
    const { snapshot, pathOf } = open({
      ...COLLECTION,
      'ports/f/CMakeLists.txt': top('include(../zlib/portfile.cmake)'),
    });
    assert.equal(snapshot.root, pathOf('ports/f'));
  });

  it('is not said to be outside the build if unseen code may run it', () => {
    const described = (body) => open({ 'main/CMakeLists.txt': '$0', 'CMakeLists.txt': top(body) }).snapshot.description;
    assert.match(described(''), /^Not part of this build/);
    assert.match(described('include($ENV{SDK}/project.cmake)'), /^Not known to be part of this build/);
  });

  it('does not know its policies', () => {
    const program = 'cmake_policy(GET CMP0077 status)\nmessage("${status}")';
    assert.deepEqual(analyse(program, { mode: 'alone' }).shown, [['[NEW]']]);
  });
});

describe('a file of an SDK', () => {
  const files = {
    '../sdk/init.cmake': 'message("${BOARD}$0")',
    '../sdk/CMakeLists.txt': top('include(init.cmake)'),
    'CMakeLists.txt': top('set(BOARD mine)\ninclude(../sdk/init.cmake)'),
  };

  it('belongs to the run that reaches it, and not to the SDK’s own project', () => {
    const { snapshot, root } = open(files, { root: '/home/app' });
    assert.equal(snapshot.root, root);
  });

  it('does so too if the SDK is a folder of the workspace, once the application is open', () => {
    const { workspace, root, path, pathOf } = open(files, { root: '/home/app', folders: ['/home/app', '/home/sdk'] });
    workspace.snapshot(pathOf('CMakeLists.txt'));
    assert.equal(workspace.snapshot(path).root, root);
  });
});

describe('a CMake that is too old for the project', () => {
  it('gets one message', () => {
    const { snapshot } = open(
      'cmake_minimum_required(VERSION 9.1)\nproject(demo NONE)\nfuture()\nlist(FUTURE x)\ncmake_policy(VERSION 9.1)',
    );
    assert.deepEqual(
      findingsOf(snapshot).map(({ code, message }) => [code, message.split(',')[0]]),
      [['fatal-message', 'This needs CMake 9.1']],
    );
  });
});
