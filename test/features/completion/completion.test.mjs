import assert from 'node:assert/strict';
import { completionsAt } from '../../../server/src/features/completion/completion.ts';
import { documentationOf } from '../../../server/src/features/documentation/documentation.ts';
import { open } from '../../support/workspace.mjs';

function complete(files, options) {
  const { snapshot, file, offset, text } = open(files, options);
  const { items, span, incomplete } = completionsAt(snapshot, file, offset);
  const item = (label) => items.find((candidate) => candidate.label === label);
  return {
    incomplete,
    item,
    labels: (kind) => items.filter((candidate) => !kind || candidate.kind === kind).map(({ label }) => label),
    documentation: (label) => documentationOf(snapshot, item(label).topic),
    accept: (label) => text.slice(0, span.start) + (item(label).insertion?.text ?? label) + text.slice(span.end),
  };
}

function assertOffers(labels, wanted, unwanted = '') {
  for (const label of wanted.split(' ').filter(Boolean)) assert.ok(labels.includes(label), `no ${label} in ${labels}`);
  for (const label of unwanted.split(' ').filter(Boolean)) assert.ok(!labels.includes(label), `${label} is offered`);
}

describe('completion of variables', () => {
  const SET = 'set(MY_A 1)\nset(MY_LIST a b)\n';

  for (const line of [
    'message(${MY$0})',
    'message(${MY$0',
    'message("a ${MY$0',
    'if(${MY$0',
    'list(APPEND MY$0',
    'if(NOT MY$0',
  ]) {
    it(`gives those set so far, nearest first, with their values, in ${line}`, () => {
      for (const cmake of [true, false]) {
        const { labels, item } = complete(`${SET}${line}\nset(MY_A 2)\nset(MY_LATER 3)\n`, { cmake });
        assert.deepEqual(labels().slice(0, 2), ['MY_LIST', 'MY_A']);
        assert.deepEqual([item('MY_A').detail, item('MY_LIST').detail, item('MY_LATER')], ['1', 'a;b', undefined]);
      }
    });
  }

  it("offers them to the project's functions, which may take a name", () => {
    assert.deepEqual(complete(`${SET}function(f)\nendfunction()\nf(MY_L$0`).labels(), ['MY_LIST']);
  });

  it('offers no loose match where the name may be a new one', () => {
    const { labels, incomplete } = complete('set(SOME_SOURCES a)\nset(SOURCES$0');
    assert.deepEqual([labels(), incomplete], [[], true]);
    assertOffers(complete('set(SOME_SOURCES a)\nmessage(${SOURCES$0').labels(), 'SOME_SOURCES');
  });

  it('follows scopes', () => {
    const text =
      'function(f)\n set(MY_LOCAL 1)\nendfunction()\nf()\nset(MY_GONE 1)\nunset(MY_GONE)\nadd_subdirectory(a)\nset(MY_LATE 1)';
    const files = { 'CMakeLists.txt': SET + text, 'a/CMakeLists.txt': 'message(${MY_$0})' };
    assertOffers(complete(files).labels(), 'MY_A', 'MY_LOCAL MY_GONE MY_LATE');
  });

  it('puts parameters and loop variables first', () => {
    for (const kind of ['function', 'macro']) {
      const { labels } = complete(
        `${SET}${kind}(f who)\n foreach(item a)\n  message(\${$0})\n endforeach()\nend${kind}()`,
      );
      assertOffers(labels().slice(0, 3), 'who item ARGN');
    }
  });

  it('marks a value as an example where the line runs more than once', () => {
    assert.equal(complete('foreach(item a b)\n message(${it$0})\nendforeach()').item('item').detail, 'e.g. a');
  });

  it('shows what is not known, and keeps a long value to one short line', () => {
    const { item } = complete('set(MY_HOME $ENV{HOME}/a)\nstring(REPEAT "x\\n" 999 MY_LONG)\nmessage(${MY$0})');
    assert.match(item('MY_HOME').detail, /^‹.*HOME.*›\/a$/);
    assert.match(item('MY_LONG').detail, /^.{1,130}$/);
  });

  it('keeps the three namespaces apart', () => {
    const text = 'set(ZZ_C cached CACHE STRING "")\nset(ZZ_C normal)\nset(ZZ_N 1)\nset(ENV{ZZ_E} e)\n';
    const details = (line) => {
      const { labels, item } = complete(text + line);
      return labels().map((label) => `${label}=${item(label).detail}`);
    };
    assert.deepEqual(details('message(${ZZ_$0'), ['ZZ_N=1', 'ZZ_C=normal']);
    assert.deepEqual(details('message($CACHE{ZZ_$0'), ['ZZ_C=cached']);
    assert.deepEqual(details('message($ENV{ZZ_$0'), ['ZZ_E=e']);
    assert.deepEqual(details('if(DEFINED ENV{ZZ_$0'), ['ZZ_E=e']);
  });

  it('closes the reference once', () => {
    assert.equal(complete(`${SET}message(\${MY$0 b)`).accept('MY_A'), `${SET}message(\${MY_A} b)`);
    assert.equal(complete(`${SET}message(\${MY$0_LIST})`).accept('MY_A'), `${SET}message(\${MY_A})`);
  });

  it("adds CMake's own, documented on demand", () => {
    const { item, documentation } = complete('project(p NONE)\nset(CMAKE_CXX_FLAGS_R$0');
    assert.equal(item('CMAKE_CXX_FLAGS_RELEASE').detail, undefined);
    assert.match(documentation('CMAKE_CXX_FLAGS_RELEASE'), /`Release` variant/);
  });

  it('asks to be asked again when there are too many', () => {
    const many = 'foreach(i RANGE 999)\n set(MY_${i} 1)\nendforeach()\n';
    assert.ok(complete(`${many}message(\${MY$0`).incomplete);
    const narrowed = complete(`${many}message(\${MY_999$0`);
    assert.deepEqual([narrowed.labels(), narrowed.incomplete], [['MY_999'], false]);
  });

  it('offers nothing where a reference is only text', () => {
    for (const line of ['# ${$0', 'message([[${$0]])', 'message("\\${$0")', 'message(a # ${$0\n)', 'message(a)$0']) {
      assert.deepEqual(complete(SET + line).labels(), [], line);
    }
  });
});

