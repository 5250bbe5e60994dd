import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const MACHINE = ['node:*', 'electron'];
const folders = (...names) => names.map((name) => `**/${name}/**`);

/** Imports point one way: renderer → protocol → engine ← protocol ← main. */
const mayNotImport = (files, group, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
});

export default defineConfig(
  { ignores: ['out/', 'engine/kernels/generated/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  svelte.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  {
    // Every part's kernel has the same methods, whether or not it needs all their arguments.
    files: ['**/*.as.ts'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  { files: ['renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['*.js', 'bin/**', 'examples/**', 'test/**'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // The type checker knows the names, ambient types included.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['{engine,protocol,main,preload,renderer}/**/*.{ts,svelte}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  mayNotImport(
    ['engine/**'],
    [...MACHINE, ...folders('main', 'renderer', 'protocol')],
    'The engine is physics and mathematics alone.',
  ),
  mayNotImport(
    ['protocol/**'],
    [...MACHINE, ...folders('main', 'renderer')],
    'Both sides import the protocol.',
  ),
  mayNotImport(['renderer/**'], [...MACHINE, ...folders('main')], 'The window asks through the protocol.'),
  mayNotImport(['main/**'], folders('renderer'), 'The main process knows the window only by its messages.'),
  {
    files: ['engine/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer'] },
  },
);
