// The sections that time the interpreter on scripts.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CMAKE } from '../../test/support/cmake.mjs';
import { withServer } from './client.mjs';
import { count, medians, mediansOf, ms, printHead, printRow, time, times } from './measure.mjs';
import { WORKLOADS, appending } from './workloads.mjs';

/**
 * A new server spends a fixed time on warming up, which the two lengths tell apart from the interpreter's pace. A
 * machine's speed drifts, so each ratio is taken between runs that follow each other, and the scripts take turns.
 */
export async function interpreter(setup) {
  const cases = Object.entries(WORKLOADS).flatMap(([name, script]) =>
    [500, 3000].map(setup.amount).map((rounds) => {
      const text = script(rounds);
      return { name, rounds, text, edited: runCMake(write(setup, text, 2)), samples: [] };
    }),
  );
  for (let turn = 0; turn < setup.amount(9); turn++) {
    for (const { text, edited, samples } of cases) samples.push(await race(write(setup, text, 1), edited));
  }
  printHead('script', 'rounds', 'cmake -P', 'first run', 'faster', 'after an edit', 'faster');
  for (const { name, rounds, samples } of cases) {
    const { cmake, first, firstRatio, again, againRatio } = mediansOf(samples);
    printRow(name, count(rounds), ms(cmake), ms(first), times(firstRatio), ms(again), times(againRatio));
  }
}

/** CMake is left out, since it copies the list at each append. */
export async function appends(setup) {
  printHead('appends', 'first run', 'for each 1,000');
  for (const size of [25_000, 50_000, 100_000].map(setup.amount)) {
    const file = write(setup, appending(size), 1);
    const { first } = await medians(setup.amount(5), () => analyse(file, [`${size + 2}`, `${size + 3}`]));
    printRow(count(size), ms(first), ms((1000 * first) / size));
  }
}

async function race(file, edited) {
  let original;
  const cmake = await time(() => (original = runCMake(file)));
  const { first, again } = await analyse(file, [original, edited]);
  return { cmake, first, again, firstRatio: cmake / first, againRatio: cmake / again };
}

function runCMake(file) {
  const { status, stderr } = spawnSync(CMAKE, ['-P', file], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stderr.trim();
}

/** The clock starts in a new server that has read the project but no script. The edit changes the seed, on which all the work depends. */
function analyse(file, [original, edited]) {
  return withServer({ root: path.dirname(file) }, async (client) => {
    const text = fs.readFileSync(file, 'utf8');
    await client.open(file, EMPTY);
    await client.expectValue(file, 'RESULT', 'empty');
    const first = await time(async () => {
      await client.replace(file, EMPTY, text);
      await client.expectValue(file, 'RESULT', original);
    });
    const again = await time(async () => {
      await client.replace(file, 'SEED 1', 'SEED 2');
      await client.expectValue(file, 'RESULT', edited);
    });
    return { first, again };
  });
}

const EMPTY = 'set(RESULT empty)\nmessage("${RESULT}")\n';

function write({ scratch }, script, seed) {
  const file = path.join(scratch, 'scripts', 'script.cmake');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // A script that nothing includes would be analysed as if any variable could come from outside.
  fs.writeFileSync(path.join(file, '../CMakeLists.txt'), 'project(Script NONE)\ninclude(script.cmake)\n');
  fs.writeFileSync(file, `cmake_minimum_required(VERSION 3.25)\nset(SEED ${seed})${script}\nmessage("\${RESULT}")\n`);
  return file;
}
