/** When the server's garbage is collected. Every edit makes some, and V8 would let the heap grow to four times what is in use. */
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from 'node:v8';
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

export class Heap {
  #isStarting = true;
  #isCompacting = false;
  #wasCompacted = false;
  readonly #flags = new Map<string, number>();

  /** To be called now and then during an analysis. */
  pace(): void {
    const { used_heap_size: used, total_physical_size: held } = getHeapStatistics();
    this.#compactIf(used < COMPACT_BYTES && held > COMPACT_BYTES);
    if (this.#wasCompacted) this.#holdYoungGeneration();
    const percent = this.#isStarting && used < SMALL_BYTES ? 300 : used < LARGE_BYTES ? 5 : 15;
    this.#set('heap-growing-percent', percent);
  }

  /** Once an analysis is complete. V8 sets its next limit only when it collects, so a small heap is collected once. */
  settle(): void {
    if (!this.#isStarting) return;
    this.#isStarting = false;
    this.pace();
    if (usedBytes() < SMALL_BYTES) setTimeout(collect, SETTLE_AFTER_MS).unref();
  }

  /** Each run that replaces another leaves pages half empty, and only in this slower mode does V8 give them back. */
  #compactIf(isWanted: boolean): void {
    if (isWanted !== this.#isCompacting) setFlagsFromString(`--${isWanted ? '' : 'no-'}optimize-for-size`);
    this.#isCompacting = isWanted;
    this.#wasCompacted ||= isWanted;
  }

  /** Compacting shrinks it. Its limit is fixed when the worker starts, but the factor by which it grows back is not. */
  #holdYoungGeneration(): void {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    const bytes = young ? young.space_used_size + young.space_available_size : 0;
    if (bytes > 0) this.#set('semi-space-growth-factor', Math.max(1, Math.floor(FRUGAL_YOUNG_BYTES / bytes)));
  }

  #set(flag: string, value: number): void {
    if (this.#flags.get(flag) !== value) setFlagsFromString(`--${flag}=${value}`);
    this.#flags.set(flag, value);
  }
}

function usedBytes(): number {
  return getHeapStatistics().used_heap_size;
}

function collect(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
}
