import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { output, run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';

const here = scratchFolders()();

test.each([
  ['impedance clarinet --step 10', ['Input impedance of clarinet', 'Frequency (Hz)']],
  [
    'branch clarinet --vary exciter.gamma=0.3:0.45 --harmonics 6',
    ['Blowing pressure γ', 'threshold', 'Stable'],
  ],
  [
    'orbit mcintyre-cascade --x exciter.k=0.5:1:4 --set exciter.k=0.6',
    ['Orbit diagram of mcintyre-cascade (edited)'],
  ],
  [
    'map violin --x exciter.position=0.1:0.2:2 --y exciter.force=1:4:2 --periods 20',
    ['Schelleng’s least force'],
  ],
])('%s makes a figure with its text as text', async (line, texts) => {
  await output(here, `${line} -o figure.svg`);
  for (const text of texts)
    expect(readFileSync(join(here, 'figure.svg'), 'utf8')).toContain(`>${text}</text>`);
});

test('a PNG has the size that is asked for, and one that is too large is refused at once', async () => {
  await output(here, 'impedance clarinet --step 10 --width 127 --height 50.8 --dpi 100 -o z.png');
  expect(PNG.sync.read(readFileSync(join(here, 'z.png')))).toMatchObject({ width: 500, height: 200 });
  const refused = await run(here, 'impedance clarinet --width 1200 --height 1200 --dpi 2400 -o z.png');
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('Lower its size')]);
});
