import {
  type ClientCapabilities,
  type Connection,
  type Diagnostic,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  DocumentDiagnosticRequest,
  DocumentFormattingRequest,
  ErrorCodes,
  type FullDocumentDiagnosticReport,
  type InitializeParams,
  type InitializeResult,
  LSPErrorCodes,
  MessageType,
  type RequestMessage,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocumentSyncKind,
  WorkspaceDiagnosticRequest,
} from 'vscode-languageserver';
import { version } from '../../../package.json';
import { nodeSystem } from '../node/system.ts';
import { pathOfUri, uriOfPath } from '../project/files/uris.ts';
import { WATCHED_GLOBS, Workspace } from '../project/workspace/workspace.ts';
import type { Parser } from '../syntax/parser.ts';
import { Background } from './background.ts';
import { ClientSettings } from './client-settings.ts';
import { type Services, createContext } from './context.ts';
import { Documents } from './documents.ts';
import type { Context, Handler } from './handler.ts';
import { diagnosticsIn } from './handlers/diagnostics.ts';
import { AREAS } from './handlers/index.ts';
import type { Inbox } from './inbox.ts';
import type { Notifications, StartOptions } from './protocol.ts';
import { Postponed, Supervisor } from './supervisor.ts';

const SESSION_CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** One client's workspace, from `initialize` on: wires its messages to the project and the handlers. */
export class Session {
  readonly #client: ClientCapabilities;
  readonly #trusted: boolean;
  readonly #workspace: Workspace;
  readonly #documents: Documents;
  readonly #settings: ClientSettings;
  readonly #supervisor: Supervisor;
  readonly #background: Background;
  readonly #handlers = new Map(AREAS.flatMap((area) => area.handlers).map((handler) => [handler.method, handler]));

