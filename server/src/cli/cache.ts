import { type CacheChange, cacheChanges, changedEntries } from '../features/values/cache-changes.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { toJson } from '../values/render.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printJsonList } from './formats/json.ts';
import { printListing } from './formats/listing.ts';
import { pointOf } from './formats/positions.ts';
import { Failure, type Terminal } from './terminal.ts';

export const CACHE_FORMATS = {
  text: (snapshot: Snapshot, terminal: Terminal): void => printListing(cacheChanges(snapshot), terminal),
  json: (snapshot: Snapshot, terminal: Terminal): void =>
    printJsonList(terminal, 'entries', changedEntries(snapshot).map(toJsonEntry)),
};

/** Lists the cache entries that differ from the project's defaults. */
export function cache(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const context = new CommandContext(commandLine, operands);
  const snapshots = new Set(context.subjects().map(({ snapshot }) => snapshot));
  const projects = [...snapshots].filter(({ configuration }) => configuration.mode === 'project');
  if (context.faults.size > 0) return context.finish(2);
  if (projects.length !== 1) {
    const found = projects.length === 0 ? 'belongs to none' : `holds ${projects.length}`;
    throw new Failure(`cache needs one project, but ${operands[0] ?? 'the working directory'} ${found}.`);
  }
  CACHE_FORMATS[(flags.format ?? 'text') as keyof typeof CACHE_FORMATS](projects[0], terminal);
  return 0;
}

function toJsonEntry({ name, value, origin, declared }: CacheChange): object {
  const place = declared && pointOf(declared.location.source, declared.location.start);
  return { name, value: toJson(value), origin, default: toJson(declared?.value ?? null), ...place };
}
