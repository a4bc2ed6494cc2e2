import * as vscode from 'vscode';
import { LanguageClient, RevealOutputChannelOn, State, TransportKind } from 'vscode-languageclient/node';
import type { DocumentParams, Notifications, Requests, StartOptions } from '../server/src/lsp/protocol.ts';
import { uriFromServer } from './manual.ts';
import { CAPABILITIES, MIDDLEWARE } from './middleware.ts';

export const SECTION = 'cmakeLens';

/**
 * The documents that the server analyses. Other schemes, such as the old side of a diff, are not the project's text.
 */
const LIST_FILES = [
  { language: 'cmake', scheme: 'file' },
  { language: 'cmake', scheme: 'untitled' },
];

export function isListFile(document: vscode.TextDocument): boolean {
  return vscode.languages.match(LIST_FILES, document) > 0;
}

/** The language server's process, with typed access to the requests that it offers beyond LSP. */
export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel('CMake Lens', { log: true });
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #started = new vscode.EventEmitter<void>();
  /** Fires when any earlier answer of the server may be out of date. */
  readonly onChanged = this.#changed.event;
  /** Fires whenever the server has started, including after a restart. */
  readonly onStarted = this.#started.event;
  #client: LanguageClient | undefined;
  #restarting = Promise.resolve();

  constructor(private readonly module: string) {}

  /** Starts the server, after stopping it if it runs. Calls that overlap are carried out one after another. */
  restart(): Promise<void> {
    const restart = async (): Promise<void> => {
      // A client cannot be stopped while it starts, as it does by itself after a crash.
      if (this.#client?.state === State.Starting) await this.#client.start().catch(() => {});
      await this.stop();
      this.#client = this.#createClient();
      await this.#client.start();
    };
    return (this.#restarting = this.#restarting.then(restart, restart));
  }

  async stop(): Promise<void> {
    // A server that does not stop in time is killed, which is all that was wanted.
    if (this.#client?.isRunning()) await this.#client.stop().catch(() => {});
  }

  /** Sends a request. The result is undefined if the server is down, fails, or sees the text change first. */
  async ask<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
  ): Promise<Requests[Method]['result'] | undefined> {
    if (!this.#client || this.#client.state === State.Stopped) return undefined;
    return this.#client.sendRequest<Requests[Method]['result']>(method, params).catch(() => undefined);
  }

  follow(choice: Notifications['cmakeLens/follow']): void {
    if (this.#client?.isRunning()) void this.#client.sendNotification('cmakeLens/follow', choice);
  }

  dispose(): void {
    vscode.Disposable.from(this.#changed, this.#started, this.log).dispose();
  }

  /** Each process gets a new client, because a reused one takes the old process's late exit for a crash of the new. */
  #createClient(): LanguageClient {
    const client = new LanguageClient(
      SECTION,
      'CMake Lens',
      { module: this.module, transport: TransportKind.stdio },
      {
        documentSelector: LIST_FILES,
        middleware: MIDDLEWARE,
        uriConverters: { protocol2Code: uriFromServer, code2Protocol: (uri) => uri.toString() },
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: (): StartOptions => ({ trusted: vscode.workspace.isTrusted, announceChanges: true }),
      },
    );
    client.registerFeature(CAPABILITIES);
    client.onNotification('cmakeLens/changed' satisfies keyof Notifications, () => this.#changed.fire());
    client.onDidChangeState(({ newState }) => newState === State.Running && this.#started.fire());
    return client;
  }
}

export function about(document: vscode.TextDocument): DocumentParams {
  return { textDocument: { uri: document.uri.toString() } };
}

export function toRange({ start, end }: Record<'start' | 'end', { line: number; character: number }>): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
