import { setFlagsFromString } from 'node:v8';

/** By V8's version, since it complains of a flag that it does not know. These are Node 20's, 22's and 24's. */
const OPTIMISER_FLAGS: Readonly<Record<string, readonly string[]>> = {
  '11.3': ['--max-bytecode-size-for-early-opt=0', '--turbo-force-mid-tier-regalloc', '--no-turbo-loop-peeling'],
  '12.4': ['--no-turbo-loop-peeling'],
  '13.6': [
    '--no-turbo-loop-peeling',
    '--no-turboshaft-loop-unrolling',
    // This one has a quick optimiser too, whose code is good enough for all but the busiest functions.
    '--max-maglev-inlined-bytecode-size=60',
    '--max-maglev-inlined-bytecode-size-cumulative=200',
    '--invocation-count-for-turbofan=30000',
  ],
};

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
  // The optimiser would take more time than the analysis. With less to do, its code is about as fast, and ready sooner.
  setFlagsFromString('--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=200');
  const [major, minor] = process.versions.v8.split('.');
  for (const flag of OPTIMISER_FLAGS[`${major}.${minor}`] ?? []) setFlagsFromString(flag);
}
