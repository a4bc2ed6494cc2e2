import assert from 'node:assert/strict';
import { directivesIn, directivesOn } from '../../server/src/syntax/directives.ts';
import { parser } from '../support/parser.mjs';
import { parse, PATH } from './support.mjs';

const marked = (file) => file.commands.filter((command) => directivesOn(file, command).length > 0).map((c) => c.name);

describe('directives', () => {
  for (const [place, text, expected] of [
    ['above a command', 'a()\n@\nb()\nc()', ['b']],
    ['above other comments', '  @\n  # note\n  a()', ['a']],
    ['after a command', 'a() @\nb()', ['a']],
    ['among the arguments', 'a(x @\n  y)\nb()', ['a']],
    ['after the last line of a command', 'a(\n) @\nb()', ['a']],
    ['after a command without its ")"', 'a(x @\nb()', ['a']],
    ['on the first line after a byte-order mark', '\uFEFF@\r\na()', ['a']],
    ['above a blank line', 'a()\n@\n\nb()', []],
    ['in a quoted argument', 'a("@")', []],
  ]) {
    it(`${place} apply to ${expected[0] ?? 'nothing'}`, () => {
      assert.deepEqual(marked(parse(text.replace('@', '# cmake-lens: readonly'))), expected);
    });
  }

  for (const [comment, expected] of [
    ['#cmake-lens:ReadOnly', [['readonly']]],
    ['##  cmake-lens: ignore a-b,c  d', [['ignore', 'a-b', 'c', 'd']]],
    ['# cmake-lens: ignore a -- b c', [['ignore', 'a']]],
    ['# cmake-lens: ignore a # b', [['ignore', 'a']]],
    ['#[[ cmake-lens: ignore a ]]', [['ignore', 'a']]],
    ['# cmake-lens:', []],
    ['# see cmake-lens: readonly', []],
  ]) {
    it(`reads ${comment}`, () => {
      assert.deepEqual(
        directivesIn(parse(comment)).map(({ verb, words }) => [verb, ...words]),
        expected,
      );
    });
  }

  it('follow edits', () => {
    const editable = parser.open(PATH, '# cmake-lens: readonly\nb()');
    assert.deepEqual(marked(editable.file), ['b']);
    editable.edit(23, 23, 'a()\n');
    assert.deepEqual(marked(editable.file), ['a']);
  });
});
