import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parser } from '../support/parser.mjs';
import { fragments, parse, PATH, soupOf, summarise } from './support.mjs';

const LINES = [
  ...['set(A b)', 'set(A "${B}" c) # d', 'f(\n  a # b\n  (c)\n)', 'g("two\nlines")', 'h([[x\ny]])', '#[[\nf()\n]]'],
  ...['', '# note', 'if(A)\n  f()\nelse()\n  g()\nendif()', 'foreach(a b)\n  if(a)\n  endif()\nendforeach()'],
];
const lines = fc.constantFrom(...LINES.map((line) => `${line}\n`));
const halves = fc.constantFrom('\nset(', '\nif(A)\n', '\nendif()\n', '\nelse()\n', ')\n', '\0');

const edit = fc.record({
  place: fc.nat(),
  removed: fc.oneof(fc.nat(1), fc.nat(40)),
  inserted: fc.oneof(fc.constant(''), fragments, halves, lines),
  read: fc.integer({ min: 0, max: 4 }).map((roll) => roll > 0),
});

function assertEditsEqualParses(text, edits) {
  const editable = parser.open(PATH, text);
  for (const { place, removed, inserted, read } of edits) {
    const start = place % (text.length + 1);
    const end = Math.min(start + removed, text.length);
    text = text.slice(0, start) + inserted + text.slice(end);
    editable.edit(start, end, inserted);
    if (read) assert.deepEqual(summarise(editable.file), summarise(parse(text)));
  }
}

describe('reparsing', () => {
  it('equals a parse from scratch after random edits to sound code', () => {
    const property = fc.property(soupOf(lines, 14), fc.array(edit, { maxLength: 8 }), assertEditsEqualParses);
    fc.assert(property, { seed: 5, numRuns: 700 });
  });

  it('equals a parse from scratch after random edits to random text', () => {
    const text = soupOf(fc.oneof(fragments, halves, lines), 24);
    fc.assert(fc.property(text, fc.array(edit, { maxLength: 8 }), assertEditsEqualParses), { seed: 6, numRuns: 700 });
  });

  it('keeps every statement when a sound line goes in between them', () => {
    const property = fc.property(soupOf(lines, 8), soupOf(lines, 8), (above, below) => {
      const editable = parser.open(PATH, above + below);
      const before = editable.file.body;
      editable.edit(above.length, above.length, 'added()\n');
      const kept = editable.file.body.filter(({ name }) => name !== 'added');
      assert.ok(kept.length === before.length && kept.every((statement, index) => statement === before[index]));
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  const NESTED = 'function(f)\n  a()\nendfunction()\nif(A)\n  b(1)\n  while(B)\n  endwhile()\nelse()\n  c()\nendif()\n';

  it('renews only the edited command and the blocks around it', () => {
    const editable = parser.open(PATH, NESTED);
    const old = editable.file;
    editable.replace(NESTED.replace('b(1)', 'b(1 2)'));
    const { commands, body } = editable.file;
    assert.deepEqual(
      commands.filter((command) => !old.commands.includes(command)).map(({ name }) => name),
      ['b'],
    );
    assert.equal(body[0], old.body[0]);
    assert.notEqual(body[1], old.body[1]);
    assert.equal(body[1].clauses[0].body[1], old.body[1].clauses[0].body[1]);
    assert.equal(body[1].clauses[1], old.body[1].clauses[1]);
  });

  it('keeps the blocks below a line while it is typed out', () => {
    const editable = parser.open(PATH, `\n${NESTED}`);
    const [definition, choice] = editable.file.body;
    [...'set(A "b" [[c]])'].forEach((character, offset) => {
      editable.edit(offset, offset, character);
      assert.equal(editable.file.body.at(-2), definition);
      assert.equal(editable.file.body.at(-1), choice);
    });
  });

  it('gives a new version only for a new text', () => {
    const editable = parser.open(PATH, 'a()');
    const old = editable.file;
    editable.edit(0, 1, 'b');
    editable.edit(0, 1, 'a');
    assert.equal(editable.file, old);
    editable.edit(3, 3, '\n');
    assert.notEqual(editable.file, old);
    assert.equal(editable.file.source, old.source);
  });

  it('takes over a parsed file for one editor at a time', () => {
    const parsed = parse('a()');
    assert.notEqual(parser.open(PATH, 'b()', parsed).file, parsed);
    assert.notEqual(parser.open('/other.cmake', 'a()', parsed).file, parsed);
    const editable = parser.open(PATH, 'a()', parsed);
    assert.equal(editable.file, parsed);
    assert.notEqual(parser.open(PATH, 'a()', parsed).file, parsed);
    editable.dispose();
    assert.equal(parser.open(PATH, 'a()', parsed).file, parsed);
  });
});
