// A small editor that can drive any language server, so that all are timed by the same code.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CMAKE } from '../../test/support/cmake.mjs';

export const LENS = [process.execPath, fileURLToPath(new URL('../../dist/cmake-lens.cjs', import.meta.url)), '--stdio'];

const ANSWER_TIMEOUT_MS = 300_000;
const CAPABILITIES = {
  workspace: { configuration: true, workspaceFolders: true },
  textDocument: { hover: { contentFormat: ['markdown'] }, diagnostic: {} },
};

/** Starts a server in the folder `root`, hands a client to `use`, and ends the server. */
export async function withServer({ command = LENS, root, settings }, use) {
  const started = performance.now();
  const server = spawn(command[0], command.slice(1), { cwd: root, stdio: ['pipe', 'pipe', 'ignore'] });
  await once(server, 'spawn');
  const exited = once(server, 'exit');
  const client = new Client(server, started, { cmakePath: CMAKE, ...settings });
  try {
    await client.initialize(root);
    return await use(client);
  } finally {
    server.kill('SIGKILL');
    await exited;
  }
}

class Client {
  #server;
  #started;
  #settings;
  #connection;
  #documents = new Map();

  constructor(server, started, settings) {
    this.#server = server;
    this.#started = started;
    this.#settings = settings;
    const reader = new StreamMessageReader(server.stdout);
    // Its reminder would repeat for ever once a server is killed in the middle of a message.
    reader.partialMessageTimeout = 0;
    this.#connection = createMessageConnection(reader, new StreamMessageWriter(server.stdin));
    this.#connection.onRequest((method, params) =>
      method === 'workspace/configuration' ? params.items.map(() => settings) : null,
    );
    this.#connection.listen();
    server.on('exit', () => this.#connection.dispose());
  }

  /** Milliseconds since the server was started. */
  get age() {
    return performance.now() - this.#started;
  }

  /** Resident megabytes, now and at most, where the system tells. */
  get memory() {
    if (process.platform !== 'linux') return {};
    const status = fs.readFileSync(`/proc/${this.#server.pid}/status`, 'utf8');
    const read = (field) => new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1] / 1024;
    return { now: read('VmRSS'), peak: read('VmHWM') };
  }

  async initialize(root) {
    const { href: uri } = pathToFileURL(root);
    const answer = await this.#request('initialize', {
      processId: process.pid,
      rootUri: uri,
      workspaceFolders: [{ uri, name: 'root' }],
      capabilities: CAPABILITIES,
      initializationOptions: this.#settings,
    });
    this.capabilities = answer.capabilities;
    await this.#connection.sendNotification('initialized', {});
  }

  open(file, text) {
    const textDocument = { uri: pathToFileURL(file).href, languageId: 'cmake', version: 1, text };
    this.#documents.set(file, TextDocument.create(textDocument.uri, 'cmake', 1, text));
    return this.#connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  /** Replaces the first `old`. The file on disk is left alone. */
  replace(file, old, text) {
    return this.splice(file, this.textOf(file).indexOf(old), old.length, text);
  }

  splice(file, start, length, text) {
    const document = this.#documents.get(file);
    const range = { start: document.positionAt(start), end: document.positionAt(start + length) };
    TextDocument.update(document, [{ range, text }], document.version + 1);
    const sync = this.capabilities.textDocumentSync;
    const incremental = (sync?.change ?? sync) === TextDocumentSyncKind.Incremental;
    return this.#connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: document.uri, version: document.version },
      contentChanges: [incremental ? { range, text } : { text: document.getText() }],
    });
  }

  /** Sends a textDocument request, with the cursor inside the last `word` if one is given. */
  ask(method, file, word) {
    return this.askAt(method, file, word && this.textOf(file).lastIndexOf(word) + 1);
  }

  askAt(method, file, offset) {
    const document = this.#documents.get(file);
    const position = offset === undefined ? undefined : document.positionAt(offset);
    return this.#request(`textDocument/${method}`, { textDocument: { uri: document.uri }, position });
  }

  textOf(file) {
    return this.#documents.get(file).getText();
  }

  /** A fast wrong answer must not count. */
  async expectValue(file, name, expected) {
    const value = await this.valueAt(file, this.textOf(file).lastIndexOf(name) + 1);
    if (value !== expected) throw new Error(`${name} should be ${expected}, but the hover says: ${value}`);
  }

  /** The first fenced block of the hover, which holds the value. */
  async valueAt(file, offset) {
    const markdown = (await this.askAt('hover', file, offset))?.contents.value;
    return /```.*\n([^]*?)\n?```/.exec(markdown)?.[1];
  }

  async #request(method, params) {
    const timer = setTimeout(() => this.#server.kill('SIGKILL'), ANSWER_TIMEOUT_MS);
    try {
      return await this.#connection.sendRequest(method, params);
    } catch (error) {
      throw new Error(`${method} got no answer: ${error.message}`, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }
}
