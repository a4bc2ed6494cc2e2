import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { open } from '../../support/workspace.mjs';

describe('a workspace lets go of', () => {
  /** The engine's optimiser holds on to what it is compiling, so one collection does not settle what is garbage. */
  async function assertSurvivors(references, most) {
    setFlagsFromString('--expose-gc');
    let survivors = references.length;
    for (let attempt = 0; attempt < 50 && survivors > most; attempt++) {
      await setTimeout(attempt * 10);
      runInNewContext('gc')();
      survivors = references.filter((reference) => reference.deref()).length;
    }
    assert.ok(survivors <= most, `${survivors} are still held, of which ${most} may be`);
  }

  const times = (count, make) => Array.from({ length: count }, (_, n) => new WeakRef(make(n)));
  const TEXT = 'project(P NONE)\nset(A 1)\n';

  it('the analyses and commands of earlier edits', async () => {
    const { workspace, path } = open(TEXT, { cmake: false });
    const edited = (n) => (workspace.edit(path, undefined, `${TEXT}message(\${A} ${n})`), workspace.snapshot(path));
    const analyses = times(30, (n) => edited(n).analysis);
    const commands = times(30, (n) => edited(n).file(path).commands.at(-1));
    await assertSurvivors(analyses, 0);
    await assertSurvivors(commands, 2);
    assert.ok(workspace.snapshot(path));
  });

  /** The last step of each of 30 edits. */
  function lastSteps(textAt) {
    const { workspace, path } = open(TEXT, { cmake: false });
    const steps = times(30, (n) => {
      workspace.edit(path, undefined, TEXT + textAt(n));
      return workspace.snapshot(path).analysis.all('step').at(-1);
    });
    return { steps, isAlive: () => assert.ok(workspace.snapshot(path)) };
  }

  it('earlier runs, though what they assumed of unseen code is still in use', async () => {
    const unseen = (count) => Array.from({ length: count }, (_, n) => `missing_${n}(NAME${n})\n`).join('');
    const { steps, isAlive } = lastSteps((n) => `${unseen(n + 1)}message(${n})`);
    await assertSurvivors(steps, 1);
    isAlive();
  });

  it('the work on an edited block, before the next run has ended', async () => {
    const { workspace, path } = open(TEXT, { cmake: false });
    const edit = (n, last) => workspace.edit(path, undefined, `${TEXT}if(A)\nmessage(${n})\nendif()\n${last}`);
    const steps = times(3, (n) => (edit(n, ''), workspace.snapshot(path).analysis.all('step').at(-1)));
    edit(3, 'while(TRUE)\nendwhile()');
    assert.throws(() => workspace.snapshot(path, () => assert.fail('interrupted')), /interrupted/);
    await assertSurvivors(steps, 0);
    assert.ok(workspace.snapshot(path));
  });

  it('earlier runs that wrote more than the latest', async () => {
    const { steps, isAlive } = lastSteps((n) => `${'set(B 1)\n'.repeat(300 - 10 * n)}set(C ${n})`);
    await assertSurvivors(steps, 1);
    isAlive();
  });

  it('the inactive run of a function that is called again', async () => {
    const defined = `${TEXT}function(f)\nset(B 1)\nendfunction()\n`;
    const { workspace, path } = open(defined, { cmake: false });
    const aside = times(1, () =>
      workspace
        .snapshot(path)
        .analysis.all('step')
        .findLast(({ inactive }) => inactive),
    );
    workspace.edit(path, undefined, `${defined}f()\n`);
    assert.ok(workspace.snapshot(path));
    await assertSurvivors(aside, 0);
    assert.ok(workspace.snapshot(path));
  });

  it('a directory that is no longer added, though its command is still there', async () => {
    const adding = (names) =>
      `${TEXT}set(NAMES ${names})\nforeach(d \${NAMES})\nadd_subdirectory(\${d})\nendforeach()\n`;
    const files = { 'CMakeLists.txt': adding('a b'), 'a/CMakeLists.txt': TEXT, 'b/CMakeLists.txt': TEXT };
    const { workspace, path } = open(files, { cmake: false });
    const last = times(1, () => workspace.snapshot(path).analysis.all('step').at(-1));
    workspace.edit(path, undefined, adding('a'));
    assert.ok(workspace.snapshot(path));
    await assertSurvivors(last, 0);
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
    const scripts = times(20, (n) => visit(`/project/script${n}.cmake`));
    await assertSurvivors(scripts, 0);
    const projects = times(20, (n) => visit(`/p${n}/CMakeLists.txt`));
    await assertSurvivors(projects, 3);
    assert.ok(workspace.snapshot(path));
  });
});
