import assert from 'node:assert/strict';
import path from 'node:path';
import { followedOf, sourceDirectoriesOf } from '../../client/cmake-tools-settings.ts';

const KIT = { workspaceFolder: '/w', sourceDirectory: '/w/s', buildDirectory: '/w/b', buildType: 'Debug' };
const PRESET = { ...KIT, usesPresets: true, preset: { name: 'p', environment: { OF_PRESET: 'x' } } };

describe("CMake Tools' settings", () => {
  it('name one source directory or several', () => {
    const sourceDirectory = ['${workspaceFolder}/a/CMakeLists.txt', '${command:pick}', '/b'];
    assert.deepEqual(sourceDirectoriesOf({ sourceDirectory }, '/w'), [path.resolve('/w/a'), path.resolve('/b')]);
    assert.deepEqual(sourceDirectoriesOf({}, '/w'), [path.resolve('/w')]);
  });

  it('give typed defines with a kit, and the arguments win', () => {
    const configureSettings = {
      A: true,
      B: ['x', 'y'],
      C: '${sourceDir}/${buildType}',
      D: 1,
      E: { type: 'PATH', value: 'e' },
    };
    const configureArgs = ['-Wdev', '-DD=2', '-D', 'F:BOOL=a=b'];
    const { defines, buildType } = followedOf({ configureSettings, configureArgs }, KIT);
    assert.deepEqual(defines, {
      'A:BOOL': 'TRUE',
      'B:STRING': 'x;y',
      'C:STRING': '/w/s/Debug',
      D: '2',
      'E:PATH': 'e',
      'F:BOOL': 'a=b',
    });
    assert.equal(buildType, 'Debug');
  });

  it('give only the arguments with a preset', () => {
    const settings = { configureSettings: { A: 1 }, configureArgs: ['-DB=${env:OF_PRESET}'], generator: 'Ninja' };
    const { defines, buildType, generator } = followedOf(settings, PRESET);
    assert.deepEqual([defines, buildType, generator], [{ B: 'x' }, undefined, undefined]);
  });

  it('leave unknown what only CMake Tools can work out', () => {
    assert.deepEqual(followedOf({ configureArgs: ['-DA=${buildKit}'] }, KIT).defines, { A: null });
    assert.equal(followedOf({ configureArgs: ['-DA=1', '${command:more}'] }, KIT).defines, undefined);
    assert.deepEqual(followedOf({}, KIT).environment, { CC: null, CXX: null });
  });

  it('lay the environment for a configure over the general one', () => {
    const settings = { environment: { A: '1', B: '${env:OF_PRESET}' }, configureEnvironment: { A: '${env:A}2' } };
    assert.deepEqual(followedOf(settings, PRESET).environment, { A: '12', B: 'x' });
  });

  it('name a CMake, unless they leave it to the search', () => {
    const pathOf = (cmakePath, selection = KIT) => followedOf({ cmakePath }, selection).cmakePath;
    assert.deepEqual([pathOf('cmake'), pathOf('${workspaceFolder}/cmake')], [undefined, '/w/cmake']);
    assert.equal(pathOf('/a', { ...PRESET, preset: { name: 'p', cmakeExecutable: '/b' } }), '/b');
  });
});
