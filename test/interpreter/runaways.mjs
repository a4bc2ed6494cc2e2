/** Programs that would never end, or never fit. `at` matches the line that must be reported. */
const nested = (open, middle, close) => `${open.repeat(20_000)}${middle}${close.repeat(20_000)}`;
const recursion = (kind, calls) => `${kind}(again)\nset(out 1 PARENT_SCOPE)\n${calls}\nend${kind}()\nagain()`;
const doubling = (start, step) => `set(out "${start}")\nforeach(i RANGE 200)\n${step}\nendforeach()`;

const copying = (length, step) => `string(REPEAT x ${length} out)\nforeach(i RANGE 2000000000)\n${step}\nendforeach()`;

const TWICE = 'set(out "%{out}%{out}")';

export const RUNAWAYS = {
  'an endless loop': { text: 'while(TRUE)\nset(out 1)\nendwhile()', at: /^while/ },
  'a huge RANGE': { text: 'foreach(i RANGE 2000000000)\nset(out %{i})\nendforeach()', at: /^foreach/ },
  'a list that grows for ever': { text: 'while(TRUE)\nlist(APPEND out item)\nendwhile()', at: /^while|^list/ },
  'ever new variables': { text: 'foreach(i RANGE 2000000000)\nset(v%{i} 1)\nendforeach()', at: /^foreach/ },
  'ever longer names': { text: 'while(TRUE)\nstring(APPEND out _component)\nset(%{out} 1)\nendwhile()', at: /^while/ },
  'ever longer names that are only read': {
    text: 'while(TRUE)\nstring(APPEND out _component)\nif(DEFINED %{out})\nendif()\nendwhile()',
    at: /^while/,
  },
  'ever new texts that are partly known': {
    text: copying(100_000, 'string(TOUPPER "%{out}%{i}" upper)\nset(v%{i} "$ENV{LENS_A}%{upper}")'),
    at: /^foreach/,
  },
  'a growing list that is added to a target again and again': {
    text: 'add_library(t INTERFACE)\nwhile(TRUE)\nlist(APPEND out a/b.c)\ntarget_sources(t INTERFACE %{out})\nendwhile()',
    at: /^while/,
  },
  'long arguments that each call joins again': {
    text: 'string(REPEAT x 4000000 out)\nfunction(pass a b)\npass("%{a}" "%{b}")\nendfunction()\npass(%{out} %{out})',
    at: /^pass/,
  },
  'runaway recursion': { text: recursion('function', 'again()'), at: /^again/ },
  'branching recursion': { text: recursion('function', 'again()\nagain()'), at: /^again/ },
  'branching recursion of a macro': { text: recursion('macro', 'again()\nagain()'), at: /^again/ },
  'a file that includes itself': { text: 'include(self.cmake)', at: /^include/ },
  'a directory that adds itself': { text: 'add_subdirectory(self)', at: /^add_subdirectory/ },
  'code that evaluates itself': {
    text: 'set(code [[cmake_language(EVAL CODE "%{code}%{code}")]])\nset(code "%{code}\\n")\ncmake_language(EVAL CODE "%{code}")',
    at: /^cmake_language/,
  },
  'a call that defers itself': {
    text: 'function(later)\ncmake_language(DEFER CALL later)\ncmake_language(DEFER CALL later)\nendfunction()\nlater()',
    at: /^cmake_language/,
  },
  'a watcher that adds itself again': {
    text: 'macro(seen)\nvariable_watch(out seen)\nendmacro()\nseen()\n' + 'set(out 1)\n'.repeat(40),
    at: /^set\(out 1\)/,
  },
  'a string that doubles': { text: doubling('x', TWICE), at: /^set\(out "/ },
  'a list that doubles': { text: doubling('x', 'list(APPEND out %{out})'), at: /^list/ },
  'arguments that double': {
    text: 'function(twice)\ntwice(%{ARGV} %{ARGV})\nendfunction()\ntwice(x)',
    at: /^twice/,
  },
  'a long argument that grows at each call': {
    text: 'string(REPEAT x 8000000 out)\nfunction(grow text)\ngrow(%{text}x)\nendfunction()\ngrow(%{out})',
    at: /^grow/,
  },
  'a long text that is tested after each append': {
    text: copying(8_000_000, 'string(APPEND out x)\nif(out)\nendif()'),
    at: /^foreach/,
  },
  'a long text that is joined with an unknown again and again': {
    text: copying(8_000_000, 'if("%{out}%{i}$ENV{LENS_A}" STREQUAL a)\nendif()'),
    at: /^foreach/,
  },
  'ever new long results': {
    text: copying(8_000_000, 'get_filename_component(path "%{out}" ABSOLUTE)'),
    at: /^foreach/,
  },
  'a long list that is changed again and again': { text: copying(1_500_000, 'list(INSERT out 0 a)'), at: /^foreach/ },
  'a backtracking regular expression': {
    text: 'string(REPEAT a 60 text)\nif("%{text}!" MATCHES "^(a+)+$")\nendif()',
    at: /^if\("/,
  },
  'nested conditions': { text: nested('if(1)\n', 'set(out 1)\n', 'endif()\n'), at: /^if/ },
  'nested unknown conditions': {
    text:
      Array.from({ length: 20_000 }, (_, index) => `if(DEFINED ENV{LENS_${index}})\nset(out ${index})\n`).join('') +
      'endif()\n'.repeat(20_000),
    at: /^set\(out \d{4}/,
  },
  'nested loops': { text: nested('foreach(i a b)\n', 'set(out 1)\n', 'endforeach()\n'), at: /^foreach/ },
  'nested loops of unknown length': {
    text: `${'foreach(i $ENV{LENS_A})\n'.repeat(40)}list(APPEND out %{i})\n${'endforeach()\n'.repeat(40)}`,
    at: /^foreach/,
  },
  'nested blocks': { text: nested('block()\n', 'set(out 1)\n', 'endblock()\n'), at: /^block/ },
  'nested references': { text: `set(out ${nested('%{', 'a', '}')})`, at: /^set\(out/ },
  'nested parentheses': { text: `if(${nested('(', '1', ')')})\nendif()`, at: /^if\(\(/ },
  'a device': { text: 'file(READ /dev/zero out)', at: /^file/ },
  'a device as a list file': { text: 'include(/dev/zero)', at: /^include/ },
  'a pipe': { text: 'file(STRINGS pipe out)', at: /^file/ },
  'a huge file': { text: 'file(READ huge.cmake out)', at: /^file/ },
  'a huge list file': { text: 'include(huge.cmake)', at: /^include/ },
  'a cycle of links': { text: 'file(GLOB_RECURSE out FOLLOW_SYMLINKS cycle/*)', at: /^file/ },
};

/** Values that are not known grow too. They become unknown, and nothing is reported. */
export const DOUBLING_UNKNOWNS = {
  'a long string around an unknown': `string(REPEAT x 1000000 big)\n${doubling('%{big}$ENV{LENS_A}', TWICE)}`,
  'a string under ever new conditions': doubling('x', `if(DEFINED ENV{LENS_%{i}})\n${TWICE}\nendif()`),
  'a choice of lists': `if(DEFINED ENV{LENS_A})\nset(a "a;b")\nendif()\n${doubling('x;%{a}', 'list(APPEND out %{out})')}`,
};
