import assert from 'node:assert/strict';
import fc from 'fast-check';
import { referencesIn } from '../../server/src/syntax/locate.ts';
import { errorsOf, fragments, outline, parse, soupOf } from './support.mjs';

const NO_PARENTHESIS = 'This command has no closing ")".';
const NO_QUOTE = 'This quoted argument has no closing quote.';

/** What a file usually goes on with: quotes, parentheses and comments that a broken line could pair up with. */
const SEQUEL = 'a("x (y)" z) # it\'s "odd"\nif((p) OR q)\n  b(-Dk="v w" "two\nlines")\nendif()\nc("")\n';
const SEQUEL_OUTLINE = 'a if[b] endif c';

describe('broken syntax', () => {
  for (const [line, left, blamed, message] of [
    ['set(', 'set!', 'set(', NO_PARENTHESIS],
    ['set(A ${B', 'set!', 'set(', NO_PARENTHESIS],
    ['set(A (b)', 'set!', 'set(', NO_PARENTHESIS],
    ['set(A "b"', 'set!', 'set(', NO_PARENTHESIS],
    ['set(A\n  b\n  c', 'set!', 'set(', NO_PARENTHESIS],
    ['set(A b # c)', 'set!', 'set(', NO_PARENTHESIS],
    ['set(A "b)', 'set!', '"b)', NO_QUOTE],
    ['set(A "', 'set!', '"', NO_QUOTE],
    ['set(A b")', 'set!', '")', NO_QUOTE],
    ['set(A "b\\")', 'set!', '"b\\")', NO_QUOTE],
    ['set(A [[b)', 'set!', '[[b)', 'This bracket argument is never closed.'],
    ['set(A [=[b]])', 'set!', '[=[b]])', 'This bracket argument is never closed.'],
    ['set(A \\\n b)', 'set!', '\\', 'A backslash continues a line only inside quotes. Arguments need none.'],
    ['set(A [[b]]c)', 'set!', 'c', 'A space is needed between a bracket and the argument next to it.'],
    ['set(A "b\0")', 'set!', '\0', 'CMake refuses a NUL character. If this file is UTF-16, save it as UTF-8.'],
    ['set(A b))', 'set', ')', 'This ")" closes nothing.'],
    ['set(A) unset(A)', 'set unset', 'unset', 'A command must be the first thing on its line.'],
    ['d()\r  e()', 'd e', 'e', 'To CMake a lone CR does not end a line. Save this file with LF or CRLF line ends.'],
    ['mess', '', 'mess', 'Expected "(" after the command name mess.'],
    ['@PACKAGE_INIT@', '', '@PACKAGE_INIT@', 'Expected a command, such as name(arguments).'],
    ['#[[ note', '', '#[[ note', 'This bracket comment is never closed.'],
    ['if(A)', 'if[] ?', 'if', 'This if() has no endif().'],
    ['function(f)\n  set(A)', 'function[set] ?', 'function', 'This function() has no endfunction().'],
    ['if(A\n  set(B)\nendif()', 'if![set] endif', 'if(', NO_PARENTHESIS],
    ['if(A OR\n  NOT (B)\nendif()', 'if![] endif', 'if(', NO_PARENTHESIS],
    ['endforeach()', '', 'endforeach', 'This endforeach() has no foreach() to belong to.'],
    ['else()', '', 'else', 'This else() has no if() to belong to.'],
    ['if()\nelse()\nelse()\nendif()', 'if[] else[] endif', 'else', 'This else() comes after the else() of its if().'],
    ['if()\n  if()\n    d()\n  e()\nendif()', 'if[if[d] ? e] endif', 'if', 'This if() has no endif().'],
    ['if()\n  while()\nelse()\nendif()', 'if[while[] ?] else[] endif', 'while', 'This while() has no endwhile().'],
    ['if()\n  endif()\n  d()\nendif()', 'if[d] endif', 'endif', 'This endif() has no if() to belong to.'],
  ]) {
    it(`${JSON.stringify(line)} costs nothing else`, () => {
      for (const lineEnd of ['\n', '\r\n']) {
        for (const [sequel, rest] of [
          [`\n${SEQUEL}`, SEQUEL_OUTLINE],
          ['', ''],
        ]) {
          const file = parse(`${SEQUEL}${line}${sequel}`.replaceAll('\n', lineEnd));
          assert.equal(outline(file.body), [SEQUEL_OUTLINE, left, rest].filter(Boolean).join(' '));
          assert.deepEqual(errorsOf(file), [[blamed, message]]);
        }
      }
    });
  }

  it('keeps the other commands while a line is typed out', () => {
    const line = 'list(APPEND A "${B} (c)" -Dd="e f" [=[g]=] $ENV{H}) # i';
    for (let length = 0; length <= line.length; length++) {
      const file = parse(`${SEQUEL}${line.slice(0, length)}\n${SEQUEL}`);
      assert.match(outline(file.body), /^a if\[b\] endif c (list!? )?a if\[b\] endif c$/, line.slice(0, length));
      assert.ok(file.errors.length <= 1);
    }
  });

  it('finds a half-typed reference in a half-typed command', () => {
    for (const line of ['set(A ${FO', 'set(A "x ${FO', 'set(A ${FO)', 'set(A "${FO")']) {
      const [reference] = referencesIn(parse(`${line}\n${SEQUEL}`).commands[0].args[1].template);
      assert.deepEqual(reference, { namespace: 'variable', name: 'FO', offset: line.indexOf('$'), length: 4 });
    }
  });

  it('names the cause once for each line of UTF-16 that was read as UTF-8', () => {
    for (const text of ['\uFEFFset(A b)', 'set(A b)']) {
      const { errors } = parse(Buffer.from(text, 'utf16le').toString());
      assert.deepEqual(
        errors.map(({ message }) => /UTF-16/.test(message)),
        [true],
      );
    }
  });

  it('gives any text a parse whose parts are in order and inside it', () => {
    const pieces = fc.oneof(
      { weight: 6, arbitrary: fragments },
      { weight: 2, arbitrary: fc.constantFrom('\nf(', '\nif(', ')\n', '\nendif()', '\nelse()', '\0', '\uD83D') },
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    const assertInOrder = (spans, limit) => {
      const edges = [0, ...spans.flat(), limit];
      assert.deepEqual(
        edges,
        edges.toSorted((a, b) => a - b),
      );
    };
    const property = fc.property(soupOf(pieces, 40), (text) => {
      const { commands, comments, errors } = parse(text);
      assertInOrder(
        commands.map(({ start, length }) => [start, start + length]),
        text.length,
      );
      assertInOrder(
        comments.map(({ start, end }) => [start, end]),
        text.length,
      );
      for (const { start, end } of errors) assert.ok(start >= 0 && start < end && end <= text.length);
      for (const { name, start, length, args } of commands) {
        assert.equal(text.slice(start, start + name.length).toLowerCase(), name);
        assertInOrder(
          args.map(({ offset, length }) => [offset, offset + length]),
          length,
        );
        for (const argument of args) {
          for (const { offset, length } of referencesIn(argument.template)) {
            assert.ok(text[start + offset] === '$' && offset + length <= argument.offset + argument.length);
          }
        }
      }
    });
    fc.assert(property, { seed: 4, numRuns: 3000 });
  });
});
