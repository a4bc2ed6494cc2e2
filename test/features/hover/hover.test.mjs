import assert from 'node:assert/strict';
import fs from 'node:fs';
import { hoverAt } from '../../../server/src/features/hover/hover.ts';
import { open } from '../../support/workspace.mjs';
import { marked } from '../marked.mjs';

/** The hover's parts, with each link reduced to its label. */
function hover(files, options) {
  const { markdown } = marked(files, options).ask(hoverAt) ?? assert.fail('no hover');
  const text = markdown.replace(/\[([^\]]*)\]\(file:[^)]*\)/g, '$1').replaceAll('  \n', '\n');
  const [, heading, above, , value, rest] = /^(.*)\n\n(?:(?:(.*)\n\n)?(`{3,}).*\n([^]*?)\n\3\n\n)?([^]*)$/.exec(text);
  return { markdown, heading, above, value, rest, lines: rest.split('\n') };
}

describe('hover on a variable', () => {
  it('shows the value, its kind, its origin and the configuration', () => {
    const { heading, value, lines, markdown } = hover({
      'CMakeLists.txt': 'set(LIBS core)\ninclude(net/tls.cmake)\nlist(APPEND LIBS z)\nmessage(${$0LIBS})',
      'net/tls.cmake': 'if(DEFINED ENV{TLS})\n  list(APPEND LIBS ssl)\nendif()',
    });
    assert.equal(heading, '**LIBS** · list of 2 items, and up to 1 more · directory scope');
    assert.equal(value, 'core\nssl   if DEFINED ENV{TLS}\nz');
    assert.equal(lines[0], 'Set at CMakeLists.txt:3, appended at net/tls.cmake:2 and CMakeLists.txt:5');
    assert.match(lines.at(-1), /^\*As on a first configure/);
    assert.ok(markdown.includes('[net/tls.cmake:2](file:///project/net/tls.cmake#L2)'));
  });

  it('names the write in a scope that has ended', () => {
    const { markdown } = hover({
      'CMakeLists.txt': 'add_subdirectory(maths)\nmessage("${$0CAPTION}")',
      'maths/CMakeLists.txt': 'set(CAPTION Roots)',
    });
    assert.match(markdown, /The value from \[maths\/CMakeLists.txt:1\]\S+ exists only in the directory maths/);
  });

  it('is as the manual shows it', () => {
    const page = fs.readFileSync(new URL('../../../docs/features.md', import.meta.url), 'utf8');
    const [program, shown] = ['cmake', 'text'].map(
      (language) => page.split(`\`\`\`${language}\n`)[1].split('\n```')[0],
    );
    const withCursor = program.replace('"${LIBS}"', () => '"${$0LIBS}"');
    const { snapshot, file, offset } = open(withCursor, { settings: { machine: 'this' } });
    const text = hoverAt(snapshot, file, offset).markdown.replace(/\*\*|```(text\n)?|\[|\]\(.*?\)/g, '');
    assert.equal(text.replace(/\n{3}/, '\n\n').split('  \n')[0], shown);
  });

  const values = {
    'a cache reference': ['set(X a CACHE STRING "")\nset(X b)\nmessage($CACHE{$0X})', 'a'],
    'an environment reference': ['set(ENV{X} a)\nmessage($ENV{$0X})', 'a'],
    'an environment variable being set': ['set(ENV{$0X} a)', 'a'],
    'an environment variable being tested': ['set(ENV{X} a)\nif(DEFINED ENV{$0X})\nendif()', 'a'],
    'a bare name in if()': ['set(X a)\nif(NOT (1 AND $0X))\nendif()', 'a'],
    'a list() operand': ['set(X a b)\nlist(LENGTH $0X n)', 'a\nb'],
    'an output': ['set(X a b)\nlist(LENGTH X $0n)', '2'],
    'the name being set': ['set(X a)\nset($0X b)', 'b'],
    'the list being appended to': ['set(X a)\nlist(APPEND $0X b)', 'a\nb'],
    'the name being unset': ['set(X a)\nunset($0X)', 'not set'],
    'the inner level of a nested reference': ['set(p net)\nset(net_PORT 80)\nmessage(${${$0p}_PORT})', 'net'],
    'the outer level of a nested reference': ['set(p net)\nset(net_PORT 80)\nmessage(${${p}$0_PORT})', '80'],
    'a computed name being set': ['set(p net)\nset(${p}$0_PORT 80)', '80'],
    'the second of two references that touch': ['set(a 1)\nset(b 2)\nmessage(${a}$0${b})', '2'],
    'a loop variable': ['foreach($0x a b)\nendforeach()', 'a\nb'],
    'a list that is looped over': ['set(L a b)\nforeach(x IN LISTS $0L)\nendforeach()', 'a\nb'],
    'a parameter in its header': ['function(f $0p)\nendfunction()\nf(a)\nf(b)', 'a\nb'],
    "a macro's parameter": ['macro(m p)\n  message(${$0p})\nendmacro()\nm(a)', 'a'],
    'a name passed as an output': [
      'function(f o)\n  set(${o} a)\n  set(${o} b PARENT_SCOPE)\nendfunction()\nf($0R)',
      'b',
    ],
    'an output passed on': [
      'function(g o)\n  set(${o} a PARENT_SCOPE)\nendfunction()\nmacro(f o)\n  g(${o})\nendmacro()\nf($0R)',
      'a',
    ],
    "an output of one of CMake's modules": [
      'include(CMakeDependentOption)\ncmake_dependent_option($0T "" ON "NO" OFF)',
      'OFF',
    ],
    'a name in a configured string': ['set(X a)\nstring(CONFIGURE "v@$0X@" out)', 'a'],
    'a reference beside a pasted escape': ['set(X a)\nmacro(m p)\n  message("\\${p} ${$0X}")\nendmacro()\nm(n)', 'a'],
    'a name that JavaScript treats specially': ['set(__proto__ a)\nmessage(${$0__proto__})', 'a'],
    'an empty value': ['set(X "")\nmessage("${$0X}")', '""'],
    'blanks at the ends': ['set(X " a")\nmessage("${$0X}")', '" a"'],
    'empty items': ['set(X "a;;b")\nmessage("${$0X}")', 'a\n""\nb'],
    'several lines': ['set(X "a\\nb")\nmessage("${$0X}")', 'a\nb'],
    'a name that nothing set': ['message("${$0X}")', 'not set'],
  };
  for (const [title, [program, value]] of Object.entries(values)) {
    it(`works on ${title}`, () => assert.equal(hover(program).value, value));
  }

  it('says what a write replaces, and where', () => {
    assert.equal(hover('set(X a)\nset($0X b)').lines[0], 'Was `a`, set at CMakeLists.txt:3');
  });

  it("shows a cache entry's type, help and source", () => {
    const { heading, value, lines } = hover('set(B gl CACHE STRING "Renderer")\nmessage(${$0B})', {
      settings: { defines: { B: 'vk' } },
    });
    assert.deepEqual([heading, value], ['**B** · STRING cache entry', 'vk']);
    assert.deepEqual(lines.slice(0, 2), ['Renderer', 'Set with -D, declared at CMakeLists.txt:3']);
  });

  it('says that a variable hides a cache entry, only where the entry exists', () => {
    assert.match(hover('set(X a CACHE STRING "")\nset(X b)\nmessage(${$0X})').rest, /Hides the cache entry `a`/);
    assert.doesNotMatch(hover('set(X b)\nmessage(${$0X})\nset(X a CACHE STRING "")').rest, /Hides/);
  });

  it('lists alternatives like the branches of an if()', () => {
    const program = 'if(DEFINED ENV{A})\n  set(X a)\nelseif(DEFINED ENV{B})\n  set(X bb)\nendif()\nmessage("${$0X}")';
    assert.equal(
      hover(program).value,
      'a         if DEFINED ENV{A}\nbb        else if DEFINED ENV{B}\nnot set   otherwise',
    );
  });

  it('takes a choice that has passed through an unquoted reference for a choice still', () => {
    const branches = 'if(DEFINED ENV{A})\n  set(X a)\nelseif(DEFINED ENV{B})\n  set(X b)\n';
    const copied = (rest) => hover(`${branches}${rest}endif()\nset(Y \${X})\nmessage(\${$0Y})`);
    const always = copied('else()\n  set(X c)\n');
    assert.equal(always.heading, '**Y** · 3 possible values · directory scope');
    assert.equal(always.value, 'a   if DEFINED ENV{A}\nb   else if DEFINED ENV{B}\nc   otherwise');
    assert.doesNotMatch(always.rest, /Without quotes/);
    const sometimes = copied('');
    assert.match(sometimes.value, /^a .*\nb .*\nnot set +otherwise$/);
    assert.ok(sometimes.lines.includes('Without quotes, this expands to 1 argument or none'));
  });

  it('puts no bound on a list with an unknown that may be many items', () => {
    const summary = (items) => hover(`set($0L ${items})`).heading.split(' · ')[1];
    assert.equal(summary('a b $ENV{A}'), 'list of at least 2 items');
    assert.equal(summary('$ENV{A} $ENV{B}'), 'list of unknown length');
  });

  it("does not give one call's conditions for those of another", () => {
    const body = 'set(L a)\nif(DEFINED ENV{${p}})\n  list(APPEND L b)\nendif()\nmessage("${$0L}")';
    assert.equal(hover(`function(f p)\n${body}\nendfunction()\nf(A)\nf(B)`).value, 'a;‹maybe b›');
  });

  const LONG = [...'ABCDE'].map((name) => `DEFINED ENV{${name}}`).join(' AND ');

  it('says what a long condition depends on', () => {
    const item = hover(`set(X a)\nif(${LONG})\n  list(APPEND X b)\nendif()\nlist(APPEND $0X c)`);
    assert.equal(item.value, 'a\nb   depends on ENV{A}, ENV{B} and 3 more\nc');
    const { value, lines } = hover(`set(X a)\nif(${LONG})\n  set(X b)\nendif()\nmessage("\${$0X}")`);
    assert.deepEqual([value, lines[0]], ['b\na', 'It depends on ENV{A}, ENV{B} and 3 more']);
  });

  it('sums up the long conditions of many items in one line', () => {
    const { value, lines } = hover(`set(X a)\nif(${LONG})\n  list(APPEND X b c d)\nendif()\nlist(APPEND $0X e)`);
    assert.equal(value, 'a\nb   (maybe)\nc   (maybe)\nd   (maybe)\ne');
    assert.equal(lines[0], 'What is marked (maybe) depends on ENV{A}, ENV{B} and 3 more');
  });

  it('names the command that may have set a variable through a computed name', () => {
    assert.equal(
      hover('set(a_DIR x)\nset($ENV{P}_DIR y)\nmessage("${$0a_DIR}")').value,
      '‹may be set by set($ENV{P}_DIR)›',
    );
  });

  it('leaves out the terms of a condition that say nothing', () => {
    const branches = 'if(DEFINED ENV{A})\n  set(X a)\nelseif(DEFINED ENV{B})\n  set(X a)\nendif()';
    assert.equal(
      hover(`${branches}\nmessage("\${$0X}")`).value,
      'a         if DEFINED ENV{A} OR DEFINED ENV{B}\nnot set   otherwise',
    );
  });

  it('does not explain a variable by itself', () => {
    const normalised = 'find_library(Z z)\nif(Z)\n  set(Z 1)\nelse()\n  set(Z 0)\nendif()';
    assert.equal(hover(`${normalised}\nmessage(\${$0Z})`).value, '1   if ‹find_library(Z)›\n0   otherwise');
  });

  it('shows the optional parts of a text on rows of their own', () => {
    const optional = 'if(DEFINED ENV{A})\n  string(APPEND X " HTTP2")\nendif()';
    const { heading, value } = hover(`set(X "alt-svc HSTS")\n${optional}\nmessage("\${$0X}")`);
    assert.match(heading, /text joined from 2 parts/);
    assert.equal(value, '"alt-svc HSTS"\n" HTTP2"   if DEFINED ENV{A}');
  });

  it('says where a long list was set before it lists the items', () => {
    assert.equal(hover('set(L a b c d e f g h)\nmessage("${$0L}")').above, 'Set at CMakeLists.txt:3');
    assert.equal(hover('set(L a b)\nmessage("${$0L}")').above, undefined);
  });

  it('says that a result will be known after the first configure', () => {
    assert.match(hover('find_library(Z z)\nmessage(${$0Z})').heading, /known after the first configure/);
    assert.match(hover('try_compile(Z bin a.c)\nmessage(${$0Z})').heading, /known after the first configure/);
    assert.doesNotMatch(hover('execute_process(COMMAND x OUTPUT_VARIABLE Z)\nmessage(${$0Z})').heading, /configure/);
  });

  it("links to an entry's line in CMakeCache.txt", () => {
    const cache = '// X:BOOL=OFF\r\nAX:BOOL=ON\r\nX:BOOL=ON\r\nCMAKE_HOME_DIRECTORY:INTERNAL=/project\r\n';
    const { markdown } = hover({ 'CMakeLists.txt': 'message(${$0X})', 'build/CMakeCache.txt': cache });
    assert.ok(markdown.includes('Set in [build/CMakeCache.txt:3](file:///project/build/CMakeCache.txt#L3)'));
  });

  it('follows a value through set() and out of a function', () => {
    const { lines } = hover(
      'set(X a)\nfunction(f)\n  set(X ${X} b)\n  set(X ${X} PARENT_SCOPE)\nendfunction()\nf()\nif($0X)\nendif()',
    );
    assert.equal(
      lines[0],
      'Set at CMakeLists.txt:3, appended at CMakeLists.txt:5, passed to the parent scope at CMakeLists.txt:6',
    );
  });

  it('says when if() takes a word that is not set as text', () => {
    assert.equal(
      hover('if(A STREQUAL $0Linux)\nendif()').lines[0],
      'No variable has this name, so the text itself is compared',
    );
  });

  it('says that a variable is read-only', () => {
    assert.match(hover('set(X a) # cmake-lens: readonly\nmessage(${$0X})').heading, /read-only/);
  });

  it('says why code is inactive', () => {
    assert.equal(
      hover('if(OFF)\n  message(${$0X})\nendif()').lines[0],
      'Inactive because `if(OFF)` is false (CMakeLists.txt:3)',
    );
    assert.equal(
      hover('function(f p)\n  message(${$0p})\nendfunction()').lines[0],
      'Inactive because `f()` is never called',
    );
  });

  it('lists the values per call site', () => {
    const { heading, value, lines } = hover('function(f p)\n  message(${$0p})\nendfunction()\nf(ada)\nf(bob)\nf(ada)');
    assert.deepEqual([heading, value], ['**p** · 2 different values · parameter of f()', 'ada\nbob']);
    assert.deepEqual(lines.slice(0, 2), [
      '- `ada` from CMakeLists.txt:6 and CMakeLists.txt:8',
      '- `bob` from CMakeLists.txt:7',
    ]);
  });

  it('keeps both ends of a long list and of a long text', () => {
    const rows = hover('foreach(i RANGE 999)\n  list(APPEND L ${i})\nendforeach()\nmessage("${$0L}")').value.split(
      '\n',
    );
    assert.deepEqual([rows.length, rows[0], rows[15], rows.at(-1)], [20, '0', '… 981 more', '999']);
    assert.match(hover('string(REPEAT x 9000 T)\nset($0T a${T}z)').value, /^ax{200,300}…x{200,300}z$/);
  });

  it('keeps hostile text as text', () => {
    const hostile = '``` ![i](http://x.test/i.png) <b>h</b> [c](command:quit) www.x.test';
    const { value, lines } = hover(`set(X [=[${hostile}]=] CACHE STRING [=[${hostile}]=])\nmessage("\${$0X}")`);
    assert.equal(value, hostile);
    assert.equal(lines[0], '\\`\\`\\` `![i](http://x.test/i.png)` \\<b\\>h\\</b\\> \\[c\\](command:quit) `www.x.test`');
  });

  it('answers nothing in a comment or on a plain word', () => {
    assert.equal(marked('set(X a)\nmessage(a # ${$0X}\n)').ask(hoverAt), undefined);
    assert.equal(marked('set(X a)\nmessage($0X)').ask(hoverAt), undefined);
    assert.equal(
      marked('function(f p)\n  if(${p} MATCHES c)\n  endif()\nendfunction()\nf($0a.c)').ask(hoverAt),
      undefined,
    );
    assert.equal(marked('function(f)\n  set(X a)\nendfunction()\nf($0X)').ask(hoverAt), undefined);
  });
});

