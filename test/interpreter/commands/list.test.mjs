import fc from 'fast-check';
import { agreesOnEach, quoted, rejectsEach, samples, textOf } from './scripts.mjs';

const LISTS = [
  'unset(L)',
  'set(L "")',
  'set(L ";")',
  'set(L b)',
  'set(L "c;;a;b;a")',
  String.raw`set(L "a\;b;[c;d];é")`,
];
const shown = ['L', 'out'];

describe('list()', () => {
  it('treats unset, empty and oddly split lists as CMake does', () => {
    const commands = [
      'list(LENGTH L out)',
      'list(FIND L a out)',
      'list(FIND L "" out)',
      'list(JOIN L ", " out)',
      'list(SUBLIST L 0 2 out)',
      'list(APPEND L)',
      'list(APPEND L "")',
      'list(APPEND L "" "x;y")',
      'list(PREPEND L x "")',
      'list(INSERT L 0 x "" "y;z")',
      'list(POP_BACK L)',
      'list(POP_FRONT L out)',
      'list(POP_BACK L x out)',
      'list(POP_FRONT L L out)',
      'list(REMOVE_ITEM L)',
      'list(REMOVE_ITEM L a "" "a;b")',
      'list(REMOVE_DUPLICATES L)',
      'list(FILTER L INCLUDE REGEX "^[ab]")',
      'list(FILTER L EXCLUDE REGEX "^$")',
      'list(REVERSE L)',
      'list(SORT L)',
      'list(TRANSFORM L APPEND .c)',
      'list(TRANSFORM L TOUPPER OUTPUT_VARIABLE out)',
      'remove(L "a;c" b)',
    ];
    return agreesOnEach(
      LISTS.flatMap((list) => commands.map((command) => `${list}\n${command}`)),
      { shown },
    );
  });

  it('keeps long lists apart when it remembers their elements', () => {
    const commands = [
      'APPEND L x',
      'APPEND L "y;"',
      'APPEND M "[;]"',
      'APPEND M z',
      'POP_FRONT L',
      'REMOVE_ITEM M x',
      'REMOVE_DUPLICATES L',
      'TRANSFORM M APPEND ";w" AT 0',
      'REVERSE M',
    ];
    const steps = samples(fc.constantFrom(...commands.map((command) => `list(${command})`), 'set(M "${L}")'), 200);
    return agreesOnEach([
      'foreach(index RANGE 100 140)\nlist(APPEND L ${index})\nendforeach()\nset(M "${L}")',
      ...steps.map((step) => `${step}\nlist(JOIN L , a)\nlist(JOIN M , b)\nset(out "\${a} \${b}")`),
    ]);
  });

  it('inserts into and removes from long lists, wherever that is', () => {
    const index = fc.constantFrom(0, 1, 7, 15, -1, -2, -15);
    const added = fc.constantFrom('x', 'x y', '""', '"" z', '"a;b"', '[x]');
    const change = fc.oneof(
      fc.tuple(index, added).map(([at, what]) => `list(INSERT L ${at} ${what})`),
      index.map((at) => `list(REMOVE_AT L ${at})`),
      fc.constantFrom('list(POP_FRONT L out)', 'list(POP_BACK L out)', 'list(POP_BACK L a out)', 'list(POP_FRONT L)'),
    );
    const fill = 'set(L)\nforeach(index RANGE 100 130)\nlist(APPEND L ${index})\nendforeach()';
    const look = 'list(JOIN L , a)\nif(x IN_LIST L)\nset(a "${a} x")\nendif()\nset(out "${out} ${a} ${L}")';
    const changes = samples(fc.array(change, { minLength: 5, maxLength: 5 }), 60);
    return agreesOnEach(changes.flatMap((some) => [fill, ...some.map((one) => `${one}\n${look}`)]));
  });

  it('pops from the list as it was before a watcher changes it', () =>
    agreesOnEach([
      `foreach(index RANGE 100 130)\nlist(APPEND L \${index})\nendforeach()
       macro(grow)\nlist(APPEND L more)\nendmacro()\nvariable_watch(last grow)
       list(POP_BACK L last)\nset(out "\${L}")`,
    ]));

  it('passes long lists from call to call', () => {
    const before = `function(inner first)\nlist(JOIN ARGN , a)\nset(copy \${ARGV} z)
      set(out "\${ARGC} \${first} \${a} \${copy}" PARENT_SCOPE)\nendfunction()
      macro(outer)\ninner(\${ARGN} end)\nendmacro()
      set(L)\nforeach(index RANGE 100 160)\nlist(APPEND L \${index})\nendforeach()`;
    const word = fc.constantFrom('${L}', '${L}', '"${L}"', '${L}\\;x', '[${L}]', '${L};;', '${Unset}', '""', 'x', '[');
    const call = fc.tuple(fc.constantFrom('inner', 'outer'), fc.array(word, { maxLength: 3 }), word);
    const calls = samples(call, 80).map(([name, words, last]) => `${name}(${words.join(' ')} \${L} ${last})`);
    return agreesOnEach(calls, { before });
  });

  it('counts indices from either end', () =>
    agreesOnEach(
      `list(GET L 0 -1 " 1" +2 out)
       list(GET L 4294967297 out)
       list(GET Unset 3 out)
       list(INSERT L 4 x)
       list(INSERT L -1 x y)
       list(INSERT L -4 x)
       list(REMOVE_AT L 0 -4 -1)
       list(SUBLIST L 1 -1 out)
       list(SUBLIST L 3 9 out)
       list(SUBLIST L 2 0 out)`,
      { before: 'set(L a b c d)', shown },
    ));

  it('reads an index that is no number as far as it goes before CMP0121', () =>
    agreesOnEach('list(GET L 1x word -1.5 out)', { before: 'cmake_policy(SET CMP0121 OLD)\nset(L a b c)' }));

  it('transforms the selected elements', () =>
    agreesOnEach(
      String.raw`list(TRANSFORM L PREPEND x AT 0 0 -1)
       list(TRANSFORM L APPEND ";x" FOR 0 -1 2)
       list(TRANSFORM L TOLOWER FOR 1 2 OUTPUT_VARIABLE out)
       list(TRANSFORM L STRIP OUTPUT_VARIABLE out REGEX "b")
       list(TRANSFORM L GENEX_STRIP)
       list(TRANSFORM L REPLACE "(a)|(b)" "<\\1\\2>") # since 4.1
       list(TRANSFORM L REPLACE "nowhere" "")`,
      { before: 'set(L a " Bb " "$<1:x>C" d)', shown: [...shown, 'CMAKE_MATCH_1', 'CMAKE_MATCH_COUNT'] },
    ));

  it('sorts random lists in every way', () => {
    const element = textOf(['0', '0', '1', '9', 'a', 'B', 'b', '.', '/', 'é', '😀', '～'], 5);
    const options = fc.subarray(['CASE INSENSITIVE', 'ORDER DESCENDING']);
    const method = fc.constantFrom('STRING', 'NATURAL', 'NATURAL', 'FILE_BASENAME');
    const cases = samples(fc.tuple(fc.array(element, { maxLength: 16, size: 'max' }), method, options), 200);
    return agreesOnEach(
      cases.map(
        ([list, how, rest]) => `set(out ${quoted(list.join(';'))})\nlist(SORT out COMPARE ${how} ${rest.join(' ')})`,
      ),
    );
  });

  it('rejects what CMake rejects', () =>
    rejectsEach(
      `list(GET L 2 out)
       list(GET L x out)
       list(GET Empty 0 out)
       list(INSERT L 3 x)
       list(INSERT Unset -1 x)
       list(REMOVE_AT Unset 0)
       list(SUBLIST L 2 1 out)
       list(SUBLIST L 0 -2 out)
       list(LENGTH L)
       list(FILTER L KEEP REGEX a)
       list(FILTER L INCLUDE REGEX "(")
       list(SORT L ORDER)
       list(SORT L CASE SENSITIVE CASE SENSITIVE)
       list(TRANSFORM L constructor)
       list(TRANSFORM L APPEND)
       list(TRANSFORM L STRIP AT 2)
       list(TRANSFORM L STRIP FOR 1 0)
       list(TRANSFORM L STRIP FOR 0 2000000000)
       list(TRANSFORM L STRIP FOR 0 1 0)
       list(TRANSFORM L STRIP AT 0 REGEX a)`,
      'set(L a b)\nset(Empty "")',
    ));
});
