import { stepOf } from '../../analysis/analysis.ts';
import type { Declaration, Event, Read } from '../../analysis/events.ts';
import type { Command } from '../../syntax/tree.ts';

/** Events in order. Work that can be reused has a log of its own, which later runs take over whole. */
export class Log {
  readonly kind = 'log';
  items: (Event | Log)[] = [];
  private keptOwners: readonly Owner[] | undefined = undefined;
  private keptSize: number | undefined = undefined;
  private keptDeclarations: readonly Declaration[] | undefined = undefined;
  private touched: ReadonlyMap<string, Extent> | undefined = undefined;

  /** Gives back the room that the array has grown for more. */
  complete(): void {
    this.items = this.items.slice();
  }

  /** Calls `visit` on each event, or on those of one file's commands. */
  forEach(visit: (event: Event) => void, path?: string): void {
    const { items } = this;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item instanceof Log) {
        if (path === undefined || item.paths().has(path)) item.forEach(visit, path);
      } else if (path === undefined || stepOf(item)?.command.source.path === path) {
        visit(item);
      }
    }
  }

  /** All events of a complete log. The array is made at its final size, since a growing one would leave megabytes of garbage at each edit. */
  events(): Event[] {
    const events = new Array<Event>(this.size());
    let count = 0;
    this.forEach((event) => void (events[count++] = event));
    return events;
  }

  /** Adds one command's events to `found`, entering only the logs that have commands on both sides of it. */
  gather(command: Command, found: Event[]): Event[] {
    const { items } = this;
    const owners = this.owners(LONG);
    let own = owners.indexOf(command);
    for (let inner = owners.indexOf(INNER); ; inner = owners.indexOf(INNER, inner + 1)) {
      for (; own >= 0 && (inner < 0 || own < inner); own = owners.indexOf(command, own + 1))
        found.push(items[own] as Event);
      if (inner < 0) return found;
      const log = items[inner] as Log;
      if (log.spans(command)) log.gather(command, found);
    }
  }

  /** The declarations in a complete log. Each log keeps its own, so that after an edit only the new ones are searched. */
  declarations(): readonly Declaration[] {
    if (this.keptDeclarations) return this.keptDeclarations;
    const found: Declaration[] = [];
    for (const item of this.items) {
      if (item instanceof Log) for (const declaration of item.declarations()) found.push(declaration);
      else if (item.kind === 'definition' || item.kind === 'target') found.push(item);
    }
    return (this.keptDeclarations = found.length > 0 ? found : NO_DECLARATIONS);
  }

  /** Whether a complete log has events of commands on both sides of this one, or of the command itself. */
  spans({ source, start }: Command): boolean {
    const extent = this.paths().get(source.path);
    return extent !== undefined && extent.first.start <= start && start <= extent.last.start;
  }

  private size(): number {
    return (this.keptSize ??= this.items.reduce((sum, item) => sum + (item instanceof Log ? item.size() : 1), 0));
  }

  /** The command of each item. A long log keeps them, since events have many shapes and are slow to look at. */
  private owners(long: number): readonly Owner[] {
    if (this.keptOwners) return this.keptOwners;
    const owners = this.items.map(ownerOf);
    if (owners.length >= long) this.keptOwners = owners;
    return owners;
  }

  /** The files that have events in a complete log. The extents stay good, since an edit moves commands, but keeps their order. */
  private paths(): ReadonlyMap<string, Extent> {
    if (this.touched) return this.touched;
    const [only] = this.items;
    if (this.items.length === 1 && only instanceof Log) return (this.touched = only.paths());
    const paths = new Map<string, Extent>();
    const owners = this.owners(VERY_LONG);
    for (let inner = owners.indexOf(INNER); inner >= 0; inner = owners.indexOf(INNER, inner + 1)) {
      for (const { first, last } of (this.items[inner] as Log).paths().values())
        include(paths, last, include(paths, first));
    }
    let latest: Extent | undefined;
    // A loop has the same few again and again.
    for (const owner of new Set(owners)) if (owner) latest = include(paths, owner, latest);
    return (this.touched = paths);
  }
}

const NO_DECLARATIONS: readonly Declaration[] = [];

/** Stands for a log within a log. */
const INNER = null;
const LONG = 500;
/** Most logs are asked only for their paths, and a large project has thousands that are long. */
const VERY_LONG = 5000;

type Owner = Command | undefined | typeof INNER;

function ownerOf(item: Event | Log): Owner {
  return ((item as Read).step ?? item).command ?? (item instanceof Log ? INNER : undefined);
}

/** Widens the extent of the command's file to take it in, and gives that extent. `likely` saves the lookup. */
function include(paths: Map<string, Extent>, command: Command, likely?: Extent): Extent {
  let extent = likely?.first.source === command.source ? likely : paths.get(command.source.path);
  if (!extent) paths.set(command.source.path, (extent = { first: command, last: command }));
  else if (command.start < extent.first.start) extent.first = command;
  else if (command.start > extent.last.start) extent.last = command;
  return extent;
}

/** The outermost of a file's commands that have events in a log. */
interface Extent {
  first: Command;
  last: Command;
}
