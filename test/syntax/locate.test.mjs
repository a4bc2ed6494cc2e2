import assert from 'node:assert/strict';
import {
  argumentSpan,
  argumentTextSpan,
  commandAt,
  commentAt,
  commentsAbove,
  commentText,
  isClosed,
  locate,
  referenceNameSpan,
  referencesIn,
  referenceSpan,
} from '../../server/src/syntax/locate.ts';
import { parse, textOf } from './support.mjs';

const atCursor = (marked) => [parse(marked.replace('|', '')), marked.indexOf('|')];

describe('what stands at a cursor', () => {
  for (const [marked, expected] of [
    ['|set(a)', ['set', undefined]],
    ['set(|a)', ['set', 'a']],
    ['set(a| b)', ['set', 'a']],
    ['set(a | b)', ['set', undefined]],
    ['set(a)|', ['set', undefined]],
    ['set(a) |', undefined],
    ['|\nset(a)', undefined],
    ['if((a OR b|))', ['if', 'b']],
    ['if((|a))', ['if', 'a']],
    ['set("😀 |${a}")', ['set', '"😀 ${a}"', '${a}']],
    ['set(${a}|${b})', ['set', '${a}${b}', '${b}']],
    ['set(${a_$ENV{|b}_c})', ['set', '${a_$ENV{b}_c}', '${a_$ENV{b}_c}', '$ENV{b}']],
    ['set(${a_${b}_c|})', ['set', '${a_${b}_c}', '${a_${b}_c}']],
    ['set([[${|a}]])', ['set', '[[${a}]]']],
    ['set(a ${FO|\nnext()', ['set', '${FO', '${FO']],
    ['set(a\n  |\nnext()', ['set', undefined]],
    ['set(${a)\n|\nnext()', undefined],
  ]) {
    it(JSON.stringify(marked), () => {
      const [file, offset] = atCursor(marked);
      const { command, argument, argumentIndex, references } = locate(file, offset) ?? {};
      const found = command && [
        command.name,
        argument && textOf(file, argumentSpan(command, argument)),
        ...references.map((reference) => textOf(file, referenceSpan(command, reference))),
      ];
      assert.deepEqual(found, expected);
      assert.equal(commandAt(file, offset), command);
      assert.equal(command?.args.indexOf(argument), argumentIndex);
    });
  }

  it('tells a closed command from one whose last ")" is something else', () => {
    const closed = (text) => isClosed(parse(text).commands[0]);
    assert.deepEqual(['f()', 'f(${a)'].map(closed), [true, true]);
    assert.deepEqual(['f(', 'f((a)', 'f("a)', 'f(a # b)'].map(closed), [false, false, false, false]);
  });

  it('is in a line comment up to its end, but not after a bracket comment', () => {
    const inComment = (marked) => commentAt(...atCursor(marked)) !== undefined;
    assert.deepEqual(['#| a', '# a|\n', 'f(#[[|]])', '#[[a|'].map(inComment), [true, true, true, true]);
    assert.deepEqual(['|# a', '# a\n|', '#[[a]]|', 'f("#|")'].map(inComment), [false, false, false, false]);
  });
});

describe('spans', () => {
  it('leave out the delimiters that an argument has', () => {
    for (const [text, expected] of [
      ['f(a"b")', 'a"b"'],
      ['f("a")', 'a'],
      ['f("")', ''],
      ['f("', ''],
      ['f("a', 'a'],
      ['f("a\\"', 'a\\"'],
      ['f("a\\\\")', 'a\\\\'],
      ['f([=[a]=])', 'a'],
      ['f([=[a]]', 'a]]'],
    ]) {
      const file = parse(text);
      assert.equal(textOf(file, argumentTextSpan(file.commands[0], file.commands[0].args[0])), expected, text);
    }
  });

  it('leave out the braces that a reference has', () => {
    for (const [text, expected] of [
      ['f(${a}$ENV{b}$CACHE{c})', ['a', 'b', 'c']],
      ['f(${a${b}})', ['a${b}', 'b']],
      ['f(${a${b})', ['a${b}', 'b']],
      ['f(${)', ['']],
      ['f(${a\\})', ['a\\}']],
    ]) {
      const file = parse(text);
      const [command] = file.commands;
      const names = referencesIn(command.args[0].template).map((one) => textOf(file, referenceNameSpan(command, one)));
      assert.deepEqual(names, expected);
    }
  });
});

describe('the comments above a command', () => {
  for (const [text, expected] of [
    ['# a\n\n# b\n  ## c\n#\n  f()', ['b', 'c', '']],
    ['\uFEFF# a\r\n#[=[b\r\nc]=] \r\nf()', ['a', 'b\nc']],
    ['e() # a\nf()', []],
    ['# a\ne()\nf()', []],
    ['e(\n  # a\n)\nf()', []],
  ]) {
    it(JSON.stringify(text), () => {
      const file = parse(text);
      const texts = commentsAbove(file, file.commands.at(-1)).map((comment) => commentText(file, comment));
      assert.deepEqual(texts, expected);
    });
  }
});

describe('positions', () => {
  const { source } = parse('a\r\n😀b\rc\n');

  it('count UTF-16 units, and lines as editors do', () => {
    for (const [offset, line, character] of [
      [1, 0, 1],
      [3, 1, 0],
      [5, 1, 2],
      [7, 2, 0],
      [9, 3, 0],
    ]) {
      assert.deepEqual(source.positionAt(offset), { line, character });
      assert.equal(source.offsetAt({ line, character }), offset);
    }
  });

  it('stay within the line and the text', () => {
    assert.equal(source.offsetAt({ line: 0, character: 99 }), 1);
    assert.equal(source.offsetAt({ line: 99, character: 0 }), 9);
    assert.deepEqual(source.positionAt(99), { line: 3, character: 0 });
  });
});
