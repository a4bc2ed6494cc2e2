// The section on large generated projects.
import fs from 'node:fs';
import path from 'node:path';
import { withServer } from './client.mjs';
import { count, medians, medianTime, megabytes, ms, printHead, printRow, times } from './measure.mjs';
import { openProbe } from './probe.mjs';

const LEAVES_IN_GROUP = 50;
const PARTS_IN_LEAF = 19;

const TOP = `cmake_minimum_required(VERSION 3.25)
project(Large VERSION 1.0 LANGUAGES NONE)
option(WITH_EXTRAS "Build the optional parts" ON)
set(COMMON_DEFINITIONS LARGE=1)
function(add_part name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "DEFINITIONS")
  add_library(\${name} INTERFACE)
  target_compile_definitions(\${name} INTERFACE \${arg_DEFINITIONS})
endfunction()
`;

export async function scale(setup) {
  printHead('directories', 'commands', 'start to hover', 'peak memory', 'leaf edit to hover', 'cheaper');
  const firsts = [];
  for (const leaves of [500, 5000].map(setup.amount)) {
    const root = path.join(setup.scratch, `large-${leaves}`);
    const commands = generate(root, leaves);
    const { first, edit, peak } = await medians(setup.amount(3), () => measure(root, leaves, setup.amount(15)));
    firsts.push(first);
    printRow(count(leaves), count(commands), ms(first), megabytes(peak), ms(edit), times(first / edit));
  }
  console.log(`\nTen times the directories take ${times(firsts[1] / firsts[0])} the time.`);
}

/** The first hover is at the end of the top file, after every directory. The edits are in a leaf in the middle. */
function measure(root, leaves, edits) {
  return withServer({ root }, async (client) => {
    const top = await openProbe(client, path.join(root, 'CMakeLists.txt'));
    const first = client.age;
    const middle = path.join(root, leafFolder(leaves >> 1), 'CMakeLists.txt');
    const probe = await openProbe(client, middle);
    const edit = await medianTime(edits, () => probe.editAndHover());
    // A budget that cut the analysis short would flatter the figures.
    const last = path.join(root, leafFolder(leaves - 1), 'CMakeLists.txt');
    await client.open(last, fs.readFileSync(last, 'utf8'));
    await client.expectValue(last, 'summary', `Large leaf${leaves - 1} ${PARTS_IN_LEAF}`);
    await top.hover();
    return { first, edit, peak: client.memory.peak };
  });
}

const groupFolder = (leaf) => `group${Math.floor(leaf / LEAVES_IN_GROUP)}`;
const leafFolder = (leaf) => `${groupFolder(leaf)}/leaf${leaf}`;

/** Gives the number of commands written. */
function generate(root, leaves) {
  const files = new Map([['.', TOP]]);
  const append = (folder, text) => files.set(folder, (files.get(folder) ?? '') + text);
  for (let leaf = 0; leaf < leaves; leaf++) {
    if (leaf % LEAVES_IN_GROUP === 0) append('.', `add_subdirectory(${groupFolder(leaf)})\n`);
    append(groupFolder(leaf), `add_subdirectory(leaf${leaf})\n`);
    append(leafFolder(leaf), leafText(`leaf${leaf}`));
  }
  let commands = 0;
  for (const [folder, text] of files) {
    fs.mkdirSync(path.join(root, folder), { recursive: true });
    fs.writeFileSync(path.join(root, folder, 'CMakeLists.txt'), text);
    commands += text.split('\n').length - 1;
  }
  return commands;
}

/** 200 commands, one on each line, with names that differ from leaf to leaf as they do in real projects. */
function leafText(name) {
  const part = (_, index) => `set(part \${module}_part${index})
set(${name}_sources_${index} \${part}.c \${part}.h)
if(WITH_EXTRAS AND NOT part MATCHES "7$")
  list(APPEND ${name}_sources_${index} \${part}_extra.c)
else()
  list(APPEND skipped \${part})
endif()
string(TOUPPER \${part} upper)
list(APPEND definitions HAVE_\${upper})
list(APPEND sources \${${name}_sources_${index}})
`;
  return `set(module ${name})
set(definitions)
set(sources)
set(skipped)
${Array.from({ length: PARTS_IN_LEAF }, part).join('')}add_part(\${module} DEFINITIONS \${COMMON_DEFINITIONS} \${definitions})
set_target_properties(\${module} PROPERTIES PARTS "\${sources}" SKIPPED "\${skipped}")
target_include_directories(\${module} INTERFACE \${CMAKE_CURRENT_SOURCE_DIR})
list(LENGTH definitions parts)
set(summary "\${PROJECT_NAME} \${module} \${parts}")
message(VERBOSE "\${summary}")
`;
}
