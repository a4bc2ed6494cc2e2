import { setFlagsFromString } from 'node:v8';

/** Later versions decide what to optimise in another way, and have other flags for it. */
const V8_OF_NODE_20 = '11.3.';

/**
 * Suits V8 to the interpreter. To be called once the front end is loaded, since a changed flag
 * makes Node recompile each built-in module that is asked for afterwards.
 */
export function tuneEngine(): void {
  // A loop's first steps are recorded and its later ones are not. V8 would conclude that all of them are long-lived.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Growing step by step, the young generation copies the start of an analysis again and again.
  setFlagsFromString('--semi-space-growth-factor=16');
  // Optimising the parser takes 140 ms of the thread that the interpreter waits for, which only a large project earns back.
  setFlagsFromString('--wasm-tiering-budget=200000000');
  if (process.versions.v8.startsWith(V8_OF_NODE_20)) {
    // The optimiser would take more time than the analysis. With less to do, its code is about as fast, and ready sooner.
    setFlagsFromString('--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=200');
    setFlagsFromString('--max-bytecode-size-for-early-opt=0');
    setFlagsFromString('--turbo-force-mid-tier-regalloc --no-turbo-loop-peeling');
  }
}
