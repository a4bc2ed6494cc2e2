/**
 * Stands in for a worker that has run out of memory. If the process ended, the editor would start it again, and the same
 * project would kill it again. The main thread loads this file, so it imports no library.
 */
import { writeMessage } from './framing.ts';

/** LSP's MessageType.Error. */
const ERROR_MESSAGE = 1;
/** LSP's ContentModified, which an editor does not show. The user has been told once. */
const QUIET_FAILURE = -32801;

type RequestId = number | string;

export class Breakdown {
  readonly #unanswered = new Set<RequestId>();
  #reason: string | undefined;
  #isShutDown = false;

  /** Takes each message of the client. */
  received(body: string): void {
    const { id, method } = headOf(body);
    if (method === 'shutdown') this.#isShutDown = true;
    if (method !== undefined && id !== undefined) this.#unanswered.add(id);
    if (this.#reason === undefined) return;
    if (method === 'exit') process.exit(this.#isShutDown ? 0 : 1);
    this.#answerAll();
  }

  /** Notes that the worker has answered a request. */
  answered(id: RequestId): void {
    this.#unanswered.delete(id);
  }

  /** Tells the user why the worker has ended, and answers in its place from now on. */
  takeOver(cause: string): void {
    const advice = 'Fix the cause or close that folder, and restart the server.';
    // VS Code turns [text](target) in a notification into a link, and the cause holds a path.
    const message = (this.#reason = `CMake Lens has stopped: ${cause}. ${advice}`.replaceAll('](', '] ('));
    writeMessage({ jsonrpc: '2.0', method: 'window/showMessage', params: { type: ERROR_MESSAGE, message } });
    this.#answerAll();
  }

  #answerAll(): void {
    const outcome = this.#isShutDown ? { result: null } : { error: { code: QUIET_FAILURE, message: this.#reason } };
    for (const id of this.#unanswered) writeMessage({ jsonrpc: '2.0', id, ...outcome });
    this.#unanswered.clear();
  }
}

/** The worker reports a message that is not JSON. */
function headOf(body: string): { readonly id?: RequestId; readonly method?: string } {
  try {
    return JSON.parse(body) ?? {};
  } catch {
    return {};
  }
}
