import { parentPort } from 'node:worker_threads';

/** What the worker tells the main thread, which needs it if the worker dies. */
export type Report = { readonly analysing: string } | { readonly answered: number | string };

export function reportToMainThread(report: Report): void {
  parentPort?.postMessage(report);
}
