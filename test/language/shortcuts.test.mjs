import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Interpreter } from '../../server/src/interpreter/interpreter.ts';
import { DiskHost, SCRIPT, configurationOf } from '../support/analyse.mjs';
import { scratch } from '../support/scratch.mjs';
import { describeAll } from './events.mjs';
import { SCALE, SEED, body, code, procedures, program } from './programs.mjs';

const name = fc.constantFrom('x', 'y', 'x', 'y', 'p', 'cached', 'missing', '${x}', '"${y}"', 'n_${x}', 'ENV{x}');
const reference = fc.constantFrom(
  ...[
    'x',
    'y',
    'x',
    'y',
    'p',
    'ARGN',
    'ARGC',
    'ARGV2',
    'ARGV${x}',
    'cached',
    'missing',
    '${x}',
    'n_${p}',
    'CMAKE_CURRENT_LIST_LINE',
    'CMAKE_MATCH_1',
  ].map((inner) => `\${${inner}}`),
  '$ENV{x}',
);
const literal = fc.constantFrom(
  ...['0', '1', '2', '-3', '010', '999999999', '1.5', 'y', 'OFF', 'a-NOTFOUND', '""', '"1;;2"', '"a\\;b"', '[[${y}]]'],
  ...['"NOT"', '"EQUAL"', '"("', '"CACHE"', '"FORCE"', '"PARENT_SCOPE"', '"ENV{x}"', '"1 + 1"', '"\\\\"', '"[;]"'],
  ...['"1;y"', '"1;CACHE;STRING;2"', '"1;PARENT_SCOPE"', '";1"', '"1;"'],
  ...['-1', '"/d/Größe.tar.gz"', '" [HKEY "', 'REVERSE', `"${'element;'.repeat(7)}last"`, `"${'y1'.repeat(130)}"`],
);
const word = fc.oneof(literal, reference, reference, code`"${reference}"`, code`${reference}${reference}`, name);
const number = fc.oneof(fc.constantFrom('0', '1', '2', '-1', '5'), word);
const pattern = fc.constantFrom('"^(.)(;)?"', '"[0-9]*"', '"(e)|[0-9]"');
const matches = fc.constant('set(out "${CMAKE_MATCH_0}${CMAKE_MATCH_1}${CMAKE_MATCH_COUNT}")');
const words = fc.array(word, { maxLength: 3 }).map((chosen) => chosen.join(' '));

const { expression, condition } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(reference, fc.constantFrom('${x}', '${y}', '0', '7', '4294967296', '1${x}', '0x${y}', '${x}xF')),
    code`${fc.constantFrom('-', '~')}(${tie('expression')})`,
    code`${tie('expression')} ${fc.constantFrom(...'+-*/%&|^', '<<', '>>')}${tie('expression')}`,
  ),
  condition: fc.oneof(
    { maxDepth: 3 },
    word,
    code`DEFINED ${word}`,
    code`${word} MATCHES ${fc.oneof(word, pattern)}`,
    code`${word} ${fc.constantFrom('EQUAL', 'LESS', 'STREQUAL', 'STRGREATER', 'VERSION_LESS', 'IN_LIST', 'MATCHES')} ${word}`,
    code`NOT ${tie('condition')}`,
    code`(${tie('condition')})`,
    code`${tie('condition')} ${fc.constantFrom('AND', 'OR', 'EQUAL')} ${tie('condition')}`,
  ),
}));

const statement = fc.oneof(
  code`set(${name} ${words} ${fc.constantFrom('', '', 'PARENT_SCOPE')})`,
  code`math(EXPR ${name} "${expression}")`,
  code`${fc.constantFrom('list', 'string')}(APPEND ${name} ${words})`,
  code`list(LENGTH ${name} ${name})`,
  code`cmake_parse_arguments(PARSE_ARGV 0 arg "" 8 "")\nset(${name} "\${arg_8}\${arg_UNPARSED_ARGUMENTS}")`,
  code`list(${fc.constantFrom('GET', 'FIND')} ${name} ${word} ${name})`,
  code`list(INSERT ${name} ${number} ${word})`,
  code`list(${fc.constantFrom('POP_FRONT', 'POP_BACK')} ${name} ${name})`,
  code`string(${fc.constantFrom('TOUPPER', 'TOLOWER', 'STRIP', 'LENGTH')} ${word} ${name})`,
  code`string(REPLACE ${word} ${word} ${name} ${word})`,
  code`string(REGEX REPLACE ${fc.oneof(word, pattern)} ${fc.oneof(word, fc.constant('"<\\\\1>"'))} ${name} ${word})\n${matches}`,
  code`string(SUBSTRING ${word} ${number} ${number} ${name})`,
  code`string(FIND ${word} ${word} ${fc.oneof(name, fc.constant('REVERSE'))})`,
  code`get_filename_component(${name} ${word} ${fc.constantFrom('NAME', 'EXT', 'NAME_WE', 'LAST_EXT', 'NAME_WLE')})`,
  code`if(${condition})\nset(out 1)\nelseif(${condition})\nset(out 2)\nelse()\nset(out 3)\nendif()\n${matches}`,
);

