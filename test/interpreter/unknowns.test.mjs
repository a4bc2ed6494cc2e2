import assert from 'node:assert/strict';
import { certainlyRuns } from '../../server/src/analysis/analysis.ts';
import { renderInline } from '../../server/src/values/render.ts';
import { analyse } from '../support/analyse.mjs';
import { allows, showsIn } from '../support/differential.mjs';
import { scratch } from '../support/scratch.mjs';
import { environments, project, script } from './support.mjs';

const [A, B] = ['DEFINED ENV{LENS_A}', 'DEFINED ENV{LENS_B}'];
const OUTCOMES = environments(['LENS_A', 'LENS_B']);

const shows = (program, expected, sets = OUTCOMES) => showsIn(sets, program, expected);

function problemsOf({ analysis }) {
  return analysis.all('problem').flatMap(({ code, step }) => (certainlyRuns(step) ? [code] : []));
}

describe('unknown conditions', () => {
  it('join what either side wrote', () =>
    shows(
      script`
        set(list a)
        set(flags -O2)
        set(gone x)
        if(${A})
          list(APPEND list b)
          string(APPEND flags " -g")
          set(same 1)
          set(kind one)
          unset(gone)
        elseif(${B})
          set(same 1)
          set(kind two)
        else()
          set(same 1)
          set(kind three)
        endif()
        list(APPEND list c)
        message("%{list}" "%{flags}" %{same} %{kind} "%{gone}")`,
      ['a;[b];c', '-O2[ -g]', '1', '{one | two | three}', '[x]'],
    ));

  it('are decided where they are tested again', () =>
    shows(
      script`
        if(${A})
          set(kind one)
          set(found TRUE)
        else()
          set(kind two)
        endif()
        if(NOT ${A})
          message(%{kind})
        endif()
        if(found AND ${B})
          message(%{kind})
        endif()
        if(kind STREQUAL two)
          message("[%{found}]")
        endif()`,
      ['two', 'one', '[]'],
    ));

  it('keep forty optional items apart', () => {
    const program = script`
      set(list first)
      foreach(i RANGE 1 40)
        if(DEFINED ENV{LENS_%{i}})
          list(APPEND list %{i})
        endif()
      endforeach()
      message("%{list}")`;
    const items = Array.from({ length: 40 }, (_, index) => `[${index + 1}]`);
    shows(program, [['first', ...items].join(';')], environments(['LENS_1', 'LENS_40']));
  });

  it('lose their empty elements as arguments', () =>
    allows(
      script`
        set(list "")
        if(${A})
          set(list "%{list};a")
        endif()
        if(${B})
          string(APPEND list ";b\;c;")
        endif()
        set(copy %{list})
        show(copy)`,
      OUTCOMES,
    ));

  it('hold a return(), break() or continue() until its target', () =>
    shows(
      script`
        function(pick)
          set(result early)
          if(${A})
            return(PROPAGATE result)
          endif()
          set(result late PARENT_SCOPE)
        endfunction()
        pick()
        set(seen 0)
        foreach(i 1 2 3)
          if(i EQUAL 1 AND ${A})
            continue()
          elseif(i EQUAL 3 AND ${B})
            break()
          endif()
          list(APPEND seen %{i})
        endforeach()
        message(%{result} "%{seen}")
        if(${A})
          message(%{result})
        endif()`,
      ['{early | late}', '0;[1];2;[3]', 'early'],
    ));

  it('drop a path that stops CMake', () => {
    const program = script`
      set(kind good)
      if(${A})
        set(kind bad)
        message(FATAL_ERROR)
      endif()
      if(${A})
        set(kind worse)
      endif()
      message(%{kind})`;
    shows(program, ['FATAL_ERROR', 'good']);
  });

  it('report that every path stops, and go on', () => {
    const result = analyse(script`
      if(${A})
        message(FATAL_ERROR one)
      else()
        message(FATAL_ERROR two)
      endif()
      set(later known)
      message(%{later})`);
    assert.deepEqual(problemsOf(result), ['fatal-message']);
    assert.deepEqual(result.shown.at(-1), ['known']);
  });

  it('cover definitions, policies, watchers, guards and deferred calls', () =>
    shows(
      project(
        `
        function(f)
          set(called old PARENT_SCOPE)
        endfunction()
        function(watcher)
          set(watched yes PARENT_SCOPE)
        endfunction()
        set(watched no)
        set(normal kept)
        set(deferred no)
        if(${A})
          function(f)
            set(called new PARENT_SCOPE)
          endfunction()
          cmake_policy(SET CMP0077 OLD)
          variable_watch(W watcher)
          include(once.cmake)
          cmake_language(DEFER CALL set deferred yes)
        endif()
        f()
        set(W 1)
        option(normal "" ON)
        include(once.cmake)
        message(%{called} %{watched} %{normal} %{runs})
        function(last)
          message(%{deferred})
        endfunction()
        cmake_language(DEFER CALL last)`,
        { 'once.cmake': 'include_guard(GLOBAL)\nstring(APPEND runs +)' },
      ),
      ['{new | old}', '{yes | no}', '{ON | kept}', '+', '{yes | no}'],
    ));

  it('leave a loop variable alone under CMP0124 OLD where the loop does not run', () =>
    allows(
      script`
        cmake_policy(SET CMP0124 OLD)
        if(${A})
          set(items a)
        endif()
        foreach(x %{items})
        endforeach()
        show(x)`,
      OUTCOMES,
    ));
});

