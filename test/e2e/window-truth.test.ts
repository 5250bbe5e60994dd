// Nothing is lost, and nothing is mislabelled.
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { spaced } from '../../engine/dsp/math.ts';
import { noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('the window', () => {
  const open = useWindows();
  const svgOf = async (window, panel) => String((await window.exported(panel, 'Figure (SVG)')).bytes);
  const csvOf = async (window, panel) => String((await window.exported(panel, 'Numbers (CSV)')).bytes);
  const number = (window, label) =>
    window.page.getByRole('textbox', { name: `${label}, as a number` }).inputValue();

  it('keeps every piece of unsaved work, and never shows it as the preset', async () => {
    const window = await open();
    for (const gamma of [0.6, 0.7]) {
      await window.open('clarinet');
      await window.type('Blowing pressure, as a number', gamma);
      await window.open('flute');
    }
    await window.page.reload();
    for (const [name, gamma] of [
      ['clarinet (unsaved)', '0.6'],
      ['clarinet (unsaved 2)', '0.7'],
    ]) {
      await window.open(name);
      await expect.poll(() => number(window, 'Blowing pressure')).toBe(gamma);
      await window.button('Patch: clarinet (edited) •').waitFor();
    }
  });

  it('names a branch for its own patch, keeps it through a refusal, and pins it', async () => {
    const window = await open();
    const { page } = window;
    await window.view('Steady states');
    await window.type('To', 0.5);
    await window.type('Harmonics', 8);
    await window.button('Trace').click();
    await window.plot('Amplitude').waitFor();
    await window.button('Cancel').waitFor({ state: 'hidden', timeout: 90_000 });
    await window.button('Pin this branch').click();
    const before = await csvOf(window, 'Amplitude');
    await window.type('To', 1e6);
    await window.button('Trace').click();
    expect(await page.getByRole('alert').innerText()).toMatch(/^Blowing pressure must/);
    expect(await csvOf(window, 'Amplitude')).toBe(before);
    await window.open('saxophone');
    await page.getByText('The plots are of clarinet').waitFor();
    expect(await svgOf(window, 'Amplitude')).toMatch(/>Amplitude, clarinet<[^]*>Last traced: clarinet/);
  });

  it('keeps a measurement with its patch, under its name, and brings it back', async () => {
    const window = await open();
    const rows = spaced(50, 2000, 400).map(
      (hz) => `${hz},${1 + 0.8 * Math.cos(hz / 50)},${-0.8 * Math.sin(hz / 50)}`,
    );
    await window.drop('monday.csv', ['frequency,re,im', ...rows].join('\n'));
    await window.page.getByRole('combobox', { name: 'Read it as' }).selectOption('overlay');
    await window.button('Import').click();
    const shown = async () => (await svgOf(window, 'Response')).includes('>monday.csv<');
    await expect.poll(shown).toBe(true);
    await window.open('flute');
    expect(await shown()).toBe(false);
    await window.open('clarinet');
    for (const wanted of [false, true]) {
      await window.button('Pinned beside the impedance').click();
      await window.page.getByLabel('Show monday.csv').setChecked(wanted);
      await window.page.keyboard.press('Escape');
      expect(await shown()).toBe(wanted);
    }
  });

  it('follows a key in every panel, and exports the table that is showing', async () => {
    const window = await open();
    await window.open('saxophone');
    await window.button('Peaks').click();
    const firstPeak = async () => (await window.column('Response', 'Peak (Hz)'))[0];
    expect(await firstPeak()).toBeCloseTo(205, -1);
    await window.page.keyboard.down('k');
    await settlesAt(window, 523.25, 6);
    await expect.poll(firstPeak).toBeGreaterThan(523);
    await window.page.getByText(/^as played, 0\.7/).waitFor();
    await window.page.keyboard.up('k');
    await expect.poll(firstPeak).toBeCloseTo(205, -1);

    await window.button('Fingerings').click();
    expect(await csvOf(window, 'Response')).toMatch(/^note,hole1,.*\nG3,x,x,x,x,x,x,x\n/);
    expect(await svgOf(window, 'Response')).toContain('>hole7<');
  });

  it('gives the flattening of Fig 7 in cents from the resonator, now and against time', async () => {
    const window = await open();
    await window.open('mcintyre-fig7');
    await window.page.keyboard.press('Space');
    const flattening = 1200 * Math.log2((await steadyPitch(window)) / 187.5);
    expect(parseFloat((await window.text('shift')).replace('−', '-'))).toBeCloseTo(flattening, -0.5);
    await window.button('Pitch').click();
    await expect
      .poll(async () => (await window.column('Spectrogram', 'Pitch: Cents')).at(-1))
      .toBeCloseTo(flattening, -0.5);
  });

  it('calls lips lips, a drawing a drawing, and a lane by its label', async () => {
    const window = await open();
    const { page } = window;
    await window.open('farner-fig9');
    await window.dragBy(page.locator('[data-grip=handle]').last(), 0, -6);
    await window.type('Formula for F(q)', '0.1 - q^2');
    await page.getByText('with a drawn F(q)').waitFor();
    await window.drop('echo.csv', 't (ms),r\n0,0\n2,0\n2.2,-2\n2.4,0');
    await page.getByRole('combobox', { name: 'Read it as' }).selectOption('reflection');
    await window.button('Import').click();
    await expect
      .poll(() => page.getByRole('combobox', { name: 'Model of the resonator' }).inputValue())
      .toBe('drawn');

    await window.open('trumpet');
    await page.keyboard.press('Space');
    await steadyPitch(window);
    expect(await window.text('regime')).toMatch(/^(lips closing|periodic)$/);
    await window.type('Blowing pressure, as a number', 4000);
    // Only what has sounded is kept.
    await steadyPitch(window);
    await page.keyboard.press('Shift+R');
    await window.view('Sessions');
    await window.plot('Blowing pressure').waitFor();
  });

  it('exports on white at the chosen size, with names that differ', async () => {
    const window = await open();
    await window.page.keyboard.press('Space');
    await steadyPitch(window);
    for (const what of ['waveform', 'spectrum', 'impedance']) await window.button(`Pin this ${what}`).click();
    await window.type('Blowing pressure, as a number', 0.7);
    for (const panel of ['Signals', 'Spectrum', 'Response']) {
      const names = (await csvOf(window, panel)).split('\n')[0].match(/"[^"]*"|[^,]+/g)!;
      expect(new Set(names).size).toBe(names.length);
      expect(await svgOf(window, panel)).toMatch(/>clarinet, γ 0.52<[^]*>Now: clarinet, γ 0.7</);
    }
    await window.button('Export Spectrum').click();
    await window.type('Width (mm)', 127);
    await window.type('Dots an inch', 100);
    const { width, data } = PNG.sync.read(
      (await window.downloaded(() => window.button('Picture (PNG)').click())).bytes,
    );
    expect([width, ...data.subarray(0, 4)]).toEqual([500, 255, 255, 255, 255]);
  });
});
