import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A layer may import from those before it. The two front ends come last and do not see each other. */
const LAYERS = [
  'syntax',
  'values',
  'text',
  'analysis',
  'interpreter',
  'reference',
  'project',
  'queries',
  'rules',
  'features',
];
const FRONT_ENDS = ['lsp', 'cli'];
const WITHOUT_IO = ['syntax', 'values', 'interpreter'];
const GRAMMAR_FUNCTIONS = ['grammar', 'seq', 'choice', 'repeat', 'repeat1', 'optional', 'token', 'alias'];

function layerRule(layer) {
  const later = LAYERS.includes(layer) ? LAYERS.slice(LAYERS.indexOf(layer) + 1) : [];
  const forbidden = [...later, ...FRONT_ENDS].filter((other) => other !== layer);
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `${layer}/ may import only from the layers before it.` },
  ];
  if (layer !== 'lsp') {
    patterns.push({ regex: '^vscode-(languageserver|jsonrpc)(/|$)', message: 'Only lsp/ touches the connection.' });
  }
  if (WITHOUT_IO.includes(layer)) {
    patterns.push({ regex: '^node:(?!(path|crypto|buffer)$)', message: `${layer}/ does no I/O: use the host.` });
  }
  return { files: [`server/src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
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
  [...LAYERS, ...FRONT_ENDS].map(layerRule),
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