describe('hover on a condition', () => {
  it('gives the outcome and the operands that decided it', () => {
    const { value, lines } = hover('set(A ON)\nset(B OFF)\n$0if(A AND B AND NOT C)\nendif()');
    assert.deepEqual([value, lines.slice(0, -1)], ['false', ['`B` is `OFF`']]);
  });

  it('leaves out a word that is only compared', () => {
    const { value, lines } = hover('set(A x)\nif(OFF)\n$0elseif(A STREQUAL x)\nendif()');
    assert.deepEqual([value, lines.slice(0, -1)], ['true', ['`A` is `x`']]);
  });

  it('keeps a cache entry apart from the variable that hides it', () => {
    const { lines } = hover('set(A x CACHE STRING "")\nset(A y)\n$0if(A STREQUAL "$CACHE{A}")\nendif()');
    assert.deepEqual(lines.slice(0, -1), ['`A` is `y`', '`CACHE{A}` is `x`']);
  });

  it('says what an open outcome depends on', () => {
    assert.equal(hover('$0if(DEFINED ENV{CI})\nendif()').value, '‹true if DEFINED ENV{CI}›');
  });

  it('lists the outcomes per call site', () => {
    const { lines } = hover('function(f p)\n  $0if(p)\n  endif()\nendfunction()\nf(1)\nf(0)');
    assert.deepEqual(lines.slice(0, 2), ['- `true` from CMakeLists.txt:7', '- `false` from CMakeLists.txt:8']);
  });
});

describe('hover on an argument', () => {
  it('shows what it expands to, and how many arguments that makes', () => {
    const unquoted = hover('set(L a b)\nmessage(-$0I${L})');
    assert.deepEqual([unquoted.heading, unquoted.value], ['**Expands to 2 arguments**', '-Ia\nb']);
    const quoted = hover('set(L a b)\nmessage("-$0I${L}")');
    assert.deepEqual([quoted.heading, quoted.value], ['**Expands to 1 argument**', '-Ia;b']);
  });

  it("adds the count to a reference's hover", () => {
    assert.ok(hover('set(L a b)\nmessage(${$0L})').lines.includes('Without quotes, this expands to 2 arguments'));
    assert.ok(hover('message(x ${$0L})').lines.includes('Without quotes, this expands to no argument'));
    assert.ok(hover('set(D a)\nmessage(${$0D}/b)').lines.includes('The whole argument is `a/b`'));
  });

  it('names a target', () => {
    const { heading, rest } = hover('add_library(core INTERFACE)\ntarget_link_libraries($0core INTERFACE m)');
    assert.deepEqual([heading, rest], ['**core** · interface library', 'Added at CMakeLists.txt:3\n\nLinks to `m`']);
  });
});
