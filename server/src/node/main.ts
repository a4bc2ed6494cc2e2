#!/usr/bin/env node
/**
 * The `cmake-lens` command. The work happens in a worker, whose stack can be made deep enough for the interpreter.
 * This thread reads the server's input, so that an analysis can see what has arrived since it began, and explains if
 * the worker dies.
 */
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { Breakdown } from '../lsp/breakdown.ts';
import { splitMessages } from '../lsp/framing.ts';
import type { Report } from './reports.ts';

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

const breakdown = argv.includes('--stdio') ? new Breakdown() : undefined;
let lastAnalysed: string | undefined;
let isOutOfMemory = false;

worker.on('message', (report: Report) => {
  if ('analysing' in report) lastAnalysed = report.analysing;
  else breakdown?.answered(report.answered);
});
worker.on('error', (error: NodeJS.ErrnoException) => {
  isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
  if (!isOutOfMemory) fail(error.stack ?? error.message);
});
// The worker's last reports have arrived by now, which is not yet so at its error.
worker.on('exit', (status) => {
  if (!isOutOfMemory) process.exit(status);
  const cause = `out of memory${lastAnalysed === undefined ? '' : ` while analysing ${lastAnalysed}`}`;
  if (breakdown) breakdown.takeOver(cause);
  else fail(cause);
});

if (breakdown) {
  process.stdin.on('data', splitMessages(pass));
  process.stdin.on('end', endInput).on('error', endInput);
}

function pass(body: string): void {
  worker.postMessage(body);
  breakdown?.received(body);
}

function fail(cause: string): never {
  console.error(`cmake-lens: ${cause}`);
  process.exit(2);
}

function endInput(): void {
  pass(JSON.stringify({ jsonrpc: '2.0', method: 'exit' }));
  setTimeout(() => process.exit(1), LAST_ANSWERS_MS);
}
