/** Runs either the language server or the command line, and loads only the one that it runs. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parentPort } from 'node:worker_threads';
import { Parser } from '../syntax/parser.ts';
import { limitHeapGrowth, tuneEngine } from './engine.ts';

void run(process.argv.slice(2));

async function run(argv: string[]): Promise<void> {
  const loading = Parser.load({
    runtime: readFileSync(path.join(__dirname, 'web-tree-sitter.wasm')),
    grammar: readFileSync(path.join(__dirname, 'tree-sitter-cmake.wasm')),
  });
  if (parentPort && argv.includes('--stdio')) {
    const { serve } = await import('../lsp/server.ts');
    tuneEngine();
    limitHeapGrowth();
    serve(parentPort, await loading);
  } else {
    const { runCli } = await import('../cli/main.ts');
    tuneEngine();
    process.exitCode = await runCli(argv, await loading);
  }
}
