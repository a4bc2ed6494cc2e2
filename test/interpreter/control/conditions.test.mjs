import fs from 'node:fs';
import fc from 'fast-check';
import { samples } from '../commands/scripts.mjs';
import { cmakeIsAtLeast } from '../../support/cmake.mjs';
import { agrees } from '../../support/differential.mjs';
import { scratch } from '../../support/scratch.mjs';
import { linesOf, project, rejectsEach, script } from '../support.mjs';

const VARIABLES = `
set(yes_ ON)
set(no_ OFF)
set(empty "")
set(word text)
set(text inner)
set(number 10)
set(zero 0.0)
set(lost x-NOTFOUND)
set(items "a;;b c;[d;e];text")
set(cached 5 CACHE STRING "")
set(ENV{LENS_SET} 1)
unset(ENV{LENS_UNSET})
set(5x 7)
set(operator STREQUAL)
`;

function tests(conditions) {
  const lines = Array.isArray(conditions) ? conditions : linesOf(conditions);
  const test = (line) => `if(${line})\nmessage([=[${line}: yes]=])\nelse()\nmessage([=[${line}: no]=])\nendif()`;
  return VARIABLES + lines.map(test).join('\n');
}

const crossed = (left, operators, right = left) =>
  left.flatMap((a) => operators.flatMap((operator) => right.map((b) => `${a} ${operator} ${b}`)));
const RELATIONS = ['EQUAL', 'LESS', 'LESS_EQUAL', 'GREATER', 'GREATER_EQUAL'];

