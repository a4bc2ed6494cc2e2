import { randomUUID } from 'node:crypto';
import {
  type Connection,
  LSPErrorCodes,
  ResponseError,
  WorkDoneProgress,
  WorkDoneProgressCreateRequest,
} from 'vscode-languageserver';
import type { Inbox } from './inbox.ts';

/** A request whose text is out of date still gets its answer, unless that takes longer than this. */
const GRACE_MS = 500;
/** After an analysis has run this long, the waiting requests that need no analysis are answered during it. */
const ANSWER_AHEAD_AFTER_MS = 20;
/** Progress is shown only for an analysis that takes longer than this, because it would otherwise flicker. */
const PROGRESS_AFTER_MS = 400;

/**
 * Who wants an analysis. A `request` is answered from the text as it stood when it came. The `background` work for an
 * open file gives way to an edit, a hover or a completion, and `idle` work gives way to any message at all.
 */
type Purpose = 'request' | 'background' | 'idle';

/** Interrupts work that is still wanted, but has to wait for another message. */
export class Postponed extends ResponseError {
  constructor() {
    super(LSPErrorCodes.ServerCancelled, 'Another message comes first.');
    // The constructor of ResponseError sets the prototype to its own.
    Object.setPrototypeOf(this, Postponed.prototype);
  }
}

/** The least time between two looks at the inbox. The interpreter polls far more often in a fast loop. */
const POLL_EVERY_MS = 4;

/** Watches over each analysis: stops it once nobody wants it, and shows progress when it is long. */
export class Supervisor {
  /** Whether the client can show progress. */
  showsProgress = false;
  /** The time spent on interrupted analyses of the current text. Queued requests share one grace period. */
  #wastedMs = 0;

  constructor(
    private readonly inbox: Inbox,
    private readonly connection: Connection,
    /** Answers those of the waiting requests that need no analysis. */
    private readonly answerAhead: () => void,
  ) {}

  textChanged(): void {
    this.#wastedMs = 0;
  }

  run<Result>(purpose: Purpose, analyse: (poll: () => void) => Result): Result {
    const started = performance.now();
    const grace = purpose === 'request' ? GRACE_MS - this.#wastedMs : 0;
    let polled = -POLL_EVERY_MS;
    let token: string | undefined;
    try {
      return analyse(() => {
        const elapsed = performance.now() - started;
        if (elapsed < polled + POLL_EVERY_MS) return;
        polled = elapsed;
        this.inbox.drain();
        if (purpose === 'idle') {
          if (this.inbox.idle) return;
          throw new Postponed();
        }
        if (this.inbox.cancelled) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
        if (elapsed >= grace && this.inbox.superseded) {
          if (purpose === 'request') this.#wastedMs += elapsed;
          throw new ResponseError(LSPErrorCodes.ContentModified, 'The text changed during the analysis.');
        }
        if (purpose === 'background' && this.inbox.hasPromptRequest) throw new Postponed();
        if (elapsed >= ANSWER_AHEAD_AFTER_MS) this.answerAhead();
        if (elapsed >= PROGRESS_AFTER_MS && this.showsProgress) token ??= this.#beginProgress();
      });
    } finally {
      if (token) void this.connection.sendProgress(WorkDoneProgress.type, token, { kind: 'end' });
    }
  }

  /**
   * Helix shows a spinner from the moment that a token is created, so none is kept ready. Nor can an analysis wait for
   * the client's consent, but clients handle the two messages in order.
   */
  #beginProgress(): string {
    const token = randomUUID();
    this.connection
      .sendRequest(WorkDoneProgressCreateRequest.type, { token })
      .catch(() => (this.showsProgress = false));
    const report = { kind: 'begin', title: 'CMake Lens', message: 'analysing the project' } as const;
    void this.connection.sendProgress(WorkDoneProgress.type, token, report);
    return token;
  }
}
