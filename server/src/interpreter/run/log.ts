import type { Command } from '../../syntax/tree.ts';
import { stepOf } from '../analysis.ts';
import type { Event } from '../events.ts';

/** Events in order. Work that can be reused has a log of its own, which later runs take over whole. */
export class Log {
  readonly kind = 'log';
  items: (Event | Log)[] = [];
  private touched: ReadonlyMap<string, Extent> | undefined = undefined;

  /** Gives back the room that the array has grown for more. */
  complete(): this {
    this.items = this.items.slice();
    return this;
  }

  /** Calls `visit` on each event, or on those of one file's commands. */
  forEach(visit: (event: Event) => void, path?: string): void {
    for (const item of this.items) {
      if (item instanceof Log) {
        if (path === undefined || item.paths().has(path)) item.forEach(visit, path);
      } else if (path === undefined || stepOf(item)?.command.source.path === path) {
        visit(item);
      }
    }
  }

  /** Adds one command's events to `found`, entering only the logs that have commands on both sides of it. */
  gather(command: Command, found: Event[]): Event[] {
    const { items } = this;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item instanceof Log) {
        const extent = item.paths().get(command.source.path);
        if (extent && extent.first.start <= command.start && command.start <= extent.last.start)
          item.gather(command, found);
      } else if (stepOf(item)?.command === command) {
        found.push(item);
      }
    }
    return found;
  }

  /** Only for a log that is complete. An edit moves commands, but keeps their order. */
  private paths(): ReadonlyMap<string, Extent> {
    if (this.touched) return this.touched;
    const [only] = this.items;
    if (this.items.length === 1 && only instanceof Log) return (this.touched = only.paths());
    const paths = new Map<string, Extent>();
    const include = (command: Command): void => {
      const extent = paths.get(command.source.path);
      if (!extent) paths.set(command.source.path, { first: command, last: command });
      else if (command.start < extent.first.start) extent.first = command;
      else if (command.start > extent.last.start) extent.last = command;
    };
    let previous: Command | undefined;
    for (const item of this.items) {
      if (item instanceof Log) {
        for (const { first, last } of item.paths().values()) {
          include(first);
          include(last);
        }
        continue;
      }
      const command = stepOf(item)?.command;
      if (command && command !== previous) include((previous = command));
    }
    return (this.touched = paths);
  }
}

/** The outermost of a file's commands that have events in a log. */
interface Extent {
  first: Command;
  last: Command;
}
