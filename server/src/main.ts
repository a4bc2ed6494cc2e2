#!/usr/bin/env node
/**
 * The `cmake-lens` command. The work happens in a worker, whose stack can be made deep enough for the interpreter.
 * This thread only reads the server's input, so that an analysis can see what has arrived since it began.
 */
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { splitMessages } from './lsp/framing.ts';

const STACK_MEGABYTES = 64;
/** How long the server may go on answering after its input has ended. */
const LAST_ANSWERS_MS = 1000;

const argv = process.argv.slice(2);
const serving = argv.includes('--stdio');
const worker = new Worker(path.join(__dirname, 'worker.cjs'), {
  argv,
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  // The server writes to the file descriptor itself. A stray console.log() must not get between its messages.
  stdout: serving,
});

worker.on('error', (error: NodeJS.ErrnoException) => {
  const cause = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'out of memory' : (error.stack ?? error.message);
  console.error(`cmake-lens: ${cause}`);
  process.exit(2);
});

if (serving) {
  worker.on('exit', (status) => process.exit(status));
  process.stdin.on(
    'data',
    splitMessages((body) => worker.postMessage(body)),
  );
  process.stdin.on('end', endInput).on('error', endInput);
} else {
  worker.on('exit', (status) => (process.exitCode = status));
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A closed pipe, as in `cmake-lens values | head`, is no fault.
    if (error.code !== 'EPIPE') console.error(`cmake-lens: cannot write the output: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? 0 : 2);
  });
}

function endInput(): void {
  worker.postMessage(JSON.stringify({ jsonrpc: '2.0', method: 'exit' }));
  setTimeout(() => process.exit(1), LAST_ANSWERS_MS);
}
