import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { cli } from '../support/cli.mjs';
import { scratch } from '../support/scratch.mjs';
import { PREAMBLE, configure, project, realLists } from '../targets/real-cmake.mjs';

function changes(source, ...flags) {
  const { status, out, err } = cli(source, 'diff', '--format', 'json', ...flags);
  assert.notEqual(status, 2, err);
  const found = JSON.parse(out).changes;
  assert.equal(status, Number(found.length > 0));
  return found;
}

const between = (before, after, ...flags) => changes(project(after), '--base', project(before), ...flags);

/** The items that come and go in the lists of CMake's file API, as `+app definition X`. */
function realChanges(before, after) {
  const [old, now] = [before, after].map(
    (lists) =>
      new Set(
        Object.entries(lists).flatMap(([name, items]) =>
          items.map((item) => `${name.replace(/ C(XX)? /, ' ').replace(/s$/, '')} ${item}`),
        ),
      ),
  );
  return [
    ...[...old].filter((item) => !now.has(item)).map((item) => `-${item}`),
    ...[...now].filter((item) => !old.has(item)).map((item) => `+${item}`),
  ].sort();
}

function listChanges(found) {
  const signed = ({ target, kind, before, after }) => [
    before && `-${target} ${kind} ${before}`,
    after && `+${target} ${kind} ${after}`,
  ];
  return found
    .filter(({ kind }) => kind !== 'cache')
    .flatMap(signed)
    .filter(Boolean)
    .sort();
}

const LIBRARIES = `
option(STRICT "" OFF)
add_library(core a.c)
target_compile_definitions(core PUBLIC LEVEL=1)
target_include_directories(core PUBLIC one)
if(STRICT)
  target_compile_options(core PUBLIC -Werror)
  target_link_libraries(core PRIVATE m)
endif()
foreach(name w x y z)
  add_executable(\${name} main.c)
  target_link_libraries(\${name} core)
endforeach()
`;

