// The sections that run on the projects given.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { CMAKE } from '../../test/support/cmake.mjs';
import { LENS, withServer } from './client.mjs';
import { medians, mediansOf, medianTime, megabytes, ms, printHead, printRow, time, times } from './measure.mjs';
import { openProbe, surround } from './probe.mjs';

const BARE = [process.execPath, fileURLToPath(new URL('bare-server.mjs', import.meta.url))];
/** How long a server that answers from old text gets to catch up, and how often it is asked meanwhile. */
const PATIENCE_MS = 20_000;
const RETRY_MS = 2;
/** A prime, so that the edits come to every line in turn. */
const STRIDE = 7919;

const topFile = (root) => path.join(root, 'CMakeLists.txt');

export async function rerun(setup) {
  printHead('project', 'CMake re-run', 'start to hover', 'edit to hover', 'faster');
  let product = 1;
  for (const root of setup.projects) {
    const { first, edit } = await withConfigured(setup, root, async (probe) => ({
      first: probe.client.age,
      edit: await medianTime(setup.amount(15), () => probe.editAndHover()),
    }));
    const cmake = await medianTime(setup.amount(5), () => configure(setup, root));
    product *= cmake / edit;
    printRow(path.basename(root), ms(cmake), ms(first), ms(edit), times(cmake / edit));
  }
  console.log(`\nGeometric mean: ${times(product ** (1 / setup.projects.length))}.`);
}

/**
 * A hover is built once for each place and text, so one place again and again is timed apart from new places. The bare
 * server gets each request too, right afterwards.
 */
