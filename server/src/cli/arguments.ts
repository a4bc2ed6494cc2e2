import { parseArgs } from 'node:util';
import { parseAssignment } from '../project/configuration/cache-file.ts';
import { readSettings } from '../project/configuration/settings.ts';
import { normalise } from '../project/files/host-paths.ts';
import { Failure } from './terminal.ts';

export interface Arguments {
  readonly command: string | undefined;
  readonly operands: readonly string[];
  readonly flags: Flags;
}

export type Flags = ReturnType<typeof parse>['values'];

export function readArguments(argv: readonly string[]): Arguments {
  try {
    const { values, positionals } = parse(argv);
    return { command: positionals[0], operands: positionals.slice(1), flags: values };
  } catch (error) {
    // Node goes on to explain how to pass an operand that begins with a dash.
    throw new Failure(`${(error as Error).message.split(/\.\s/)[0].replace(/\.$/, '')}. See cmake-lens --help.`);
  }
}

/** The common flags as the settings that an editor would send. Paths count from the working directory. */
export function settingsOf(flags: Flags, workingDirectory: string): object {
  const { 'build-dir': build, cmake, preset, platform, machine, fresh } = flags;
  if (machine !== undefined && machine !== 'this' && machine !== 'any')
    throw new Failure('--machine must be this or any.');
  const settings = {
    buildDirectory: build && normalise(build, workingDirectory),
    cmakePath: cmake && /[/\\]/.test(cmake) ? normalise(cmake, workingDirectory) : cmake,
    defines: definesOf(flags.define ?? [], '-D'),
    preset,
    platform,
    machine,
    environment: environmentOf(flags.env ?? []),
    fresh,
  };
  readSettings(settings, () => {
    throw new Failure('--platform must be Linux, macOS or Windows.');
  });
  return settings;
}

const OPTIONS = {
  'build-dir': { type: 'string', short: 'B' },
  preset: { type: 'string' },
  define: { type: 'string', short: 'D', multiple: true },
  cmake: { type: 'string' },
  platform: { type: 'string' },
  machine: { type: 'string' },
  env: { type: 'string', multiple: true },
  fresh: { type: 'boolean' },
  script: { type: 'boolean', short: 'P' },
  format: { type: 'string' },
  fix: { type: 'boolean' },
  baseline: { type: 'string' },
  'update-baseline': { type: 'boolean' },
  at: { type: 'string' },
  target: { type: 'string', multiple: true },
  config: { type: 'string' },
  base: { type: 'string' },
  'base-rev': { type: 'string' },
  with: { type: 'string', multiple: true },
  'with-preset': { type: 'string' },
  'with-platform': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

function parse(
  args: readonly string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  return parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true });
}

function environmentOf(written: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    written.map((assignment) => {
      const equals = assignment.indexOf('=');
      if (equals < 1) throw new Failure(`--env takes NAME=VALUE, not "${assignment}".`);
      return [assignment.slice(0, equals), assignment.slice(equals + 1)];
    }),
  );
}

export function definesOf(written: readonly string[], flag: string): Record<string, string> {
  const byName = new Map<string, [string, string]>();
  for (const define of written) {
    const name = parseAssignment(define)?.name;
    if (!name) throw new Failure(`${flag} takes NAME=VALUE or NAME:TYPE=VALUE, not "${define}".`);
    const equals = define.indexOf('=');
    byName.set(name, [define.slice(0, equals), define.slice(equals + 1)]);
  }
  return Object.fromEntries(byName.values());
}
