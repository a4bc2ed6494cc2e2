/** When the server's garbage is collected. Every edit makes some, and V8 would let the heap grow to four times what is in use. */
import * as v8 from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Nearly all that a first analysis keeps is in use, so up to this size there is little to collect. */
const SMALL_BYTES = 55e6;
/** To collect a larger heap as often as a small one would take most of the time. */
const LARGE_BYTES = 180e6;
/** With a heap of this size the process takes about 220 MB. */
const COMPACT_BYTES = 160e6;
/** The young generation of a heap that has needed compacting. Twice as much is faster, but takes 16 MB more. */
const FRUGAL_YOUNG_BYTES = 8 * 2 ** 20;
const SETTLE_AFTER_MS = 1000;

type Engine = Pick<typeof v8, 'getHeapStatistics' | 'getHeapSpaceStatistics' | 'setFlagsFromString'>;

export class Heap {
  #isStarting = true;
  #wasCompacted = false;
  readonly #flags = new Map<string, number | boolean>([['optimize-for-size', false]]);

  constructor(private readonly engine: Engine = v8) {}

  /** To be called now and then during an analysis. */
  pace(): void {
    const { used_heap_size: used, total_physical_size: held } = this.engine.getHeapStatistics();
    // Each run that replaces another leaves pages half empty, and only in this slower mode does V8 give them back.
    const isCompacting = used < COMPACT_BYTES && held > COMPACT_BYTES;
    this.#set('optimize-for-size', isCompacting);
    this.#wasCompacted ||= isCompacting;
    if (this.#wasCompacted) this.#holdYoungGeneration();
    const percent = this.#isStarting && used < SMALL_BYTES ? 300 : used < LARGE_BYTES ? 5 : 15;
    this.#set('heap-growing-percent', percent);
  }

  /** Once an analysis is complete. V8 sets its next limit only when it collects, so a small heap is collected once. */
  settle(): void {
    if (!this.#isStarting) return;
    this.#isStarting = false;
    this.pace();
    if (this.engine.getHeapStatistics().used_heap_size < SMALL_BYTES)
      setTimeout(() => this.#collect(), SETTLE_AFTER_MS).unref();
  }

  /** Compacting shrinks it. Its limit is fixed when the worker starts, but the factor by which it grows back is not. */
  #holdYoungGeneration(): void {
    const young = this.engine.getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    const bytes = young ? young.space_used_size + young.space_available_size : 0;
    if (bytes > 0) this.#set('semi-space-growth-factor', Math.max(1, Math.floor(FRUGAL_YOUNG_BYTES / bytes)));
  }

  #collect(): void {
    this.#set('expose-gc', true);
    runInNewContext('globalThis.gc?.()');
  }

  #set(flag: string, value: number | boolean): void {
    if (this.#flags.get(flag) === value) return;
    this.#flags.set(flag, value);
    this.engine.setFlagsFromString(typeof value === 'number' ? `--${flag}=${value}` : `--${value ? '' : 'no-'}${flag}`);
  }
}
