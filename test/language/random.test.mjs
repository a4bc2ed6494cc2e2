import fc from 'fast-check';
import { allows } from '../support/differential.mjs';
import { ENVIRONMENTS, SCALE, SEED, program } from './programs.mjs';

describe('random programs under unknown conditions', () => {
  it('allow whatever CMake prints, in every environment', function () {
    this.timeout(this.timeout() * SCALE);
    const judged = (text) => allows(`cmake_minimum_required(VERSION 3.25)\n${text}\n`, ENVIRONMENTS, 'may fail');
    fc.assert(fc.property(program, judged), { seed: SEED, numRuns: 40 * SCALE });
  });
});
