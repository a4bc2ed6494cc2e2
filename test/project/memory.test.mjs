import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { open } from '../support/workspace.mjs';

describe('a workspace lets go of', () => {
  /** How many of the objects something still holds. */
  async function survivors(references) {
    setFlagsFromString('--expose-gc');
    await setImmediate();
    runInNewContext('gc')();
    return references.filter((reference) => reference.deref()).length;
  }

  const times = (count, make) => Array.from({ length: count }, (_, n) => new WeakRef(make(n)));
  const TEXT = 'project(P NONE)\nset(A 1)\n';

  it('the analyses and commands of earlier edits', async () => {
    const { workspace, path } = open(TEXT, { cmake: false });
    const edited = (n) => (workspace.edit(path, undefined, `${TEXT}message(\${A} ${n})`), workspace.snapshot(path));
    const analyses = times(30, (n) => edited(n).analysis);
    const commands = times(30, (n) => edited(n).file(path).commands.at(-1));
    assert.equal(await survivors(analyses), 0);
    assert.ok((await survivors(commands)) <= 2);
    assert.ok(workspace.snapshot(path));
  });

  it('the runs of files and projects that were closed', async () => {
    const files = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`/p${n}/CMakeLists.txt`, TEXT]));
    const { workspace, path } = open({ 'CMakeLists.txt': TEXT, ...files }, { cmake: false });
    const visit = (file) => {
      workspace.open(file, TEXT);
      const { analysis } = workspace.snapshot(file);
      workspace.close(file);
      return analysis;
    };
    assert.equal(await survivors(times(20, (n) => visit(`/project/script${n}.cmake`))), 0);
    assert.ok((await survivors(times(20, (n) => visit(`/p${n}/CMakeLists.txt`)))) <= 3);
    assert.ok(workspace.snapshot(path));
  });
});
