import { existsSync } from 'node:fs';
import { historyOf } from '../features/values/explain.ts';
import type { Listing } from '../features/values/listing.ts';
import { propertyHistoryOf } from '../features/values/property-history.ts';
import { normalise } from '../project/files/host-paths.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printListing } from './formats/listing.ts';
import { Failure, inert } from './terminal.ts';

export function explain(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const [name, ...paths] = operands;
  if (!name) throw new Failure('explain needs the name of a variable or a property.');
  if (flags.at !== undefined && flags.target) throw new Failure('--at is for variables, and --target for properties.');
  if (flags.at !== undefined) return explainAt(commandLine, flags.at);
  const context = new CommandContext(commandLine, paths);
  const snapshots = new Set(context.subjects().map(({ snapshot }) => snapshot));
  for (const snapshot of snapshots) {
    if (snapshots.size > 1) terminal.out(`${inert(snapshot.configuration.entry)}:\n`);
    if (snapshot.file(snapshot.configuration.entry)) printListing(wholeHistory(snapshot, name, flags.target), terminal);
  }
  return context.finish(0);
}

/** A name is taken for a property if targets are given, or if no variable has it. */
function wholeHistory(snapshot: Snapshot, name: string, targets: readonly string[] | undefined): Listing {
  const variable = targets
    ? { title: `${name} of ${targets.join(', ')}: nothing sets it`, entries: [] }
    : historyOf(snapshot, name);
  return variable.entries.length > 0 ? variable : (propertyHistoryOf(snapshot, name, targets) ?? variable);
}

function explainAt(commandLine: CommandLine, at: string): number {
  const [name, ...paths] = commandLine.operands;
  // A column is allowed, so that a place can be pasted from the other commands.
  const [, written, digits] = /^(.+?):(\d+)(?::\d+)?:?$/.exec(at) ?? [];
  if (written === undefined) throw new Failure(`--at takes FILE:LINE, not "${at}".`);
  const { workingDirectory } = commandLine.terminal;
  const candidates = [...paths, '.'].map((base) => normalise(written, normalise(base, workingDirectory)));
  const path = candidates.find((candidate) => existsSync(candidate));
  if (path === undefined) throw new Failure(`${written} does not exist.`);
  const context = new CommandContext(commandLine, paths.length > 0 ? paths : [path]);
  const snapshot = context.snapshot(path);
  const file = snapshot.file(path);
  if (!file) return context.finish(2);
  const line = Number(digits);
  const lines = file.source.positionAt(file.source.text.length).line + 1;
  if (line < 1 || line > lines) throw new Failure(`${written} has no line ${line}.`);
  printListing(historyOf(snapshot, name, { file, line }), commandLine.terminal);
  return 0;
}