describe('if()', () => {
  it('knows constants, variables and quoted words', () => {
    const words = `1 0 2 -1 00 0.0 1e0 0x0 0x1 .5 inf nan 1x ON on Off YES y N no TRUE fAlse IGNORE ignore NOTFOUND notfound
      a-NOTFOUND a-notfound yes_ no_ empty word zero lost items cached missing %{word} %{no_} %{empty} ENV{LENS_SET}`;
    const each = words.split(/\s+/).flatMap((word) => [word, `"${word}"`, `[[${word}]]`]);
    agrees(script(tests([...each, '" 1"', '"1 "', '', '()'])));
  });

  it('compares numbers', () => {
    const numbers = ['1', '01', '1.0', '-0', '0', '1e1', 'number', '"number"', '0xA', '5x', '"5x"', '" 5"', 'x', '""'];
    agrees(script(tests(crossed([...numbers, 'inf', 'nan', '4294967297'], ['EQUAL', 'LESS', 'GREATER_EQUAL']))));
  });

  it('compares strings, versions and paths', () => {
    const prefixed = (prefix) => RELATIONS.map((relation) => prefix + relation);
    const strings = crossed(['a', 'B', 'é', '""', 'word', '"text"', 'empty'], prefixed('STR'));
    const versions = crossed(['1', '1.0.0', '1.02', '1.2a.3', '1.10', 'v1', '""', 'number'], prefixed('VERSION_'));
    const paths = crossed(['a/b', 'a//b', 'a/b/', 'a/./b', '/a/b', '""'], ['PATH_EQUAL']);
    agrees(script(tests([...strings, ...versions, ...paths])));
  });

  it('looks into lists', () => {
    const items = ['a', '""', '"b c"', 'd', '"[d;e]"', 'word', '"word"', '"a;"', 'ON'];
    agrees(script(tests(crossed(items, ['IN_LIST'], ['items', '"items"', 'empty', 'missing', 'yes_', '"a;b"']))));
  });

  it('matches, and keeps the groups', () =>
    agrees(script`
      ${tests(['word MATCHES "^(t)(z)?(e.)"', '%{empty} MATCHES x'])}
      show(CMAKE_MATCH_0 CMAKE_MATCH_1 CMAKE_MATCH_2 CMAKE_MATCH_3 CMAKE_MATCH_COUNT)
      ${tests(['CMAKE_MATCH_3 MATCHES "(x)"', 'TRUE OR "ab" MATCHES "(b)"', 'text MATCHES text'])}
      show(CMAKE_MATCH_0 CMAKE_MATCH_1 CMAKE_MATCH_3 CMAKE_MATCH_COUNT)`));

  it('asks about names', () => {
    const names = ['word', '"word"', 'empty', 'missing', 'cached', 'CACHE{cached}', 'CACHE{word}', '%{word}'];
    const conditions = [
      ...crossed([''], ['DEFINED'], [...names, 'ENV{LENS_SET}', 'ENV{LENS_UNSET}', 'ENV{}', 'DEFINED']),
      ...crossed([''], ['COMMAND'], ['set', 'SHOW', 'if', 'endif', 'else', 'add_library', 'missing', '_show', '""']),
      ...crossed([''], ['POLICY'], ['CMP0000', 'CMP0210', 'CMP0211', 'cmp0001', 'CMP1', 'word']),
      ...crossed([''], ['TARGET', 'TEST'], ['tool', 'check', 'word']),
    ];
    agrees(project(`add_custom_target(tool)\nenable_testing()\nadd_test(NAME check COMMAND x)\n${tests(conditions)}`));
  });

  it('asks about files', () => {
    const root = scratch({ 'folder/file': '' });
    fs.symlinkSync('folder', `${root}/link`);
    fs.symlinkSync('nowhere', `${root}/broken`);
    const paths = ['folder', 'folder/', 'folder/file', 'folder/file/', 'link', 'link/file', 'broken', 'missing'];
    const full = [...paths.map((path) => `${root}/${path}`), '""', 'script.cmake'];
    const conditions = [
      ...crossed([''], ['EXISTS', 'IS_DIRECTORY', 'IS_SYMLINK'], full),
      ...crossed([''], ['IS_ABSOLUTE'], ['/a', 'a', '~a', 'C:/a', '""', 'word']),
      ...crossed([''], cmakeIsAtLeast('3.29') ? ['IS_READABLE', 'IS_WRITABLE', 'IS_EXECUTABLE'] : [], [
        `${root}/missing`,
      ]),
      `${root}/missing IS_NEWER_THAN ${root}/folder/file`,
    ];
    agrees(script(tests(conditions)));
  });

  it('gives AND and OR one precedence, below NOT and the tests', () => {
    const { expression } = fc.letrec((again) => ({
      atom: fc.constantFrom('1', '0', 'yes_', 'no_', 'DEFINED word', 'word STREQUAL "text"', 'number LESS 3'),
      term: fc.oneof(
        { maxDepth: 3 },
        again('atom'),
        again('atom').map((atom) => `NOT ${atom}`),
        again('expression').map((inner) => `(${inner})`),
        again('expression').map((inner) => `NOT (${inner})`),
      ),
      expression: fc
        .array(fc.tuple(fc.constantFrom('AND', 'OR'), again('term')), { minLength: 1, maxLength: 5 })
        .map((terms) => terms.flat().slice(1).join(' ')),
    }));
    const odd = ['1 EQUAL 1 EQUAL 1', 'a %{operator} a', '"NOT" STREQUAL "NOT"', 'NOT', 'AND', '(1) EQUAL (2)'];
    agrees(script(tests([...samples(expression, 150), ...odd, 'DEFINED word STREQUAL 1', 'NOT %{empty}'])));
  });

  it('takes the first clause that holds, and evaluates no later one', () =>
    agrees(script`
      foreach(n 1 2 3)
        if(n EQUAL 1)
          message(one)
        elseif(n MATCHES "(2)")
          message(two)
        else(ignored)
          message(other)
        endif(ignored)
        show(CMAKE_MATCH_1)
      endforeach()`));

  it('refuses what is no condition', () =>
    rejectsEach(`
      if(a b) | endif()
      if(%{nothing} STREQUAL a) | endif()
      if(a AND) | endif()
      if(NOT NOT 1) | endif()
      if(a "STREQUAL" a) | endif()
      if(a MATCHES "(") | endif()
      if(0) | elseif(a b) | endif()
      set(open "(") | if(%{open}) | endif()
      while() | endwhile()
      while(a b) | endwhile()`));
});
