import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parametersOf } from '../../../engine/editing/parameters.ts';
import { PRESETS, presetPatch } from '../../../engine/editing/presets.ts';
import { REFERENCE_PATH, referencePage } from '../../../scripts/write-reference.ts';

describe('docs/parameters.md', () => {
  const page = readFileSync(REFERENCE_PATH, 'utf8');

  it('is current; if not, run `npm run docs`', () => {
    expect(page).toBe(referencePage());
  });

  it('names every parameter of every preset', () => {
    const names = PRESETS.flatMap(({ name }) => parametersOf(presetPatch(name))).map(({ name }) =>
      name.replace(/\.\d+\./, '.N.'),
    );
    expect(names.filter((name) => !page.includes(`| \`${name}\` |`))).toEqual([]);
  });
});
