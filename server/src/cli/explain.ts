import { existsSync } from 'node:fs';
import { historyOf } from '../features/values/explain.ts';
import { normalise } from '../project/files/host-paths.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printListing } from './formats/listing.ts';
import { Failure, inert } from './terminal.ts';

export function explain(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const [name, ...paths] = operands;
  if (!name) throw new Failure('explain needs the name of a variable.');
  if (flags.at !== undefined) return explainAt(commandLine, flags.at);
  const context = new CommandContext(commandLine, paths);
  const snapshots = new Set(context.subjects().map(({ snapshot }) => snapshot));
  for (const snapshot of snapshots) {
    if (snapshots.size > 1) terminal.out(`${inert(snapshot.configuration.entry)}:\n`);
    if (snapshot.file(snapshot.configuration.entry)) printListing(historyOf(snapshot, name), terminal);
  }
  return context.finish(0);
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
