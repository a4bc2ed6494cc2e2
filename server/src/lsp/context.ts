import { pathOfUri } from '../project/files/uris.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { Workspace } from '../project/workspace/workspace.ts';
import type { Documents } from './documents.ts';
import { type Context, type Document, rangeOf } from './handler.ts';

export interface Services extends Pick<Context, 'client' | 'trusted' | 'warn' | 'logFault' | 'holdBack' | 'supervise'> {
  readonly workspace: Workspace;
  readonly documents: Documents;
  /** Is told of each file whose analysis has stopped early. */
  finishLater(path: string): void;
}

export function createContext(services: Services): Context {
  const { client, trusted, warn, logFault, holdBack, workspace, documents, supervise } = services;
  return {
    client,
    trusted,
    warn,
    logFault,
    holdBack,
    supervise,
    workspace,
    document: (uri) => findDocument(uri, services),
    snapshots: () => supervise((poll) => workspace.snapshots(poll)),
    filesDefining: (isWanted) => workspace.filesDefining(isWanted),
    uri: (path) => documents.uri(path),
    version: (path) => documents.version(path),
    location: (source, span) => ({ uri: documents.uri(source.path), range: rangeOf(source, span) }),
  };
}

function findDocument(uri: string, { workspace, supervise, finishLater }: Services): Document | undefined {
  const path = pathOfUri(uri);
  const file = workspace.file(path);
  if (!file) return undefined;
  let snapshot: Snapshot | undefined;
  return {
    uri,
    path,
    file,
    get snapshot() {
      return (snapshot ??= supervise((poll) => workspace.snapshot(path, poll)));
    },
    snapshotAt(offset, wants) {
      const early = snapshot ?? supervise((poll) => workspace.snapshot(path, poll, { file, offset, wants }));
      if (!early.analysis.isComplete) finishLater(path);
      return early;
    },
    get settings() {
      return workspace.settings(path);
    },
    get preview() {
      return workspace.preview(path);
    },
    get choices() {
      return workspace.choices(path);
    },
  };
}
