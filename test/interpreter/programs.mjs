/** Seeded random programs. Their unknown conditions come from the environment variables in `ENVIRONMENTS`. */
import fc from 'fast-check';

export const SEED = Number(process.env.SEED ?? 1);
/** Raise it, with other seeds, to search for longer than a test should. */
export const SCALE = Number(process.env.SCALE ?? 1);

export const ENVIRONMENTS = [
  {},
  { LENS_A: '1' },
  { LENS_B: 'OFF', LENS_L: 'x' },
  { LENS_A: 'a', LENS_B: 'ON', LENS_L: 'a;b;c' },
  { LENS_A: '', LENS_B: 'b', LENS_L: 'b;b' },
  { LENS_A: '0', LENS_B: '1', LENS_L: 'c;a;x;y' },
];

const name = fc.constantFrom('X', 'Y', 'Z');
const literal = fc.constantFrom('a', 'b', 'c', '0', '1', 'OFF', '""', '"a;b"', '"p q"');
const reference = name.map((variable) => `\${${variable}}`);
const fromEnvironment = fc.constantFrom('$ENV{LENS_A}', '$ENV{LENS_L}');
const quoted = fc.oneof(reference, reference, fromEnvironment).map((text) => `"${text}"`);
const word = fc.oneof(
  literal,
  literal,
  reference,
  quoted,
  fromEnvironment,
  reference.map((text) => `"<${text}>"`),
);
const words = fc.array(word, { maxLength: 3 }).map((chosen) => chosen.join(' '));

/** A template whose parts are generated. */
export function code(strings, ...parts) {
  return fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
}

const question = fc.oneof(
  fc.constantFrom('DEFINED ENV{LENS_A}', 'DEFINED ENV{LENS_B}', '"$ENV{LENS_B}"', '"$ENV{LENS_A}" STREQUAL "a"'),
  fc.constantFrom('DEFINED ENV{LENS_A}', 'DEFINED ENV{LENS_B}', 'TRUE', 'FALSE'),
  name,
  code`DEFINED ${name}`,
  code`${quoted} STREQUAL ${fc.oneof(quoted, literal)}`,
  code`${name} STREQUAL ${fc.constantFrom('"a"', 'b', '""', '"1"', 'X', '"X"')}`,
  code`${fc.constantFrom('"a"', '"1"', '"x"')} STREQUAL ${fc.oneof(name, quoted)}`,
  code`${fc.constantFrom('a', 'b')} IN_LIST ${name}`,
  code`${name} MATCHES "^(a|b)"`,
);
const condition = fc.oneof(
  question,
  question,
  code`NOT ${question}`,
  code`${question} AND ${question}`,
  code`${question} OR NOT ${question}`,
);

const simple = fc.oneof(
  { weight: 3, arbitrary: code`set(${name} ${words})` },
  { weight: 3, arbitrary: code`list(APPEND ${name} ${words})` },
  { weight: 4, arbitrary: code`message(STATUS "\${X}" "\${Y}" "\${Z}" "\${ARGN}|\${ARGC}|\${p}|\${i}")` },
  code`unset(${name})`,
  code`set(${name} ${words} PARENT_SCOPE)`,
  code`set(${name} ${word} CACHE STRING "" ${fc.constantFrom('', 'FORCE')})`,
  code`unset(${name} CACHE)`,
  code`string(APPEND ${name} ${quoted} " s")`,
  code`list(${fc.constantFrom('REMOVE_ITEM', 'PREPEND')} ${name} a ${words})`,
  code`list(${fc.constantFrom('REMOVE_DUPLICATES', 'REVERSE', 'POP_FRONT')} ${name})`,
  code`list(LENGTH ${name} ${name})`,
  code`string(REPLACE ";" "," ${name} ${quoted})`,
  code`set(${name} "\${CMAKE_MATCH_1}")`,
  code`cmake_parse_arguments(arg "a" "b" "c" b ${words})\nset(${name} "\${arg_b}")`,
);

/** `callable` names the procedures that the statements may call; `exits` the ways out that they may take. */
export function statements(depth, callable, exits) {
  const inner = (more = []) => statements(depth - 1, callable, [...exits, ...more]);
  const options = [{ weight: 6, arbitrary: simple }];
  if (callable.length > 0) options.push(code`${fc.constantFrom(...callable)}(${fc.oneof(literal, quoted)} ${words})`);
  if (exits.length > 0) options.push(code`if(${condition})\n${fc.constantFrom(...exits)}\nendif()`);
  if (depth > 0) {
    const [body, loop] = [inner(), inner(['break()', 'continue()'])];
    options.push(
      { weight: 2, arbitrary: code`if(${condition})\n${body}\nendif()` },
      code`if(${condition})\n${body}\nelseif(${condition})\n${body}\nelse()\n${body}\nendif()`,
      code`foreach(i ${words})\nlist(APPEND ${name} \${i})\n${loop}\nendforeach()`,
      code`foreach(i IN LISTS ${name})\n${loop}\nendforeach()`,
      code`set(todo${fc.constant(depth)} ${words})\nwhile(DEFINED todo${fc.constant(depth)})\n${fc.constant(shorten(`todo${depth}`))}\n${loop}\nendwhile()`,
      code`block(PROPAGATE ${name})\n${body}\nendblock()`,
    );
  }
  return fc.array(fc.oneof(...options), { minLength: 1, maxLength: 4, size: 'max' }).map((lines) => lines.join('\n'));
}

function shorten(list) {
  return `list(POP_FRONT ${list} i)\nif("\${${list}}" STREQUAL "")\nunset(${list})\nendif()`;
}

const RETURNS = ['return()', 'return(PROPAGATE X Y)', 'message(FATAL_ERROR stop)'];

export const procedures = code`macro(m p)\n${statements(0, [], [])}\n${statements(0, [], [])}\nendmacro()
function(f p)\n${statements(2, ['m'], RETURNS)}\nendfunction()`;

export const body = statements(2, ['m', 'f'], []);

/** A function with a whole program in it, so that one run of CMake can judge many. */
export const program = code`${procedures}
function(main)\n${body}\n${body}\nmessage(STATUS "\${X}" "\${Y}" "\${Z}")\nendfunction()
block()\nmain()\nendblock()\nunset(X CACHE)\nunset(Y CACHE)\nunset(Z CACHE)`;

const again = code`if(depth LESS 4 AND (${condition}))\nr(${fc.oneof(literal, quoted)} ${words})\nendif()`;
/** Loops would make the values grow beyond what CMake can print. */
const around = statements(0, [], ['return()']);

/** A function that calls itself up to four deep, where its conditions allow, and leaves a trace in a property. */
export const recursion = code`function(r p)\nmath(EXPR depth "\${depth} + 1")
set_property(GLOBAL APPEND PROPERTY trace "\${depth}")\n${around}\n${again}\n${around}\n${again}
get_property(trace GLOBAL PROPERTY trace)\nmessage(STATUS "\${depth}" "\${p}" "\${trace}")\nendfunction()
set(depth 0)\nr(a)\nget_property(trace GLOBAL PROPERTY trace)\nmessage(STATUS "\${X}" "\${Y}" "\${Z}" "\${trace}")`;
