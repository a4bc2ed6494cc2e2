import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { scratch } from '../support/scratch.mjs';
import { startServer } from '../support/server.mjs';

const TEXT = 'set(A é)\nSET(B 2)\nset(C 3)\n';

describe('formatting', () => {
  let programs, server;

  before(function () {
    if (process.platform === 'win32') this.skip(); // The stand-ins for the formatters need a #! line.
  });
  beforeEach(() => (programs = scratch()));
  afterEach(() => server.close());

  /** A formatter that replaces SET by its own name, unless it is given another `body`. */
  function install(name, body = `process.stdout.write(text.replace('SET', '${name}'))`) {
    const script = `#!${process.execPath}\nconst text = require('fs').readFileSync(0, 'utf8');\n${body}`;
    fs.writeFileSync(path.join(programs, name), script, { mode: 0o755 });
  }

  async function format(files, settings, name) {
    server = await startServer(files, { settings, environment: { PATH: programs } });
    const options = { tabSize: 2, insertSpaces: true };
    return server.request('textDocument/formatting', { ...server.document(name), options });
  }

  const message = () => server.all('window/showMessage').at(-1).message;

  it('prefers gersemi, and replaces only the lines that changed', async () => {
    install('gersemi');
    install('cmake-format');
    const range = { start: { line: 1, character: 0 }, end: { line: 2, character: 0 } };
    assert.deepEqual(await format(TEXT), [{ range, newText: 'gersemi(B 2)\n' }]);
  });

  it('prefers cmake-format where the project has a style for it', async () => {
    install('gersemi');
    install('cmake-format');
    const [edit] = await format({ 'CMakeLists.txt': TEXT, '.cmake-format.yaml': '' });
    assert.equal(edit.newText, 'cmake-format(B 2)\n');
  });

  it('starts the formatter beside a style file that lies above', async () => {
    install('gersemi', "process.stdout.write(require('fs').readFileSync('.gersemirc'))");
    const [edit] = await format({ 'sub/CMakeLists.txt': TEXT, '.gersemirc': 'styled' }, {}, 'sub/CMakeLists.txt');
    assert.equal(edit.newText, 'styled');
  });

  it('falls back on cmake-format, and keeps the byte order mark and line ends', async () => {
    install('cmake-format');
    const text = '\uFEFF' + TEXT.replaceAll('\n', '\r\n');
    const result = TextDocument.applyEdits(TextDocument.create('', 'cmake', 1, text), await format(text));
    assert.equal(result, text.replace('SET', 'cmake-format'));
  });

  it('runs the program that the settings name', async () => {
    install('mine');
    const [edit] = await format(TEXT, { formatterPath: path.join(programs, 'mine') });
    assert.equal(edit.newText, 'mine(B 2)\n');
  });

  it('says what to install when neither is there', async () => {
    assert.equal(await format(TEXT), null);
    assert.match(message(), /needs gersemi or cmake-format on PATH/);
  });

  it("passes on the formatter's complaint and changes nothing", async () => {
    install('gersemi', "console.log('half'); console.error('<stdin>:2:1: unbalanced parentheses'); process.exit(123)");
    assert.equal(await format(TEXT), null);
    assert.match(message(), /^gersemi could not format the file: .*unbalanced parentheses/);
  });

  it('never takes silence for an empty file', async () => {
    install('cmake-format', '');
    assert.equal(await format(TEXT), null);
    assert.match(message(), /printed nothing/);
  });

  it('changes nothing and says nothing where the style file turns gersemi off', async () => {
    install('gersemi', '');
    const text = TEXT.replace('\n', '\r\n');
    assert.deepEqual(await format({ 'CMakeLists.txt': text, '.gersemirc': 'disable_formatting: true' }), []);
    assert.deepEqual(server.all('window/showMessage'), []);
  });

  it('runs nothing in an untrusted workspace', async () => {
    install('gersemi', "require('fs').writeFileSync(__dirname + '/ran', '')");
    assert.equal(await format(TEXT, { trusted: false }), null);
    assert.match(message(), /trusted workspace/);
    assert.deepEqual(fs.readdirSync(programs), ['gersemi']);
  });
});
