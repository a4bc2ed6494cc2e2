import { statSync } from 'node:fs';
import type { Change } from '../features/comparison/changes.ts';
import { type Comparison, ComparisonError, type Question, compare } from '../features/comparison/comparison.ts';
import { comparisonListing } from '../features/comparison/listing.ts';
import { openRevision } from '../node/revision.ts';
import { nodeSystem } from '../node/system.ts';
import { readSettings } from '../project/configuration/settings.ts';
import { isWithin, normalise } from '../project/files/host-paths.ts';
import { mountCopy } from '../project/files/mount.ts';
import { fromByteString } from '../values/bytes.ts';
import { directoryOf } from '../text/paths.ts';
import { toJson } from '../values/render.ts';
import { mapKnown } from '../values/value.ts';
import { definesOf } from './arguments.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printJsonList } from './formats/json.ts';
import { printListing } from './formats/listing.ts';
import { printMarkdown } from './formats/markdown.ts';
import { fileAndLine } from './formats/positions.ts';
import { Failure, type Terminal, inert } from './terminal.ts';

/** `copy` is the folder that was given as the base, if one was. */
type Printer = (comparison: Comparison, terminal: Terminal, copy: string | undefined) => void;

export const DIFF_FORMATS: Readonly<Record<string, Printer>> = {
  text: (comparison, terminal) => printListing(comparisonListing(comparison, 'changes'), terminal),
  markdown: (comparison, terminal) => printMarkdown(comparisonListing(comparison, 'changes'), terminal),
  json({ snapshot, changes, warnings }, terminal, copy) {
    for (const warning of warnings) terminal.err(`cmake-lens: ${inert(warning)}\n`);
    printJsonList(
      terminal,
      'changes',
      changes.map((change) => toJsonChange(change, snapshot.root, copy)),
    );
  },
};

/** Tells what a change does to the build. The exit status is 1 if it does anything. */
export function diff(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const { base, 'base-rev': revision, 'with-preset': preset, 'with-platform': platform } = flags;
  if (base !== undefined && revision !== undefined) throw new Failure('diff takes either --base or --base-rev.');
  if ([base, revision, flags.with, preset, platform].every((flag) => flag === undefined))
    throw new Failure('diff needs something to compare: --base, --base-rev, --with, --with-preset or --with-platform.');
  const settings = readSettings({ defines: definesOf(flags.with ?? [], '--with'), platform }, () => {
    throw new Failure('--with-platform must be Linux, macOS or Windows.');
  });
  const context = new CommandContext(commandLine, operands);
  const entry = context.topListFile('diff');
  const copy = base === undefined ? undefined : normalise(base, terminal.workingDirectory);
  if (copy !== undefined && !statSync(copy, { throwIfNoEntry: false })?.isDirectory())
    throw new Failure(`${base} is not a folder.`);
  try {
    const question: Question = {
      entry,
      base: baseOf(directoryOf(entry), copy, revision),
      with: { defines: settings.defines, preset, platform: platform === undefined ? undefined : settings.platform },
    };
    const comparison = compare(context.workspace, question);
    DIFF_FORMATS[flags.format ?? 'text'](comparison, terminal, copy);
    return comparison.changes.length > 0 ? 1 : 0;
  } catch (error) {
    throw error instanceof ComparisonError ? new Failure(error.message) : error;
  }
}

function baseOf(root: string, copy: string | undefined, revision: string | undefined): Question['base'] {
  const { fileSystem } = nodeSystem();
  if (revision !== undefined)
    return { name: `The revision ${revision}`, mount: openRevision(fileSystem, root, revision) };
  return copy === undefined
    ? undefined
    : { name: 'The base', mount: (buildDirectory) => mountCopy(fileSystem, root, copy, buildDirectory) };
}

function toJsonChange(change: Change, root: string, copy: string | undefined): object {
  const { kind, target, name, languages, uncertain, onlyFresh, location, isInBase } = change;
  const [before, after] = [change.before, change.after].map((value) =>
    toJson(kind === 'generated-file' ? mapKnown(value, fromByteString) : value),
  );
  const { file, line } = fileAndLine(location);
  const isInCopy = isInBase && copy !== undefined && file !== undefined && isWithin(file, root);
  return {
    kind,
    target,
    name,
    before,
    after,
    file: isInCopy ? copy + file.slice(root.length) : file,
    line,
    languages,
    uncertain,
    onlyFresh,
  };
}
