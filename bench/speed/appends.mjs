// The section that shows whether appending to a list takes linear time.
import fs from 'node:fs';
import path from 'node:path';
import { withServer } from './client.mjs';
import { count, medians, ms, printHead, printRow, time } from './measure.mjs';

/** CMake is left out, since it copies the list at each append. */
export async function appends(setup) {
  printHead('appends', 'first run', 'for each 1,000');
  for (const size of [25_000, 50_000, 100_000].map(setup.amount)) {
    const file = write(setup, appending(size));
    const { first } = await medians(setup.amount(5), () => analyse(file, `${size + 2}`));
    printRow(count(size), ms(first), ms((1000 * first) / size));
  }
}

/** The clock starts in a new server that has read the project but no script. */
function analyse(file, expected) {
  return withServer({ root: path.dirname(file) }, async (client) => {
    const text = fs.readFileSync(file, 'utf8');
    await client.open(file, EMPTY);
    await client.expectValue(file, 'RESULT', 'empty');
    const first = await time(async () => {
      await client.replace(file, EMPTY, text);
      await client.expectValue(file, 'RESULT', expected);
    });
    return { first };
  });
}

const EMPTY = 'set(RESULT empty)\nmessage("${RESULT}")\n';

function write({ scratch }, script) {
  const file = path.join(scratch, 'scripts', 'script.cmake');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // A script that nothing includes would be analysed as if any variable could come from outside.
  fs.writeFileSync(path.join(file, '../CMakeLists.txt'), 'project(Script NONE)\ninclude(script.cmake)\n');
  fs.writeFileSync(file, `cmake_minimum_required(VERSION 3.25)\nset(SEED 1)${script}\nmessage("\${RESULT}")\n`);
  return file;
}

const appending = (size) => `
set(items \${SEED})
foreach(i RANGE 1 ${size})
  list(APPEND items item\${i})
endforeach()
list(LENGTH items length)
list(GET items 0 first)
math(EXPR RESULT "\${first} + \${length}")`;
