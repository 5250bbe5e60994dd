import { describe, expect, it } from 'vitest';
import { impedanceOfPatch, withParameters } from '../../engine/index.ts';
import { noChromium, settlesAt, useWindows } from './window-suite.ts';

const PIPE = `! unit = mm
* Bore
0 7
480 7
* Holes
label position radius chimney
a 290 3.5 4
b 330 3.5 4
c 400 3.5 4
* Chart
label F3 G3 A3 Bb3
a x x x o
b x x o o
c x o o o
`;

describe.skipIf(noChromium)('the workshop', () => {
  const open = useWindows();

  it('takes a bore from import to a tuned and exported design, and back to a measurement', async () => {
    const window = await open();
    const { page } = window;
    const take = async (name, content) => {
      await window.drop(name, content);
      await window.button('Import').click();
      await window.button('Import').waitFor({ state: 'hidden' });
    };
    const worst = async () => {
      const cents = await window.column('Table', 'Cents');
      return cents.length === 4 ? Math.max(...cents.map(Math.abs)) : NaN;
    };
    await window.view('Workshop');
    await take('pipe.ow', PIPE);
    await expect.poll(worst).toBeGreaterThan(20);
    expect(await window.text('gap')).toMatch(/F3 plays \d+ cents below its resonance/);

    await window.button('Pin this tuning, to compare with').click();
    await window.dragBy(page.locator('[data-hole=c] circle'), 8, 0);
    await expect.poll(async () => (await window.column('Table', 'Change (cents)'))[1]).toBeLessThan(-10);
    const before = await window.patch();

    await page.getByLabel('Length', { exact: true }).check();
    await window.button('Optimise').click();
    await page.getByText(/^4 of 4 fingerings play within/).waitFor({ timeout: 120_000 });
    await expect.poll(worst).toBeLessThan(2);
    const tuned = await window.patch();
    await page.keyboard.press('ControlOrMeta+z');
    expect(await window.patch()).toEqual(before);
    await page.keyboard.press('ControlOrMeta+Shift+z');
    await window.button('Play A3').click();
    await settlesAt(window, 220, 3);

    const drawing = String(
      (await window.exported('Bore and holes', 'Drawing at true scale, in mm (SVG)')).bytes,
    );
    expect(drawing).toContain(`<circle cx="${tuned.resonator.holes[0].position}"`);

    // As if hole b had been drilled 3 mm too low.
    const place = tuned.resonator.holes[1].position + 3;
    const impedance = impedanceOfPatch(
      withParameters(await window.patch(), { 'resonator.holes.1.position': place }),
    );
    await take(
      'pipe_A3.csv',
      Array.from({ length: 1000 }, (_, i) => [
        50 + 3 * i,
        impedance(50 + 3 * i).re,
        impedance(50 + 3 * i).im,
      ]).join('\n'),
    );
    await page.getByText('A3: pipe_A3.csv').waitFor();
    await window.button('Fit').click();
    await page.getByText(/the reflection coefficient’s error fell/).waitFor({ timeout: 120_000 });
    expect((await window.patch()).resonator.holes[1].position).toBeCloseTo(place, 0);
  }, 300_000);
});