export async function idle(setup) {
  printHead('project', 'places', 'bare round trip', 'hover', 'ratio');
  for (const root of setup.projects) {
    await withConfigured(setup, root, ({ client, file }) =>
      withServer({ command: BARE, root }, async (bare) => {
        const text = client.textOf(file);
        await bare.open(file, text);
        const references = [...text.matchAll(/(?<=\$\{)\w/g)].map(({ index }) => index);
        const same = new Array(setup.amount(1000)).fill(references.at(-1));
        for (const [places, offsets] of Object.entries({ 'the same': same, 'each reference once': references })) {
          const { theirs, ours } = await medians(offsets.length, async () => ({
            ours: await time(() => client.askAt('hover', file, offsets.at(-1))),
            theirs: await time(() => bare.askAt('hover', file, offsets.pop())),
          }));
          printRow(path.basename(root), places, ms(theirs), ms(ours), times(ours / theirs));
        }
      }),
    );
  }
}

/** Every edit is followed by a hover, and every tenth by diagnostics too, as after a pause in typing. */
export function memory(setup) {
  const stops = [0, 250, 500, 750, 1000].map(setup.amount);
  const head = [...stops.map((edits) => `${edits} edits`), 'peak'];
  return printBothWays(setup, head, async (probe) => {
    const resident = [];
    for (let edits = 0; edits <= stops.at(-1); edits++) {
      if (edits > 0) await probe.editAndHover();
      if (edits % 10 === 0) await probe.client.ask('diagnostic', probe.file);
      if (stops.includes(edits)) resident.push(probe.client.memory.now);
    }
    return [...resident, probe.client.memory.peak].map(megabytes);
  });
}

/**
 * Before the first configure most conditions are open, so both sides of each run, and values are large. Diagnostics follow
 * each edit, and count for the memory alone.
 */
export async function fresh({ projects, defines, amount }) {
  printHead('project', 'start to hover', 'start to diagnostics', 'edit to hover', 'peak');
  for (const root of projects) {
    const { first, diagnosed, edit, peak } = await medians(amount(3), () =>
      withServer({ root, settings: { defines } }, async (client) => {
        const probe = await openProbe(client, topFile(root));
        const first = client.age;
        await client.ask('diagnostic', probe.file);
        const diagnosed = client.age;
        const { edit } = await medians(amount(60), async () => {
          const edit = await time(() => probe.editAndHover());
          await client.ask('diagnostic', probe.file);
          return { edit };
        });
        return { first, diagnosed, edit, peak: client.memory.peak };
      }),
    );
    printRow(path.basename(root), ms(first), ms(diagnosed), ms(edit), megabytes(peak));
  }
}

/** Each edit empties another line of the top file and restores the one before, so that much of the project runs again. */
export function churn(setup) {
  const stops = [50, 100, 150].map(setup.amount);
  const head = ['edit to diagnostics', ...stops.map((edits) => `${edits} edits`), 'peak'];
  return printBothWays(setup, head, (probe) => emptyLines(probe, stops));
}

async function emptyLines({ client, file }, stops) {
  const lines = client.textOf(file).split('\n');
  const commands = [...lines.keys()].filter((index) => /^\s*\w+\(/.test(lines[index]));
  const resident = [];
  let edits = 0;
  const edit = await medianTime(stops.at(-1), async () => {
    const emptied = commands[(++edits * STRIDE) % commands.length];
    await client.replace(file, client.textOf(file), lines.with(emptied, '').join('\n'));
    await client.ask('diagnostic', file);
    if (stops.includes(edits)) resident.push(client.memory.now);
  });
  return [ms(edit), ...[...resident, client.memory.peak].map(megabytes)];
}

/**
 * No server gets a build directory. Each has one start that does not count, to fill the caches it keeps on disk. Then
 * they take turns, so that a busy spell of the machine falls on all of them.
 */
export async function servers(setup) {
  printHead('project', 'question', 'server', 'start to answer', 'edit to answer', 'peak memory');
  for (const root of setup.projects) {
    for (const question of QUESTIONS) {
      const racers = [{ name: 'CMake Lens', command: LENS }, ...setup.servers].map((one) => ({ ...one, samples: [] }));
      for (let round = 0; round <= setup.amount(9); round++) {
        for (const racer of racers.filter(({ excuse }) => !excuse)) await takeTurn(setup, racer, root, question);
      }
      for (const { name, excuse, samples } of racers) {
        const { first, edit, peak } = excuse ? {} : mediansOf(samples.slice(1));
        const cells = excuse ? [excuse, '', ''] : [ms(first), ms(edit), megabytes(peak)];
        printRow(path.basename(root), question.title, name, ...cells);
      }
    }
  }
}

/** Other servers have no values to show, so all get questions that they have in common. */
const QUESTIONS = [
  {
    title: 'hover on a command',
    capability: 'hoverProvider',
    isAnswered: async (client, file) => Boolean(await client.ask('hover', file, 'message(')),
  },
  {
    title: 'definition of a variable',
    capability: 'definitionProvider',
    async isAnswered(client, file, name) {
      const places = [(await client.ask('definition', file, name)) ?? []].flat();
      return places.some((place) => (place.range ?? place.targetRange).start.line === 0);
    },
  },
];

async function takeTurn({ defines, amount }, racer, root, question) {
  try {
    await withServer({ command: racer.command, root, settings: { defines } }, async (client) => {
      if (!client.capabilities[question.capability]) racer.excuse = 'not offered';
      else racer.samples.push(await timeAnswers(client, topFile(root), question, amount(9)));
    });
  } catch (error) {
    process.exitCode = 1;
    racer.excuse = error.message;
  }
}

/** Each edit makes the first line set the next of the names that the last line reads, so no old answer will do. */
async function timeAnswers(client, file, question, edits) {
  const names = Array.from({ length: edits + 1 }, (_, index) => `PROBE_${1000 + index}`);
  const answer = async () => {
    const deadline = client.age + PATIENCE_MS;
    while (!(await question.isAnswered(client, file, names[0]))) {
      if (client.age > deadline) throw new Error(`no right answer within ${PATIENCE_MS / 1000} s`);
      await sleep(RETRY_MS);
    }
  };
  const reads = names.map((name) => `\${${name}}`).join(' ');
  await client.open(file, surround(file, `set(${names[0]} 1)`, `message(STATUS ${reads})`));
  await answer();
  const first = client.age;
  const edit = await medianTime(edits, async () => {
    await client.replace(file, names.shift(), names[0]);
    await answer();
  });
  return { first, edit, peak: client.memory.peak };
}

/** Two rows for each project, of the cells that `measure` gives. */
async function printBothWays(setup, head, measure) {
  printHead('project', 'build directory', ...head);
  for (const root of setup.projects) {
    printRow(path.basename(root), 'yes', ...(await withConfigured(setup, root, measure)));
    printRow(path.basename(root), 'no', ...(await withProbe(root, { defines: setup.defines }, measure)));
  }
}

function withConfigured(setup, root, use) {
  return withProbe(root, { buildDirectory: configure(setup, root), defines: setup.defines }, use);
}

function withProbe(root, settings, use) {
  return withServer({ root, settings }, async (client) => use(await openProbe(client, topFile(root))));
}

/** Runs real CMake, and gives the build directory. */
export function configure({ builds, defines }, root) {
  const flags = Object.entries(defines).map(([name, value]) => `-D${name}=${value}`);
  const digest = createHash('sha256')
    .update([root, ...flags].join('\n'))
    .digest('hex');
  const build = path.join(builds, `${path.basename(root)}-${digest.slice(0, 8)}`);
  execFileSync(CMAKE, ['-S', root, '-B', build, ...flags], { stdio: ['ignore', 'ignore', 'pipe'] });
  return build;
}
