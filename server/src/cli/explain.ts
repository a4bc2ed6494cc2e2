import { existsSync } from 'node:fs';
import { historyOf } from '../features/explain.ts';
import type { Listing, ListingEntry } from '../features/listing.ts';
import { normalise } from '../project/paths.ts';
import { Session, type Invocation } from './session.ts';
import { Failure, inert, type Terminal } from './terminal.ts';

export function explain(invocation: Invocation): number {
  const { operands, flags, terminal } = invocation;
  const [name, ...paths] = operands;
  if (!name) throw new Failure('explain needs the name of a variable.');
  if (flags.at !== undefined) print(historyAtPlace(invocation, flags.at), terminal);
  else {
    const snapshots = new Set(new Session(invocation, paths).subjects().map(({ snapshot }) => snapshot));
    for (const snapshot of snapshots) {
      if (snapshots.size > 1) terminal.out(`${inert(snapshot.configuration.entry)}:\n`);
      print(historyOf(snapshot, name), terminal);
    }
  }
  return 0;
}

function historyAtPlace(invocation: Invocation, at: string): Listing {
  const [name, ...paths] = invocation.operands;
  // A column is allowed, so that a place can be pasted from the other commands.
  const [, written, digits] = /^(.+?):(\d+)(?::\d+)?:?$/.exec(at) ?? [];
  if (written === undefined) throw new Failure(`--at takes FILE:LINE, not "${at}".`);
  const { workingDirectory } = invocation.terminal;
  const candidates = [...paths, '.'].map((base) => normalise(written, normalise(base, workingDirectory)));
  const path = candidates.find((candidate) => existsSync(candidate));
  if (path === undefined) throw new Failure(`${written} does not exist.`);
  const snapshot = new Session(invocation, paths.length > 0 ? paths : [path]).snapshot(path);
  const file = snapshot.file(path)!;
  const line = Number(digits);
  const lines = file.source.positionAt(file.source.text.length).line + 1;
  if (line < 1 || line > lines) throw new Failure(`${written} has no line ${line}.`);
  return historyOf(snapshot, name, { file, line });
}

function print({ title, entries }: Listing, terminal: Terminal): void {
  const printEntry = ({ label, description, children = [] }: ListingEntry, depth: number): void => {
    terminal.out(`${'  '.repeat(depth)}${inert(description ? `${label}  ${description}` : label)}\n`);
    for (const child of children) printEntry(child, depth + 1);
  };
  terminal.out(`${inert(title)}\n`);
  for (const entry of entries) printEntry(entry, 1);
}
