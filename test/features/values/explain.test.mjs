import assert from 'node:assert/strict';
import { cacheChanges } from '../../../server/src/features/values/cache-changes.ts';
import { historyAt, historyOf } from '../../../server/src/features/values/explain.ts';
import { marked } from '../marked.mjs';

function text({ title, entries }) {
  const show = (indent) => (entry) => [
    indent + [entry.label, entry.description].filter(Boolean).join(' | '),
    ...(entry.children ?? []).flatMap(show(`${indent}  `)),
  ];
  return [title, ...entries.flatMap(show(''))];
}

describe('the history of a variable', () => {
  const PROGRAM = `set(L a)
function(add item)
  if(DEFINED ENV{CI})
    set(L \${L} \${item} PARENT_SCOPE)
  endif()
endfunction()
add(b)
message(\${$0L})
set(L c)
message(done)`;
  const labels = ({ entries }) => entries.map(({ label }) => label);

  it('names the write in a scope that has ended', () => {
    const program = 'function(f)\nset(L a)\nendfunction()\nf()\nmessage("${$0L}")';
    assert.deepEqual(text(marked(program).ask(historyAt)), [
      'L at CMakeLists.txt:7: no value in this scope',
      'a | set at CMakeLists.txt:4 · exists only in the function f()',
    ]);
  });

  it('has each write behind the value, with its scope, condition and call stack', () => {
    assert.deepEqual(text(marked(PROGRAM).ask(historyAt)), [
      'L at CMakeLists.txt:10',
      'a | set() at CMakeLists.txt:3 · directory scope',
      '+ b | add() at CMakeLists.txt:9 · if DEFINED ENV{CI}',
      '  by set() | at CMakeLists.txt:6',
      '  in if(DEFINED ENV{CI}) | at CMakeLists.txt:5',
      '  now a;b',
    ]);
  });

  it('has one row for each call of a helper that changes the variable and hands it back', () => {
    const helper = 'function(add item)\n  if(item)\n    list(APPEND L ${item})\n  endif()\n  set(L ${L} PARENT_SCOPE)';
    const { entries } = marked(`${helper}\nendfunction()\nadd(a)\nadd(OFF)\nadd(b)\nmessage(\${$0L})`).ask(historyAt);
    assert.deepEqual(
      entries.map(({ label, description }) => `${label} | ${description}`),
      ['+ a | add() at CMakeLists.txt:9 · directory scope', '+ b | add() at CMakeLists.txt:11'],
    );
  });

  it('shows what is put in front, removed, or appended to a text', () => {
    const program = 'set(L a b)\nlist(PREPEND L c)\nlist(REMOVE_ITEM L a)\nstring(APPEND L " x")\nlist(SORT $0L)';
    assert.deepEqual(labels(marked(program).ask(historyAt)), ['a;b', '+ c', '− a', '+ " x"', 'b x;c']);
  });

  it('spells out a condition that is too long for its row', () => {
    const long = [...'ABCDE'].map((name) => `DEFINED ENV{${name}}`).join(' AND ');
    const [entry] = marked(`if(${long})\n  set($0X a)\nendif()`).ask(historyAt).entries;
    assert.match(entry.description, /depends on ENV\{A\}, ENV\{B\} and 3 more/);
    assert.equal(entry.children.at(-1).tooltip, `only if ${long}`);
  });

  it('by name is the whole run, or what leads to a line', () => {
    const { snapshot, file } = marked(PROGRAM).project;
    assert.deepEqual(labels(historyOf(snapshot, 'L')), ['a', '+ b', 'c']);
    assert.deepEqual(labels(historyOf(snapshot, 'L', { file, line: 9 })), ['a']);
    assert.deepEqual(labels(historyOf(snapshot, 'L', { file, line: 10 })), ['a', '+ b']);
    assert.deepEqual(labels(historyOf(snapshot, 'L', { file, line: 12 })), ['a', '+ b', 'c']);
    assert.deepEqual(text(historyOf(snapshot, 'NONE')), ['NONE: nothing sets it']);
  });

  it('begins with what the user gave', () => {
    const example = marked('option(X "" OFF)\nif($0X)\nendif()', { settings: { defines: { X: 'ON' } } });
    assert.deepEqual(text(example.ask(historyAt)).slice(1), [
      'ON | set with -D · cache entry',
      'ON | option() at CMakeLists.txt:3 · BOOL cache entry · keeps its value',
    ]);
  });

  it('leaves out the middle of a very long one', () => {
    const shown = labels(marked('foreach(i RANGE 999)\n  set(X ${i})\nendforeach()\nmessage(${$0X})').ask(historyAt));
    assert.deepEqual([shown.length, shown[0], shown[250], shown.at(-1)], [501, '0', '… 500 more', '999']);
  });

  it('shows what is added to a long list', () => {
    const long = 'item;'.repeat(20) + 'end';
    const [, second] = marked(`set(L ${long})\nlist(APPEND $0L more)`).ask(historyAt).entries;
    assert.deepEqual([second.label, second.tooltip, second.result], ['+ more', undefined, `${long};more`]);
    assert.match(second.description, /^list\(APPEND\) at CMakeLists.txt:4/);
  });

  it('spells out control characters', () => {
    assert.deepEqual(labels(marked('string(ASCII 27 10 $0X)').ask(historyAt)), ['\\x1b\\n']);
  });
});

describe('cache changes', () => {
  it("of a build directory leave out CMake's own entries and what was found", () => {
    const entries = [
      'A:BOOL=ON',
      'B:BOOL=OFF',
      'CMAKE_AR:FILEPATH=/bin/ar',
      'Z_LIB:FILEPATH=/z.a',
      'CMAKE_HOME_DIRECTORY:INTERNAL=/project',
    ];
    const { snapshot } = marked({
      'CMakeLists.txt': 'option(A "")\noption(B "")\nfind_library(Z_LIB z)',
      'build/CMakeCache.txt': entries.join('\n'),
    }).project;
    assert.deepEqual(text(cacheChanges(snapshot)).slice(1), [
      'A = ON | default OFF at CMakeLists.txt:3 · set in CMakeCache.txt',
    ]);
  });

  it("are the entries that differ from the project's defaults", () => {
    const defines = { A: 'ON', SAME: 'true', LIST: 'a', EXTRA: '1' };
    const program = 'option(A "")\noption(SAME "" ON)\nset(LIST a b CACHE STRING "")\noption(UNTOUCHED "")';
    assert.deepEqual(text(cacheChanges(marked(program, { settings: { defines } }).project.snapshot)), [
      "3 cache entries differ from the project's defaults",
      'A = ON | default OFF at CMakeLists.txt:3 · set with -D',
      'EXTRA = 1 | set with -D · the project has no default',
      'LIST = a | default a;b at CMakeLists.txt:5 · set with -D',
    ]);
  });
});
