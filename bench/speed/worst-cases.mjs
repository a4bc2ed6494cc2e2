// The sections on the inputs that take longest: CMake's Find modules, and slips that would never end.
import fs from 'node:fs';
import path from 'node:path';
import { RUNAWAYS } from '../../test/interpreter/runaways.mjs';
import { INSTALLATION } from '../../test/support/cmake.mjs';
import { withServer } from './client.mjs';
import { megabytes, ms, printHead, printRow } from './measure.mjs';

/** Some modules do most of their work for each component. */
const COMPONENTS = {
  Boost: 'filesystem log timer program_options serialization system thread',
  HDF5: 'C CXX HL',
  ICU: 'uc i18n data io',
  Python: 'Interpreter Development NumPy',
  wxWidgets: 'core base net gl',
};
const SLOWEST_SHOWN = 8;

/** The slips that differ in what they use up. The others need files beside them, or end at a limit on nesting. */
const SLIPS = [
  'an endless loop',
  'a list that grows for ever',
  'ever new variables',
  'ever longer names',
  'ever new long results',
  'ever new texts that are partly known',
  'a growing list that is added to a target again and again',
  'branching recursion',
  'nested loops of unknown length',
];

/** Nothing is searched for on this machine, so every result is unknown and every branch runs. */
export async function modules(setup) {
  const names = fs
    .readdirSync(path.join(INSTALLATION.root, 'Modules'))
    .flatMap((file) => /^Find(?!Package)(\w+)\.cmake$/.exec(file)?.[1] ?? []);
  const rows = [];
  for (const name of names.slice(0, setup.amount(names.length))) {
    const components = name in COMPONENTS ? ` COMPONENTS ${COMPONENTS[name]}` : '';
    rows.push({ name, ...(await diagnose(setup, `project(P C CXX)\nfind_package(${name} REQUIRED${components})`)) });
  }
  printHead(`the slowest of ${rows.length} modules`, 'start to diagnostics', 'peak memory');
  for (const { name, taken, peak } of rows.sort((a, b) => b.taken - a.taken).slice(0, SLOWEST_SHOWN))
    printRow(name, ms(taken), megabytes(peak));
}

export async function runaways(setup) {
  printHead('slip', 'start to diagnostics', 'peak memory');
  for (const name of SLIPS.slice(0, setup.amount(SLIPS.length))) {
    const { taken, peak, codes } = await diagnose(
      setup,
      `project(P NONE)\n${RUNAWAYS[name].text.replaceAll('%{', '${')}`,
    );
    if (!codes.includes('analysis-limit')) throw new Error(`No limit is reported for ${name}.`);
    printRow(name, ms(taken), megabytes(peak));
  }
}

function diagnose({ scratch }, code) {
  const file = path.join(scratch, 'worst-case', 'CMakeLists.txt');
  const text = `cmake_minimum_required(VERSION 3.20)\n${code}\n`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
  return withServer({ root: path.dirname(file), settings: { machine: 'any' } }, async (client) => {
    await client.open(file, text);
    const { items } = await client.ask('diagnostic', file);
    return { taken: client.age, peak: client.memory.peak, codes: items.map((item) => item.code) };
  });
}
