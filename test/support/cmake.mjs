/**
 * The real CMake that the tests compare with: the one that `TEST_CMAKE` names, or else npm's.
 * The benchmarks load this without a TypeScript loader.
 */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const slashed = (file) => file.replaceAll('\\', '/');

export const CMAKE = slashed(fs.realpathSync(process.env.TEST_CMAKE ?? packagedCMake()));

const [version, release] = /(\d+\.\d+)\.\d+/.exec(execFileSync(CMAKE, ['--version'], { encoding: 'utf8' }));

export const INSTALLATION = {
  command: CMAKE,
  root: slashed(path.join(CMAKE, `../../share/cmake-${release}`)),
  version,
};

export function cmakeIsAtLeast(needed) {
  return version.localeCompare(needed, 'en', { numeric: true }) >= 0;
}

/** `since('4.4').it(…)` and `since('4.4').describe(…)` are skipped with an older CMake. */
export function since(needed) {
  return cmakeIsAtLeast(needed) ? { it, describe } : { it: it.skip, describe: describe.skip };
}

/** A line of a program that ends in `# since 4.4` is left empty for an older CMake. */
export function forThisCMake(text) {
  return text.replace(/^.* # since ([\d.]+)$/gm, (line, needed) => (cmakeIsAtLeast(needed) ? line : ''));
}

/** The package ships the program without the run bit. */
function packagedCMake() {
  const program = createRequire(import.meta.url)('cmake-runtime')('cmake');
  fs.chmodSync(program, 0o755);
  return program;
}
