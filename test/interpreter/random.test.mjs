import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compare } from '../support/differential.mjs';
import { ENVIRONMENTS, SCALE, SEED, program, recursion } from './programs.mjs';

/** A random script may double a list in nested loops, and would fill the disk with its trace. */
const TIMEOUT = 10_000;

/**
 * A run that fails and a value that is unknown prove nothing. These are the least shares of the runs that must finish,
 * and of the printed values that must be known in part and without any unknown part.
 */
const FLOORS = { finished: 0.8, known: 0.8, bounded: 0.65 };

describe('random programs under unknown conditions', () => {
  it('allow whatever CMake prints, in every environment', function () {
    this.timeout(this.timeout() * SCALE);
    judge(program, 40 * SCALE);
  });

  it('do so at every depth of a recursion', function () {
    this.timeout(this.timeout() * SCALE);
    judge(recursion, 20 * SCALE);
  });
});

function judge(programs, numRuns) {
  const tallies = [];
  const property = fc.property(programs, (text) => {
    tallies.push(compare(`cmake_minimum_required(VERSION 3.25)\n${text}\n`, ENVIRONMENTS, TIMEOUT));
  });
  fc.assert(property, { seed: SEED, numRuns });
  const sum = (count) => tallies.reduce((total, tally) => total + count(tally), 0);
  const shares = {
    finished: 1 - sum(({ errors }) => errors.length) / sum(({ runs }) => runs),
    known: sum(({ known }) => known) / sum(({ values }) => values),
    bounded: sum(({ bounded }) => bounded) / sum(({ values }) => values),
  };
  for (const [name, floor] of Object.entries(FLOORS)) {
    assert.ok(shares[name] >= floor, `the share that is ${name} is ${shares[name]}, below ${floor}`);
  }
}
