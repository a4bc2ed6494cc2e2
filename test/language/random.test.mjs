import fc from 'fast-check';
import { allows } from '../support/differential.mjs';
import { ENVIRONMENTS, SCALE, SEED, program, recursion } from './programs.mjs';

describe('random programs under unknown conditions', () => {
  const judged = (text) => allows(`cmake_minimum_required(VERSION 3.25)\n${text}\n`, ENVIRONMENTS, 'may fail');

  it('allow whatever CMake prints, in every environment', function () {
    this.timeout(this.timeout() * SCALE);
    fc.assert(fc.property(program, judged), { seed: SEED, numRuns: 40 * SCALE });
  });

  it('do so at every depth of a recursion', function () {
    this.timeout(this.timeout() * SCALE);
    fc.assert(fc.property(recursion, judged), { seed: SEED, numRuns: 20 * SCALE });
  });
});
