import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { measurePitch } from '../../../engine/dsp/pitch.ts';
import { importBore } from '../../../engine/importing/bore-imports.ts';
import { parsePatch } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';
import { ROOT } from '../../support/needs.ts';

describe('the examples in docs/formats.md', () => {
  const [patch, bore] = [
    ...readFileSync(join(ROOT, 'docs/formats.md'), 'utf8').matchAll(/```\w*\n(.*?)```/gs),
  ].map(([, text]) => text);

  it('include a patch that sounds, with a period of two round trips', () => {
    expect(measurePitch(simulate(parsePatch(JSON.parse(patch)), 19200, 9600).q, 48000)).toBeCloseTo(
      48000 / 256,
      1,
    );
  });

  it('include a whole instrument', () => {
    expect(importBore(presetPatch('clarinet'), Buffer.from(bore)).notes.join(' ')).toMatch(
      /500 mm long.*2 holes.*3 fingerings/,
    );
  });
});
