import fc from 'fast-check';
import { agreesOnEach, quoted, rejectsEach, samples, textOf } from './scripts.mjs';

describe('string()', () => {
  it('joins and replaces', () =>
    agreesOnEach(`
      string(APPEND out)
      string(APPEND out "" a "b;c")
      string(PREPEND out a b)
      string(CONCAT out)
      string(CONCAT out a;b "c;d")
      string(JOIN ", " out a "" b)
      string(REPLACE aa "$&" out aaa a a)
      string(REPLACE "" x out abc)`));

  it('counts and cuts bytes', () =>
    agreesOnEach([
      'string(LENGTH "é😀" out)',
      'string(FIND "ééxéx" x out)',
      'string(FIND "ééxéx" x out REVERSE)',
      'string(FIND abc "" out REVERSE)',
      'string(SUBSTRING "éa" 2 9 out)',
      'string(SUBSTRING abc 3 -1 out)',
      'string(SUBSTRING abc x 2x out)',
      'string(SUBSTRING "é" 1 1 half)\nstring(HEX "${half}" out)',
      'string(ASCII 195 a)\nstring(ASCII 169 b)\nstring(APPEND a ${b})\nstring(REPLACE é ok out ${a})',
      'string(ASCII 169 b)\nstring(REPLACE ${b} x cut "é")\nstring(HEX ${cut} out)',
      'string(ASCII 195 169 65x out)',
      'string(COMPARE LESS "～" "😀" out)',
      'string(REPEAT "é;" 3 out)',
      'string(REPEAT "" 99999999999 out)',
    ]));

  it('converts random texts', () => {
    const text = textOf(['a', 'Z', '1', 'é', 'ß', ' ', '\t', '\u00a0', ';', '$<', '>', ':', '\\', '.', '['], 9);
    const modes = ['TOUPPER', 'TOLOWER', 'STRIP', 'GENEX_STRIP', 'GENEX_STRIP', 'MAKE_C_IDENTIFIER', 'HEX', 'LENGTH'];
    const cases = samples(fc.tuple(fc.constantFrom(...modes), text), 300);
    return agreesOnEach(cases.map(([mode, input]) => `string(${mode} ${quoted(input)} out)`));
  });

  it('compares', () =>
    agreesOnEach(
      ['EQUAL', 'NOTEQUAL', 'LESS', 'LESS_EQUAL', 'GREATER', 'GREATER_EQUAL'].flatMap((mode) =>
        ['10', '9', 'a'].map((text) => `string(COMPARE ${mode} ${text} 9 out)`),
      ),
    ));

  it('hashes', () => {
    const algorithms = 'MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384 SHA3_512'.split(' ');
    const uuid = 'string(UUID out NAMESPACE 6BA7B810-9dad-11d1-80b4-00c04fd430c8 NAME é';
    return agreesOnEach([
      ...algorithms.map((name) => `string(${name} out "é")`),
      `${uuid}) # since 4.0`,
      `${uuid} TYPE SHA1 UPPER)`,
    ]);
  });

  it('configures', () => {
    const templates = [
      '@A@ ${A} @Unset@ a@b c@A@ @@A@ $A } $<x> \\n',
      '${${Name}} ${@Name@} $ENV{DATA_TEST} $CACHE{A}',
      '#cmakedefine A @A@\n  # cmakedefine Off 1 // gone\n#cmakedefine01 A x\n#\tcmakedefine01 Unset\n',
      'x #cmakedefine Zero\n#cmakedefine\n#cmakedefine (',
    ];
    return agreesOnEach(
      ['', '@ONLY', 'ESCAPE_QUOTES'].flatMap((option) =>
        templates.map((template) => `string(CONFIGURE ${quoted(template)} out ${option})`),
      ),
      { before: 'set(A "q\\"@Name@")\nset(Name A)\nset(Off x-NOTFOUND)\nset(Zero 00)\nset(ENV{DATA_TEST} e)' },
    );
  });

  it('rejects what CMake rejects', () =>
    rejectsEach(`
      string(REPLACE a b out \${Empty})
      string(TOUPPER out)
      string(SUBSTRING abc 4 1 out)
      string(SUBSTRING abc 0 -2 out)
      string(FIND a b REVERSE)
      string(FIND a b out BACKWARDS)
      string(COMPARE SAME a b out)
      string(REPEAT a -1 out)
      string(ASCII 256 out)
      string(UUID out NAMESPACE x NAME y)
      string(RANDOM LENGTH 0 out)
      string(TIMESTAMP out %Y GMT)
      string(CONFIGURE a out ONLY)
      string(CONFIGURE [[\${a]] out)
      string(CONFIGURE [[\${a b}]] out)
      string(CONFIGURE [[$a{b}]] out)`));
});
