import assert from 'node:assert/strict';
import fc from 'fast-check';
import { evaluate } from '../../../server/src/text/arithmetic.ts';
import { cmakeIsAtLeast } from '../../support/cmake.mjs';
import { agreesOnEach, rejectsEach, samples } from './scripts.mjs';

const number = fc.oneof(
  fc.nat(70).map(String),
  fc.constantFrom('010', '0xFF', '0X7fffffffffffffff', '9223372036854775807', '9007199254740993', '4294967296'),
);

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    number,
    fc.tuple(fc.constantFrom('-', '~', '+'), tie('expression')).map((parts) => parts.join('')),
    tie('expression').map((inner) => `(${inner})`),
    fc.tuple(tie('expression'), fc.constantFrom('/', '%'), fc.constantFrom('7', '-3')).map((parts) => parts.join(' ')),
    {
      weight: 4,
      arbitrary: fc
        .tuple(tie('expression'), fc.constantFrom('+', '-', '*', '|', '&', '^', '<<', '>>'), tie('expression'))
        .map((parts) => parts.join(' ')),
    },
  ),
}));

describe('math()', () => {
  it('computes random expressions in 64 bits', () =>
    agreesOnEach(
      samples(fc.tuple(expression, fc.constantFrom('DECIMAL', 'HEXADECIMAL')), 400).map(
        ([text, format]) => `math(EXPR out "${text}" OUTPUT_FORMAT ${format})`,
      ),
    ));

  it('computes random everyday expressions, also where they outgrow 32 bits', () => {
    const { everyday } = fc.letrec((tie) => ({
      everyday: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('0', '1', '7', '010', '40000', '1073741823', '1073741824', '99999999999'),
        tie('everyday').map((inner) => `( ${inner})`),
        fc
          .tuple(tie('everyday'), fc.constantFrom('/', ' % '), fc.constantFrom('7', '(2-5)'))
          .map((all) => all.join('')),
        {
          weight: 3,
          arbitrary: fc
            .tuple(tie('everyday'), fc.constantFrom('+', ' - ', '*'), tie('everyday'))
            .map((all) => all.join('')),
        },
      ),
    }));
    return agreesOnEach(samples(everyday, 600).map((text) => `math(EXPR out "${text}")`));
  });

  it('skips the characters that it does not know', () => agreesOnEach(['math(EXPR out "x 1 +\\n2;")']));

  it('takes any depth of parentheses', () => {
    assert.equal(evaluate(`${'(-'.repeat(50_000)}7${')'.repeat(50_000)}`), 7);
  });

  it('rejects what CMake rejects', () =>
    rejectsEach([
      ...[
        '',
        '1 +',
        '* 2',
        '1.5',
        '1 2',
        '1 2 3',
        '2 (3)',
        '(1',
        '1)',
        '()',
        '1 / 0',
        ...(cmakeIsAtLeast('4.0') ? ['1 % 0'] : []),
        '1 < 2',
        '9223372036854775808',
      ].map((text) => `math(EXPR out "${text}")`),
      'math(EXPR out 1 + 2)',
      'math(EXPR out 1 OUTPUT_FORMAT OCTAL)',
    ]));
});
