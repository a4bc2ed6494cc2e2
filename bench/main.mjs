// The speed benchmarks. Each drives the built server from outside, checks every answer and prints a Markdown table.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CMAKE } from '../test/support/cmake.mjs';
import { churn, fresh, idle, memory, rerun, servers } from './speed/projects.mjs';
import { scale } from './speed/scale.mjs';
import { appends } from './speed/appends.mjs';
import { typing } from './speed/typing.mjs';
import { modules, runaways } from './speed/worst-cases.mjs';

const SECTIONS = new Map(
  Object.entries({ typing, rerun, servers, idle, memory, fresh, churn, scale, appends, modules, runaways }),
);
const USAGE = `usage: npm run bench -- [SECTION]... [OPTION]...

Sections (all by default):
  typing       the first hover, and completion while typing, against re-running CMake
  rerun        an edit that nothing depends on until its hover, against re-running CMake
  servers      start and an edit until an answer, against other servers
  idle         a hover with nothing changed, against a server that does nothing
  memory       memory over 1,000 edits (Linux only)
  fresh        time and memory without a build directory (Linux only)
  churn        time and memory over edits all over the top file (Linux only)
  scale        generated projects of 500 and 5,000 directories
  appends      25,000 to 100,000 appends to a list
  modules      each of CMake's Find modules, without a build directory
  runaways     loops and calls that would never end

Options:
  --project DIR          a project for the first seven sections; repeatable; examples/ by default
  -D NAME=VALUE          a cache entry for every project; repeatable
  --server NAME=COMMAND  another language server, its words separated by spaces; repeatable
  --builds DIR           keep the projects' build directories here, for the next run
  --quick                a tenth of the work: to try the benchmark, not to quote it`;

const { values: options, positionals } = readArguments();
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cmake-lens-bench-')));
const projects = options.project ?? [new URL('../examples', import.meta.url)];
const setup = {
  scratch,
  builds: path.resolve(options.builds ?? scratch),
  projects: projects.map((project) => fs.realpathSync(project)),
  defines: Object.fromEntries(options.define.map(splitPair)),
  servers: options.server.map(splitPair).map(([name, command]) => ({ name, command: command.trim().split(/ +/) })),
  /** Scales a number of repetitions or a size. */
  amount: (full) => (options.quick ? Math.ceil(full / 10) : full),
};

try {
  const [cmake] = execFileSync(CMAKE, ['--version'], { encoding: 'utf8' }).split('\n');
  const hardware = `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB`;
  console.log(`${hardware}, ${os.type()}, Node ${process.versions.node}, ${cmake}. Figures are medians.`);
  for (const name of positionals.length > 0 ? positionals : SECTIONS.keys()) {
    console.log(`\n## ${name}${options.quick ? ' (quick)' : ''}\n`);
    await SECTIONS.get(name)(setup).catch((error) => {
      console.error(`${name} failed: ${error.message}`);
      process.exitCode = 1;
    });
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}

function readArguments() {
  try {
    const parsed = parseArgs({
      allowPositionals: true,
      options: {
        project: { type: 'string', multiple: true },
        define: { type: 'string', short: 'D', multiple: true, default: [] },
        server: { type: 'string', multiple: true, default: [] },
        builds: { type: 'string' },
        quick: { type: 'boolean' },
        help: { type: 'boolean' },
      },
    });
    const { project = [], define, server, help } = parsed.values;
    if (help) {
      console.log(USAGE);
      process.exit(0);
    }
    for (const name of parsed.positionals) if (!SECTIONS.has(name)) throw new Error(`There is no section "${name}".`);
    for (const pair of [...define, ...server]) if (!pair.includes('=')) throw new Error(`"${pair}" lacks a "=".`);
    for (const folder of project) fs.accessSync(path.join(folder, 'CMakeLists.txt'));
    return parsed;
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function splitPair(pair) {
  return pair.split(/=(.*)/s).slice(0, 2);
}