describe('a computed name with the same text in several cases', () => {
  it('is read once', () => {
    const program = script`
      set(flags_one -O1)
      set(flags_two -O2)
      set(kind two)
      if(${A})
        set(kind one)
      endif()
      if(${B})
        set(kind two)
      endif()
      message(%{flags_%{kind}})`;
    shows(program, ['{-O2 | -O1}']);
    const reads = analyse(program).analysis.all('read');
    assert.deepEqual(
      reads.map(({ name }) => name).filter((name) => name.startsWith('flags_')),
      ['flags_two', 'flags_one'],
    );
  });
});

describe('loops of unknown length', () => {
  it('widen only what keeps changing', () => {
    const program = script`
      set(list first)
      set(ran no)
      set(steady same)
      set(count 0)
      foreach(item $ENV{LENS_A})
        list(APPEND list %{item})
        set(ran yes)
        set(steady same)
        math(EXPR count "%{count} + 1")
      endforeach()
      message("%{list}" %{ran} %{steady} %{count})`;
    allows(program, environments(['LENS_A'], ['a', 'a;b;c']));
    const [[list, ran, steady, count]] = analyse(program).shown;
    assert.deepEqual([ran, steady], ['{yes | no}', 'same']);
    assert.match(list, /^first;.*‹/);
    assert.match(count, /‹/);
  });

  it('pass a change along a chain of assignments', () =>
    allows(
      script`
        set(n "$ENV{LENS_A}")
        while(n GREATER 0)
          set(d "%{c}")
          set(c "%{b}")
          set(b "%{a}")
          set(a %{n})
          math(EXPR n "%{n} - 1")
        endwhile()
        show(a b c d n)`,
      environments(['LENS_A'], ['1', '3', '9']),
    ));
});

