import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BuildSystem } from '../../server/src/targets/build-system.ts';
import { contextOf } from '../../server/src/targets/entries.ts';
import { evaluate } from '../../server/src/targets/expressions/evaluate.ts';
import { LIST_OPERATIONS } from '../../server/src/targets/expressions/lists.ts';
import { operatorNamed } from '../../server/src/targets/expressions/operators.ts';
import { PATH_OPERATIONS } from '../../server/src/targets/expressions/paths.ts';
import { STRING_OPERATIONS } from '../../server/src/targets/expressions/strings.ts';
import { renderInline } from '../../server/src/values/render.ts';
import { analyse } from '../support/analyse.mjs';
import { INSTALLATION, since } from '../support/cmake.mjs';
import { open } from '../support/workspace.mjs';
import { PREAMBLE, claimedTargets, configure, project } from './real-cmake.mjs';

const TARGETS = `
  add_library(base INTERFACE)
  target_compile_definitions(base INTERFACE BASE $<TARGET_PROPERTY:NAME>)
  set_target_properties(base PROPERTIES INTERFACE_LEVEL 3 COMPATIBLE_INTERFACE_NUMBER_MAX LEVEL)
  add_library(lib SHARED a.c)
  add_library(demo::lib ALIAS lib)
  target_link_libraries(lib PUBLIC base)
  set_target_properties(lib PROPERTIES OUTPUT_NAME out VERSION 1.2 SOVERSION 1 DEBUG_POSTFIX d CUSTOM "$<UPPER_CASE:x>")
  add_executable(app a.c)
  target_link_libraries(app lib)
  target_compile_definitions(app PRIVATE OWN)
`;

/** CMake writes each result with file(GENERATE). Ours is read from a definition of a target that only has that. */
function agreeOn(expressions) {
  const lines = expressions.trim().split(/\s*\n\s*/);
  const uses = lines.map(
    (line, index) => `
      file(GENERATE OUTPUT result${index} CONTENT [=[${line}]=] TARGET app)
      add_library(probe${index} a.c)
      target_compile_options(probe${index} PRIVATE [=[($<JOIN:${line},|>)]=])`,
  );
  const source = project(TARGETS + uses.join(''));
  const { build, error } = configure(source, ['-DCMAKE_BUILD_TYPE=Debug']);
  assert.equal(error, undefined);
  const targets = claimedTargets(source, '-B', build);
  const real = (index) => fs.readFileSync(`${build}/result${index}`, 'utf8').split(';').filter(Boolean).join('|');
  const ours = (index) => targets.find(({ name }) => name === `probe${index}`).compile.C.options.at(-1).value;
  assert.deepEqual(
    lines.map((line, index) => [line, ours(index)]),
    lines.map((line, index) => [line, `(${real(index)})`]),
  );
}