/** Each statement starts from the same variables, and runs in a loop, a macro and a function. */
const plainProgram = fc
  .tuple(fc.constantFrom('2.8', '3.25'), literal, literal, literal, fc.array(statement, { minLength: 6, maxLength: 6 }))
  .map(([version, x, y, p, statements]) => {
    const lines = statements.map((one) => `set(x ${x})\nset(y ${y})\n${one}\n${one}`).join('\n');
    return `cmake_minimum_required(VERSION ${version})\nset(cached 5 CACHE STRING "")
      macro(m p)\n${lines}\nendmacro()\nfunction(f p)\n${lines}\nendfunction()
      foreach(p ${p} 4)\n${lines}\nm("\${p}" 8)\nf("\${p}" 8 9)\nendforeach()`;
  });

/**
 * Each statement goes on from what the last has left, for more rounds than are recorded. Commands that run in only one
 * of them are recorded, and hold on to what they have seen while the others write again.
 */
const longProgram = fc
  .tuple(literal, literal, fc.array(statement, { minLength: 3, maxLength: 3 }))
  .map(([x, y, statements]) => {
    const probe = (round) =>
      `if(p EQUAL ${round})\nif(x STREQUAL y OR p STREQUAL out)\nendif()\nelseif(p EQUAL 7)\nset(seen "\${x}|\${y}|\${out}")\nendif()`;
    const lines = statements.map((one, index) => `${one}\n${probe(4 + index)}`).join('\n');
    const loop = `set(x ${x})\nset(y ${y})\nforeach(p RANGE 8)\n${lines}\nendforeach()\nset(seen "\${x}|\${y}|\${p}")`;
    return `set(cached 5 CACHE STRING "")\n${loop}\nfunction(f)\n${loop}\nendfunction()\nf()\nset(seen "\${x}|\${y}")`;
  });

const repeatedProgram = code`${procedures}\nforeach(round RANGE 3)\n${body}\nendforeach()\nmessage("\${X}" "\${Y}" "\${Z}")`;

const modern = (text) => `cmake_minimum_required(VERSION 3.25)\n${text}`;

/** The loop around the text has over 20,000 events when the text begins. */
const crowded = (text) => modern(`foreach(once 1)\nforeach(crowd RANGE 20000)\nendforeach()\n${text}\nendforeach()`);

describe('shortcuts', () => {
  for (const [what, programs, runs] of [
    ['on known texts', plainProgram, 250],
    ['under unknown conditions', program.map(modern), 30],
    ['on known texts, past the executions that are recorded', longProgram.map(crowded), 120],
    ['under unknown conditions, past the executions that are recorded', repeatedProgram.map(crowded), 40],
  ]) {
    it(`leave the log that the usual way does, ${what}`, function () {
      this.timeout(this.timeout() * SCALE);
      const property = fc.property(programs, fc.constantFrom('3.0.2', '4.3.1'), (text, version) => {
        const root = scratch({ [SCRIPT]: text });
        const usual = configurationOf(root, 'script');
        const configuration = { ...usual, installation: { ...usual.installation, version } };
        const log = (shortcuts) => {
          const analysis = new Interpreter(new DiskHost(root), configuration, {
            shortcuts,
            recordedExecutions: 1,
          }).analyse();
          return describeAll({ events: () => analysis.events().filter(({ name }) => name !== 'crowd') });
        };
        assert.deepEqual(log('always'), log('never'));
      });
      fc.assert(property, { seed: SEED, numRuns: runs * SCALE, endOnFailure: true });
    });
  }
});
