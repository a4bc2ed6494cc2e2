import fc from 'fast-check';
import { allows } from '../support/differential.mjs';
import { ENVIRONMENTS, SCALE, SEED, program, recursion } from './programs.mjs';

describe('random programs under unknown conditions', () => {
  // A random script may double a list in nested loops, and would fill the disk with its trace.
  const options = { mayFail: true, timeout: 10_000 };
  const judged = (text) => allows(`cmake_minimum_required(VERSION 3.25)\n${text}\n`, ENVIRONMENTS, options);

  it('allow whatever CMake prints, in every environment', function () {
    this.timeout(this.timeout() * SCALE);
    fc.assert(fc.property(program, judged), { seed: SEED, numRuns: 40 * SCALE });
  });

  it('do so at every depth of a recursion', function () {
    this.timeout(this.timeout() * SCALE);
    fc.assert(fc.property(recursion, judged), { seed: SEED, numRuns: 20 * SCALE });
  });
});
