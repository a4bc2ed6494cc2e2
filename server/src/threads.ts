import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';

/** Node starts this many threads for V8's optimiser and collector, however few cores there are. */
const HELPERS = 4;
const NICER = 5;
/** From this version on, V8 lets the young generation grow while its helpers mark the old one, so they must not lag. */
const FIRST_WAITING_V8 = 13;

/**
 * Starts the worker ahead of V8's helpers, which on two cores keep it waiting for a tenth of the first analysis.
 * Only on Linux does each thread have a priority that Node can set.
 */
export function startAheadOfHelpers<Worker>(start: () => Worker): Worker {
  const pays = availableParallelism() <= HELPERS && parseInt(process.versions.v8) < FIRST_WAITING_V8;
  const helpers = pays && process.platform === 'linux' ? otherThreads() : [];
  const worker = start();
  try {
    for (const thread of helpers) setPriority(thread, Math.min(getPriority() + NICER, 19));
  } catch {
    // A sandbox may refuse, and the analysis is then a little slower.
  }
  return worker;
}

function otherThreads(): number[] {
  try {
    const threads = readdirSync('/proc/self/task').map(Number);
    // If /proc belongs to another namespace, its numbers are not those of our threads.
    return threads.includes(process.pid) ? threads.filter((thread) => thread !== process.pid) : [];
  } catch {
    return [];
  }
}
