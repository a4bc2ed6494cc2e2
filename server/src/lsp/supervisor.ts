import {
  type Connection,
  LSPErrorCodes,
  ResponseError,
  type WorkDoneProgressServerReporter,
} from 'vscode-languageserver';
import { Heap } from '../node/heap.ts';
import type { Inbox } from './inbox.ts';

/** A request whose text is out of date still gets its answer, unless that takes longer than this. */
const GRACE_MS = 500;
/** After an analysis has run this long, the waiting requests that need no analysis are answered during it. */
const ANSWER_AHEAD_AFTER_MS = 20;
/** Progress is shown only for an analysis that takes longer than this, because it would otherwise flicker. */
const PROGRESS_AFTER_MS = 400;

/**
 * Who wants an analysis. A `request` is answered from the text as it stood when it came. The `background` work for an
 * open file gives way to any edit, and `idle` work gives way to any message at all.
 */
type Purpose = 'request' | 'background' | 'idle';

/** The least time between two looks at the inbox. The interpreter polls far more often in a fast loop. */
const POLL_EVERY_MS = 4;

/** Watches over each analysis: stops it once nobody wants it, and shows progress when it is long. */
export class Supervisor {
  /** The time spent on interrupted analyses of the current text. Queued requests share one grace period. */
  #wastedMs = 0;
  readonly #heap = new Heap();
  #reporter: WorkDoneProgressServerReporter | undefined;

  constructor(
    private readonly inbox: Inbox,
    private readonly connection: Connection,
    /** Answers those of the waiting requests that need no analysis. */
    private readonly answerAhead: () => void,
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
    const grace = purpose === 'request' ? GRACE_MS - this.#wastedMs : 0;
    let polled = -POLL_EVERY_MS;
    let progress: WorkDoneProgressServerReporter | undefined;
    try {
      const result = analyse(() => {
        const elapsed = performance.now() - started;
        if (elapsed < polled + POLL_EVERY_MS) return;
        polled = elapsed;
        this.#heap.pace();
        this.inbox.drain();
        if (purpose === 'idle') {
          if (this.inbox.idle) return;
          throw new ResponseError(LSPErrorCodes.ServerCancelled, 'A message is waiting.');
        }
        if (this.inbox.cancelled) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
        if (elapsed >= grace && this.inbox.superseded) {
          this.#wastedMs += elapsed;
          throw new ResponseError(LSPErrorCodes.ContentModified, 'The text changed during the analysis.');
        }
        if (elapsed >= ANSWER_AHEAD_AFTER_MS) this.answerAhead();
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
