import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { imports } from './scripts/lint-imports.mjs';

/** A layer may import from those before it. The two front ends come last and do not see each other. */
// prettier-ignore
const LAYERS = [
  'syntax', 'values', 'text', 'analysis', 'interpreter', 'targets', 'reference', 'project', 'queries', 'rules',
  'features', 'node',
];
const FRONT_ENDS = ['lsp', 'cli'];
const WITH_IO = ['node', ...FRONT_ENDS];
/** The interpreter's folders have an order too, which only types may go against. */
const INTERPRETER_FOLDERS = ['state', 'machine', 'reuse', 'variables', 'unseen', 'control', 'files', 'commands'];
const GRAMMAR_FUNCTIONS = ['grammar', 'seq', 'choice', 'repeat', 'repeat1', 'optional', 'token', 'alias'];

function layerRule(layer) {
  const later = LAYERS.includes(layer) ? LAYERS.slice(LAYERS.indexOf(layer) + 1) : [];
  const forbidden = [...later, ...FRONT_ENDS].filter((other) => other !== layer);
  // Some folders inside a layer are named like a layer, so an import is judged by the file that it leads to.
  const zones = forbidden.map((other) => `server/src/${other}/`);
  const patterns = [];
  if (layer !== 'lsp') {
    patterns.push({ regex: '^vscode-(languageserver|jsonrpc)(/|$)', message: 'Only lsp/ touches the connection.' });
  }
  if (!WITH_IO.includes(layer)) {
    patterns.push({
      regex: '^node:(?!(path|crypto|buffer|url|util)$)',
      message: `${layer}/ does no I/O: use the host.`,
    });
  }
  return {
    files: [`server/src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'local/imports': ['error', { forbidden: zones }] },
  };
}

function interpreterRule(folder, index) {
  const later = INTERPRETER_FOLDERS.slice(index + 1);
  const regex = `^(\\.\\./)+(${[...later.map((other) => `${other}/`), 'language\\.ts'].join('|')})`;
  const patterns = [{ regex, allowTypeImports: true, message: 'Reach a later folder through `Machine.language`.' }];
  return {
    files: [`server/src/interpreter/${folder}/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'grammars/src'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['grammars/grammar.js'],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_FUNCTIONS.map((name) => [name, 'readonly'])) },
    // tree-sitter reads the patterns as Rust's, where a bracket inside a class must be escaped.
    rules: { 'no-useless-escape': ['error', { allowRegexCharacters: ['['] }] },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { plugins: { local: { rules: { imports } } } },
  [...LAYERS, ...FRONT_ENDS].map(layerRule),
  INTERPRETER_FOLDERS.map(interpreterRule),
  // The entry points start the front ends.
  { files: ['server/src/node/{main,worker}.ts'], rules: { 'local/imports': 'off' } },
  {
    files: ['client/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/server/', allowTypeImports: true, message: 'The client only talks to the server.' }] },
      ],
    },
  },
);
