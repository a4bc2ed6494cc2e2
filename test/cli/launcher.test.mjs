import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { scratch } from '../support/scratch.mjs';
import { BUNDLE } from '../support/server.mjs';

describe('the compiled code beside the worker', () => {
  let dist;
  const kept = () => fs.readdirSync(dist).filter((name) => name.includes('.cache'));
  const help = () =>
    execFileSync(process.execPath, [path.join(dist, 'cmake-lens.cjs'), '--help'], { encoding: 'utf8' });

  beforeEach(() => {
    dist = scratch({});
    fs.cpSync(path.dirname(BUNDLE), dist, { recursive: true, filter: (file) => !file.includes('.cache') });
  });

  it('is written once, and then used', () => {
    const first = help();
    const [name, ...others] = kept();
    const { ino } = fs.statSync(path.join(dist, name));
    assert.deepEqual(others, []);
    assert.equal(help(), first);
    assert.equal(fs.statSync(path.join(dist, name)).ino, ino);
  });

  it('is made anew if it is cut short', () => {
    const first = help();
    const file = path.join(dist, kept()[0]);
    fs.truncateSync(file, 100_000);
    assert.equal(help(), first);
    assert.ok(fs.statSync(file).size > 100_000);
  });

  it('is done without if it can be neither read nor written', () => {
    const first = help();
    const [name] = kept();
    fs.rmSync(path.join(dist, name));
    fs.mkdirSync(path.join(dist, name));
    assert.equal(help(), first);
    assert.deepEqual(kept(), [name]);
  });

  it('does not stand in for another build of the same length', () => {
    assert.match(help(), /Usage/);
    const worker = path.join(dist, 'worker.cjs');
    const other = fs.readFileSync(worker, 'utf8').replaceAll('Usage', 'USAGE');
    fs.writeFileSync(
      worker,
      other.replace(/\w+/, (hash) => 'x'.repeat(hash.length)),
    );
    assert.match(help(), /USAGE/);
  });
});

describe('the worker', () => {
  it('has no direct eval(), which would slow every call in it', () => {
    const text = fs.readFileSync(path.join(path.dirname(BUNDLE), 'worker.cjs'), 'utf8');
    assert.deepEqual(text.match(/.{0,40}(?<![.\w])eval\(/g), null);
  });
});
