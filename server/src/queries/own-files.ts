import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { ListFile } from '../syntax/tree.ts';
import { memoized } from './building.ts';

/** The project's own list files that the run reaches. */
export const ownFiles = memoized((snapshot: Snapshot): readonly ListFile[] =>
  [...snapshot.analysis.files().keys()].flatMap((path) => (snapshot.isOwn(path) && snapshot.file(path)) || []),
);