describe('completion of commands', () => {
  it("gives the project's first, then CMake's", () => {
    const { labels, item, documentation } = complete(
      '# Adds one.\nfunction(add_Tool name)\nendfunction()\nadd_$0\nset(A)',
    );
    assert.equal(labels()[0], 'add_Tool');
    assert.equal(item('add_library').insertion.snippet, 'add_library($0)');
    assert.match(documentation('add_Tool'), /Adds one\./);
    assert.match(documentation('add_library'), /Add a library/);
  });

  it("puts the open block's closer first, and lines it up with the opener", () => {
    const { labels, item } = complete('if(A)\n  function(f)\n    set(B 1)\n    e$0\nendif()');
    assert.equal(labels()[0], 'endfunction');
    assert.deepEqual(item('endfunction').sideEdit, { start: 33, end: 37, text: '  ' });
    assert.ok(labels().indexOf('else') > labels().indexOf('export'));
    assert.deepEqual(complete('if(A)\n  if(B)\n    e$0\nendif()').labels().slice(0, 3), ['endif', 'else', 'elseif']);
  });

  it('puts else() before a closer that is there already', () => {
    const { labels, item } = complete('if(A)\n  e$0\nendif()');
    assert.deepEqual(labels().slice(0, 2), ['else', 'elseif']);
    assert.equal(item('else').sideEdit.text, '');
  });

  it('puts common commands before rare ones, and those of modules that are not included last', () => {
    const firsts = ['cm', 'add_', 'tar', 's', 'fi', 'in', 'm'].map((typed) => complete(`${typed}$0`).labels()[0]);
    const wanted = 'cmake_minimum_required add_library target_link_libraries set find_package include message';
    assert.deepEqual(firsts, wanted.split(' '));
    const begun = complete('include(CheckTypeSize)\nc$0')
      .labels()
      .filter((label) => label.startsWith('c'));
    const order = ['configure_file', 'check_type_size', 'cmake_language', 'ctest_test', 'check_c_compiler_flag'];
    assert.deepEqual(
      begun.filter((label) => order.includes(label)),
      order,
    );
  });

  it('puts a word that is complete before those that it begins', () => {
    assert.equal(complete('function(set_up)\nendfunction()\nset$0').labels()[0], 'set');
  });

  it('works on an empty line and without CMake', () => {
    assertOffers(complete('set(A)\n  $0\n', { cmake: false }).labels(), 'target_sources endif');
  });

  it('adds no second parenthesis', () => {
    assert.equal(complete('add_l$0(a)').item('add_library').insertion, undefined);
  });

  it('has whole blocks', () => {
    assert.match(complete('fore$0').item('foreach … endforeach').insertion.snippet, /\n\t\$0\nendforeach\(\)$/);
  });

  it("loads a module for its command, unless that is done, and hides the module's helpers", () => {
    const { sideEdit } = complete('if(A)\n  check_inc$0\nendif()').item('check_include_file');
    assert.deepEqual(sideEdit, { start: 6, end: 6, text: '  include(CheckIncludeFile)\n' });
    const { item, labels } = complete('include(FetchContent)\nFetch$0');
    assert.equal(item('FetchContent_Declare').sideEdit, undefined);
    assert.deepEqual(
      labels().filter((label) => label.startsWith('_')),
      [],
    );
  });
});

