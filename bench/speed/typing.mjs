// The section on what a user waits for: the first answer, and typing lines that much of the project depends on.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withServer } from './client.mjs';
import { medians, medianTime, megabytes, ms, printHead, printRow, time, times } from './measure.mjs';
import { configure } from './projects.mjs';

/** A quick typist. */
const KEY_INTERVAL_MS = 90;
const CLOSED_BY_EDITOR = { '(': ')', '{': '}', '"': '"' };

export async function typing(setup) {
  const figures = ['first', 'key', 'hover', 'diagnostics'];
  const titles = ['start to hover', 'key to completion, 95%', 'slowest hover', 'last key to diagnostics'];
  printHead('project', 'build directory', 'CMake re-run', ...titles, 'peak');
  const rows = [];
  for (const root of setup.projects) {
    const configured = configure(setup, root);
    const cmake = await medianTime(setup.amount(3), () => configure(setup, root));
    for (const buildDirectory of [configured, undefined]) {
      const settings = { buildDirectory, defines: setup.defines };
      const row = await medians(setup.amount(3), () => withServer({ root, settings }, (client) => edit(client, root)));
      rows.push({ ...row, cmake });
      const cells = [cmake, ...figures.map((figure) => row[figure])].map(ms);
      printRow(path.basename(root), buildDirectory ? 'yes' : 'no', ...cells, megabytes(row.peak));
    }
  }
  const mean = (figure) => rows.reduce((product, row) => (product * row.cmake) / row[figure], 1) ** (1 / rows.length);
  const means = figures.map((figure, index) => `${titles[index]}: ${times(mean(figure))}`);
  console.log(`\nFaster than re-running CMake, as geometric means. ${means.join('; ')}.`);
}

/** Hovers halfway down the top file. Then types a flag there, an option near the top, and a line in a helper. */
async function edit(client, root) {
  const top = path.join(root, 'CMakeLists.txt');
  const text = read(top);
  const starts = topLevelStarts(text);
  const [early, middle] = [starts[starts.length >> 3], starts[starts.length >> 1]];
  const probe = 'set(PROBE_INPUT probed)\n#OPTION\n';
  const echo = '#FLAG\nmessage(STATUS "${PROBE_INPUT}")\n';
  await client.open(top, text.slice(0, early) + probe + text.slice(early, middle) + echo + text.slice(middle));
  await client.expectValue(top, 'PROBE_INPUT', 'probed');
  const first = client.age;
  const helper = busiestHelper(root);
  if (helper) await client.open(helper.file, `${helper.before}\n#HELPER${helper.after}`);
  await client.ask('diagnostic', top);
  const lines = [
    await type(client, top, '#FLAG', 'string(APPEND CMAKE_C_FLAGS " -D${PROBE_INPUT}")', 'CMAKE_C_FLAGS', '-Dprobed'),
    await type(client, top, '#OPTION', 'set(BUILD_SHARED_LIBS ON)', 'BUILD_SHARED_LIBS', 'ON'),
  ];
  if (helper) lines.push(await type(client, helper.file, '#HELPER', 'set(typed "in helper")', 'typed', 'in helper'));
  const keys = lines.flatMap((line) => line.keys).sort((a, b) => a - b);
  const slowest = (figure) => Math.max(...lines.map((line) => line[figure]));
  const key = keys[Math.floor(keys.length * 0.95)];
  return { first, key, hover: slowest('hover'), diagnostics: slowest('diagnostics'), peak: client.memory.peak };
}

/** Types `line` in place of `mark`. After each key it asks for completion, and for diagnostics without waiting. */
async function type(client, file, mark, line, variable, expected) {
  const start = client.textOf(file).indexOf(mark);
  await client.replace(file, mark, '');
  const [keys, closers] = [[], []];
  for (const [column, key] of [...line].entries()) {
    if (key === closers.at(-1)) {
      closers.pop();
      continue;
    }
    if (key in CLOSED_BY_EDITOR) closers.push(CLOSED_BY_EDITOR[key]);
    if (column > 0) await sleep(KEY_INTERVAL_MS);
    await client.splice(file, start + column, 0, key + (CLOSED_BY_EDITOR[key] ?? ''));
    let list;
    keys.push(await time(async () => (list = await client.askAt('completion', file, start + column + 1))));
    if (line.slice(0, column + 1).endsWith('${PROBE') && !list.items.some(({ label }) => label === 'PROBE_INPUT'))
      throw new Error('Completion does not offer PROBE_INPUT.');
    client.ask('diagnostic', file).catch(() => {}); // The server may be stopped first.
  }
  let value;
  const hover = await time(async () => (value = await client.valueAt(file, start + line.indexOf(variable) + 1)));
  if (!value?.includes(expected)) throw new Error(`${variable} should contain ${expected}, but is: ${value}`);
  return { keys, hover, diagnostics: hover + (await time(() => client.ask('diagnostic', file))) };
}

const read = (file) => fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');

/** Matches a comment, a bracket argument or a quoted one, so that they are skipped, or else the start of a command. */
const TOKEN = /#?\[(=*)\[[^]*?\]\1\]|#.*|"(?:\\[^]|[^"\\])*"|\\[^]|^[ \t]*(\w+)[ \t]*\(/gm;
const BLOCK = /^(end)?(?:if|foreach|while|function|macro|block)$/;

function commandsOf(text) {
  return [...text.matchAll(TOKEN)].flatMap(({ 2: name, index }) => (name ? [{ name: name.toLowerCase(), index }] : []));
}

/** The offsets of the lines after project() on which a command outside all blocks begins. */
function topLevelStarts(text) {
  const starts = [];
  let [depth, hasProject] = [0, false];
  for (const { name, index } of commandsOf(text)) {
    if (depth === 0 && hasProject) starts.push(index);
    const block = BLOCK.exec(name);
    if (block) depth += block[1] ? -1 : 1;
    hasProject ||= name === 'project';
  }
  return starts;
}

/** The function or macro in a .cmake file that the project's top two levels call most, cut after its header. */
function busiestHelper(root) {
  const files = fs
    .readdirSync(root, { recursive: true })
    .filter((name) => name.split(path.sep).length <= 2 && /(CMakeLists\.txt|\.cmake)$/.test(name))
    .map((name) => ({ file: path.join(root, name), text: read(path.join(root, name)) }));
  const called = files.flatMap(({ text }) => commandsOf(text).map(({ name }) => name));
  const helpers = files.flatMap(({ file, text }) =>
    [...(file.endsWith('.cmake') ? text.matchAll(/^(?:function|macro) ?\((\w+)[^)]*\)/gim) : [])].map((header) => {
      const end = header.index + header[0].length;
      const calls = called.filter((name) => name === header[1].toLowerCase()).length;
      return { file, calls, before: text.slice(0, end), after: text.slice(end) };
    }),
  );
  return helpers.sort((a, b) => b.calls - a.calls)[0];
}
