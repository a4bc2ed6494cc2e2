import assert from 'node:assert/strict';
import { startingVariable } from '../../../server/src/analysis/configuration.ts';
import { open } from '../../support/workspace.mjs';

function configurationOf(settings, { files, ...options } = {}) {
  const environment = { SDK: '/sdk', HOME: '/home/me', ...options.environment };
  return open(
    { 'CMakeLists.txt': 'project(example NONE)', ...files },
    { cmake: false, settings, ...options, environment },
  ).snapshot.configuration;
}

const valuesIn = (configuration, ...names) => names.map((name) => startingVariable(configuration, name));

describe('the machine setting', () => {
  it('knows the inherited environment on this machine, and none of it on any', () => {
    assert.deepEqual(valuesIn(configurationOf({ machine: 'this' }), 'SDK', 'OTHER'), ['/sdk', null]);
    assert.deepEqual(valuesIn(configurationOf({ machine: 'any' }), 'SDK', 'OTHER'), [undefined, undefined]);
  });

  it('is any in an untrusted workspace and for another platform', () => {
    const untrusted = configurationOf({ machine: 'this' }, { trusted: false });
    const foreign = configurationOf({ machine: 'this', platform: 'macOS' }, { platform: 'Linux' });
    for (const configuration of [untrusted, foreign]) {
      assert.deepEqual([configuration.machine, ...valuesIn(configuration, 'SDK')], ['any', undefined]);
    }
  });

  it('comes from .cmake-lens.json unless the editor chooses', () => {
    const files = { '.cmake-lens.json': '{ "version": 1, "machine": "this" }' };
    assert.deepEqual(
      ['auto', 'any'].map((machine) => configurationOf({ machine }, { files }).machine),
      ['this', 'any'],
    );
  });
});

describe('the environment setting', () => {
  const environment = { SDK: null, A: '~/a', B: '${workspaceFolder}/b:${env:SDK}', C: 3 };

  for (const machine of ['this', 'any']) {
    it(`goes on top on ${machine} machine`, () => {
      const values = valuesIn(configurationOf({ machine, environment }), 'SDK', 'A', 'B', 'C');
      assert.deepEqual(values, [null, '/home/me/a', '/project/b:/sdk', '3']);
    });
  }

  it('shows no inherited variable to an untrusted workspace', () => {
    assert.deepEqual(valuesIn(configurationOf({ environment }, { trusted: false }), 'B', 'C'), [undefined, '3']);
  });

  it('is seen by a preset, whose own variables go on top', () => {
    const preset = { name: 'p', environment: { A: 'preset:$penv{A}', B: '$env{MISSING}' } };
    const files = { 'CMakePresets.json': JSON.stringify({ version: 6, configurePresets: [preset] }) };
    const configuration = configurationOf({ machine: 'this', preset: 'p', environment: { A: 'mine' } }, { files });
    assert.deepEqual(valuesIn(configuration, 'A', 'B'), ['preset:mine', undefined]);
  });

  it('ignores letter case on Windows', () => {
    const options = { platform: 'Windows', environment: { QtDir: 'C:/Qt' } };
    const configuration = configurationOf({ machine: 'this', environment: { sdk: 'D:/sdk' } }, options);
    assert.deepEqual(valuesIn(configuration, 'QTDIR', 'Sdk'), ['C:/Qt', 'D:/sdk']);
  });
});