describe('generator expressions', () => {
  it('are all known, as the manual lists them', () => {
    const manual = fs.readFileSync(`${INSTALLATION.root}/Help/manual/cmake-generator-expressions.7.rst`, 'utf8');
    const operations = { LIST: LIST_OPERATIONS, PATH: PATH_OPERATIONS, STRING: STRING_OPERATIONS };
    const signatures = [...manual.matchAll(/^(?:\.\. genex::)? +\$<([A-Z_][\w-]*)(?::([A-Z_]+)\b(?!\*))?/gm)];
    const missing = signatures.filter(
      ([, name, operation]) => !operatorNamed(name) || (operations[name] && operation && !operations[name][operation]),
    );
    assert.ok(signatures.length > 100);
    assert.deepEqual(
      missing.map(([text]) => text.trim()),
      [],
    );
  });

  it('give what file(GENERATE) gives for logic and the toolchain', () =>
    agreeOn(`
      $<1:a,b>$<0:$<NONSENSE>>
      $<BOOL:>$<BOOL:x-NOTFOUND>$<BOOL:Off>$<BOOL:2>
      $<AND:1,0>$<OR:0,1>$<NOT:0>
      $<IF:$<CONFIG:debug,Release>,yes,no>
      $<EQUAL:0x10,16>$<STREQUAL:a,A>$<VERSION_LESS:1.9,1.10>$<VERSION_EQUAL:1,1.0>
      $<CONFIG>$<PLATFORM_ID:Plan9>$<C_COMPILER_ID>$<CXX_COMPILER_ID:Clang,GNU>$<C_COMPILER_VERSION:12.2>
      $<BUILD_INTERFACE:b>$<INSTALL_INTERFACE:i>$<ANGLE-R>$<COMMA>
      $<UPPER_CASE:a,b>$<LOWER_CASE:AB>$<MAKE_C_IDENTIFIER:1-a>
      $<IN_LIST:b,a;b>$<JOIN:a;;b,->
      $<REMOVE_DUPLICATES:a;b;a>
      $<FILTER:ab;cd;ad,EXCLUDE,^a>
    `));

  it('give what file(GENERATE) gives for targets', () =>
    agreeOn(`
      $<TARGET_EXISTS:lib>$<TARGET_EXISTS:absent>$<TARGET_NAME_IF_EXISTS:demo::lib>
      $<TARGET_PROPERTY:app,COMPILE_DEFINITIONS>
      $<TARGET_PROPERTY:demo::lib,ALIASED_TARGET>$<TARGET_PROPERTY:lib,TYPE>$<TARGET_PROPERTY:lib,UNSET>
      $<TARGET_PROPERTY:app,LEVEL>$<TARGET_PROPERTY:app,POSITION_INDEPENDENT_CODE>$<TARGET_PROPERTY:app,LINKER_LANGUAGE>
      $<TARGET_GENEX_EVAL:lib,$<TARGET_PROPERTY:lib,CUSTOM>>$<GENEX_EVAL:$<TARGET_PROPERTY:lib,CUSTOM>>
      $<TARGET_FILE:lib>
      $<TARGET_FILE_DIR:app>
      $<TARGET_SONAME_FILE_NAME:lib>
      $<TARGET_LINKER_FILE_NAME:lib>
      $<TARGET_FILE_BASE_NAME:lib>$<TARGET_FILE_PREFIX:lib>$<TARGET_FILE_SUFFIX:lib>
    `));

  since('4.3').it('give what file(GENERATE) gives for lists, paths and strings', () =>
    agreeOn(`
      $<LIST:LENGTH,a;;b>$<LIST:FIND,a;b,b>$<LIST:JOIN,a;b,+>
      $<LIST:GET,a;b;c,-1,0>
      $<LIST:SUBLIST,a;b;c,1,-1>
      $<LIST:INSERT,a;b,1,x,y>
      $<LIST:REMOVE_AT,$<LIST:APPEND,$<LIST:PREPEND,b,a>,c>,1>
      $<LIST:REVERSE,$<LIST:POP_BACK,$<LIST:REMOVE_ITEM,a;b;c;d,b>>>
      $<LIST:FILTER,a1;b;c2,INCLUDE,[0-9]>
      $<LIST:TRANSFORM,a;b;c,APPEND,_,FOR,0,2,2>
      $<LIST:TRANSFORM,ab;cb,REPLACE,(.)b,\\1\\1,REGEX,^a>
      $<LIST:SORT,x10;x9;X1,COMPARE:NATURAL,CASE:INSENSITIVE,ORDER:DESCENDING>
      $<PATH:GET_EXTENSION,LAST_ONLY,a.b.c>$<PATH:GET_STEM,/x/a.b.c>$<PATH:HAS_ROOT_PATH,/a>$<PATH:IS_PREFIX,/a,/a/b>
      $<PATH:GET_PARENT_PATH,/a/b;c/d>
      $<PATH:APPEND,a,b,c>$<PATH:REPLACE_EXTENSION,a.b,c>$<PATH:NORMAL_PATH,a/../b/.>$<PATH:RELATIVE_PATH,/a/b,/a/c>
      $<PATH:ABSOLUTE_PATH,NORMALIZE,../x,/a/b>$<PATH_EQUAL:a//b,a/b>$<SHELL_PATH:/a/b>
      $<STRING:LENGTH,é>$<STRING:SUBSTRING,abcd,1,2>$<STRING:FIND,abab,FROM:END,a>$<STRING:HEX,a>$<STRLESS:a,b>
      $<STRING:MATCH,a1b22,SEEK:ALL,[0-9]+>
      $<STRING:REPLACE,REGEX,abc,b,x>$<STRING:JOIN,-,a,b>$<STRING:HASH,a,ALGORITHM:MD5>$<STRING:ASCII,65>
    `),
  );

  since('4.5').it('bind the operands of a body', () =>
    agreeOn(`
      $<LIST:TRANSFORM,a;b,APPLY,x$<_0>,PREDICATE,$<STREQUAL:$<_0>,b>>
      $<LIST:FILTER,a;b,EXCLUDE,PREDICATE,$<STREQUAL:$<_0>,b>>
    `),
  );

  since('4.5').it('read global and directory properties, and spread a list over parameters', () =>
    agreeOn(`
      $<GLOBAL_PROPERTY:ENABLED_FEATURES>$<GLOBAL_PROPERTY:GENERATOR_IS_MULTI_CONFIG>$<DIRECTORY_PROPERTY:.,SOURCE_DIR>
      $<LIST:APPEND,a,$<ARGS:b;c>>$<CONFIG:$<ARGS:Release;Debug>>$<AND:1,$<ARGS:1;0>>
      $<PATH:IS_PREFIX,,/a>
    `),
  );

  since('4.3').it('keep what is known around an unknown part', () => {
    const { snapshot } = open(`${PREAMBLE}add_library(lib a.c)`);
    const system = new BuildSystem(snapshot.analysis.build(), 'Debug');
    const result = (text) => renderInline(evaluate(text, contextOf(system, system.targets[0].target, 'C')));
    assert.equal(result('a$<$<C_COMPILER_ID:GNU>:b>'), 'a[b]');
    assert.equal(result('$<$<AND:$<C_COMPILER_ID:GNU>,$<CONFIG:Release>>:b>'), '');
    assert.equal(result('-$<STRING:RANDOM>'), '-‹$<STRING:RANDOM>›');
  });

  it('end when they refer to themselves', () => {
    const { analysis } = analyse({
      'CMakeLists.txt': `${PREAMBLE}add_library(lib a.c)
        set_property(TARGET lib PROPERTY P "$<GENEX_EVAL:$<TARGET_PROPERTY:P>$<TARGET_PROPERTY:P>>")`,
    });
    const system = new BuildSystem(analysis.build());
    const result = evaluate('$<GENEX_EVAL:$<TARGET_PROPERTY:P>>', contextOf(system, system.targets[0].target));
    assert.match(renderInline(result), /‹/);
  });
});