describe('completion of keywords', () => {
  const CASES = [
    ['list($0', 'APPEND SORT', 'REGEX COMPARE'],
    ['list(APPEND $0', '', 'APPEND SORT'],
    ['list(SORT a ORDER $0', 'ASCENDING', 'CASE NATURAL'],
    ['list(TRANSFORM a $0', 'TOUPPER REPLACE', 'AT'],
    ['string(REGEX $0', 'MATCH REPLACE', 'TOUPPER'],
    ['file($0', 'GLOB COPY SHA256', 'RELATIVE'],
    ['file(STRINGS a b $0', 'REGEX LIMIT_COUNT', 'HEX'],
    ['message($0', 'STATUS CHECK_START'],
    ['message(STATUS a $0', '', 'STATUS WARNING'],
    ['set(A $0', 'CACHE PARENT_SCOPE', 'BOOL FORCE'],
    ['install(EXPORT a $0', 'DESTINATION NAMESPACE', 'RUNTIME'],
    ['target_compile_definitions(a PUBLIC b PRIVATE c $0', 'INTERFACE'],
    ['add_library(a UNKNOWN $0', 'IMPORTED'],
    ['set(A b CACHE $0', 'BOOL INTERNAL', 'FORCE PARENT_SCOPE'],
    ['add_library($0', '', 'STATIC'],
    ['add_library(a $0', 'STATIC OBJECT INTERFACE ALIAS'],
    ['add_library(a STATIC b.c $0', '', 'SHARED ALIAS'],
    ['target_link_libraries(${A} PUBLIC b\n  $0\n)', 'PRIVATE PUBLIC'],
    ['target_include_directories(a PUBLIC b $0', 'PRIVATE', 'SYSTEM BEFORE'],
    ['target_compile_features(a PUBLIC $0', 'cxx_std_17'],
    ['find_package(A CONFIG $0', 'REQUIRED COMPONENTS PATHS', 'CONFIG MODULE'],
    ['install(TARGETS a RUNTIME $0', 'DESTINATION', 'FILES'],
    ['install(FILES a PERMISSIONS OWNER_READ $0', 'OWNER_WRITE DESTINATION'],
    ['add_custom_command(OUTPUT a DEPENDS b $0', 'COMMAND VERBATIM', 'POST_BUILD'],
    ['add_custom_command(TARGET a $0', 'PRE_BUILD POST_BUILD', 'DEPENDS'],
    ['project(a LANGUAGES C $0', 'CXX VERSION'],
    ['if($0', 'NOT DEFINED EXISTS', 'STREQUAL'],
    ['if(A $0', 'STREQUAL AND', 'DEFINED'],
    ['if(A STREQUAL b $0', 'AND OR', 'STREQUAL'],
    ['while(A AND $0', 'NOT TARGET', 'OR'],
    ['FetchContent_Declare(a GIT_REPOSITORY b $0', 'GIT_TAG SYSTEM'],
    ['message("ST$0', '', 'STATUS'],
  ];
  for (const [text, wanted, unwanted] of CASES) {
    it(`after ${JSON.stringify(text)}`, () => {
      for (const cmake of [true, false]) assertOffers(complete(text, { cmake }).labels('keyword'), wanted, unwanted);
    });
  }

  it("of the project's function leaves out those that are used", () => {
    const definition = 'function(f)\n cmake_parse_arguments(A "QUIET" "NAME" "DEPS" ${ARGN})\nendfunction()\n';
    assert.deepEqual(complete(`${definition}f(DEPS a QUIET $0`).labels('keyword'), ['NAME']);
    assert.deepEqual(complete(`${definition}f(NAME a $0`).labels('keyword'), ['DEPS', 'QUIET']);
  });

  it('is documented on demand', () => {
    assert.match(complete('message($0').documentation('SEND_ERROR'), /skip generation/);
  });
});

