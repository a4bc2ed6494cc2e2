import assert from 'node:assert/strict';
import { hoverAt } from '../../../server/src/features/hover/hover.ts';
import { targetLists } from '../../../server/src/features/targets/listing.ts';
import { propertyHistoryAt } from '../../../server/src/features/values/property-history.ts';
import { buildSystemOf } from '../../../server/src/queries/build.ts';
import { open } from '../../support/workspace.mjs';

const HEAD = `cmake_minimum_required(VERSION 3.25)
project(demo C CXX)
add_library(core core.c)
add_library(net net.cpp)
add_executable(app main.cpp)
target_link_libraries(net PUBLIC core)
target_link_libraries(app PRIVATE net)
`;

/** The text follows the targets core, net and app, so its first line is line 8. */
function hover(text, settings) {
  const { snapshot, file, offset } = open(HEAD + text, { settings });
  return hoverAt(snapshot, file, offset).markdown.replace(/\]\(file:[^)]*\)|[[\\]/g, '');
}

const rows = (entries) => entries.map(({ label, description }) => `${label} | ${description}`);

describe('the hover on a generator expression', () => {
  it('gives the result for the build type, and for the other configurations', () => {
    const text = 'set(FLAG -g3)\ntarget_compile_options(app PRIVATE $<$<CONFIG:Debug>:$0-a ${FLAG}>)';
    const markdown = hover(text, { defines: { CMAKE_BUILD_TYPE: 'Debug' } });
    assert.match(markdown, /```text\n-a\n-g3\n```/);
    assert.match(markdown, /- Debug: `-a;-g3`\n- Release, RelWithDebInfo and MinSizeRel: empty/);
  });

  it('lists only the configurations that have a name, if the build type is unknown', () => {
    const markdown = hover('set(CMAKE_BUILD_TYPE $ENV{TYPE})\nset(X $<$<CONFIG:Debug>:$0a>)', { machine: 'any' });
    assert.match(markdown, /```\n\n- Debug: `a`\n- Release, RelWithDebInfo and MinSizeRel: empty\n\n/);
  });

  it('gives the result of the part that is pointed at', () =>
    assert.match(hover('set(X "$<$<BOOL:$0yes>:a>")'), /^\*\*\$<BOOL:yes>\*\*.*\n\n```text\n1\n```/));

  it('tells consumers and languages apart', () => {
    const byTarget = hover('target_compile_definitions(core INTERFACE $0$<TARGET_PROPERTY:TYPE>)');
    assert.match(byTarget, /- net: `STATIC_LIBRARY`\n- app: `EXECUTABLE`/);
    const byLanguage = hover('target_compile_options(core PUBLIC $<$<COMPILE_LANGUAGE:CXX>:$0-fno-rtti>)');
    assert.match(byLanguage, /- C: empty\n- CXX: `-fno-rtti`/);
  });

  it('names an error, and a command that does not evaluate it', () => {
    assert.match(hover('set(X $<NO$0T:ON>)'), /It is an error: \$<NOT> needs 0 or 1/);
    assert.match(hover('message($<CON$0FIG>)'), /`message\(\)` does not evaluate it/);
  });
});

describe('the hover on targets and their arguments', () => {
  it('sums up a target', () => {
    const markdown = hover('target_compile_definitions(core PUBLIC A B)\nadd_dependencies(app n$0et)');
    assert.match(markdown, /Compiles CXX with 2 definitions.*\nLinks to `core`.*\nUsed by `app`/);
  });

  it('counts what a target surely passes on before what it may pass on', () => {
    const unsure = 'target_compile_definitions(core INTERFACE $ENV{X})\n';
    const passedOn = (text) =>
      /Passes on (.*\S)/.exec(hover(`${text}add_dependencies(app c$0ore)`, { machine: 'any' }))[1];
    assert.equal(passedOn(unsure), 'an unknown number of definitions');
    assert.equal(passedOn(`${unsure}target_compile_options(core INTERFACE -g)\n`), '1 option, and perhaps definitions');
  });

  it('says which targets an argument reaches', () => {
    const reach = (scope) => hover(`target_compile_definitions(core ${scope} $0A)`);
    assert.equal(reach('PUBLIC'), 'Reaches `core`, and is passed on to `net` and `app`');
    assert.equal(reach('PRIVATE'), 'Reaches only `core`');
    assert.equal(reach('INTERFACE'), 'Is passed on to `net` and `app`');
    assert.match(hover('set(X A)\ntarget_compile_definitions(net INTERFACE ${$0X})'), /Is passed on to `app`/);
  });
});

describe('where an item comes from', () => {
  function listsOf(text, name = 'app') {
    const { snapshot } = open(HEAD + text);
    const system = buildSystemOf(snapshot);
    const { target } = system.targets.find((found) => found.target.name === name);
    return Object.fromEntries(
      targetLists(snapshot, system, target, 'chains').map(({ label, children }) => [label, children]),
    );
  }

  it('has the line that added it, the links that brought it and the calls that led there', () => {
    const [item] = listsOf(
      'function(strict)\ntarget_compile_definitions(core PUBLIC STRICT)\nendfunction()\nstrict()',
    ).Definitions;
    assert.deepEqual(rows([item, ...item.children]), [
      'STRICT | CMakeLists.txt:9 · via net → core',
      'app links to net | CMakeLists.txt:7',
      'net links to core | CMakeLists.txt:6',
      'in strict() | CMakeLists.txt:11',
    ]);
  });

  it('is the first line that put it into a variable, a directory or a property that is rewritten', () => {
    const { Options } = listsOf(
      `string(APPEND CMAKE_C_FLAGS " -first")
      string(APPEND CMAKE_C_FLAGS " -second")
      add_compile_options(-directory)
      add_executable(late late.c)
      target_compile_options(late PRIVATE -kept)
      get_target_property(old late COMPILE_OPTIONS)
      set_target_properties(late PROPERTIES COMPILE_OPTIONS "\${old};-new")`,
      'late',
    );
    assert.deepEqual(rows(Options.filter(({ label }) => label.startsWith('-'))), [
      '-first | CMakeLists.txt:8 · from CMAKE_C_FLAGS',
      '-second | CMakeLists.txt:9 · from CMAKE_C_FLAGS',
      '-directory | CMakeLists.txt:10',
      '-kept | CMakeLists.txt:12',
      '-new | CMakeLists.txt:14',
    ]);
  });

  it('is in no doubt after unseen code that makes only the targets that it is told to', () => {
    const linked = (start) =>
      listsOf(`${start}target_link_libraries(app PRIVATE $<TARGET_NAME_IF_EXISTS:A::B>)`).Definitions;
    assert.equal(linked('cmake_host_system_information(RESULT os QUERY DISTRIB_INFO)\n'), undefined);
    assert.match(linked('find_package(A CONFIG)\n')[0].label, /of A::B›$/);
  });

  it('says so if it depends on something unknown', () => {
    const { Definitions } = listsOf(
      'if(DEFINED ENV{X})\ntarget_compile_definitions(core PUBLIC X)\nendif()\nunknown_helper(net)',
    );
    assert.deepEqual(Definitions.map(({ label }) => label).slice(0, 1), ['‹INTERFACE_COMPILE_DEFINITIONS of net›']);
    assert.match(
      rows(Definitions).find((row) => row.startsWith('X ')),
      /via net → core · if DEFINED ENV\{X\}$/,
    );
  });
});

describe('the history of a property', () => {
  it('lists each change, from the name of the property or from a command that changes it', () => {
    const text = 'add_compile_options(-a)\nadd_library(lib a.c)\ntarget_compile_options(lib BEFORE PRIVATE -b)\n';
    for (const cursor of [`${text}get_target_property(x lib COMPILE_$0OPTIONS)`, text.replace('-b', '-$0b')]) {
      const { snapshot, file, offset } = open(HEAD + cursor);
      const { title, entries } = propertyHistoryAt(snapshot, file, offset);
      assert.equal(title, 'COMPILE_OPTIONS of lib');
      assert.deepEqual(rows(entries), [
        '-a | add_library() at CMakeLists.txt:9 · from the top directory',
        '+ -b | target_compile_options() at CMakeLists.txt:10 · at the front',
      ]);
    }
  });
});
