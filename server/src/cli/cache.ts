import { type CacheChange, cacheChanges, changedEntries } from '../features/values/cache-changes.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { toJson } from '../values/render.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printJsonList } from './formats/json.ts';
import { printListing } from './formats/listing.ts';
import { pointOf } from './formats/positions.ts';
import type { Terminal } from './terminal.ts';

export const CACHE_FORMATS = {
  text: (snapshot: Snapshot, terminal: Terminal): void => printListing(cacheChanges(snapshot), terminal),
  json: (snapshot: Snapshot, terminal: Terminal): void =>
    printJsonList(terminal, 'entries', changedEntries(snapshot).map(toJsonEntry)),
};

/** Lists the cache entries that differ from the project's defaults. */
export function cache(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const snapshot = new CommandContext(commandLine, operands).project('cache');
  CACHE_FORMATS[(flags.format ?? 'text') as keyof typeof CACHE_FORMATS](snapshot, terminal);
  return 0;
}

function toJsonEntry({ name, value, origin, declared }: CacheChange): object {
  const place = declared && pointOf(declared.location.source, declared.location.start);
  return { name, value: toJson(value), origin, default: toJson(declared?.value ?? null), ...place };
}
