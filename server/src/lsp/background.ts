import type {
  ClientCapabilities,
  Connection,
  Diagnostic,
  WorkspaceDiagnosticParams,
  WorkspaceDiagnosticReport,
} from 'vscode-languageserver';
import { pathOfUri } from '../project/files/uris.ts';
import type { Documents } from './documents.ts';
import type { Inbox } from './inbox.ts';
import { ProjectDiagnostics } from './project-diagnostics.ts';
import { Typing } from './typing.ts';

/** How long the server must be idle before background work starts. Keystrokes within a word come faster. */
const PAUSE_MS = 150;
/** Watchers miss what lies outside the workspace, and some clients have none, so the disk is checked as well. */
const DISK_CHECK_MS = 2000;
/** The interval between two checks of the disk is at least this many times as long as a check. */
const DISK_CHECK_SHARE = 200;

export interface BackgroundTasks {
  /** Returns a file's diagnostics, or undefined if the analysis was interrupted or failed. */
  diagnose(uri: string): Diagnostic[] | undefined;
  /** Completes the analysis of a file's project. Returns false if a message interrupted it. */
  analyse(path: string): boolean;
  /** Returns the diagnostics of every file by its path, or undefined if a message interrupted the work. */
  diagnoseProjects(): ReadonlyMap<string, Diagnostic[]> | undefined;
  /** Looks for changes on the disk, and returns whether there were any. */
  checkDisk(): boolean;
  /** Tells the client that the background work after a change is finished. */
  announce(): void;
}

/** Work that no request waits for. It runs when the server is idle, and never ahead of a waiting message. */
export class Background {
  readonly typing = new Typing((wasHoldingBack) => this.#typingPaused(wasHoldingBack));
  readonly #projects: ProjectDiagnostics;
  readonly #pause = setTimeout(() => this.#catchUp(), PAUSE_MS);
  /** The files that have not been diagnosed since the last change. */
  #undiagnosed: string[] = [];
  /** The files whose analysis has stopped early to answer a request. */
  readonly #unfinished = new Set<string>();
  #changed = false;
  #othersAffected = false;
  #stopped = false;

  constructor(
    private readonly connection: Connection,
    private readonly client: ClientCapabilities,
    private readonly inbox: Inbox,
    private readonly documents: Documents,
    private readonly tasks: BackgroundTasks,
  ) {
    this.#projects = new ProjectDiagnostics(connection, documents, this.#pushes ? 'push' : 'pull');
    setTimeout(() => this.#checkDisk(), DISK_CHECK_MS);
  }

  /** Schedules the work after a change. `path` is the edited buffer, about which the client asks again by itself. */
  changed(path?: string): void {
    const others = this.documents.paths.filter((other) => other !== path);
    this.#changed = true;
    this.#projects.invalidate();
    this.#othersAffected ||= others.length > 0;
    if (this.#pushes) this.#undiagnosed = path === undefined ? others : [path, ...others];
    this.#pause.refresh();
  }

  finishLater(path: string): void {
    this.#unfinished.add(path);
    this.#pause.refresh();
  }

  closed(uri: string): void {
    this.#unfinished.delete(pathOfUri(uri));
    this.typing.closed(pathOfUri(uri));
    this.#projects.closed(uri);
    this.changed();
  }

  /** Answers `workspace/diagnostic` once the server has been idle for long enough to diagnose every file. */
  reportProjects(params: WorkspaceDiagnosticParams): Promise<WorkspaceDiagnosticReport> {
    this.#pause.refresh();
    return this.#projects.report(params);
  }

  /** Whether the client can be given problems later than it asked for them. */
  get canReportLater(): boolean {
    return this.#pushes || this.client.workspace?.diagnostics?.refreshSupport === true;
  }

  stop(): void {
    this.#stopped = true;
  }

  get #pushes(): boolean {
    return !this.client.textDocument?.diagnostic;
  }

  #typingPaused(wasHoldingBack: boolean): void {
    if (this.#stopped) return;
    if (wasHoldingBack && this.#pushes) this.#undiagnosed = this.documents.paths;
    else if (wasHoldingBack) this.#refresh('diagnostic');
    this.#pause.refresh();
  }

  /** Diagnoses the open files first, then tells the client, and leaves the closed files until typing has paused. */
  #catchUp(): void {
    if (this.#stopped) return;
    for (this.inbox.drain(); this.inbox.idle; this.inbox.drain()) {
      const path = this.#undiagnosed.shift();
      if (path !== undefined) {
        this.#push(path);
        continue;
      }
      const [unfinished] = this.#unfinished;
      if (unfinished !== undefined) {
        if (this.tasks.analyse(unfinished)) this.#unfinished.delete(unfinished);
        continue;
      }
      this.#announce();
      if (this.typing.isActive || !this.#projects.isDue) return;
      const found = this.tasks.diagnoseProjects();
      if (found) this.#projects.update(found);
    }
    this.inbox.resume();
    this.#pause.refresh();
  }

  #push(path: string): void {
    const uri = this.documents.uri(path);
    const diagnostics = this.tasks.diagnose(uri);
    const version = this.documents.version(path) ?? undefined;
    if (diagnostics) void this.connection.sendDiagnostics({ uri, version, diagnostics });
    else if (this.inbox.superseded || this.inbox.hasPromptRequest) this.#undiagnosed.unshift(path);
  }

  #announce(): void {
    const { workspace } = this.client;
    if (this.#othersAffected) {
      if (workspace?.diagnostics?.refreshSupport && !this.#pushes) this.#refresh('diagnostic');
      if (workspace?.inlayHint?.refreshSupport) this.#refresh('inlayHint');
      if (workspace?.semanticTokens?.refreshSupport) this.#refresh('semanticTokens');
    }
    if (this.#changed) this.tasks.announce();
    this.#changed = this.#othersAffected = false;
  }

  #refresh(feature: string): void {
    this.connection.sendRequest(`workspace/${feature}/refresh`).catch(() => {}); // The client may decline.
  }

  #checkDisk(): void {
    if (this.#stopped) return;
    const started = performance.now();
    if (this.inbox.idle && !this.#changed && this.tasks.checkDisk()) this.changed();
    const delay = Math.max(DISK_CHECK_MS, (performance.now() - started) * DISK_CHECK_SHARE);
    setTimeout(() => this.#checkDisk(), delay);
  }
}
