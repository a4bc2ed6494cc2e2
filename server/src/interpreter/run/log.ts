import { stepOf } from '../analysis.ts';
import type { Event } from '../events.ts';

/** Events in order. Work that can be reused has a log of its own, which later runs take over whole. */
export class Log {
  readonly kind = 'log';
  readonly items: (Event | Log)[] = [];
  private touched: ReadonlySet<string> | undefined = undefined;

  /** Calls `visit` on each event, or on those of one file's commands. */
  forEach(visit: (event: Event) => void, path?: string): void {
    for (const item of this.items) {
      if (item.kind === 'log') {
        if (path === undefined || item.paths().has(path)) item.forEach(visit, path);
      } else if (path === undefined || stepOf(item)?.command.source.path === path) {
        visit(item);
      }
    }
  }

  /** Only for a log that is complete. */
  private paths(): ReadonlySet<string> {
    if (this.touched) return this.touched;
    const [first] = this.items;
    if (this.items.length === 1 && first.kind === 'log') return (this.touched = first.paths());
    const paths = new Set<string>();
    let last: string | undefined;
    for (const item of this.items) {
      if (item.kind === 'log') {
        for (const path of item.paths()) paths.add(path);
        continue;
      }
      const path = stepOf(item)?.command.source.path;
      if (path !== undefined && path !== last) paths.add((last = path));
    }
    return (this.touched = paths);
  }
}
