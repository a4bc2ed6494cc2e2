// Drives the bundled server over stdio, as an editor does. Build first: `npm run build`.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { StreamMessageReader } from 'vscode-languageserver/node';
import { CMAKE } from './cmake.mjs';
import { scratch } from './scratch.mjs';

export const BUNDLE = fileURLToPath(new URL('../../dist/cmake-lens.cjs', import.meta.url));

const CAPABILITIES = {
  workspace: { configuration: true, workspaceFolders: true, workspaceEdit: { documentChanges: true } },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    diagnostic: {},
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, tagSupport: { valueSet: [1, 2] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor', 'source'] } } },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
    signatureHelp: {
      signatureInformation: { documentationFormat: ['markdown'], parameterInformation: { labelOffsetSupport: true } },
    },
  },
};

/**
 * Writes `files` (name to text, or the text of CMakeLists.txt alone) to a temporary folder, starts a server there and
 * opens those of `options.open`, by default every list file. Call `close` afterwards.
 *
 * Other options: `settings`; `capabilities`, in place of a modern editor's; `initialize`, for more parameters or a
 * function from the server to them; `scoped`, from a folder's URI to its own settings; `environment`.
 */
export async function startServer(files, options = {}) {
  const server = new Server(typeof files === 'string' ? { 'CMakeLists.txt': files } : files, options);
  await server.initialize();
  const listFiles = [...server.texts.keys()].filter((name) => /(CMakeLists\.txt|\.cmake)$/.test(name));
  for (const name of options.open ?? listFiles) server.open(name);
  return server;
}

export class Server {
  root = scratch();
  /** The current text of each file, by name. */
  texts = new Map();
  /** Every message from the server so far, except the answers to requests. */
  received = [];
  /** The id of the last request sent. */
  lastId = 0;
  #events = new EventEmitter();
  #pending = new Map();
  #version = 0;
  #options;

  constructor(files = {}, options = {}) {
    this.#options = options;
    this.settings = { cmakePath: CMAKE, ...options.settings };
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    this.process = spawn(process.execPath, [BUNDLE, '--stdio'], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, ...options.environment },
    });
    this.exited = once(this.process, 'close').then(([status]) => {
      for (const settle of this.#pending.values()) settle({ error: { message: `the server exited with ${status}` } });
      return status;
    });
    this.process.stdin.on('error', () => {}); // A dead server is reported by its exit.
    const reader = new StreamMessageReader(this.process.stdout);
    reader.partialMessageTimeout = 0;
    reader.listen((message) => this.#receive(message));
  }

  async initialize() {
    const { capabilities = CAPABILITIES, initialize } = this.#options;
    const answer = await this.request('initialize', {
      processId: process.pid,
      rootUri: this.uri(''),
      workspaceFolders: [{ uri: this.uri(''), name: 'root' }],
      capabilities,
      initializationOptions: this.settings,
      ...(typeof initialize === 'function' ? initialize(this) : initialize),
    });
    this.capabilities = answer.capabilities;
    this.notify('initialized', {});
  }

  /** A name with a scheme is a URI already. */
  uri(name = 'CMakeLists.txt') {
    return /^[a-z-]+:/.test(name) ? name : pathToFileURL(path.join(this.root, name)).href;
  }

  /** Request parameters for a file. */
  document(name = 'CMakeLists.txt') {
    return { textDocument: { uri: this.uri(name) } };
  }

  /** Request parameters for the first place that matches `excerpt`, in which `|` marks the cursor: `'${|LIBS}'`. */
  at(excerpt, name = 'CMakeLists.txt') {
    const offset = this.#find(name, excerpt.replace('|', '')) + Math.max(0, excerpt.indexOf('|'));
    return { ...this.document(name), position: positionAt(this.texts.get(name), offset) };
  }

  /** Writes to disk, and tells the server nothing. */
  write(name, text) {
    const file = path.join(this.root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
    this.texts.set(name, text);
  }

  open(name, text = this.texts.get(name)) {
    this.texts.set(name, text);
    const textDocument = { uri: this.uri(name), languageId: 'cmake', version: ++this.#version, text };
    this.notify('textDocument/didOpen', { textDocument });
  }

  /** Replaces the first `old` in an open file. */
  replace(old, text, name = 'CMakeLists.txt') {
    const start = this.#find(name, old);
    this.edit(name, start, start + old.length, text);
  }

  edit(name, start, end, text) {
    const before = this.texts.get(name);
    this.texts.set(name, before.slice(0, start) + text + before.slice(end));
    this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version: ++this.#version },
      contentChanges: [{ range: { start: positionAt(before, start), end: positionAt(before, end) }, text }],
    });
  }

  /** Settles once nothing that is sent later can overtake the settings. */
  async configure(settings) {
    this.settings = { ...this.settings, ...settings };
    this.notify('workspace/didChangeConfiguration', { settings: { cmakeLens: this.settings } });
    await this.settled();
  }

  /** The server waits only a second for the settings that it asks for, which a busy machine may take to answer. */
  async settled() {
    // Its question comes before the answer to any later request, and is answered at once.
    await this.request('$/nothing').catch(() => {});
  }

  /** The first fenced block of the hover, which holds the value. */
  async value(excerpt, name) {
    const hover = await this.request('textDocument/hover', this.at(excerpt, name));
    return /(`{3,}).*\n([^]*?)\n?\1/.exec(hover?.contents.value)?.[2];
  }

  async diagnostics(name) {
    return (await this.request('textDocument/diagnostic', this.document(name))).items;
  }

  /** Rejects with an Error that has the response's `code`. */
  request(method, params) {
    const id = ++this.lastId;
    this.#send({ id, method, params });
    return new Promise((resolve, reject) => {
      this.#pending.set(id, ({ result, error }) => {
        this.#pending.delete(id);
        if (error) reject(Object.assign(new Error(error.message), { code: error.code }));
        else resolve(result);
      });
    });
  }

  notify(method, params) {
    this.#send({ method, params });
  }

  /** The parameters of the next such message from the server that passes `test`. */
  next(method, test = () => true) {
    return new Promise((resolve) => {
      const listener = (params) => {
        if (!test(params)) return;
        this.#events.off(method, listener);
        resolve(params);
      };
      this.#events.on(method, listener);
    });
  }

  /** The parameters of every such message from the server so far. */
  all(method) {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** What the server has logged as errors. */
  get faults() {
    return this.all('window/logMessage').flatMap(({ type, message }) => (type === 1 ? [message] : []));
  }

  async close() {
    this.process.kill();
    await this.exited;
  }

  #find(name, text) {
    const offset = this.texts.get(name).indexOf(text);
    if (offset < 0) throw new Error(`${name} does not contain ${text}`);
    return offset;
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #receive(message) {
    const { id, method, params } = message;
    if (!method && this.#pending.has(id)) return this.#pending.get(id)(message);
    this.received.push(message);
    if (!method) return;
    if (id !== undefined) this.#send({ id, result: this.#answer(method, params) });
    this.#events.emit(method, params);
  }

  #answer(method, params) {
    if (method !== 'workspace/configuration') return null;
    return params.items.map(({ scopeUri }) => ({ ...this.settings, ...this.#options.scoped?.(scopeUri) }));
  }
}

export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}
