import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import {
  AbstractMessageReader,
  type DataCallback,
  type Disposable,
  ErrorCodes,
  LSPErrorCodes,
  Message,
  type NotificationMessage,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver';

/** Editors send these by themselves after each edit. Nobody is waiting for them as for a hover. */
const BACKGROUND =
  /^(textDocument\/(diagnostic|semanticTokens|inlayHint|documentLink|documentHighlight|documentSymbol|foldingRange|codeAction)|cmakeLens\/(inactiveRegions|configuration$))/;

/** The user is waiting for these, and they can be answered before an analysis is complete. */
const PROMPT = /^(textDocument\/(hover|completion|signatureHelp)|completionItem\/resolve)$/;

/** How long after an edit a background request lets the completion or hover of the same keystroke go first. */
const BACKGROUND_DELAY_MS = 20;

type Waiting = RequestMessage | NotificationMessage;

/**
 * The client's messages, handed to the connection one at a time. A request never passes a notification, so it is
 * answered from the text as it stood when it came. Between two notifications, background requests go last. Only a
 * request that is postponed is answered from a later text.
 */
export class Inbox extends AbstractMessageReader {
  #waiting: Waiting[] = [];
  #current: Waiting | undefined;
  #currentCancelled = false;
  readonly #offered = new WeakSet<Waiting>();
  #holds = 0;
  #backgroundDelay: NodeJS.Timeout | undefined;
  #phase: 'new' | 'running' | 'shut down' = 'new';
  #deliver: DataCallback = () => {};

  constructor(
    private readonly port: MessagePort,
    private readonly respond: (response: ResponseMessage) => void,
  ) {
    super();
  }

  listen(deliver: DataCallback): Disposable {
    this.#deliver = deliver;
    this.port.on('message', (body: string) => {
      this.#accept(body);
      this.#advance();
    });
    return { dispose: () => this.port.close() };
  }

  /** The connection calls this when a message's handler has returned, so that the next message can be delivered. */
  handled(message: Message): void {
    if (message !== this.#current) return;
    this.#current = undefined;
    this.#currentCancelled = false;
    this.#advance();
  }

  /** Keeps everything but responses back until the promise settles. */
  holdUntil(promise: Promise<unknown>): void {
    this.#holds++;
    void promise.finally(() => {
      this.#holds--;
      this.#advance();
    });
  }

  /** Takes in what has arrived, without returning to the event loop. */
  drain(): void {
    for (let next; (next = receiveMessageOnPort(this.port));) this.#accept(next.message);
  }

  /** Tries each waiting request once, unless a notification is ahead of it, and responds to those that get a result. */
  answerAhead(attempt: (request: RequestMessage) => { readonly result: unknown } | undefined): void {
    for (const message of this.#waiting.slice()) {
      if (!Message.isRequest(message) || isOfLifeCycle(message)) return;
      if (this.#offered.has(message)) continue;
      this.#offered.add(message);
      const answer = attempt(message);
      if (!answer) continue;
      this.#waiting.splice(this.#waiting.indexOf(message), 1);
      this.respond({ jsonrpc: '2.0', id: message.id, result: answer.result ?? null });
    }
  }

  /**
   * Queues the request being handled again, behind all that has arrived since, and others of its kind with it. The
   * connection must not answer it.
   */
  postpone(): void {
    const current = this.#current!;
    const isAlike = ({ method }: Waiting): boolean => method === current.method;
    this.#waiting = [...this.#waiting.filter((other) => !isAlike(other)), current, ...this.#waiting.filter(isAlike)];
  }

  /** Delivers the waiting messages. Call it after a `drain` outside a handler: the port fires no event for those. */
  resume(): void {
    this.#advance();
  }

  get idle(): boolean {
    return !this.#current && this.#waiting.length === 0 && this.#holds === 0;
  }

  /** Whether the request being handled is one that the editor has sent by itself. */
  get isInBackground(): boolean {
    return this.#current !== undefined && BACKGROUND.test(this.#current.method);
  }

  /** Whether a request is waiting that background work must give way to. */
  get hasPromptRequest(): boolean {
    return this.#waiting.some(({ method }) => PROMPT.test(method));
  }

  /** Whether the client has cancelled the request being handled. */
  get cancelled(): boolean {
    return this.#currentCancelled;
  }

  /** Whether a message is waiting that makes an analysis of the present text useless. */
  get superseded(): boolean {
    return this.#waiting.some(({ method }) => /\/didChange(Configuration)?$|^shutdown$|^exit$/.test(method));
  }

  #accept(body: string): void {
    let message: Message;
    try {
      message = JSON.parse(body);
    } catch (error) {
      return this.#reject(null, ErrorCodes.ParseError, `The message is not JSON: ${(error as Error).message}`);
    }
    if (Message.isResponse(message)) this.#deliver(message);
    else if (Message.isRequest(message)) this.#waiting.push(message);
    else if (!Message.isNotification(message))
      this.#reject(null, ErrorCodes.InvalidRequest, 'The message has no method.');
    else if (message.method === '$/cancelRequest') this.#cancel((message.params as { id?: unknown } | undefined)?.id);
    else this.#waiting.push(message);
  }

  #cancel(id: unknown): void {
    const named = (message: Message | undefined): message is RequestMessage =>
      Message.isRequest(message) && message.id === id;
    if (named(this.#current)) this.#currentCancelled = true;
    const request = this.#waiting.find(named);
    if (!request) return;
    this.#waiting.splice(this.#waiting.indexOf(request), 1);
    this.#reject(request.id, LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
  }

  #advance(): void {
    while (!this.#current && this.#holds === 0) {
      this.drain();
      const index = this.#nextIndex();
      if (index < 0) return;
      const [message] = this.#waiting.splice(index, 1);
      if (!this.#admit(message)) continue;
      this.#delayBackground(message);
      this.#current = message;
      this.#deliver(message);
    }
  }

  #nextIndex(): number {
    if (this.#waiting.length === 0) return -1;
    const urgent = this.#waiting.findIndex(({ method }) => !BACKGROUND.test(method));
    if (urgent < 0) return this.#backgroundDelay ? -1 : 0;
    const message = this.#waiting[urgent];
    return Message.isRequest(message) && !isOfLifeCycle(message) ? urgent : 0;
  }

  #delayBackground({ method }: Waiting): void {
    clearTimeout(this.#backgroundDelay);
    this.#backgroundDelay = undefined;
    if (method !== 'textDocument/didChange') return;
    this.#backgroundDelay = setTimeout(() => {
      this.#backgroundDelay = undefined;
      this.#advance();
    }, BACKGROUND_DELAY_MS);
  }

  /** Enforces LSP's life cycle, which the library leaves to the server. */
  #admit(message: Waiting): boolean {
    if (!Message.isRequest(message)) return this.#phase === 'running' || message.method === 'exit';
    const initializing = message.method === 'initialize';
    if (this.#phase === (initializing ? 'new' : 'running')) {
      this.#phase = message.method === 'shutdown' ? 'shut down' : 'running';
      return true;
    }
    if (this.#phase === 'new')
      this.#reject(message.id, ErrorCodes.ServerNotInitialized, 'The server is not initialized.');
    else this.#reject(message.id, ErrorCodes.InvalidRequest, `The server is already ${this.#phase}.`);
    return false;
  }

  #reject(id: RequestMessage['id'], code: number, message: string): void {
    this.respond({ jsonrpc: '2.0', id, error: { code, message } });
  }
}

function isOfLifeCycle({ method }: RequestMessage): boolean {
  return method === 'initialize' || method === 'shutdown';
}
