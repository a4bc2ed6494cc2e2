import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Parser } from '../../server/src/syntax/parser.ts';

const wasm = {
  runtime: readFileSync(createRequire(import.meta.url).resolve('web-tree-sitter/web-tree-sitter.wasm')),
  grammar: readFileSync(new URL('../../grammars/tree-sitter-cmake.wasm', import.meta.url)),
};

export const parser = await Parser.load(wasm);
