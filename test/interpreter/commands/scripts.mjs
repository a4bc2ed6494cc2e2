/** Short ways to write the scripts that the tests of the data commands run through CMake and through us. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { forThisCMake } from '../../support/cmake.mjs';
import { agrees, rejects } from '../../support/differential.mjs';

export const PREAMBLE = 'cmake_minimum_required(VERSION 3.25...4.5)\n';

/** Each line runs with `before` ahead of it, and then the variables in `shown` are printed, unset ones as such. */
function script(lines, { before = '', shown = ['out'] } = {}) {
  const show = shown.map(
    (name) => `if(DEFINED ${name})\nmessage("${name}=\${${name}}")\nelse()\nmessage(unset)\nendif()`,
  );
  const reset = shown.map((name) => `unset(${name})`);
  return (
    PREAMBLE +
    linesOf(lines)
      .flatMap((line) => [...reset, before, line, ...show, ''])
      .join('\n')
  );
}

export function agreesOnEach(lines, options) {
  try {
    agrees(script(lines, options));
  } catch (error) {
    const first = error.actual?.findIndex?.((message, index) => message !== error.expected[index]) ?? -1;
    const line = first >= 0 && linesOf(lines)[Math.floor(first / (options?.shown?.length ?? 1))];
    if (!line || error.expected.length === 0) throw error;
    assert.equal(error.actual[first], error.expected[first], `after ${line}`);
  }
}

export function rejectsEach(lines, before = '') {
  for (const line of linesOf(lines)) {
    try {
      rejects(`${PREAMBLE}${before}\n${line}\n`);
    } catch (error) {
      throw new Error(`${line}: ${error.message}`, { cause: error });
    }
  }
}

/** A quoted argument with exactly this text. */
export function quoted(text) {
  return `"${text
    .replace(/[\\"$]/g, '\\$&')
    .replaceAll('\r', '\\r')
    .replaceAll('\n', '\\n')}"`;
}

export function textOf(pieces, maxLength) {
  return fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((chosen) => chosen.join(''));
}

export function samples(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed: Number(process.env.SEED ?? 1), numRuns });
}

function linesOf(lines) {
  return Array.isArray(lines)
    ? lines.map(forThisCMake).filter(Boolean)
    : forThisCMake(lines)
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean);
}
