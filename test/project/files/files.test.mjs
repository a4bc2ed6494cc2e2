import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { decode, encodeLike } from '../../../server/src/project/files/decoding.ts';
import { MAX_FILE_BYTES } from '../../../server/src/project/files/disk.ts';
import { nodeSystem } from '../../../server/src/node/system.ts';
import { pathOfUri, uriOfPath } from '../../../server/src/project/files/uris.ts';
import { Workspace } from '../../../server/src/project/workspace/workspace.ts';
import { parser } from '../../support/parser.mjs';
import { scratch } from '../../support/scratch.mjs';
import { open } from '../../support/workspace.mjs';

describe('decoding', () => {
  it('drops a BOM and keeps line ends and stray bytes', () => {
    assert.equal(decode(Buffer.from('\xef\xbb\xbf# caf\xe9 \xc3\xa9\r\na\n', 'latin1')), '# caf\udce9 é\r\na\n');
  });

  it('names the encodings that CMake refuses', () => {
    const marked = Buffer.from('\uFEFFset(A)', 'utf16le');
    const samples = [marked, Buffer.from(marked).swap16(), marked.subarray(2), Buffer.from([0xff, 0xfe, 0, 0])];
    assert.deepEqual(
      samples.map((bytes) => /UTF-\d+/.exec(decode(bytes).reason)[0]),
      ['UTF-16', 'UTF-16', 'UTF-16', 'UTF-32'],
    );
  });

  it('gives back the same bytes', () => {
    const piece = fc.oneof(fc.uint8Array({ min: 1, maxLength: 4 }), fc.constantFrom('\uFEFF', 'é', '😀', '💀', '\r\n'));
    const property = fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces.map((part) => Buffer.from(part)));
      const text = decode(bytes);
      fc.pre(typeof text === 'string');
      assert.deepEqual(encodeLike(bytes, text), bytes);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('warns about an open file that is saved as UTF-16', () => {
    const { workspace, notices, path } = open(
      { 'CMakeLists.txt': Buffer.from('\uFEFFset(A)', 'utf16le') },
      { cmake: false },
    );
    workspace.open(path, 'set(A)');
    assert.deepEqual(notices, [{ file: path, message: 'The file is encoded as UTF-16 and must be saved as UTF-8.' }]);
  });
});

describe('URIs', () => {
  for (const [uri, path] of [
    ['file:///a%20b/caf%C3%A9%23/CMakeLists.txt', '/a b/café#/CMakeLists.txt'],
    ['file:///c%3A/Users/x.cmake', 'C:/Users/x.cmake'],
    ['file://server/share/x.cmake', '//server/share/x.cmake'],
  ]) {
    it(`turns ${uri} into a path and back`, () => assert.deepEqual([pathOfUri(uri), uriOfPath(path)], [path, uri]));
  }

  it('gives one path for the spellings of a drive', () => {
    assert.equal(pathOfUri('file:///C:/a/../b'), pathOfUri('file:///c%3a/b'));
  });

  it('keeps documents that are no files apart from those that are', () => {
    for (const uri of ['untitled:Untitled-1', 'git:/a/CMakeLists.txt?%7B%22ref%22%3A%22~%22%7D', 'x:..']) {
      assert.equal(uriOfPath(pathOfUri(uri)), uri);
    }
  });
});

describe('the host on a real disk', () => {
  let root;
  let workspace;
  let host;
  let opened;

  beforeEach(() => {
    root = scratch({ 'CMakeLists.txt': 'project(P NONE)', 'a.cmake': 'set(A 1)', 'dir/b.cmake': '' }, 'cmake lens é ');
    const real = nodeSystem();
    opened = [];
    const read = (path, ...rest) => (opened.push(path), real.fileSystem.read(path, ...rest));
    const system = { ...real, environment: {}, fileSystem: { ...real.fileSystem, read } };
    workspace = new Workspace({ parser, folders: [root], system });
    ({ host } = workspace.snapshot(`${root}/CMakeLists.txt`));
  });

  it('never opens a device or a pipe', function () {
    if (process.platform === 'win32') this.skip();
    execFileSync('mkfifo', [`${root}/pipe`]);
    fs.symlinkSync('/dev/zero', `${root}/zero.cmake`);
    opened.length = 0;
    for (const path of [`${root}/pipe`, `${root}/zero.cmake`])
      assert.deepEqual([host.bytes(path).unreadable, host.listFile(path).unreadable], ['limit', 'limit']);
    assert.deepEqual(opened, []);
  });

  it('takes the files of /proc for unknown, without a limit to report', function () {
    if (process.platform !== 'linux') this.skip();
    opened.length = 0;
    assert.equal(host.bytes('/proc/cpuinfo').unreadable, 'hidden');
    assert.deepEqual(opened, []);
  });

  it('reads a file at the size limit and none above it', () => {
    for (const [name, size] of [
      ['at', MAX_FILE_BYTES],
      ['above', MAX_FILE_BYTES + 1],
    ]) {
      fs.writeFileSync(`${root}/${name}`, '');
      fs.truncateSync(`${root}/${name}`, size);
    }
    assert.equal(host.bytes(`${root}/at`).length, MAX_FILE_BYTES);
    assert.equal(host.bytes(`${root}/above`).reason, 'is larger than 16 MB');
  });

  it('does not parse a buffer above the size limit, nor show the saved file in its place', () => {
    const path = `${root}/a.cmake`;
    workspace.open(path, '#'.repeat(MAX_FILE_BYTES + 1));
    assert.equal(host.listFile(path).unreadable, 'limit');
    workspace.close(path);
    assert.equal(host.listFile(path).source.text, 'set(A 1)');
  });

  it('finds nothing at a link cycle or an impossible name', () => {
    fs.symlinkSync('loop', `${root}/loop`);
    for (const name of ['loop', 'loop/x', 'a.cmake/x', 'x'.repeat(5000), 'a\0b']) {
      const path = `${root}/${name}`;
      assert.deepEqual(
        [host.kind(path), host.bytes(path), host.entries(path), host.realPath(path)],
        Array(4).fill(undefined),
      );
    }
    assert.equal(host.linkTarget(`${root}/loop`), 'loop');
  });

  it('keeps its answers until the content differs', () => {
    const path = `${root}/a.cmake`;
    const [file, names] = [host.listFile(path), host.entries(root)];
    fs.writeFileSync(path, 'set(A 1)');
    assert.deepEqual([workspace.changed([path]), workspace.refresh()], [false, false]);
    assert.ok(host.listFile(path) === file && host.entries(root) === names);
    fs.writeFileSync(path, 'set(A 2)');
    assert.equal(host.listFile(path), file);
    assert.ok(workspace.changed([path]));
    assert.equal(host.listFile(path).source.text, 'set(A 2)');
  });

  it('takes a notice about a folder for all below it, and about a file for its other names', () => {
    fs.symlinkSync('a.cmake', `${root}/link.cmake`);
    const [below, link] = [`${root}/dir/b.cmake`, `${root}/link.cmake`];
    assert.deepEqual([host.kind(below), host.bytes(link)], ['file', 'set(A 1)']);
    fs.renameSync(`${root}/dir`, `${root}/moved`);
    fs.writeFileSync(`${root}/a.cmake`, 'set(A 22)');
    workspace.changed([`${root}/dir`, `${root}/a.cmake`]);
    assert.deepEqual([host.kind(below), host.bytes(link)], [undefined, 'set(A 22)']);
  });

  it('finds changes outside the workspace without a notice', () => {
    const path = `${scratch()}/FooConfig.cmake`;
    assert.equal(host.kind(path), undefined);
    fs.writeFileSync(path, '');
    assert.ok(workspace.refresh());
    assert.equal(host.kind(path), 'file');
  });

  it('copes with a file that goes between the look and the read', () => {
    assert.equal(host.kind(`${root}/a.cmake`), 'file');
    fs.rmSync(`${root}/a.cmake`);
    assert.equal(host.listFile(`${root}/a.cmake`), undefined);
  });

  it('shows a buffer under every name of its file', () => {
    fs.symlinkSync('a.cmake', `${root}/link.cmake`);
    workspace.open(`${root}/a.cmake`, 'set(A é)');
    assert.equal(host.listFile(`${root}/link.cmake`).source.text, 'set(A é)');
    assert.equal(host.bytes(`${root}/link.cmake`), 'set(A \xc3\xa9)');
    workspace.close(`${root}/a.cmake`);
    assert.equal(host.listFile(`${root}/link.cmake`).source.text, 'set(A 1)');
  });

  it('keeps the parsed commands when a file is opened and closed', () => {
    const path = `${root}/a.cmake`;
    const [command] = host.listFile(path).commands;
    workspace.open(path, 'set(A 1)');
    assert.equal(host.listFile(path).commands[0], command);
    workspace.close(path);
    assert.equal(host.listFile(path).commands[0], command);
  });

  it('sees on closing what was saved without a notice', () => {
    const path = `${root}/a.cmake`;
    workspace.open(path, 'set(A 3)');
    fs.writeFileSync(path, 'set(A 3)');
    workspace.close(path);
    assert.equal(host.listFile(path).source.text, 'set(A 3)');
  });
});
