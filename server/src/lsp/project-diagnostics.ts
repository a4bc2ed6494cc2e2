import { createHash } from 'node:crypto';
import type {
  Connection,
  Diagnostic,
  WorkspaceDiagnosticParams,
  WorkspaceDiagnosticReport,
  WorkspaceDocumentDiagnosticReport,
} from 'vscode-languageserver';
import { pathOfUri } from '../project/files/uris.ts';
import type { Documents } from './documents.ts';

/** The problems of whole projects, including their closed files, for `workspace/diagnostic` or to be pushed. */
export class ProjectDiagnostics {
  /** Every file for which the client may have been given problems. One stays when it has none left, to be cleared. */
  readonly #files = new Map<string, FileProblems>();
  /** For each closed file, the `resultId` of the problems that were last pushed. */
  readonly #pushed = new Map<string, string | undefined>();
  #waiting: (() => void)[] = [];
  #isCurrent = false;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    private readonly delivery: 'pull' | 'push',
  ) {}

  /** Whether the problems are out of date, and the client wants them. */
  get isDue(): boolean {
    return !this.#isCurrent && (this.delivery === 'push' || this.#waiting.length > 0);
  }

  invalidate(): void {
    this.#isCurrent = false;
  }

  /** The client still shows what it was told about the buffer, which may not hold for the saved file. */
  closed(uri: string): void {
    const path = pathOfUri(uri);
    this.#files.set(path, problemsOf(uri, []));
    this.#pushed.delete(path);
  }

  /** Takes the diagnostics of all files by path, and delivers them. */
  update(found: ReadonlyMap<string, Diagnostic[]>): void {
    for (const [path, { uri }] of this.#files) this.#files.set(path, problemsOf(uri, []));
    for (const [path, items] of found) {
      if (items.length > 0) this.#files.set(path, problemsOf(this.documents.uri(path), items));
    }
    this.#isCurrent = true;
    if (this.delivery === 'push') this.#pushClosed();
    for (const resume of this.#waiting.splice(0)) resume();
  }

  /** Answers `workspace/diagnostic`, after the next `update` if the problems are out of date. */
  async report(params: WorkspaceDiagnosticParams): Promise<WorkspaceDiagnosticReport> {
    if (!this.#isCurrent) await new Promise<void>((resume) => this.#waiting.push(resume));
    const previous = new Map(params?.previousResultIds?.map(({ uri, value }) => [pathOfUri(uri), value]));
    const items = [...this.#files].map(([path, { uri, items, resultId }]): WorkspaceDocumentDiagnosticReport => {
      const version = this.documents.version(path);
      const isUnchanged = resultId !== undefined && resultId === previous.get(path);
      return isUnchanged
        ? { kind: 'unchanged', uri, version, resultId }
        : { kind: 'full', uri, version, resultId, items };
    });
    return { items };
  }

  #pushClosed(): void {
    for (const [path, { uri, items, resultId }] of this.#files) {
      const isOpen = this.documents.version(path) !== null;
      if (isOpen || (this.#pushed.has(path) && this.#pushed.get(path) === resultId)) continue;
      this.#pushed.set(path, resultId);
      void this.connection.sendDiagnostics({ uri, diagnostics: items });
    }
  }
}

interface FileProblems {
  readonly uri: string;
  readonly items: Diagnostic[];
  /**
   * A digest of the problems. A file without any has none, and so is cleared in every report: VS Code ignores a report
   * on a file that it is still closing.
   */
  readonly resultId: string | undefined;
}

function problemsOf(uri: string, items: Diagnostic[]): FileProblems {
  const resultId = items.length > 0 ? createHash('sha256').update(JSON.stringify(items)).digest('base64') : undefined;
  return { uri, items, resultId };
}
