import { describe, expect, it } from 'vitest';
import { extent, spaced } from '../../engine/dsp/math.ts';
import { parsePatch } from '../../engine/editing/patches.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import { simulate } from '../../engine/runtime/simulate.ts';
import { noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('drawing while it sounds', () => {
  const open = useWindows();

  async function playing(preset: string) {
    const window = await open();
    await window.open(preset);
    await window.page.keyboard.press('Space');
    return { window, pitch: await steadyPitch(window) };
  }

  it('changes the waveform with a freehand stroke, swaps A/B, and undoes it in one step', async () => {
    const { window } = await playing('mcintyre-fig5b');
    const highestFlow = async () => extent(await window.column('Signals', 'f'))[1];
    expect(await highestFlow()).toBeCloseTo(1.25, 1);

    await window.button('Draw freehand').first().click();
    const arch = spaced(-1.5, 2.5, 9).map((q) =>
      window.placeOf('Nonlinear curve', [q, 0.12 * (3 - q) * (q + 2)]),
    );
    await window.dragThrough(await Promise.all(arch));
    await expect.poll(highestFlow).toBeCloseTo(0.75, 1);

    await window.button('A/B').first().click();
    await expect.poll(highestFlow).toBeCloseTo(1.25, 1);
    await window.button('Undo').click();
    await expect.poll(highestFlow).toBeCloseTo(0.75, 1);
    await window.button('Undo').click();
    expect(await window.patch()).toEqual(presetPatch('mcintyre-fig5b'));
  });

  it('moves the pitch with the pulse of r(t), and repairs a function that gains energy', async () => {
    const { window, pitch } = await playing('mcintyre-fig5b');
    const pulse = window.page.locator('[data-grip=pulse]');
    await window.dragBy(pulse, -40, 0);
    const time =
      (await window.patch()).resonator.roundTrip / presetPatch('mcintyre-fig5b').resonator.roundTrip;
    expect(time).toBeLessThan(0.9);
    await settlesAt(window, pitch / time, 3);

    await window.page.keyboard.press('Escape');
    await window.page.getByLabel('Area lock').selectOption({ index: 0 });
    await pulse.click();
    await window.type('Area', -1.2);
    await window.button('Make passive').click();
    await window.button('Make passive').waitFor({ state: 'hidden' });
  });

  it('takes a formula, explains silence, and names a formula’s fault', async () => {
    const { window } = await playing('mcintyre-fig5b');
    await window.type('Formula for F(q)', '1 - 0.1*q');
    await expect.poll(() => window.text('rest')).toContain('no tone starts');
    await window.type('Formula for F(q)', 'alert(1)');
    expect(await window.page.getByRole('alert').innerText()).toContain('functions are');
  });

  it('edits handles from the keyboard', async () => {
    const window = await open();
    await window.open('plucked');
    await window.plot('Shape of the pluck').focus();
    for (const key of ['PageDown', 'PageDown', 'Insert', 'Shift+ArrowDown', 'c'])
      await window.page.keyboard.press(key);
    const [, , added] = (await window.patch()).exciter.curve;
    expect(added).toEqual([0.585, expect.any(Number), 'smooth']);
    expect(added[1]).toBeLessThan(0.49);
    await window.page.keyboard.press('Delete');
    expect((await window.patch()).exciter.curve).toHaveLength(3);
  });

  it('gives the same samples after saving, restarting and reopening', async () => {
    const first = await open();
    await first.dragBy(first.page.locator('[data-grip=handle]').nth(3), 0, -12);
    await first.page.keyboard.press('ControlOrMeta+s');
    await first.type('Name', '<b>Mine</b>');
    await first.button('Patch: <b>Mine</b>').waitFor();
    const saved = parsePatch(await first.patch());
    await first.open('flute');
    await first.page.close();
    await first.host.kill();

    const second = await open({ home: first.host.home });
    await second.open(/Mine/);
    await second.button('Patch: <b>Mine</b>').waitFor();
    const reopened = parsePatch(await second.patch());
    expect(reopened.exciter).toHaveProperty('curve');
    expect(simulate(reopened, 4000).q).toEqual(simulate(saved, 4000).q);
  });

  it('previews a dropped impedance, and plays near its first peak', async () => {
    const { window } = await playing('clarinet');
    // A lossy open pipe, Z = tanh(α + jπf/2f₁), whose first peak is at 150 Hz.
    const rows = spaced(20, 3000, 2981).map((hz) => {
      const [a, b] = [0.004 * Math.sqrt(hz), (Math.PI * hz) / 150];
      const below = Math.cosh(2 * a) + Math.cos(b + 0.004 * Math.sqrt(hz) * 2);
      return [hz, Math.sinh(2 * a) / below, Math.sin(b + 0.004 * Math.sqrt(hz) * 2) / below].join(';');
    });
    await window.drop('pipe.csv', rows.join('\r\n').replaceAll('.', ','));
    await window.plot('Preview').waitFor();
    await window.button('Import').click();
    await settlesAt(window, 145.4, 30);

    await window.drop('curve.txt', '0 0\n1 1\n2 oops\n3 0');
    expect(await window.page.getByRole('dialog').getByRole('alert').innerText()).toMatch(/line 3/i);
  });
});
