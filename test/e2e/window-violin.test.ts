import { describe, expect, it } from 'vitest';
import { writeAdmittance } from '../../engine/formats/admittance-table.ts';
import { modalAdmittance } from '../../engine/parts/fiddle/body.ts';
import { noChromium, settlesAt, useWindows } from './window-suite.ts';

const MODES = [
  [275, 25, 0.025],
  [500, 30, 0.2],
  [2500, 4, 0.08],
].map(([frequency, quality, height]) => ({ frequency, quality, height }));

describe.skipIf(noChromium)('a measured violin', () => {
  const open = useWindows();

  it('takes a dropped body, finds its wolf and plays it, and lets the mode be dragged', async () => {
    const window = await open();
    const { page } = window;
    await window.open('violin-measured');
    await page.keyboard.press('Space');
    await settlesAt(window, 293.66, 10);
    await window.plot('Friction against speed').waitFor();
    await window.drop(
      'mine.csv',
      writeAdmittance((hz) => modalAdmittance(MODES, hz)),
    );
    await window.button('Import').click();
    await page.getByText(/Fitted \d+ passive modes/).waitFor({ timeout: 60_000 });

    await window.view('Maps');
    await window.button('Wolves').click();
    await window.button('Compute').click();
    await window.button(/^Play the wolf at B4, (49[5-9]|50[0-5]) Hz$/).click({ timeout: 120_000 });
    await window.view('Bench');
    const { name, resonator } = await window.patch();
    expect([name, resonator.string]).toEqual(['mine', 'fourth']);
    await expect.poll(() => window.text('regime')).toMatch(/wolf|multiple|aperiodic/);

    const tallest = resonator.modes.findIndex(({ height }) => height > 0.12);
    await window.dragBy(page.locator(`[data-grip="mode ${tallest + 1}"]`), 25, 0);
    expect((await window.patch()).resonator.modes[tallest].frequency).toBeGreaterThan(560);
    await expect.poll(() => window.text('regime')).toMatch(/Helmholtz/);
  }, 300_000);
});