describe('code that does not run', () => {
  it('does not go round through a directory that adds the project again', () => {
    const program = project(
      `if(TARGET library)
        return()
      endif()
      add_library(library INTERFACE)
      add_subdirectory(tests)
      message(done)`,
      { 'tests/CMakeLists.txt': 'add_subdirectory(.. again)' },
    );
    shows(program, ['done'], [{}]);
    const { analysis } = analyse(program);
    const entered = analysis.all('entry').filter(({ frame }) => frame.kind === 'directory');
    assert.equal(entered.length, 2);
  });

  const { analysis, shown } = analyse(script`
    set(x active)
    function(uncalled p)
      set(x changed PARENT_SCOPE)
      message(uncalled %{p} local_%{CMAKE_CURRENT_FUNCTION})
    endfunction()
    if(FALSE)
      set(x branch)
      set(entry 1 CACHE STRING "")
      message(branch %{x})
    endif()
    foreach(item IN LISTS nothing)
      message(loop %{item})
    endforeach()
    message(%{x} "%{entry}")
    return()
    message(unreachable %{x})`);

  it('has values, and says why it is inactive', () => {
    const inactive = analysis
      .all('step')
      .filter(({ command, inactive }) => inactive && command.name === 'message' && command.args.length > 1)
      .map(({ inactive, values }) => [inactive.cause, ...values.slice(1).map(renderInline)]);
    assert.deepEqual(inactive, [
      ['branch', 'branch'],
      ['loop', '‹loop variable item›'],
      ['unreachable', 'active'],
      ['uncalled', '‹parameter p›', 'local_uncalled'],
    ]);
  });

  it('changes nothing', () => assert.deepEqual(shown, [['active', '']]));

  it('leaves a long directory of a library, and takes it for unseen code', () => {
    const library = scratch({
      'CMakeLists.txt': 'foreach(i RANGE 5000)\nset(x ${i})\nendforeach()\nmacro(late)\nendmacro()',
    });
    const result = analyse(project(`if(FALSE)\nadd_subdirectory(${library} out)\nlate()\nendif()`));
    assert.ok(result.analysis.all('write').every(({ name }) => name !== 'x'));
    assert.deepEqual(
      result.analysis.all('problem').filter(({ code }) => code !== 'unseen-code'),
      [],
    );
  });
});

describe('code that cannot be seen', () => {
  it('may set the names that it is given, and those that the project never writes', () => {
    const result = analyse(
      project(`
        set(kept 1)
        set(out 1)
        find_package(LensAbsent QUIET)
        from_package(out)
        message(%{kept} "%{other}" "%{out}")`),
    );
    assert.deepEqual(result.shown, [['1', '‹may be set by find_package(LensAbsent)›', '‹from_package()›']]);
    assert.ok(!problemsOf(result).includes('unknown-command'));
  });

  it('defines none of the private commands of CMake’s modules', () => {
    const body = 'find_package(LensAbsent QUIET)\ninclude(GNUInstallDirs)\nmessage(%{CMAKE_INSTALL_MANDIR})';
    assert.deepEqual(analyse(project(body)).shown, [['share/man']]);
  });
});

describe('recursion under unknown conditions', () => {
  const recursing = (body, after = '') => script`
    function(leaf word)
      message("%{word}")
    endfunction()
    function(walk n)
      math(EXPR depth "%{depth} + 1")
      ${body}
      math(EXPR next "%{n} + 1")
      if(NOT "$ENV{LENS_A}" STREQUAL "%{n}" AND n LESS 5)
        walk(%{next})
      endif()
    endfunction()
    set(depth 0)
    set(constant same)
    walk(0)
    ${after}`;
  const MORE = '‹recursion in walk()›';

  it('has an unknown for the calls that are not followed, but only in what may change', () =>
    shows(recursing('message("%{n} %{depth} %{constant}")'), ['0 1 same', '1 2 same', `${MORE} ${MORE} same`]));

  it('keeps a branch active that only those calls take', () =>
    shows(recursing('if(n EQUAL 4)\nleaf(deep)\nendif()'), ['deep']));

  it('allows for what they add to properties and to the cache', () =>
    allows(
      recursing(
        'set_property(GLOBAL APPEND PROPERTY seen %{n})\nset(at_%{n} yes CACHE INTERNAL "")',
        'get_property(seen GLOBAL PROPERTY seen)\nmessage("%{seen}")\nmessage("%{at_4}")',
      ),
    ));

  it('leaves the locals of the calls above, and what an output parameter does not name', () =>
    shows(recursing('set(%{n} x PARENT_SCOPE)', 'message("%{depth} %{constant}")'), ['0 same']));

  it('reports nothing that only a guessed call would do wrong', () =>
    assert.deepEqual(problemsOf(analyse(recursing('if(n EQUAL 9)\nmessage(FATAL_ERROR "too deep")\nendif()'))), []));
});