describe('cmake-lens diff', () => {
  it('finds what two real configures of two versions differ in', () => {
    const source = project(`${LIBRARIES}# b.cpp`);
    const { build, lists: before } = realLists(source);
    const base = project(LIBRARIES);
    const edited = LIBRARIES.replace('LEVEL=1', 'LEVEL=2')
      .replace('PUBLIC one', 'PRIVATE one')
      .replace('a.c', 'SHARED a.c b.cpp');
    fs.writeFileSync(`${source}/CMakeLists.txt`, PREAMBLE + edited);
    const found = changes(source, '--base', base, '-B', build);
    assert.deepEqual(
      listChanges(found.filter(({ kind }) => kind !== 'target')),
      realChanges(before, realLists(source, [], build).lists),
    );
    assert.deepEqual(found[0], {
      kind: 'target',
      target: 'core',
      name: 'core',
      before: 'STATIC_LIBRARY',
      after: 'SHARED_LIBRARY',
      file: `${source}/CMakeLists.txt`,
      line: 5,
    });
    assert.equal(found.find(({ kind, after }) => kind === 'include' && after === null).file, `${base}/CMakeLists.txt`);
  });

  it('finds what two real configures with different options differ in', () => {
    const source = project(LIBRARIES);
    const { build, lists: before } = realLists(source);
    const found = changes(source, '-B', build, '--with', 'STRICT=ON');
    assert.deepEqual(listChanges(found), realChanges(before, realLists(source, ['-DSTRICT=ON'], build).lists));
  });

  it('prints what the manual shows, with a change that many targets inherit told once', () => {
    const page = fs.readFileSync(new URL('../../docs/diff.md', import.meta.url), 'utf8');
    const source = project({ 'CMakeLists.txt': /```cmake\n([^]*?)```/.exec(page)[1] });
    const [, line, printed] = /^\$ cmake-lens (.*)\n([^]*?)```/m.exec(page);
    assert.equal(cli(source, ...line.split(' ')).out, printed);
    const { out } = cli(source, ...line.split(' '), '--format', 'markdown');
    assert.match(out, /^- `\+ -Werror` · in 5 targets · `CMakeLists.txt:6`$/m);
  });

  const UNKNOWNS = `
    include(CheckIncludeFile)
    check_include_file(a.h HAVE_A)
    check_include_file(b.h HAVE_B)
    execute_process(COMMAND tool --flags OUTPUT_VARIABLE flags)
    add_library(lib a.c)
    set_target_properties(lib PROPERTIES C_STANDARD 99)
    target_compile_options(lib PRIVATE \${flags})
    if(HAVE_A)
      if(HAVE_B)
        target_compile_definitions(lib PRIVATE BOTH)
      endif()
    endif()
    file(CONFIGURE OUTPUT config CONTENT "#cmakedefine HAVE_A\\nplain\\n")`;

  it('finds no change in a refactoring, although values are unknown', () => {
    const refactored = `
      function(query result)
        set(command tool --flags)
        execute_process(COMMAND \${command} OUTPUT_VARIABLE output)
        set(\${result} "\${output}" PARENT_SCOPE)
      endfunction()
      query(options)
      include(CheckIncludeFile)
      check_include_file(b.h B_FOUND)
      check_include_file(a.h HAVE_A)
      file(CONFIGURE OUTPUT config CONTENT "#cmakedefine HAVE_A\\nplain\\n")
      set(CMAKE_C_STANDARD 99)
      add_library(lib \${CMAKE_CURRENT_SOURCE_DIR}/./a.c) # a.c
      if(NOT (NOT B_FOUND OR NOT HAVE_A))
        target_compile_definitions(lib PRIVATE -DBOTH)
      endif()
      target_compile_options(lib PRIVATE \${options})`;
    assert.deepEqual(between(UNKNOWNS, refactored), []);
  });

  it('never takes different unknowns for the same', () => {
    const differences = (from, to) =>
      between(UNKNOWNS, UNKNOWNS.replace(from, to)).map(({ kind, uncertain }) => [kind, uncertain]);
    assert.deepEqual(differences('--flags', '--other'), [['option', true]]);
    assert.deepEqual(differences('STANDARD 99', 'STANDARD 11'), [['option', true]]);
    assert.deepEqual(differences('check_include_file(b.h', 'set(CMAKE_REQUIRED_FLAGS -x)\ncheck_include_file(b.h'), [
      ['definition', true],
    ]);
    assert.deepEqual(differences('(a.h', '(c.h'), [
      ['definition', true],
      ['generated-file', true],
    ]);
    const helped = (argument) => `find_package(Helpers CONFIG)\nadd_library(lib a.c)\nhelp(lib ${argument})`;
    const found = between(helped('one'), helped('two'));
    assert.ok(found.some(({ kind }) => kind === 'option') && found.every(({ uncertain }) => uncertain));
  });

  it('reports a new order only where order matters', () => {
    const text = (a, b, c) =>
      `add_library(lib a.c)\ntarget_include_directories(lib PRIVATE ${a})\ntarget_compile_options(lib PRIVATE ${b} ${c})`;
    assert.deepEqual(
      between(text('/a /b', '-O0 -O2', '-Wall -g'), text('/a /b', '-O2 -O0', '-g -Wall')).map(({ before, after }) => [
        before,
        after,
      ]),
      [['-O0;-O2', '-O2;-O0']],
    );
    assert.deepEqual(
      between(text('a b', '', '-g'), text('b a', '', '-g')).map(({ kind, name }) => [kind, name]),
      [['include', 'order']],
    );
  });

  it('tells of a new default that the build directory hides', () => {
    const source = project(LIBRARIES);
    const { build } = configure(source);
    fs.writeFileSync(`${source}/CMakeLists.txt`, PREAMBLE + LIBRARIES.replace('OFF', 'ON'));
    const found = changes(source, '--base', project(LIBRARIES), '-B', build);
    assert.deepEqual(
      found.map(({ name, after, onlyFresh }) => [name, after, onlyFresh]),
      [['STRICT', 'ON', true]],
    );
  });

  it('compares presets and platforms', () => {
    const presets = JSON.stringify({
      version: 3,
      configurePresets: [{ name: 'big', binaryDir: 'big', cacheVariables: { SIZE: '9' } }],
    });
    const text =
      'add_library(lib a.c)\ntarget_compile_definitions(lib PRIVATE S=${SIZE} D=${CMAKE_BINARY_DIR} $<$<PLATFORM_ID:Darwin>:MAC>)';
    const source = project({ 'CMakeLists.txt': PREAMBLE + text, 'CMakePresets.json': presets });
    const definitions = (...flags) =>
      changes(source, '--platform', 'Linux', ...flags).flatMap(({ kind, after }) =>
        kind === 'definition' ? [after] : [],
      );
    assert.deepEqual(
      [definitions('--with-preset', 'big'), definitions('--with-platform', 'macOS')],
      [['S=9'], ['MAC']],
    );
  });

  it('names the cause if it cannot compare', () => {
    const source = project('if(BAD)\nmessage(FATAL_ERROR "No good")\nendif()');
    const failure = (...flags) => {
      const { status, err } = cli(source, 'diff', ...flags);
      assert.equal(status, 2);
      return err;
    };
    assert.match(failure('--with', 'BAD=1'), /other settings would not configure: CMakeLists.txt:4: .*No good/);
    assert.match(failure('--base', scratch()), /The base would not configure: it has no CMakeLists.txt/);
    assert.match(failure('--base', 'nowhere'), /nowhere is not a folder/);
    assert.match(failure('--with-preset', 'none'), /The preset "none" does not exist/);
    assert.match(failure(), /needs something to compare/);
  });

  (spawnSync('git', ['--version']).error ? describe.skip : describe)('with a revision', () => {
    it('reads it from Git, for a project below the top, and leaves the work tree alone', () => {
      const text = `${PREAMBLE}include(linked.cmake)\ninclude(local.cmake)\nfile(GLOB files *.c)\nadd_library(lib \${files})`;
      const top = scratch({
        'p/CMakeLists.txt': text,
        'p/a.c': '',
        'p/local.cmake': '',
        'shared.cmake': 'add_definitions(-DOLD)',
        '.gitignore': 'local.cmake',
      });
      fs.symlinkSync('../shared.cmake', `${top}/p/linked.cmake`);
      const git = (line) =>
        execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...line.split(' ')], {
          cwd: top,
          encoding: 'utf8',
        });
      ['init -q', 'add .', 'commit -qm first'].forEach(git);
      assert.deepEqual(changes(`${top}/p`, '--base-rev', 'HEAD'), []);
      fs.writeFileSync(`${top}/shared.cmake`, 'add_definitions(-DNEW)');
      fs.writeFileSync(`${top}/p/b.c`, '');
      const status = git('status --porcelain');
      assert.deepEqual(listChanges(changes(`${top}/p`, '--base-rev', 'HEAD')), [
        '+lib definition NEW',
        `+lib source ${top}/p/b.c`,
        '-lib definition OLD',
      ]);
      assert.equal(git('status --porcelain'), status);
      for (const revision of ['nope', '--output=x'])
        assert.match(cli(`${top}/p`, 'diff', `--base-rev=${revision}`).err, /is not a revision of the Git repository/);
    });

    it('says if there is no repository', () =>
      assert.match(cli(project(''), 'diff', '--base-rev', 'HEAD').err, /is not in a Git repository/));
  });
});
