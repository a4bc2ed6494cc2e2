import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { since } from '../../support/cmake.mjs';
import { scratch } from '../../support/scratch.mjs';
import { agreesOnEach, rejectsEach, samples, textOf } from './scripts.mjs';

describe('file()', () => {
  let root;
  const put = (name, bytes) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), bytes, 'latin1');
  };
  /** R is the tree below; W is a directory that each line finds empty. */
  const before = () =>
    `set(R "${root}/tree")\nset(W "${root}/work")\nfile(REMOVE_RECURSE \${W})\nfile(MAKE_DIRECTORY \${W})`;
  const inTree = (lines, options) => agreesOnEach(lines, { before: before(), ...options });
  const listing = 'file(GLOB_RECURSE out LIST_DIRECTORIES TRUE RELATIVE ${W} ${W}/*)';

  beforeEach(() => {
    root = scratch();
    for (const name of ['a.c', 'B.c', '.hidden.c', 'é.h', '[x].c', 'sub/c.c', 'sub/deep/d.h', 'other/e.c'])
      put(`tree/${name}`, name);
    put('tree/lines.txt', 'one\r\ntwo;2\n\nthree\r');
    put('tree/config.in', '\xef\xbb\xbf#cmakedefine ON_ @ON_@\r\n#cmakedefine01 OFF_\n"${ON_}" \xe9 \xc3\xa9\nlast');
    put('tree/wide.in', '\xff\xfea\0');
    symlinkSync('sub/deep', join(root, 'tree/link'));
    symlinkSync('absent', join(root, 'tree/broken.c'));
    symlinkSync('..', join(root, 'tree/other/up'));
  });

  it('reads', () =>
    inTree([
      ...['', 'HEX', 'OFFSET 2 LIMIT 3 HEX', 'OFFSET 99', 'OFFSET -1', 'LIMIT x', 'LIMIT -1'].map(
        (options) => `file(READ \${R}/lines.txt out ${options})`,
      ),
      ...Array.from({ length: 18 }, (_, limit) => `file(READ \${R}/lines.txt out LIMIT ${limit})`),
      'file(READ ${R}/link/../c.c out)',
      'file(SIZE ${R}/lines.txt out)',
      'file(SHA256 ${R}/config.in out)',
      'file(READ_SYMLINK ${R}/broken.c out)',
      'file(TIMESTAMP ${R}/absent out)',
      'file(DIFFERENT out FILES ${R}/a.c ${R}/B.c)',
      'file(DIFFERENT out FILES ${R}/sub/deep/d.h ${R}/link/d.h)',
    ]));

  it('finds the strings in random files', () => {
    const bytes = textOf(
      ['ab', 'c', 'c', ';', '\t', '\n', '\n', '\r', '\0', '\xc3\xa9', '\xc3', '\xe2\x82', '\xff'],
      12,
    );
    const mark = fc.constantFrom('', '', '', '\xef\xbb\xbf');
    const options = fc.subarray(
      [
        'LIMIT_INPUT 7',
        'LIMIT_OUTPUT 6',
        'LIMIT_COUNT 2',
        'LENGTH_MINIMUM 2',
        'LENGTH_MAXIMUM 3',
        'REGEX "(a)|(c)"',
        'NEWLINE_CONSUME',
        'ENCODING UTF-8',
      ],
      { maxLength: 3 },
    );
    const wide = [
      ['\xff\xfe', 'a\0\xe9\0b\0\n\0c\0', []],
      ['\xfe\xff', '\0a\x01b\0c', []],
      ['', '\0\0\0a\0\0\0\n\0\0\0b', ['ENCODING UTF-32BE']],
    ];
    const lines = [...samples(fc.tuple(mark, bytes, options), 300), ...wide].map(([start, rest, chosen], index) => {
      put(`random/${index}`, start + rest);
      return `file(STRINGS "${root}/random/${index}" out ${chosen.join(' ')})\nstring(HEX "\${out}" out)`;
    });
    return agreesOnEach(lines, { shown: ['out', 'CMAKE_MATCH_1', 'CMAKE_MATCH_COUNT'] });
  });

  since('3.29').it('leaves CMAKE_MATCH_* alone before CMP0159', () =>
    inTree(['cmake_policy(SET CMP0159 OLD)\nfile(STRINGS ${R}/lines.txt lines REGEX "t(w)o")'], {
      shown: ['CMAKE_MATCH_1'],
    }),
  );

  it('globs', () =>
    inTree(
      ['GLOB', 'GLOB_RECURSE'].flatMap((mode) =>
        [
          ...[
            '*',
            '*.c',
            '?.c',
            '??.h',
            '[a-b].c',
            '[!a].c',
            '[[]x].c',
            '[x',
            '[z-a]',
            '*/*.c',
            's*/deep',
            'sub/',
            'a.c',
            'absent/*',
            'sub/../a.*',
            'sub//*.c',
            'link/../*',
          ].map((pattern) => `"\${R}/${pattern}"`),
          '',
          '${R}/*.h ${R}/a.c ${R}/*.h',
          'RELATIVE ${R}/sub ${R}/*.c',
          'RELATIVE sub ${R}/*.c',
          'LIST_DIRECTORIES FALSE ${R}/*',
          'LIST_DIRECTORIES TRUE ${R}/*.h',
          'FOLLOW_SYMLINKS ${R}/*.h',
        ].map((request) => `file(${mode} out ${request})`),
      ),
    ));

  since('3.28').it('resolves links, before or after .. as CMP0152 says', () =>
    inTree(
      ['link', 'link/..', 'link/../c.c', 'link/', 'broken.c', 'link/absent', 'absent/../a.c', 'a.c/'].flatMap(
        (path) => [
          `get_filename_component(out \${R}/${path} REALPATH)`,
          `cmake_policy(SET CMP0152 OLD)\nfile(REAL_PATH ${path} out BASE_DIRECTORY \${R})`,
          `cmake_policy(SET CMP0152 NEW)\nfile(REAL_PATH ${path} out BASE_DIRECTORY \${R})`,
        ],
      ),
    ),
  );

  it('reads back what was written', () =>
    inTree(
      [
        'file(WRITE ${W}/f "é;" b;c)',
        'file(APPEND ${W}/f a)\nfile(APPEND ${W}/f "b\\r\\n")',
        'file(WRITE ${W}/f a)\nfile(TOUCH ${W}/f)',
        'write_file(${W}/f a b)\nwrite_file(${W}/f APPEND c)',
        'file(COPY_FILE ${R}/lines.txt ${W}/f)',
        'file(WRITE ${W}/g/h a)\nfile(RENAME ${W}/g ${W}/i)\nfile(RENAME ${W}/i/h ${W}/f)',
        ...['', '@ONLY', 'ESCAPE_QUOTES', 'COPYONLY', 'NEWLINE_STYLE DOS', 'IMMEDIATE'].map(
          (option) => `configure_file(\${R}/config.in \${W}/f ${option})`,
        ),
        ...['', 'NEWLINE_STYLE CRLF'].map((option) => `file(CONFIGURE OUTPUT \${W}/f CONTENT "@ON_@\\nx" ${option})`),
      ].map((line) => `set(ON_ "\\"é")\n${line}\nfile(READ \${W}/f out HEX)`),
    ));

  it('makes, copies and removes', () =>
    inTree(
      [
        'file(MAKE_DIRECTORY ${W}/a/b RESULT result)\nmake_directory(${W}/c)',
        'file(TOUCH ${W}/a)\nfile(TOUCH_NOCREATE ${W}/b)\nfile(LOCK ${W}/d DIRECTORY)\nfile(LOCK ${W}/d DIRECTORY RELEASE)',
        'file(WRITE ${W}/a/b "")\nfile(MAKE_DIRECTORY ${W}/e)\nfile(REMOVE ${W}/a ${W}/e ${W}/absent "")',
        'file(WRITE ${W}/a/b/c "")\nfile(REMOVE_RECURSE ${W}/a/b)',
        'file(COPY ${R}/a.c ${R}/sub DESTINATION ${W})',
        'file(COPY ${R}/sub/ DESTINATION ${W}/to FILES_MATCHING PATTERN *.h)',
        'file(COPY ${R}/sub DESTINATION ${W} REGEX "/de+p$" EXCLUDE)',
        'unset(ENV{DESTDIR})\nfile(INSTALL ${R}/a.c DESTINATION ${W} MESSAGE_NEVER RENAME z.c)',
        'unset(ENV{DESTDIR})\nfile(INSTALL DESTINATION ${W}/empty TYPE DIRECTORY MESSAGE_NEVER FILES "")',
        'configure_file(${R}/a.c ${W})',
        'file(TOUCH ${W}/a ${W}/b)\nfile(RENAME ${W}/a ${W}/b NO_REPLACE RESULT result)',
        'file(COPY_FILE ${R}/sub ${W}/a RESULT result)',
      ].map((line) => `${line}\n${listing}`),
      { shown: ['out', 'result'] },
    ));

  it('rejects what CMake rejects', () =>
    rejectsEach(
      [
        'file(READ ${R}/absent out)',
        'file(STRINGS ${R}/a.c out LIMIT_COUNT x)',
        'file(STRINGS ${R}/a.c out ENCODING Latin-1)',
        'file(STRINGS ${R}/a.c out MAXIMUM 1)',
        'file(SIZE ${R}/sub out)',
        'file(READ_SYMLINK ${R}/a.c out)',
        'file(GLOB out LIST_DIRECTORIES maybe *)',
        'file(GLOB out RELATIVE ${R})',
        'file(GLOB out CONFIGURE_DEPENDS *)',
        'file(WRITE ${W} a)',
        'file(MAKE_DIRECTORY ${R}/a.c/b)',
        'file(RENAME ${W}/a ${W}/b)',
        'file(COPY ${R}/a.c)',
        'file(LOCK ${W}/a GUARD BLOCK)',
        'file(LOCK ${W}/a TIMEOUT -1)',
        'file(COPY ${R}/absent DESTINATION ${W})',
        'file(CONFIGURE OUTPUT ${W}/a)',
        'configure_file(${R}/absent ${W}/a)',
        'configure_file(${R}/sub ${W}/a)',
        'configure_file(${R}/wide.in ${W}/a)',
        'configure_file(${R}/a.c ${W}/a COPYONLY NEWLINE_STYLE LF)',
        'configure_file(${R}/a.c ${W}/a NEWLINE_STYLE MAC)',
      ],
      before(),
    ));
});
