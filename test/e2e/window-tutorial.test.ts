// docs/tutorial.md, step by step.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cents } from '../../engine/dsp/math.ts';
import { heldNote, presetPatch, render } from '../../engine/index.ts';
import { output } from '../support/cli.ts';
import { scratchFolders } from '../support/folders.ts';
import { ROOT } from '../support/needs.ts';
import { wavOf } from '../support/recordings.ts';
import { noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';

const TEXT = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');
const scratch = scratchFolders();

async function firstSound(window) {
  const { page } = window;
  const timebase = () => page.getByRole('textbox', { name: 'Timebase in milliseconds' }).inputValue();
  await page.keyboard.press('Space');
  await settlesAt(window, 220, 3);
  expect(Number(await timebase()) * 0.22).toBeCloseTo(4, 0);
  await window.type('Blowing pressure, as a number', 0.3);
  await expect.poll(() => window.text('regime')).toBe('silent');
  expect(await window.text('rest')).toContain('Rest is stable');
  await page.getByRole('slider', { name: 'Blowing pressure' }).dblclick();
  await settlesAt(window, 220, 3);
  await page.keyboard.down('a');
  await settlesAt(window, 261.63, 3);
  await page.keyboard.up('a');
  await page.keyboard.press('b');
  await settlesAt(window, 220, 3);

  const usual = await timebase();
  await window.button('Capture the attack').click();
  await expect.poll(() => window.button(/^Freeze/).getAttribute('aria-pressed')).toBe('true');
  expect((await window.column('Signals', 't'))[0]).toBe(0);
  await page.keyboard.press('v');
  await expect.poll(timebase).toBe(usual);

  /** How far f strays from the static curve of Farner et al., eq 16. */
  const straying = async () => {
    const csv = String((await window.exported('Signals', 'Numbers (CSV)')).bytes);
    const rows = csv
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    const curve = (q) =>
      0.35 * Math.max(0, 1 + q - 0.52) * Math.sign(0.52 - q) * Math.sqrt(Math.abs(0.52 - q));
    return Math.max(...rows.map(([, q, f]) => Math.abs(f - curve(q))));
  };
  expect(await straying()).toBeGreaterThan(0.025);
  for (const label of ['Reed mass', 'Reed damping']) await window.type(`${label}, as a number`, 0);
  await expect.poll(straying).toBeLessThan(0.015);
  await page.getByRole('combobox', { name: 'Speed' }).selectOption({ label: '1/1000' });
  await page.getByRole('combobox', { name: 'Speed' }).selectOption({ label: 'Real time' });
}

async function draw(window) {
  const { page } = window;
  await window.open('clarinet');
  await window.button(/^Patch: /).click();
  await window.button('clarinet (unsaved)').waitFor();
  await page.keyboard.press('Escape');
  await window.dragBy(window.plot('Nonlinear curve').locator('[data-grip=handle]').nth(3), 0, -8);
  await window.button('A/B').first().click();
  expect((await window.patch()).exciter).not.toHaveProperty('curve');
  await window.button('Pin this impedance').click();
  const pulse = page.locator('[data-grip=pulse]');
  await window.dragBy(pulse, -30, 0);
  await expect.poll(window.pitch).toBeGreaterThan(240);
  expect(String((await window.exported('Response', 'Figure (SVG)')).bytes)).toContain('clarinet, T 215.6');
  await window.dragBy(pulse, 0, 20);
  await window.button('Make passive').click();
  await window.button('Make passive').waitFor({ state: 'hidden' });
}

async function importAndOpenAHole(window) {
  const { page } = window;
  const folder = scratch();
  await window.open('clarinet');
  await output(folder, /npx oscillarium (.*)/.exec(TEXT)![1]);
  await window.drop('impedance.csv', readFileSync(join(folder, 'impedance.csv')));
  await window.plot('Preview').waitFor();
  await window.button('Import').click();
  await page.locator('[data-grip="mode 1"]').waitFor();
  await window.button('Patch: impedance •').waitFor();
  expect((await window.patch()).exciter.type).toBe('reed');
  await expect.poll(window.pitch).toBeGreaterThan(100);

  await window.open('saxophone');
  await settlesAt(window, 196, 10);
  const closed = await steadyPitch(window);
  await page.locator('[data-hole] circle').last().click();
  const rise = Number(/rises by about (\d+) cents/.exec(TEXT)![1]);
  await expect.poll(async () => Math.abs(cents(await window.pitch(), closed) - rise)).toBeLessThan(15);
  await page.keyboard.down('g');
  await expect.poll(() => window.text('played')).toContain('For G4 the player fingers');
  await page.keyboard.up('g');
}

async function wolf(window) {
  const beats = async () => parseFloat(await window.page.getByText('beats a second').innerText());
  await window.open('mcintyre-fig14a');
  await window.type('Timebase in milliseconds', 500);
  await expect.poll(() => window.text('regime')).toBe('wolf');
  const first = await beats();
  await window.type('Bow force, as a number', 2.4);
  await expect.poll(beats).toBeLessThan(0.85 * first);
  await window.type('Period, as a number', 100);
  await expect.poll(() => window.text('regime')).toBe('Helmholtz');
}

async function mapAndTrace(window) {
  const { page } = window;
  await window.view('Maps');
  await page.getByLabel('Study').selectOption({ label: 'Schelleng diagram of the violin' });
  // The whole map would take minutes here.
  for (const field of await page.getByRole('textbox', { name: 'Points' }).all())
    await field.fill('12').then(() => field.blur());
  await window.button('Compute').click();
  await window.plot('Map.').waitFor();
  await window.button('Cancel').waitFor({ state: 'hidden', timeout: 120_000 });
  const box = await window.boxOf(window.plot('Map.').locator('> svg'));
  for (const [down, regime] of [
    [0.46, 'Helmholtz'],
    [0.71, 'multiple slip'],
  ] as const) {
    await page.mouse.click(box.x + 0.79 * box.width, box.y + down * box.height);
    expect(await window.text('pixel')).toContain(regime);
    await expect.poll(() => window.text('regime')).toBe(regime);
  }

  await window.open('clarinet');
  await window.view('Steady states');
  await window.button('Trace').click();
  await window.plot('Amplitude').waitFor();
  await window.button('Cancel').waitFor({ state: 'hidden', timeout: 120_000 });
  await page.mouse.click(...(await window.placeOf('Amplitude', [0.6, 0.38])));
  await settlesAt(window, parseFloat((await window.text('orbit')).split(' · ')[1]), 2);
  expect(String((await window.exported('Amplitude', 'Figure (SVG)')).bytes)).toContain(
    '>Amplitude, clarinet<',
  );
}

async function bringANote(window) {
  const note = render(presetPatch('whistle'), { seconds: 2, events: heldNote(81) });
  await window.open('flute');
  await window.drop('note.wav', wavOf([note]));
  await window.plot('Harmonics of the model and the recording').waitFor();
  if (await window.button('Pause').isVisible()) await window.button('Pause').click();
  await window.page.keyboard.press('c');
  await settlesAt(window, 880, 5);
  await expect.poll(() => window.text('distance')).toMatch(/dB apart/);
  const before = parseFloat(await window.text('distance'));
  await window.button('Fit').click();
  // A whole fit is in window-recording.test.ts.
  const best = async () => parseFloat((await window.text('best')).replace('Best so far:', ''));
  await expect.poll(best, { timeout: 60_000 }).toBeLessThan(before / 2);
  await window.button('Cancel').click();
}

async function keep(window) {
  const { page } = window;
  await page.keyboard.press('r');
  await window.button('Stop 0:01').waitFor();
  await page.keyboard.press('r');
  await window.view('Sessions');
  await window.plot('Waveform').waitFor();
  await window.dragThrough([
    await window.placeOf('Waveform', [0.2, 0]),
    await window.placeOf('Waveform', [0.7, 0]),
  ]);
  await window.button('Listen').click();
  expect((await window.exported('Recording', 'Sound (16-bit WAV)')).bytes.length / 96_000).toBeCloseTo(
    0.5,
    1,
  );
  await window.button('Continue from here').click();
  await window.plot('Nonlinear curve').waitFor();
  await page.keyboard.press('ControlOrMeta+s');
  await window.button('Save').click();
  await window.button('Patch: My flute').waitFor();
}

describe.skipIf(noChromium)('the tutorial', () => {
  const open = useWindows();

  it('happens as it is written', { timeout: 600_000 }, async () => {
    const window = await open();
    for (const steps of [firstSound, draw, importAndOpenAHole, wolf, mapAndTrace, bringANote, keep])
      await steps(window);
  });
});
