import assert from 'node:assert/strict';
import { indentNewLine, indentOpenedCommand } from '../../../server/src/features/typing/indentation.ts';
import { open } from '../../support/workspace.mjs';

function after(indent, marked) {
  const { file, offset, text } = open(marked, { cmake: false });
  const edit = indent(file, offset, '  ');
  return edit ? text.slice(0, edit.start) + edit.text + text.slice(edit.end) : text;
}

function check(indent, cases) {
  for (const [title, typed, expected = typed.replace('$0', '')] of cases) {
    it(title, () => {
      assert.equal(after(indent, typed), expected);
      assert.equal(after(indent, typed.replaceAll('\n', '\r\n')), expected.replaceAll('\n', '\r\n'));
    });
  }
}

describe('the indentation after Enter', () => {
  check(indentNewLine, [
    ['goes in for a body', 'IF(A)\n$0', 'IF(A)\n  '],
    ['goes in after else()', 'if(A)\nelse() # other\n$0\nendif()', 'if(A)\nelse() # other\n  \nendif()'],
    ['goes in for a continuation line', '  add_library(a\n$0)', '  add_library(a\n    )'],
    ['goes in without a closing parenthesis', 'add_library(a\n$0', 'add_library(a\n  '],
    ['keeps the alignment of the arguments above', 'set(A b\n      c\n$0)', 'set(A b\n      c\n      )'],
    ['returns to the command after its last line', '\tset(A b\n      c)\n      $0', '\tset(A b\n      c)\n\t'],
    ['goes to the body after a long condition', 'if(A AND\n   B)\n   $0', 'if(A AND\n   B)\n  '],
    ['lines up a closer that is moved down', 'if(A)\n  set(B)\n  $0endif()', 'if(A)\n  set(B)\nendif()'],
    ['leaves a quoted argument alone', 'set(A "b\n$0c")'],
    ['leaves an unfinished quoted argument alone', 'set(A "b\n$0'],
    ['leaves a bracket argument alone', 'set(A [[b\n$0]])'],
    ['leaves a bracket comment alone', 'if(A)\n#[[ b\n$0]]'],
  ]);
});

describe('the indentation after an opening parenthesis', () => {
  check(indentOpenedCommand, [
    [
      'lines a closer up with its opener',
      'if(A)\n  set(B\n      c)\n      endif($0)',
      'if(A)\n  set(B\n      c)\nendif()',
    ],
    ['skips closed blocks', ' if(A)\n  if(B)\n  endif()\n  else($0', ' if(A)\n  if(B)\n  endif()\n else('],
    ['leaves other commands alone', 'if(A)\n      set($0)'],
    ['leaves a parenthesis in a condition alone', 'if(A)\n  elseif(NOT ($0))'],
    ['leaves a closer without an opener alone', '  endif($0)'],
  ]);
});
