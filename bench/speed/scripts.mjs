// The sections that time the interpreter on scripts. Each script leaves a RESULT, for which real CMake is the judge.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CMAKE } from '../../test/support/cmake.mjs';
import { withServer } from './client.mjs';
import { bestOf, count, medians, ms, printHead, printRow, time, times } from './measure.mjs';

const loops = (size) => `
set(RESULT \${SEED})
foreach(i RANGE 1 ${size})
  set(j 0)
  while(j LESS 100)
    math(EXPR RESULT "(\${RESULT} * 31 + \${i} + \${j}) % 1000003")
    if(RESULT GREATER 500000 AND NOT j EQUAL 7)
      math(EXPR RESULT "\${RESULT} - 17")
    endif()
    math(EXPR j "\${j} + 1")
  endwhile()
endforeach()`;

const lists = (size) => `
set(RESULT \${SEED})
foreach(round RANGE 1 ${size})
  set(files)
  foreach(i RANGE 1 100)
    list(APPEND files "src/\${RESULT}_\${i}.c")
    list(FIND files "src/\${RESULT}_1.c" first)
    list(GET files \${first} file)
  endforeach()
  list(FILTER files EXCLUDE REGEX "7[.]c$")
  list(TRANSFORM files REPLACE "^src" "obj")
  list(SORT files)
  list(REVERSE files)
  list(REMOVE_DUPLICATES files)
  list(JOIN files " " line)
  string(LENGTH "\${line}\${file}" length)
  math(EXPR RESULT "(\${RESULT} + \${length}) % 1000003")
endforeach()`;

const calls = (size) => `
macro(give name value)
  set(\${name} \${value} PARENT_SCOPE)
endmacro()
function(add out)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LEFT;RIGHT" "")
  math(EXPR sum "(\${arg_LEFT} + \${arg_RIGHT}) % 1000003")
  give(\${out} \${sum})
endfunction()
function(descend depth total out)
  if(depth GREATER 0)
    math(EXPR below "\${depth} - 1")
    descend(\${below} \${total} total)
  endif()
  add(total LEFT \${total} RIGHT \${depth})
  give(\${out} \${total})
endfunction()
set(RESULT \${SEED})
foreach(i RANGE 1 ${size})
  descend(25 \${RESULT} RESULT)
endforeach()`;

const appending = (size) => `
set(items \${SEED})
foreach(i RANGE 1 ${size})
  list(APPEND items item\${i})
endforeach()
list(LENGTH items length)
list(GET items 0 first)
math(EXPR RESULT "\${first} + \${length}")`;

/**
 * A new server spends a fixed time on warming up, which the two lengths tell apart from the interpreter's pace. Each
 * time is the best of its runs: they last seconds, and a busy machine would slow one side and not the other.
 */
export async function interpreter(setup) {
  printHead('script', 'rounds', 'cmake -P', 'first run', 'faster', 'after an edit', 'faster');
  for (const [name, script] of Object.entries({ loops, lists, calls })) {
    for (const rounds of [500, 3000].map(setup.amount)) {
      const samples = [];
      while (samples.length < setup.amount(9)) samples.push(await race(setup, script(rounds)));
      const { cmake, first, again } = bestOf(samples);
      printRow(name, count(rounds), ms(cmake), ms(first), times(cmake / first), ms(again), times(cmake / again));
    }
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

async function race(setup, script) {
  const run = (file) => {
    const { status, stderr } = spawnSync(CMAKE, ['-P', file], { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    return stderr.trim();
  };
  const edited = run(write(setup, script, 2));
  const file = write(setup, script, 1);
  let original;
  const cmake = await time(() => (original = run(file)));
  return { cmake, ...(await analyse(file, [original, edited])) };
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
