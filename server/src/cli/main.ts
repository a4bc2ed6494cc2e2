import { version } from '../../../package.json';
import type { Parser } from '../syntax/parser.ts';
import { readArguments, type Arguments, type Flags } from './arguments.ts';
import { cache, CACHE_FORMATS } from './cache.ts';
import { check, CHECK_FORMATS } from './check.ts';
import { diff, DIFF_FORMATS } from './diff.ts';
import { explain } from './explain.ts';
import { HELP } from './help.ts';
import type { CommandLine } from './command-context.ts';
import { targets, TARGETS_FORMATS } from './targets.ts';
import { Failure, inert, processTerminal, type Terminal } from './terminal.ts';
import { values, VALUES_FORMATS } from './values.ts';

/** Runs a command line other than `--stdio`, and gives the exit status. */
export function runCli(argv: readonly string[], parser: Parser, terminal: Terminal = processTerminal()): number {
  try {
    const status = dispatch(readArguments(argv), parser, terminal);
    terminal.flush();
    return status;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    terminal.err(`cmake-lens: ${inert(error.message)}\n`);
    return 2;
  }
}

interface Command {
  run(commandLine: CommandLine): number;
  readonly formats: readonly string[];
  readonly maxOperands: number;
  /** The flags that not every command takes. */
  readonly flags?: readonly (keyof Flags)[];
}

const COMMANDS = new Map<string, Command>([
  [
    'check',
    {
      run: check,
      formats: Object.keys(CHECK_FORMATS),
      maxOperands: Infinity,
      flags: ['fix', 'baseline', 'update-baseline'],
    },
  ],
  ['values', { run: values, formats: Object.keys(VALUES_FORMATS), maxOperands: 1 }],
  ['explain', { run: explain, formats: ['text'], maxOperands: 2, flags: ['at', 'target'] }],
  ['cache', { run: cache, formats: Object.keys(CACHE_FORMATS), maxOperands: 1 }],
  ['targets', { run: targets, formats: Object.keys(TARGETS_FORMATS), maxOperands: 1, flags: ['target', 'config'] }],
  [
    'diff',
    {
      run: diff,
      formats: Object.keys(DIFF_FORMATS),
      maxOperands: 1,
      flags: ['base', 'base-rev', 'with', 'with-preset', 'with-platform'],
    },
  ],
]);

function dispatch({ command: name, operands, flags }: Arguments, parser: Parser, terminal: Terminal): number {
  if (flags.help || flags.version || name === 'help') {
    terminal.out(flags.version ? `cmake-lens ${version}\n` : HELP);
    return 0;
  }
  if (name === undefined) {
    terminal.err(HELP);
    return 2;
  }
  const command = COMMANDS.get(name);
  if (!command)
    throw new Failure(`There is no command "${name}". The commands are ${[...COMMANDS.keys()].join(', ')}.`);
  const takersOf = (flag: keyof Flags): string[] =>
    [...COMMANDS].flatMap(([taker, { flags: own }]) => (own?.includes(flag) ? [taker] : []));
  for (const flag of Object.keys(flags) as (keyof Flags)[]) {
    const takers = takersOf(flag);
    if (takers.length > 0 && !takers.includes(name))
      throw new Failure(`Only ${takers.join(' and ')} ${takers.length > 1 ? 'take' : 'takes'} --${flag}.`);
  }
  if (!command.formats.includes(flags.format ?? 'text')) {
    throw new Failure(`${name} has no format "${flags.format}". It has ${command.formats.join(', ')}.`);
  }
  if (operands.length > command.maxOperands) throw new Failure(`${name} takes only one path.`);
  return command.run({ operands, flags, parser, terminal });
}
