import { pathOfUri } from '../project/files/uris.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { Workspace } from '../project/workspace/workspace.ts';
import type { Documents } from './documents.ts';
import { type Context, type Document, rangeOf } from './handler.ts';

export interface Services extends Pick<Context, 'client' | 'trusted' | 'warn' | 'logFault' | 'holdBack'> {
  readonly workspace: Workspace;
  readonly documents: Documents;
  supervise<Result>(analyse: (poll: () => void) => Result): Result;
}

export function createContext(services: Services): Context {
  const { client, trusted, warn, logFault, holdBack, workspace, documents, supervise } = services;
  return {
    client,
    trusted,
    warn,
    logFault,
    holdBack,
    document: (uri) => findDocument(uri, services),
    snapshots: () => supervise((poll) => workspace.snapshots(poll)),
    uri: (path) => documents.uri(path),
    version: (path) => documents.version(path),
    location: (source, span) => ({ uri: documents.uri(source.path), range: rangeOf(source, span) }),
  };
}

function findDocument(uri: string, { workspace, supervise }: Services): Document | undefined {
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
