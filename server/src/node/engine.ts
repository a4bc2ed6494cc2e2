import { setFlagsFromString } from 'node:v8';

/** Flags for the V8 versions of Node 20, 22 and 24. V8 prints an error for a flag that it does not know. */
const OPTIMISER_FLAGS: Readonly<Record<string, readonly string[]>> = {
  '11.3': ['--max-bytecode-size-for-early-opt=0', '--turbo-force-mid-tier-regalloc', '--no-turbo-loop-peeling'],
  '12.4': ['--no-turbo-loop-peeling'],
  '13.6': [
    '--no-turbo-loop-peeling',
    '--no-turboshaft-loop-unrolling',
    // This version also has the Maglev compiler, whose code is good enough for all but the busiest functions.
    '--max-maglev-inlined-bytecode-size=60',
    '--max-maglev-inlined-bytecode-size-cumulative=200',
    '--invocation-count-for-turbofan=30000',
  ],
};

/**
 * Tunes V8 for the interpreter. Call it after the front end is loaded, because a changed flag makes Node recompile
 * every built-in module that is loaded later.
 */
export function tuneEngine(): void {
  // A loop's first steps are recorded and its later ones are not. V8 would conclude that all of them are long-lived.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // If the young generation grew in small steps, the first objects of an analysis would be copied again and again.
  setFlagsFromString('--semi-space-growth-factor=16');
  // Optimising the parser takes 140 ms of the thread that the interpreter waits for, which only a large project earns back.
  setFlagsFromString('--wasm-tiering-budget=200000000');
  // By default, optimising takes longer than the analysis. Less inlining gives code about as fast, and sooner.
  setFlagsFromString('--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=200');
  const [major, minor] = process.versions.v8.split('.');
  for (const flag of OPTIMISER_FLAGS[`${major}.${minor}`] ?? []) setFlagsFromString(flag);
}

/**
 * Every edit leaves garbage in the server, and V8 would let the heap grow to four times what is in use before it
 * collects. Over thirty edits of curl, this halves the peak memory.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=15');
}
