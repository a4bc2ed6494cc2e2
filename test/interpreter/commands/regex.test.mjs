import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Matcher } from '../../../server/src/text/regex-matcher.ts';
import { compileRegex, newAllowance } from '../../../server/src/text/regex.ts';
import { since } from '../../support/cmake.mjs';
import { agreesOnEach, quoted, rejectsEach, samples, textOf } from './scripts.mjs';

const shown = ['out', 'CMAKE_MATCH_0', 'CMAKE_MATCH_1', 'CMAKE_MATCH_2', 'CMAKE_MATCH_COUNT'];

const { alternatives } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: fc.constantFrom(...String.raw`a a b . ^ $ [ab] [^a] []-] [a-c] [\] \. \n { ;`.split(' ')) },
    tie('alternatives').map((inner) => `(${inner})`),
  ),
  piece: fc.tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?')).map((parts) => parts.join('')),
  branch: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
  alternatives: fc.array(tie('branch'), { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|')),
}));
const pattern = alternatives.filter((source) => typeof compileRegex(source) !== 'string');
const subject = textOf(['a', 'a', 'b', 'c', '.', '\n', 'n', ']', '\\', ';'], 7);

describe("CMake's regular expressions", () => {
  for (const policy of ['OLD', 'NEW']) {
    since('4.1').it(`match random texts as in CMake, with CMP0186 ${policy}`, () => {
      const mode = fc.constantFrom('MATCH %', 'MATCHALL %', String.raw`REPLACE % "<\\0>"`);
      const cases = samples(fc.tuple(mode, pattern, subject), 300);
      return agreesOnEach(
        cases.map(
          ([how, source, text]) => `string(REGEX ${how.replace('%', () => quoted(source))} out ${quoted(text)})`,
        ),
        { before: `cmake_policy(SET CMP0186 ${policy})`, shown },
      );
    });

    since('4.1').it(`find a plain text, anchored or not, with CMP0186 ${policy}`, () => {
      const replacing = (source) =>
        ['ababc', 'cabab', 'a.é', ''].map(
          (text) => String.raw`string(REGEX REPLACE "${source}" "<\\0>" out "${text}")`,
        );
      const sources = ['ab', '^ab', 'ab$', '^^ab', 'a^b', '^ab|c', 'é', String.raw`^a\\.`];
      return agreesOnEach(sources.flatMap(replacing), { before: `cmake_policy(SET CMP0186 ${policy})`, shown });
    });
  }

  it('give the same matches whichever engine runs them', () => {
    for (const [source, texts] of samples(
      fc.tuple(pattern, fc.array(subject, { minLength: 30, maxLength: 30 })),
      400,
    )) {
      const regex = compileRegex(source);
      const own = new Matcher(regex.pattern);
      for (const text of texts) {
        const [found, expected] = [regex.find(text, 0, newAllowance()), own.find(text, 0, -1, newAllowance())];
        assert.deepEqual(found && { ...found, groups: [...found.groups] }, expected, `${source} in ${text}`);
      }
    }
  });

  since('4.2').it('work on bytes, keep the groups of earlier rounds and quote', () =>
    agreesOnEach(
      String.raw`string(REGEX REPLACE "." x out "é")
       string(REGEX MATCH "[é]+" out "aéb")
       string(REGEX MATCH "((a)|b)+" out ab)
       string(REGEX MATCHALL "(a)(b)|c" out ab c)
       string(REGEX MATCH ".*" out "a;;b\\;c;")
       string(REGEX REPLACE "(a)|(b)" "\\2\\n\\\\$&" out ab)
       string(REGEX QUOTE out "a.b[c]" "(\\)|{}^$")`,
      { shown },
    ),
  );

  it('clear only what the last match set', () =>
    agreesOnEach(['string(REGEX MATCH "(a)(b)" out ab)\nstring(REGEX MATCH "(x)" out ab)'], { shown }));

  since('4.1').it('repeat a group over a long text', () =>
    agreesOnEach(['string(REPEAT ab 2000 text)\nstring(REGEX REPLACE "^(a|b)*$" "\\\\1" out "${text}")']),
  );

  it('are rejected when CMake cannot compile them', () =>
    rejectsEach([
      ...['(', 'a)', '[a', '[]', '[b-a]', '*a', 'a**', 'a+?', '(a*)*', '(a|)+', '^*', 'a\\'].map(
        (source) => `string(REGEX MATCH ${quoted(source)} out a)`,
      ),
      String.raw`string(REGEX REPLACE a "\\1" out a)`,
      String.raw`string(REGEX REPLACE a "\\t" out b)`,
      'string(REGEX REPLACE a b out ${Empty})',
      'string(REGEX FIND a out a)',
    ]));
});