  constructor(
    private readonly connection: Connection,
    private readonly inbox: Inbox,
    parser: Parser,
    params: InitializeParams,
  ) {
    this.#client = params.capabilities;
    const options: StartOptions | null | undefined = params.initializationOptions;
    this.#trusted = options?.trusted !== false;
    this.#workspace = new Workspace({
      system: nodeSystem(),
      parser,
      trusted: this.#trusted,
      defaultMachine: 'this',
      notify: ({ file, message }) => this.#warn(file ? `${file}: ${message}` : message),
    });
    this.#documents = new Documents(this.#workspace);
    this.#settings = new ClientSettings(connection, this.#workspace, this.#client, {
      options,
      folders: foldersOf(params),
    });
    this.#supervisor = new Supervisor(inbox, connection, () => inbox.answerAhead((request) => this.#attempt(request)));
    this.#background = new Background(connection, this.#client, inbox, this.#documents, {
      diagnose: (uri) => this.#diagnose(uri),
      analyse: (path) => this.#analyse(path),
      diagnoseProjects: () => this.#diagnoseProjects(),
      checkDisk: () => this.#workspace.refresh(),
      announce: () => {
        if (options?.announceChanges) void connection.sendNotification('cmakeLens/changed');
      },
    });
  }

  start(): InitializeResult {
    const context = this.#context((work) =>
      this.#supervisor.run(this.inbox.isInBackground ? 'background' : 'request', work),
    );
    for (const [method, handler] of this.#handlers) {
      this.connection.onRequest(method, (params: unknown) => this.#answer(handler, params, context));
    }
    this.connection.onRequest(WorkspaceDiagnosticRequest.type, (params) => this.#background.reportProjects(params));
    this.connection.onInitialized(() => this.#initialized());
    this.connection.onShutdown(() => this.#background.stop());
    this.#listenToDocuments();
    this.#listenToWorkspace();
    return {
      serverInfo: { name: 'cmake-lens', version },
      capabilities: Object.assign({}, SESSION_CAPABILITIES, ...AREAS.map((area) => area.capabilities(this.#client))),
    };
  }

  #initialized(): void {
    const { workspace } = this.#client;
    const declined = (error: Error): void => this.connection.console.warn(`Cannot register: ${error.message}`);
    this.#pullSettings();
    this.#supervisor.showsProgress = this.#client.window?.workDoneProgress === true;
    this.connection.console.info(
      `CMake Lens ${version} is ready${this.#trusted ? '' : ', in an untrusted workspace'}.`,
    );
    if (workspace?.didChangeConfiguration?.dynamicRegistration) {
      this.connection.client
        .register(DidChangeConfigurationNotification.type, { section: 'cmakeLens' })
        .catch(declined);
    }
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED_GLOBS.map((globPattern) => ({ globPattern }));
      this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(declined);
    }
  }

  #listenToDocuments(): void {
    this.connection.onDidOpenTextDocument(({ textDocument }) => {
      this.#documents.open(textDocument);
      this.#changed(pathOfUri(textDocument.uri));
    });
    this.connection.onDidChangeTextDocument((params) => {
      if (!this.#documents.change(params)) return;
      const path = pathOfUri(params.textDocument.uri);
      for (const change of params.contentChanges) this.#background.typing.edited(path, change);
      this.#changed(path);
    });
    this.connection.onDidCloseTextDocument(({ textDocument }) => {
      this.#documents.close(textDocument.uri);
      this.#background.closed(textDocument.uri);
    });
  }

  #listenToWorkspace(): void {
    this.connection.onDidChangeWatchedFiles(({ changes }) => {
      if (this.#workspace.changed(changes.map(({ uri }) => pathOfUri(uri)))) this.#changed();
    });
    this.connection.onDidChangeConfiguration((params) => {
      this.#settings.push(params?.settings);
      this.#pullSettings();
      this.#changed();
    });
    this.connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      const [added, removed] = [event.added, event.removed].map((folders) => folders.map(({ uri }) => uri));
      this.#settings.changeFolders(added, removed);
      this.#pullSettings();
      this.#changed();
    });
    this.connection.onNotification('cmakeLens/follow', ({ folder, ...choice }: Notifications['cmakeLens/follow']) => {
      if (this.#workspace.follow(pathOfUri(folder), choice)) this.#changed();
    });
  }

  #pullSettings(): void {
    this.inbox.holdUntil(this.#settings.pull(() => this.#changed()));
  }

  #changed(buffer?: string): void {
    this.#supervisor.textChanged();
    this.#background.changed(buffer);
  }

  async #answer(handler: Handler, params: unknown, context: Context): Promise<unknown> {
    try {
      return await handler.answer(params as never, context);
    } catch (fault) {
      if (isToBeRepeated(handler, fault)) {
        this.inbox.postpone();
        // The connection would answer with what this returns, and the answer has to come from the next attempt.
        return new Promise(() => {});
      }
      if (fault instanceof ResponseError) throw fault;
      this.#logFault(handler.method, fault);
      throw new ResponseError(ErrorCodes.InternalError, `CMake Lens failed on ${handler.method}. Its log has more.`);
    }
  }

  /**
   * Tries to answer a request during an analysis. If it needs a snapshot or fails, the result is undefined and the
   * request is handled later, in its turn.
   */
  #attempt({ method, params }: RequestMessage): { readonly result: unknown } | undefined {
    const handler = this.#handlers.get(method);
    // A formatter's answer comes through the event loop, which the analysis is holding up.
    if (!handler || method === DocumentFormattingRequest.method) return undefined;
    try {
      return { result: handler.answer(params as never, this.#context(refuseToAnalyse)) };
    } catch {
      return undefined;
    }
  }

  #diagnose(uri: string): Diagnostic[] | undefined {
    const { method } = DocumentDiagnosticRequest;
    try {
      const context = this.#context((analyse) => this.#supervisor.run('background', analyse));
      const report = this.#handlers.get(method)?.answer({ textDocument: { uri } } as never, context);
      return (report as FullDocumentDiagnosticReport | null)?.items;
    } catch (fault) {
      if (!(fault instanceof ResponseError)) this.#logFault(method, fault);
      return undefined;
    }
  }

  #analyse(path: string): boolean {
    try {
      this.#supervisor.run('idle', (poll) => this.#workspace.snapshot(path, poll));
    } catch (fault) {
      if (fault instanceof Postponed) return false;
      this.#logFault('The analysis', fault);
    }
    return true;
  }

  #diagnoseProjects(): ReadonlyMap<string, Diagnostic[]> | undefined {
    const found = new Map<string, Diagnostic[]>();
    try {
      this.#supervisor.run('idle', (poll) => {
        const context = this.#context((work) => work(poll));
        for (const [path, snapshot] of this.#workspace.filesToDiagnose(poll)) {
          poll();
          found.set(path, diagnosticsIn({ snapshot, path }, context));
        }
      });
    } catch (fault) {
      if (fault instanceof ResponseError) return undefined;
      this.#logFault(WorkspaceDiagnosticRequest.method, fault);
    }
    return found;
  }

  #context(supervise: Services['supervise']): Context {
    return createContext({
      client: this.#client,
      trusted: this.#trusted,
      workspace: this.#workspace,
      documents: this.#documents,
      supervise,
      finishLater: (path) => this.#background.finishLater(path),
      holdBack: (file, diagnostics) =>
        this.#background.canReportLater ? this.#background.typing.holdBack(file, diagnostics) : diagnostics,
      warn: (message) => this.#warn(message),
      logFault: (what, fault) => this.#logFault(what, fault),
    });
  }

  #logFault(what: string, fault: unknown): void {
    this.connection.console.error(`${what} failed: ${fault instanceof Error ? fault.stack : String(fault)}`);
  }

  #warn(message: string): void {
    this.connection.console.warn(message);
    // VS Code turns [text](target) in a notification into a link, and a notice may quote a stranger's file.
    const inert = message.replaceAll('](', '] (');
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message: inert });
  }
}

/** Diagnostics for a newer text are as good as those that were asked for, and VS Code takes a failure for none at all. */
function isToBeRepeated({ method }: Handler, fault: unknown): boolean {
  const isOutdated = fault instanceof ResponseError && fault.code === LSPErrorCodes.ContentModified;
  return fault instanceof Postponed || (isOutdated && method === DocumentDiagnosticRequest.method);
}

function refuseToAnalyse(): never {
  throw new Error('An analysis is running.');
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  if (rootUri) return [rootUri];
  return rootPath ? [uriOfPath(rootPath.replaceAll('\\', '/'))] : [];
}
