/** LSP's base protocol. It imports no library, since the main thread loads it before it can start the worker. */
import { writeSync } from 'node:fs';

const HEADER_END = '\r\n\r\n';
const STANDARD_OUTPUT = 1;

/** Takes the chunks of a stream and delivers each message's body. A header without a length gives an empty one. */
export function splitMessages(deliver: (body: string) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let missing = 0;
  return (chunk) => {
    chunks.push(chunk);
    missing -= chunk.length;
    if (missing > 0) return;
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    for (let gap; (gap = rest.indexOf(HEADER_END)) >= 0;) {
      const start = gap + HEADER_END.length;
      const end = start + Number(/content-length: *(\d+)/i.exec(rest.toString('latin1', 0, gap))?.[1] ?? 0);
      missing = end - rest.length;
      if (missing > 0) break;
      deliver(rest.toString('utf8', start, end));
      rest = rest.subarray(end);
    }
    chunks = rest.length > 0 ? [rest] : [];
  };
}

/** Synchronous, so that progress gets out in the middle of an analysis. */
export function writeMessage(message: object): void {
  const body = JSON.stringify(message);
  const bytes = Buffer.from(`Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(STANDARD_OUTPUT, bytes, written);
    } catch (error) {
      // Any other error means that the client is gone.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') process.exit(1);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
