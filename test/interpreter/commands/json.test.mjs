import fc from 'fast-check';
import { since, cmakeIsAtLeast } from '../../support/cmake.mjs';
import { agreesOnEach, quoted, rejectsEach, samples, textOf } from './scripts.mjs';

const DOCUMENT = String.raw`set(J [=[{"b": [1, 2.50, -0, 1e2, true, null], "a": {"é": "\u00e9\n\ud83d\ude00", "": []}, "__proto__": "x"}]=])`;

describe('string(JSON)', () => {
  since('4.3').it('queries and changes a document, and stores the same errors', () =>
    agreesOnEach(
      [
        ...['GET', 'GET_RAW', 'TYPE', 'LENGTH'].flatMap((mode) =>
          ['', 'a', 'a é', 'b 1', 'b 4', 'b 5', 'b 6', 'b x', 'b -1', 'c', '__proto__', '__proto__ 0'].map(
            (path) => `${mode} "\${J}" ${path}`,
          ),
        ),
        ...['0', '3', 'a 1', 'b 0'].map((path) => `MEMBER "\${J}" ${path}`),
        ...['a', 'c', 'b 0', 'b 9', 'b 0 0'].map((path) => `REMOVE "\${J}" ${path}`),
        ...['c', 'b 0', 'b 99', 'b 0 0'].map((path) => `SET "\${J}" ${path} "{\\"k\\": [[]]}"`),
        'EQUAL "${J}" "${J}"',
        'EQUAL 1 1.0',
        String.raw`STRING_ENCODE "a\"\\\n/é"`,
      ].map((request) => `string(JSON out ERROR_VARIABLE error ${request})`),
      { before: DOCUMENT, shown: ['out', 'error'] },
    ),
  );

  since('4.3').it('lays out random documents', () =>
    agreesOnEach(
      samples(fc.jsonValue({ maxDepth: 3, stringUnit: 'grapheme' }), 200).map(
        (value) => `string(JSON out GET_RAW ${quoted(JSON.stringify(value))})`,
      ),
    ),
  );

  since('4.3').it('takes for JSON what CMake does', () => {
    const tokens = [
      '[',
      '[',
      ']',
      ']',
      '{"k"',
      ':',
      '}',
      ',',
      ',',
      '1',
      '0',
      '-',
      '+',
      '.',
      'e',
      '"s"',
      '/*c*/',
      '//\n',
      ' ',
      'null',
    ];
    const texts = [
      ...samples(textOf(tokens, 6), 400).filter((text) => !(cmakeIsAtLeast('4.4') && /[[{].*\//s.test(text))),
      ...[
        '18446744073709551615',
        '18446744073709551616',
        '-9223372036854775809',
        '1e999',
        '1e16',
        '1e17',
        '0.0001',
        '219039364928420.625',
      ],
      ...[
        String.raw`"\x"`,
        String.raw`"\U0041"`,
        String.raw`"\ud800"`,
        String.raw`"\uD83D\uDE00"`,
        '"open',
        '{"k":1,}',
      ],
    ];
    return agreesOnEach(texts.map((text) => `string(JSON out ERROR_VARIABLE error GET_RAW ${quoted(text)})`));
  });

  it('leaves an error that is true after a failed parse', () =>
    agreesOnEach(['string(JSON value ERROR_VARIABLE error GET "{")\nif(error)\nset(out failed)\nendif()']));

  it('stops without ERROR_VARIABLE', () =>
    rejectsEach(`
      string(JSON out)
      string(JSON out PUT {})
      string(JSON out GET "{")
      string(JSON out GET {} a)
      string(JSON out SET {} a)`));
});
