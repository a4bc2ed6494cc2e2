// Bundles the command, its worker and the VS Code client into dist/.
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');
const { resolve } = createRequire(import.meta.url);

const bundles = await build({
  absWorkingDir: root,
  entryPoints: {
    'cmake-lens': 'server/src/node/main.ts',
    worker: 'server/src/node/worker.ts',
    extension: 'client/extension.ts',
  },
  outdir: dist,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // The UMD build of jsonc-parser hides its imports from a bundler, and web-tree-sitter's ES build needs import.meta.
  mainFields: ['module', 'main'],
  alias: { 'web-tree-sitter': resolve('web-tree-sitter') },
  // web-tree-sitter has an eval() for code that our grammar does not embed. A direct one could assign to any name in the
  // bundle, so V8 would look up each function again at every call.
  define: { eval: 'globalThis.eval' },
  // Names stay, so that a logged stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  write: false,
}).catch(() => process.exit(1)); // esbuild has printed the errors.

await mkdir(dist, { recursive: true });
for (const wasm of [resolve('web-tree-sitter/web-tree-sitter.wasm'), resolve('../grammars/tree-sitter-cmake.wasm')]) {
  await replace(path.join(dist, path.basename(wasm)), await readFile(wasm));
}
for (const { path: file, text } of bundles.outputFiles) await replace(file, text);

/** A server that starts during a build must not see half a file. */
async function replace(file, contents) {
  const temporary = `${file}.${process.pid}.tmp`;
  await writeFile(temporary, contents, { mode: file.endsWith('cmake-lens.cjs') ? 0o755 : 0o644 });
  await rename(temporary, file);
}
