import type { Read, Write } from '../interpreter/events.ts';
import type { Snapshot } from '../project/snapshot.ts';
import type { Place } from './finding.ts';

export interface ReadOnly {
  readonly cause: 'comment' | 'keyword' | 'watcher' | 'cmake' | 'setting';
  /** Completes "X is read-only: ...". */
  readonly reason: string;
  /** Where the project made it so. */
  readonly declaration: Place | undefined;
}

/** Why the variable is read-only at a read, or once a write is done. Undefined if it is not. */
export function readOnlyAt(snapshot: Snapshot, access: Read | Write): ReadOnly | undefined {
  return snapshot && access.name === 'CMAKE_SOURCE_DIR'
    ? { cause: 'cmake', reason: 'CMake maintains it', declaration: undefined }
    : undefined;
}
