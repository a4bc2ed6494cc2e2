// Asks a server for everything that it offers, and checks that no answer leaves its document.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { positionAt } from './server.mjs';

const REFUSED = -32803;

const AT_POSITION = [
  ...['hover', 'definition', 'declaration', 'references', 'documentHighlight', 'prepareRename', 'rename'],
  ...['completion', 'signatureHelp', 'prepareCallHierarchy'],
].map((name) => `textDocument/${name}`);
const OF_DOCUMENT = [
  ...['diagnostic', 'codeAction', 'inlayHint', 'semanticTokens/full', 'documentLink', 'documentSymbol', 'foldingRange'],
].map((name) => `textDocument/${name}`);
const OWN = ['history', 'cacheChanges', 'inactiveRegions', 'configuration', 'configurationChoices'].map(
  (name) => `cmakeLens/${name}`,
);

/** Throws on a failed request, a logged fault, or a range outside its file. */
async function askEverything(server, name, offset) {
  const text = server.texts.get(name);
  const params = {
    ...server.document(name),
    position: positionAt(text, offset),
    range: { start: positionAt(text, 0), end: positionAt(text, text.length) },
    context: { includeDeclaration: true, diagnostics: [], triggerKind: 1 },
    newName: 'renamed',
    query: '',
  };
  const linesOf = lineReader(server);
  const ask = async (method, given = params) => {
    const answer = await server.request(method, given).catch((error) => {
      if (error.code !== REFUSED) throw new Error(`${method}: ${error.message}\n${server.faults.join('\n')}`);
    });
    // The ranges of outgoing calls lie in the caller.
    checkRanges(answer, given.item?.uri ?? server.uri(name), linesOf, method);
    return answer;
  };
  const methods = [...AT_POSITION, ...OF_DOCUMENT, ...OWN, 'workspace/symbol'];
  const answers = await Promise.all(methods.map((method) => ask(method)));
  const answerTo = (method) => answers[methods.indexOf(`textDocument/${method}`)];

  for (const item of answerTo('prepareCallHierarchy') ?? []) {
    await Promise.all(['incomingCalls', 'outgoingCalls'].map((calls) => ask(`callHierarchy/${calls}`, { item })));
  }
  const completion = answerTo('completion');
  const [item] = completion?.items ?? completion ?? [];
  if (item && server.capabilities.completionProvider.resolveProvider) await ask('completionItem/resolve', item);

  const lines = linesOf(server.uri(name));
  checkTokens(answerTo('semanticTokens/full')?.data ?? [], lines);
  for (const { startLine, endLine } of answerTo('foldingRange') ?? []) {
    assert.ok(startLine >= 0 && startLine <= endLine && endLine < lines.length, `fold ${startLine}-${endLine}`);
  }
  assert.deepEqual(server.faults, []);
}

function lineReader(server) {
  const buffers = new Map([...server.texts].map(([name, text]) => [server.uri(name), text]));
  const lines = new Map();
  return (uri) => {
    if (!lines.has(uri))
      lines.set(uri, (buffers.get(uri) ?? fs.readFileSync(fileURLToPath(uri), 'utf8')).split(/\r\n?|\n/));
    return lines.get(uri);
  };
}

function checkRanges(node, inherited, linesOf, method) {
  if (typeof node !== 'object' || node === null) return;
  const uri = node.uri ?? node.targetUri ?? node.textDocument?.uri ?? node.from?.uri ?? inherited;
  const check = (holds, fault) => holds || assert.fail(`${method}: ${JSON.stringify(node)} ${fault} ${uri}`);
  if ('character' in node)
    check(node.character >= 0 && node.character <= linesOf(uri)[node.line]?.length, 'is outside');
  if (node.start && node.end) check(compare(node.start, node.end) <= 0, 'is reversed in');
  if (node.selectionRange) {
    const { range, selectionRange } = node;
    check(
      compare(range.start, selectionRange.start) <= 0 && compare(selectionRange.end, range.end) <= 0,
      'overhangs in',
    );
  }
  for (const [key, child] of Object.entries(node)) {
    if (key === 'data') continue;
    const childUri = key.startsWith('file:') ? key : key === 'originSelectionRange' ? inherited : uri;
    checkRanges(child, childUri, linesOf, method);
  }
}

function compare(a, b) {
  return a.line - b.line || a.character - b.character;
}

function checkTokens(data, lines) {
  for (let index = 0, line = 0, start = 0, end = 0; index < data.length; index += 5) {
    const [down, right, length] = data.slice(index, index + 3);
    if (down !== 0) start = end = 0;
    line += down;
    start += right;
    const fits = down >= 0 && start >= end && length > 0 && start + length <= lines[line]?.length;
    assert.ok(fits, `the token at ${line}:${start} overlaps another or leaves its line`);
    end = start + length;
  }
}

/** Types the file out into an empty buffer, and asks for everything after each character. */
export async function typeOut(server, name) {
  const text = server.texts.get(name);
  server.edit(name, 0, text.length, '');
  let offset = 0;
  for (const character of text) {
    server.edit(name, offset, offset, character);
    offset += character.length;
    await askInContext(server, name, offset);
  }
}

const FRAGMENTS = [
  ...['(', ')', '"', '${', '}', '$ENV{', '$CACHE{', '[[', ']=]', '#', '#[[', '\\', ';', ' ', '\n', '\r\n', '\r', '😀'],
  ...['if(', 'else()\n', 'endif()\n', 'foreach(x ', 'function(', 'endmacro()\n', 'return()\n', 'set(', '__proto__'],
];

/** Makes `count` random edits, and restores the text after every few so that it stays mostly CMake. */
export async function mutate(server, name, { seed, count }) {
  const original = server.texts.get(name);
  let state = seed;
  const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  for (let turn = 1; turn <= count; turn++) {
    const text = server.texts.get(name);
    const place = (offset) => offset - Number(/^(\r\n|[\uD800-\uDBFF].)/s.test(text.slice(offset - 1, offset + 1)));
    const start = place(below(text.length));
    const end = place(Math.min(text.length, start + below(2) * below(30)));
    const from = place(below(text.length));
    const copy = text.slice(from, place(Math.min(text.length, from + below(60))));
    server.edit(name, start, end, ['', copy, FRAGMENTS[below(FRAGMENTS.length)]][below(3)]);
    await askInContext(server, name, start);
    await askInContext(server, name, below(server.texts.get(name).length));
    if (turn % 6 === 0 || turn === count) server.edit(name, 0, server.texts.get(name).length, original);
  }
}

async function askInContext(server, name, offset) {
  try {
    await askEverything(server, name, offset);
  } catch (error) {
    const text = server.texts.get(name);
    const near = `${text.slice(Math.max(0, offset - 200), offset)}|${text.slice(offset, offset + 100)}`;
    throw new Error(`${error.message}\nin ${name} at ${JSON.stringify(near)}`, { cause: error });
  }
}
