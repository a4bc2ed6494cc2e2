import type { Statement } from '../../syntax/tree.ts';
import type { Kept, RunFrame } from '../machine/frames.ts';

/** Where a segment is kept, and which others are part of it. It does not keep the segment itself alive. */
export interface SegmentUse {
  readonly kept: Kept;
  /** An edit within a block makes a new one, and the old one's segment must not wait for the end of the next run. */
  readonly key: WeakRef<Statement | RunFrame>;
  readonly inner: readonly SegmentUse[];
  /** The last run that recorded or repeated the segment. */
  run: number;
}

/**
 * Drops the segments that a complete run has not come to. What such a segment read and wrote belongs to an earlier
 * run, and leads to most of that.
 */
export function dropUnused(usages: readonly SegmentUse[], run: number): void {
  for (const usage of usages) {
    if (usage.run === run) continue;
    const { segments } = usage.kept;
    const key = usage.key.deref();
    if (key && segments.get(key)?.use === usage) segments.delete(key);
    dropUnused(usage.inner, run);
  }
}
