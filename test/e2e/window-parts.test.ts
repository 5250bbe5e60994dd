import { describe, expect, it } from 'vitest';
import { modelNames } from '../../engine/index.ts';
import { centsApart, noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('joining parts', () => {
  const open = useWindows();
  const menu = (window, role) => window.page.getByRole('combobox', { name: `Model of the ${role}` });

  async function choose(window, role, name) {
    await menu(window, role).selectOption(name);
    await expect.poll(() => menu(window, role).getAttribute('aria-busy')).toBe('false');
    await menu(window, role).blur();
  }

  it('offers every model, sounds each pair as it is joined, and undoes it', async () => {
    const window = await open();
    for (const role of ['exciter', 'resonator']) {
      const offered = await menu(window, role)
        .locator('option')
        .evaluateAll((all) => all.map(({ value }) => value));
      expect(offered).toEqual(modelNames(role));
    }
    await window.page.keyboard.press('Space');
    const reed = await steadyPitch(window);
    await choose(window, 'exciter', 'lips');
    await expect.poll(window.pitch).toBeGreaterThan(1.02 * reed);
    await choose(window, 'resonator', 'bore');
    await window.plot('Bore').waitFor();
    expect(centsApart(await steadyPitch(window), reed)).toBeLessThan(200);
    await choose(window, 'exciter', 'bow');
    await choose(window, 'resonator', 'string');
    await expect.poll(() => window.text('regime')).toBe('Helmholtz');

    for (let step = 0; step < 4; step++) await window.page.keyboard.press('ControlOrMeta+z');
    await settlesAt(window, reed, 2);
  });

  it('takes the pitch along with a peak that is dragged, or typed in the table', async () => {
    const window = await open();
    await window.page.keyboard.press('Space');
    const before = await steadyPitch(window);
    await window.drop('one mode.csv', 'frequency (Hz),Q,height\n300,30,40\n');
    await window.button('Import').click();
    // The reed's lag flattens it.
    await settlesAt(window, 300, 100);
    expect(centsApart(before, 300)).toBeGreaterThan(400);

    await window.dragBy(window.page.locator('[data-grip="mode 1"] rect'), 15, 0);
    const [{ frequency, height }] = (await window.patch()).resonator.modes;
    expect([frequency > 340, height]).toEqual([true, 40]);
    await settlesAt(window, frequency, 100);

    await window.button('Modes').click();
    await window.type('Mode 1: Frequency', 250);
    await settlesAt(window, 250, 100);
    await window.button('Add a mode').click();
    const { bytes } = await window.exported('Response', 'Table of modes (CSV)');
    expect(String(bytes)).toMatch(/^250,30,40,0\n500,30,40,0$/m);
  });

  it('gives a count of samples as a time and a length', async () => {
    const window = await open();
    await window.open('mcintyre-fig5a');
    await window.type('Round trip, as a number', 96);
    await window.page.getByText('2 ms, a tube of 344 mm').waitFor();
  });
});
