import assert from 'node:assert/strict';
import { CMAKE } from '../../support/cmake.mjs';
import { open } from '../../support/workspace.mjs';

const PROJECT = 'project(P NONE)\n';
const PRESETS = JSON.stringify({
  version: 3,
  configurePresets: [{ name: 'p', cacheVariables: { A: 'preset', B: 'preset' }, environment: { E: 'preset' } }],
});

describe("another tool's selection", () => {
  function following(followed, { cache, ...options } = {}) {
    const saved = cache && { 'out/CMakeCache.txt': `CMAKE_HOME_DIRECTORY:INTERNAL=/project\n${cache}` };
    const project = open({ 'CMakeLists.txt': PROJECT, 'CMakePresets.json': PRESETS, ...saved }, options);
    project.workspace.follow(project.root, { buildDirectory: '/project/out', ...followed });
    const { configuration } = project.snapshot;
    return { ...configuration, values: (...names) => names.map((name) => configuration.cache.get(name)?.value) };
  }

  it('puts its defines over the preset, and under those of the settings', () => {
    const followed = { preset: 'p', defines: { A: 'tool', C: 'tool', D: null, F: null } };
    const { values } = following(followed, {
      cache: 'B:STRING=old\nD:STRING=old\n',
      settings: { defines: { C: 'own' } },
    });
    assert.deepEqual(values('A', 'B', 'C', 'D', 'F'), ['tool', 'preset', 'own', 'old', null]);
  });

  it('lets the cache win over the preset if its arguments are not known', () => {
    assert.deepEqual(following({ preset: 'p' }, { cache: 'A:STRING=old\n' }).values('A', 'B'), ['old', 'preset']);
  });

  it('gives the build type only to a generator with one configuration', () => {
    const typeOf = (followed, options) =>
      following({ buildType: 'Debug', ...followed }, options).values('CMAKE_BUILD_TYPE')[0];
    assert.equal(typeOf({ generator: 'Ninja' }), 'Debug');
    assert.equal(typeOf({ generator: 'Xcode' }), undefined);
    assert.equal(typeOf({}, { cache: 'CMAKE_GENERATOR:INTERNAL=Ninja Multi-Config\n' }), undefined);
    assert.equal(typeOf({ buildDirectory: undefined }, { cache: 'CMAKE_BUILD_TYPE:STRING=Release\n' }), 'Release');
  });

  it('puts its environment over that of the preset, and under that of the settings', () => {
    const followed = { preset: 'p', environment: { E: 'tool', F: 'tool', G: null } };
    const { environment } = following(followed, {
      settings: { machine: 'this', environment: { F: 'own' } },
      environment: { G: 'g' },
    });
    assert.deepEqual(
      [...'EFG'].map((name) => environment.get(name)),
      ['tool', 'own', undefined],
    );
  });

  it('names the CMake', () => {
    const options = { environment: { PATH: '' } };
    assert.equal(following({}, options).installation, undefined);
    assert.ok(following({ cmakePath: CMAKE }, options).installation);
  });

  it('is for one project of a folder, which then comes before a project around it', () => {
    const { workspace, pathOf } = open({
      'CMakeLists.txt': `${PROJECT}add_subdirectory(inner)\n`,
      'inner/CMakeLists.txt': PROJECT,
      'example/CMakeLists.txt': PROJECT,
    });
    const directoryOf = (name) => workspace.snapshot(pathOf(`${name}/CMakeLists.txt`)).configuration.binaryDirectory;
    workspace.follow('/project', { buildDirectory: '/out/top' });
    assert.deepEqual(['.', 'inner', 'example'].map(directoryOf), ['/out/top', '/out/top', '/project/example/build']);
    workspace.follow('/project', {});
    workspace.follow('/project/inner', { buildDirectory: '/out/inner' });
    assert.deepEqual(['.', 'inner'].map(directoryOf), ['/project/build', '/out/inner']);
  });

  it('outdates nothing if it is sent again', () => {
    const { workspace, root } = open(PROJECT);
    assert.deepEqual(
      [{}, { preset: 'p' }, { preset: 'p' }].map((followed) => workspace.follow(root, followed)),
      [false, true, false],
    );
  });
});