describe('completion of other names', () => {
  const TARGETS = 'project(p NONE)\nadd_library(core INTERFACE)\nadd_library(p::core ALIAS core)\n';

  it('gives targets where one is expected', () => {
    for (const line of [
      'target_sources($0',
      'target_link_libraries(a PUBLIC $0',
      'if(TARGET $0',
      'set(A $<TARGET_FILE:$0',
    ]) {
      assert.deepEqual(complete(TARGETS + line).labels('target'), ['core', 'p::core'], line);
    }
    assert.deepEqual(complete(`${TARGETS}macro(m)\nendmacro()\nm(DEPS p::$0`).labels(), ['p::core']);
    assert.deepEqual(complete(`${TARGETS}add_library($0`).labels('target'), []);
    assert.ok(complete(`${TARGETS}link_libraries(p::$0)`).accept('p::core').endsWith('link_libraries(p::core)'));
  });

  it('gives the properties of the right kind of object', () => {
    assertOffers(
      complete('set_target_properties(a PROPERTIES A b $0').labels(),
      'OUTPUT_NAME CXX_CLANG_TIDY',
      'WILL_FAIL',
    );
    assertOffers(complete('get_property(v TEST a PROPERTY $0').labels(), 'WILL_FAIL', 'OUTPUT_NAME');
    assertOffers(complete('set(A $<TARGET_PROPERTY:a,OUT$0').labels(), 'OUTPUT_NAME');
    assert.deepEqual(complete('set_target_properties(a PROPERTIES FOLDER $0').labels(), []);
  });

  it('gives generator expressions', () => {
    assert.equal(complete('set(A "$<BUILD_I$0")').accept('BUILD_INTERFACE'), 'set(A "$<BUILD_INTERFACE")');
  });

  it('gives policies with their summaries', () => {
    assert.equal(complete('cmake_policy(SET $0').item('CMP0077').detail, 'option() honors normal variables.');
    assertOffers(complete('if(POLICY $0', { cmake: false }).labels(), 'CMP0077');
  });

  it("gives modules and packages, the project's first", () => {
    const project = (line) => ({
      'CMakeLists.txt': `list(APPEND CMAKE_MODULE_PATH $ENV{MORE} \${CMAKE_SOURCE_DIR}/cmake/)\nset(CMAKE_PREFIX_PATH /project/deps)\n${line}`,
      'cmake/Warnings.cmake': '',
      'cmake/FindThing.cmake': '',
      'deps/lib/cmake/other-1.0/OtherConfig.cmake': '',
    });
    const modules = complete(project('include($0')).labels('module');
    assert.equal(modules[0], 'Warnings');
    assertOffers(modules, 'GNUInstallDirs FindPackageHandleStandardArgs', 'FindZLIB FindThing');
    const packages = complete(project('find_package($0')).labels();
    assert.equal(packages[0], 'Thing');
    assertOffers(packages, 'ZLIB Other', 'Warnings PackageMessage');
  });
});

describe('completion of paths', () => {
  const at = (line) =>
    complete({
      'CMakeLists.txt': line,
      'src/a.c': '',
      'src/b c.c': '',
      'src/.hidden': '',
      'src/x.cmake': '',
      'src/sub/d.c': '',
    });

  it('lists a folder', () => {
    assert.deepEqual(at('add_library(a src/$0').labels().sort(), ['a.c', 'b c.c', 'sub', 'x.cmake']);
    assertOffers(at('add_executable(a $0').labels(), 'src');
    assertOffers(at('set(SOURCES sr$0').labels(), 'src');
  });

  it('lists only what the command takes', () => {
    assert.deepEqual(at('add_subdirectory(src/$0').labels(), ['sub']);
    assert.deepEqual(at('include(src/$0').labels(), ['sub', 'x.cmake']);
  });

  it('goes through variables, and not through one that is not known', () => {
    assert.deepEqual(at('set(D src)\nset(A "$<BUILD_INTERFACE:${CMAKE_SOURCE_DIR}/${D}/sub/$0').labels(), ['d.c']);
    assert.deepEqual(at('add_library(a $ENV{D}/$0').labels(), []);
  });

  it('keeps quiet in a flag and in a value that only resembles a name', () => {
    for (const line of ['add_compile_options(/$0', 'set(A /$0', 'set(A rc$0'])
      assert.deepEqual(at(line).labels('directory'), [], line);
    assertOffers(at('add_subdirectory(/$0').labels(), 'project');
  });

  it('escapes a name', () => {
    assert.equal(at('add_library(a src/b$0)').accept('b c.c'), 'add_library(a src/b\\ c.c)');
  });
});
