import { describe, expect, it } from 'vitest';
import { noChromium, settlesAt, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('maps, branches and figures', () => {
  const open = useWindows();

  it('computes a map, and plays each clicked pixel with the same verdict', async () => {
    const window = await open();
    const { page } = window;
    await window.view('Maps');
    await page.getByLabel('Study').selectOption({ label: 'Schelleng diagram of the violin' });
    for (const field of await page.getByRole('textbox', { name: 'Points' }).all()) {
      await field.fill('8');
      await field.blur();
    }
    await window.button('Compute').click();
    await window.plot('Map.').waitFor();
    await window.button('Cancel').waitFor({ state: 'hidden' });

    const box = (await window.plot('Map.').locator('> svg').boundingBox())!;
    const regimes = new Set();
    for (const [across, down] of [
      [0.8, 0.45],
      [0.3, 0.8],
      [0.95, 0.05],
    ]) {
      await page.mouse.click(box.x + across * box.width, box.y + down * box.height);
      const verdict = /: ([^,]+)/.exec(await window.text('pixel'))![1];
      await expect.poll(() => window.text('attack')).toBe(`attack: ${verdict}`);
      regimes.add(verdict);
    }
    expect(regimes.size).toBeGreaterThan(1);

    const saved = await window.exported('Map of violin', 'Map, to reopen here (JSON)');
    await window.drop(saved.name, saved.bytes);
    await expect.poll(() => page.getByTestId('playable').count()).toBe(2);
    expect(new Set(await page.getByTestId('playable').allInnerTexts()).size).toBe(1);

    const [first, ranges] = [
      window.plot('Map.').first(),
      await window.plot('Map.').last().getAttribute('data-ranges'),
    ];
    await window.dragBy(first, 60, 60);
    await expect.poll(() => first.getAttribute('data-ranges')).not.toBe(ranges);
  });

  it('traces a branch, and plays the pitch of the point that is clicked', async () => {
    const window = await open();
    await window.view('Steady states');
    await window.type('To', 0.7);
    await window.type('Harmonics', 16);
    await window.button('Trace').click();
    await window.plot('Amplitude').waitFor();
    await window.button('Cancel').waitFor({ state: 'hidden', timeout: 90_000 });
    await window.page.mouse.click(...(await window.placeOf('Amplitude', [0.6, 0.38])));
    const [value, hz, stability] = (await window.text('orbit')).split(' · ');
    expect(stability).toBe('stable');
    await settlesAt(window, parseFloat(hz), 2);
    expect((await window.patch()).exciter.gamma).toBeCloseTo(parseFloat(value.split('=')[1]), 3);

    await window.open('violin');
    await window.page.getByText('stick').first().waitFor();
    expect(await window.button('Trace').count()).toBe(0);
  });

  it('computes a figure beside its published values, exports it, and opens it on the bench', async () => {
    const window = await open();
    await window.view('Figures');
    await window.page.getByRole('cell', { name: 'agrees' }).first().waitFor();
    const { bytes } = await window.exported('mcintyre-fig5a', 'Picture (PNG)');
    expect(String(bytes.subarray(1, 4))).toBe('PNG');
    expect(bytes.length).toBeGreaterThan(10_000);
    await window.button('Open on the bench').click();
    const { rate, resonator } = await window.patch();
    await settlesAt(window, rate / (2 * resonator.roundTrip), 2);
  });
});
