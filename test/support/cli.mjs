import { runCli } from '../../server/src/cli/main.ts';
import { CMAKE } from './cmake.mjs';
import { parser } from './parser.mjs';

/** Runs a command line in this process, with the reference CMake unless it names another. */
export function cli(workingDirectory, ...argv) {
  const printed = { out: '', err: '' };
  const terminal = {
    workingDirectory,
    colour: false,
    out: (text) => (printed.out += text),
    err: (text) => (printed.err += text),
    flush() {},
  };
  const status = runCli(['--cmake', CMAKE, ...argv], parser, terminal);
  return { status, ...printed };
}
