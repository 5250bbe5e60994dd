import { readdirSync } from 'node:fs';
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

/** The engine's folders from the bottom up. One imports only those in earlier rows. */
const LAYERS = [
  ['dsp'],
  ['curves', 'kernels', 'patch'],
  ['elements'],
  ['port'],
  ['parts'],
  ['instruments'],
  ['presets', 'formats'],
  ['editing'],
  ['runtime'],
  ['analysis'],
  ['importing', 'figures'],
  ['workshop', 'recordings'],
  ['plotting'],
];
const OUTSIDE_THE_ENGINE = [...MACHINE, ...folders('main', 'renderer', 'protocol')];
const PARTS = readdirSync(new URL('engine/parts', import.meta.url)).filter((name) => !name.includes('.'));

const above = (layer) => {
  const row = LAYERS.findIndex((layers) => layers.includes(layer));
  return [
    ...OUTSIDE_THE_ENGINE,
    ...folders(
      ...LAYERS.slice(row)
        .flat()
        .filter((other) => other !== layer),
    ),
  ];
};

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
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Such an import still loads its module, which the sandboxed preload cannot.
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  mayNotImport(['engine/**'], OUTSIDE_THE_ENGINE, 'The engine is physics and mathematics alone.'),
  LAYERS.flat().map((layer) => mayNotImport([`engine/${layer}/**`], above(layer), 'No import runs upwards.')),
  mayNotImport(
    ['engine/parts/*/**'],
    [...above('parts'), ...PARTS.map((part) => `../${part}/**`), '../registry.ts'],
    'A part knows the port, and no other part.',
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
