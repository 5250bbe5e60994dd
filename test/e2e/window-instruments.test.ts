import { describe, expect, it } from 'vitest';
import { peak } from '../../engine/dsp/math.ts';
import { centsApart, noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';
import { writeOpenWind } from '../../engine/formats/bores/openwind-writer.ts';
import { noteFrequency, parseNote, presetPatch } from '../../engine/index.ts';

describe.skipIf(noChromium)('the instruments on the bench', () => {
  const open = useWindows();

  it('holds a steady tone still, captures its attack, and takes single steps', async () => {
    const window = await open();
    await window.open('mcintyre-fig5b');
    await window.page.keyboard.press('Space');
    await steadyPitch(window);
    const [one, two] = [await window.column('Signals', 'q'), await window.column('Signals', 'q')];
    expect(peak(one.slice(0, 500).map((q, i) => q - two[i]))).toBeLessThan(0.05 * peak(one));

    await window.button('Capture the attack').click();
    await window.page.getByRole('button', { name: 'Freeze the scopes', pressed: true }).waitFor();
    expect((await window.column('Signals', 't'))[0]).toBe(0);

    await window.button('Freeze the scopes').click();
    await window.button('Pause').click();
    const newest = async () => (await window.column('Signals', 't')).at(-1)!;
    let before = NaN;
    await expect.poll(async () => before === (before = await newest())).toBe(true);
    await window.button('Lock to the period').click();
    before = await newest();
    await window.button('Take one step').click();
    const { rate } = await window.patch();
    await expect.poll(async () => Math.round(((await newest()) - before) * rate)).toBe(1);
  });

  it('raises the pitch when a hole is opened, plays the chart, and carries the bore over', async () => {
    const window = await open();
    await window.open('saxophone');
    await window.page.keyboard.press('Space');
    const closed = await steadyPitch(window);
    await window.page.locator('[data-hole=hole7] circle').click();
    await expect.poll(window.pitch).toBeGreaterThan(1.06 * closed);

    await window.button('Fingerings').click();
    await window.button('Play G3').click();
    await settlesAt(window, closed, 5);

    await window.plot('Bore').press('Escape');
    await window.button('Add a hole').click();
    const { holes, chart } = (await window.patch()).resonator;
    expect([holes.length, chart[0].openings.length]).toEqual([8, 8]);
    await window.plot('Bore').press('Escape');
    await window.button('More for the bore').click();
    await window.button('Use as reflection function').click();
    await window.plot('Reflection function').waitFor();
    // The register must hold, and not merely pass by.
    await window.page.waitForTimeout(1000);
    expect(centsApart(await steadyPitch(window), closed)).toBeLessThan(30);
  });

  it('presses a valve in the bore editor, and plays a fingering in its own register', async () => {
    const window = await open();
    await window.open('trumpet-bb');
    await window.page.keyboard.press('Space');
    await settlesAt(window, 466.16, 15);
    await window.page.locator('[data-valve=valve1]').click({ position: { x: 6, y: 10 } });
    await expect.poll(async () => (await window.patch()).resonator.valves[0].pressed).toBe(1);
    await window.button('Fingerings').click();
    await window.button('Play C5').click();
    await settlesAt(window, 523.25, 25);
    await window.button('More for the bore').click();
    await window.button('Add a valve').click();
    expect((await window.patch()).resonator.chart[0].valves).toEqual([1, 1, 1, 0]);
  });

  it('takes a whistle’s files as they are dropped, and plays its scale', async () => {
    const window = await open();
    const files = writeOpenWind(presetPatch('whistle').resonator);
    await window.open('flute');
    for (const part of ['bore', 'holes', 'chart']) {
      await window.drop(`${part}.txt`, files[part]);
      await window.button('Import').click();
      await window.button('Import').waitFor({ state: 'hidden' });
    }
    expect((await window.patch()).exciter.type).toBe('flue');
    await window.plot('Input impedance').waitFor();
    await window.button('Fingerings').click();
    const scale = ['D5', 'E5', 'F_sharp5', 'G5', 'A5', 'B5', 'C_sharp6', 'D6', 'E6'];
    for (const label of scale) {
      await window.button(`Play ${label}`).click();
      await settlesAt(window, noteFrequency(parseNote(label.replace('_sharp', '#'))), 40);
    }
  });

  it('names the regime of the string, which follows the bow pad', async () => {
    const window = await open();
    await window.open('violin');
    await window.page.keyboard.press('Space');
    await expect.poll(() => window.text('regime')).toBe('Helmholtz');
    const pad = (await window.plot('Bow force against position').locator('> svg').boundingBox())!;
    await window.page.mouse.click(pad.x + 0.3 * pad.width, pad.y + 0.8 * pad.height);
    await expect.poll(() => window.text('regime')).toBe('multiple slip');
  });

  it('strikes the gong where it is clicked', async () => {
    const window = await open();
    await window.open('gong');
    await window.plot('The surface').click();
    await expect.poll(() => window.text('regime')).toBe('free decay');
    await window.page.waitForTimeout(500);
    const energy = await window.column('Signals', 'energy');
    expect(energy.at(-1)).toBeGreaterThan(0);
    expect(energy.at(-1)).toBeLessThan(peak(energy));
  });

  it('follows a drawn envelope', async () => {
    const window = await open();
    await window.page.getByText('Gestures').click();
    await window.button('Add envelope').click();
    await window.page.getByRole('dialog').locator('[data-grip=handle]').last().click();
    await window.type('Factor on blowing pressure', 0.2);
    await window.button('Play from the start').click();
    await window.button('Done').click();
    expect((await window.patch()).gestures[0].points.at(-1)).toEqual([1, 0.2]);
    await expect.poll(() => window.text('regime')).toBe('silent');
  });
});
