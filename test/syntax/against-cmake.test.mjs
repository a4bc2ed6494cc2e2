import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { CMAKE, INSTALLATION, since } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';
import { errorsOf, fragments, parse, soupOf } from './support.mjs';

describe('the parser against real CMake', () => {
  const folder = scratch();

  function run(text, ...flags) {
    writeFileSync(join(folder, 'script.cmake'), text);
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: Infinity };
    const result = spawnSync(CMAKE, [...flags, '-P', 'script.cmake'], options);
    // A CMake that cannot be started would seem to refuse every text.
    assert.ifError(result.error);
    return result;
  }
  const accepts = (text) => run(`return()\n${text}`).status === 0;
  const calls = (seed, numRuns) => fc.sample(soupOf(fragments, 9), { seed, numRuns }).map((soup) => `f(${soup})\n`);

  it('finds no fault in any module that CMake accepts', () => {
    const modules = join(INSTALLATION.root, 'Modules');
    const names = readdirSync(modules, { recursive: true }).filter((name) => /(\.cmake|CMakeLists\.txt)$/.test(name));
    assert.ok(names.length > 800);
    for (const name of names) {
      const text = readFileSync(join(modules, name), 'utf8');
      const file = parse(text);
      if (file.errors.length === 0 && !file.commands.some(({ broken }) => broken)) continue;
      assert.ok(!accepts(text), `${name}: ${errorsOf(file)}`);
    }
  });

  it('splits random arguments as CMake does', () => {
    const sound = calls(1, 6000).filter((text) => {
      const { errors, commands } = parse(text);
      return errors.length === 0 && commands.length === 1 && !commands[0].broken;
    });
    assert.ok(sound.length > 1000);
    const text = `function(f)\nendfunction()\n${sound.join('')}`;
    const { status, stderr } = run(text, '-Wno-dev', '--trace-format=json-v1', '--trace-redirect=trace');
    assert.equal(status, 0, stderr);
    const trace = readFileSync(join(folder, 'trace'), 'utf8').trim().split('\n');
    const traced = trace.map((line) => JSON.parse(line)).filter(({ cmd }) => cmd === 'f');
    const { commands } = parse(text);
    sound.forEach((call, index) => {
      const ours = commands[index + 2].args.map(({ text }) => text);
      assert.deepEqual(ours, traced[index].args, JSON.stringify(call));
    });
  });

  it('refuses only random text that CMake refuses', () => {
    const refused = calls(2, 300).filter((text) => parse(text).errors.length > 0);
    assert.ok(refused.length > 100);
    for (const text of refused) assert.ok(!accepts(text), JSON.stringify(text));
  });

  since('4.0').it('blames only arguments that CMake cannot evaluate', () => {
    const blamed = calls(3, 500).filter((text) => parse(text).errors.length === 0 && parse(text).commands[0].broken);
    assert.ok(blamed.length > 30);
    for (const text of blamed) assert.equal(run(`function(f)\nendfunction()\n${text}`).status, 1, JSON.stringify(text));
  });

  for (const text of [
    'f() g()',
    'f()\rg()',
    '#[[a]] f()',
    'f() #[[a]] # b',
    '#[[\n]] f()',
    'f\n()',
    'f #[[a]] ()',
    'f([[a]]b)',
    'f("a"[[b]])',
    'f(a#[[b]]c)',
    'f(#[[a]]b)',
    'f(([[a]])(b))',
    'f((a)[[b]])',
    'f(a\\\nb)',
    'f(a\\\rb)',
    'f(a\0b)',
    'f("a\0b")',
    'f([[a\0b]])',
    '#[[a\0b]]\n',
    '# a\0b\nf()',
    'f(# a\0b\n)',
    'f()\n\0',
    '\uFEFFf()',
    '\ff()',
    'f("a\nb") # c',
    'f("a\nb") #[[c]]',
    'if()\nelse()\nelseif()\nendif()',
    'if()\nforeach()\nendif()\nendforeach()',
  ]) {
    // Older versions cut a text short at a null byte.
    since(text.includes('\0') ? '4.0' : '3.0').it(`judges ${JSON.stringify(text)} as CMake does`, () => {
      assert.equal(parse(`return()\n${text}`).errors.length === 0, accepts(text));
    });
  }
});
