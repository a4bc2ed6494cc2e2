#!/usr/bin/env node
/**
 * The `cmake-lens` command. The work happens in a worker, whose stack can be made deep enough for the interpreter.
 * This thread only reads the server's input, so that an analysis can see what has arrived since it began.
 */
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { splitMessages } from '../lsp/framing.ts';

const STACK_MEGABYTES = 64;
/** V8 divides this by three to get the amount that is allocated between two minor collections. */
const YOUNG_MEGABYTES = 48;
/** How long the server may go on answering after its input has ended. */
const LAST_ANSWERS_MS = 1000;

const argv = process.argv.slice(2);
const worker = new Worker(path.join(__dirname, 'worker.cjs'), {
  argv,
  resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
  // The server and the command line write to the file descriptors directly. If Node relayed the worker's output, it
  // would make them non-blocking.
  stdout: true,
  stderr: true,
});

worker.on('error', (error: NodeJS.ErrnoException) => {
  const cause = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'out of memory' : (error.stack ?? error.message);
  console.error(`cmake-lens: ${cause}`);
  process.exit(2);
});
worker.on('exit', (status) => process.exit(status));

if (argv.includes('--stdio')) {
  process.stdin.on(
    'data',
    splitMessages((body) => worker.postMessage(body)),
  );
  process.stdin.on('end', endInput).on('error', endInput);
}

function endInput(): void {
  worker.postMessage(JSON.stringify({ jsonrpc: '2.0', method: 'exit' }));
  setTimeout(() => process.exit(1), LAST_ANSWERS_MS);
}
