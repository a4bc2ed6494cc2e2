/** LSP's base protocol. It imports no library, since the main thread loads it before it can start the worker. */
import { writeFully } from '../node/descriptors.ts';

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

/** Writes a message synchronously, so that progress reports reach the client in the middle of an analysis. */
export function writeMessage(message: object): void {
  const body = JSON.stringify(message);
  try {
    writeFully(STANDARD_OUTPUT, `Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
  } catch {
    // The client is gone.
    process.exit(1);
  }
}
