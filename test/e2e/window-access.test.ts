import axe from 'axe-core';
import { describe, expect, it } from 'vitest';
import { presetPatch, PRESETS } from '../../engine/editing/presets.ts';
import type { Window } from '../support/window.ts';
import { noChromium, steadyPitch, useWindows } from './window-suite.ts';

async function seriousFaults({ page }: Window) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

describe.skipIf(noChromium)('the window for everyone', () => {
  const open = useWindows();

  it.each(['dark', 'light'] as const)('has no serious accessibility fault in any view, %s', async (theme) => {
    const window = await open({ theme });
    const faults: string[] = [];
    const check = async () => faults.push(...(await seriousFaults(window)));
    await window.page.keyboard.press('Space');
    await steadyPitch(window);
    await window.page.keyboard.press('Shift+R');
    await window.page.keyboard.press('Space');
    await check();
    for (const [view, start, ready] of [
      ['Steady states', 'Trace', 'Amplitude'],
      ['Maps', 'Compute', 'Map.'],
      ['Sessions', '', 'Waveform'],
      ['Figures', '', 'against'],
    ]) {
      await window.view(view);
      if (start) await window.button(start).click();
      await window.plot(ready).first().waitFor();
      if (start)
        await window.page.evaluate(() => document.querySelector<HTMLElement>('progress + button')?.click());
      await check();
    }
    await window.view('Bench');
    for (const preset of ['violin', 'gong', 'saxophone']) {
      await window.open(preset);
      if (preset === 'saxophone') await window.button('Fingerings').click();
      await check();
    }
    await window.page.keyboard.press('F1');
    await check();
    expect(faults).toEqual([]);
  });

  it('shows every pairing of exciter and resonator whole at 1280×720', async () => {
    const window = await open();
    const overflowing = () =>
      [document.documentElement, ...document.querySelectorAll('header, footer')]
        .filter((node) => node.scrollWidth > node.clientWidth + 1)
        .map((node) => node.textContent);
    const partsOf = ({ exciter, resonator }) => `${exciter.type} ${resonator.type}`;
    for (const name of new Map(PRESETS.map(({ name }) => [partsOf(presetPatch(name)), name])).values()) {
      await window.open(name);
      await window.plot('Spectrogram').locator('canvas').waitFor();
      expect(await window.page.evaluate(overflowing), name).toEqual([]);
    }
  });

  it('remembers the theme, and that the hint has been read', async () => {
    const window = await open();
    await window.button('Use the light theme').click();
    await window.page.reload();
    await window.button('Use the dark theme').waitFor();
    expect(await window.button('Got it').count()).toBe(0);
  });
});
