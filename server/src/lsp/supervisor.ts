import {
  type Connection,
  LSPErrorCodes,
  ResponseError,
  type WorkDoneProgressServerReporter,
} from 'vscode-languageserver';
import { Heap } from '../node/heap.ts';
import type { Inbox } from './inbox.ts';

/** A request whose text is out of date still gets its answer, unless that takes longer than this. */
const PATIENCE_MS = 500;
/** From here on, the requests that need no analysis are not kept waiting. */
const MEANWHILE_AFTER_MS = 20;
/** Anything shorter would only flicker. */
const PROGRESS_AFTER_MS = 400;

/** A request is owed an answer from its own text, while unasked work gives way to any edit. */
type Purpose = 'request' | 'unasked';

/** A fast loop asks far more often. */
const POLL_EVERY_MS = 4;

/** Watches over each analysis: stops it once nobody wants it, and shows progress when it is long. */
export class Supervisor {
  /** Spent on analyses of the present text that did not finish, so that queued requests share one wait. */
  #wastedMs = 0;
  readonly #heap = new Heap();
  #reporter: WorkDoneProgressServerReporter | undefined;

  constructor(
    private readonly inbox: Inbox,
    private readonly connection: Connection,
    /** Answers what it can of the requests that wait. */
    private readonly meanwhile: () => void,
  ) {}

  /** The client must agree to a progress token, and an analysis cannot wait for that, so one is kept ready. */
  prepareProgress(): void {
    this.connection.window.createWorkDoneProgress().then(
      (reporter) => (this.#reporter = reporter),
      () => {}, // The client wants none.
    );
  }

  textChanged(): void {
    this.#wastedMs = 0;
  }

  run<Result>(purpose: Purpose, analyse: (poll: () => void) => Result): Result {
    this.#heap.pace();
    const started = performance.now();
    const patience = purpose === 'request' ? PATIENCE_MS - this.#wastedMs : 0;
    let polled = -POLL_EVERY_MS;
    let progress: WorkDoneProgressServerReporter | undefined;
    try {
      const result = analyse(() => {
        const elapsed = performance.now() - started;
        if (elapsed < polled + POLL_EVERY_MS) return;
        polled = elapsed;
        this.#heap.pace();
        this.inbox.drain();
        if (this.inbox.cancelled) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
        if (elapsed >= patience && this.inbox.superseded) {
          this.#wastedMs += elapsed;
          throw new ResponseError(LSPErrorCodes.ContentModified, 'The text changed during the analysis.');
        }
        if (elapsed >= MEANWHILE_AFTER_MS) this.meanwhile();
        if (elapsed >= PROGRESS_AFTER_MS && this.#reporter) {
          progress = this.#reporter;
          this.#reporter = undefined;
          progress.begin('CMake Lens', undefined, 'analysing the project');
        }
      });
      this.#heap.settle();
      return result;
    } finally {
      if (progress) {
        progress.done();
        this.prepareProgress();
      }
    }
  }
}
