import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Parser as TreeSitter, Tree, TreeCursor } from 'web-tree-sitter';
import { locate, referencesIn } from '../../server/src/syntax/locate.ts';
import { MAX_REFERENCE_DEPTH } from '../../server/src/syntax/template.ts';
import { parser } from '../support/parser.mjs';
import { parse, PATH } from './support.mjs';

const DEPTH = 20_000;
const MEGABYTE = 1 << 20;

const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');

function depthOf(body) {
  let depth = 0;
  for (let block = body[0]; block?.kind === 'if'; block = block.clauses[0].body[0]) depth++;
  return depth;
}

function heapInUse() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed;
}

describe('deep nesting', () => {
  it('parses and edits nested blocks', () => {
    const openers = 'if(A)\n'.repeat(DEPTH);
    const editable = parser.open(PATH, openers + 'endif()\n'.repeat(DEPTH));
    editable.edit(openers.length, openers.length, 'set(A)\n');
    assert.deepEqual([depthOf(editable.file.body), editable.file.errors], [DEPTH, []]);
    editable.edit(openers.length, openers.length, 'if(A)\n');
    assert.equal(editable.file.errors.length, 1);
  });

  it('parses nested parentheses, closed or not', () => {
    assert.equal(parse(`f(${'('.repeat(DEPTH)}${')'.repeat(DEPTH)})`).commands[0].args.length, 2 * DEPTH);
    assert.equal(parse(`f(${'('.repeat(DEPTH)}`).commands[0].args.length, DEPTH);
  });

  it('parses and searches nested references, closed or not, and lists them down to the limit', () => {
    for (const closers of ['}'.repeat(DEPTH), '']) {
      const file = parse(`f(${'${'.repeat(DEPTH)}a${closers})`);
      assert.equal(referencesIn(file.commands[0].args[0].template).length, MAX_REFERENCE_DEPTH + 1);
      assert.equal(locate(file, 2 + 2 * DEPTH).references.length, DEPTH);
    }
  });

  it('keeps each of thousands of lines that are never closed', () => {
    for (const line of ['f(a\n', 'f("a\n', 'f([[a\n']) assert.equal(parse(line.repeat(2000)).commands.length, 2000);
  });
});

describe("the parser's memory", () => {
  afterEach(() => mock.restoreAll());

  it('holds a command in 350 bytes, its text included', () => {
    const group = (n) =>
      `set(NAME_${n} value_${n})\nif(ENABLED)\n  list(APPEND ALL \${NAME_${n}})\n  message(STATUS "\${ALL}")\nendif()\n`;
    const before = heapInUse();
    const { commands } = parse(numbered(20_000, group));
    const bytes = (heapInUse() - before) / commands.length;
    assert.ok(bytes < 350, `${bytes} bytes`);
  });

  it('does not grow with the edits to a file', () => {
    const editable = parser.open(
      PATH,
      numbered(1000, (n) => `set(NAME_${n} "${'long '.repeat(20)}")\n`),
    );
    const before = heapInUse();
    // Each edit leaves a new command in the file, which must not hold on to that version's text.
    for (let index = 0; index < 1000; index++) {
      const at = editable.file.commands[index].start + 'set('.length;
      editable.edit(at, at, 'NEW_');
    }
    const growth = heapInUse() - before;
    assert.equal(editable.file.commands[999].args[0].text, 'NEW_NAME_999');
    assert.ok(growth < 5 * MEGABYTE, `${growth} bytes`);
  });

  it('frees every tree and cursor, which the garbage collector cannot see into', () => {
    const spies = [
      mock.method(TreeSitter.prototype, 'parse'),
      mock.method(Tree.prototype, 'delete'),
      mock.method(Tree.prototype, 'walk'),
      mock.method(TreeCursor.prototype, 'delete'),
    ];
    const editable = parser.open(PATH, 'a()\nb()\nc()\n');
    editable.edit(2, 2, '"');
    assert.equal(editable.file.errors.length, 1);
    const [trees, freedTrees, cursors, freedCursors] = spies.map((spy) => spy.mock.callCount());
    assert.ok(trees >= 2);
    assert.deepEqual([freedTrees, freedCursors], [trees, cursors]);
  });
});
