import { describe, expect, it } from 'vitest';
import { noChromium, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('the window in a classroom', () => {
  const open = useWindows();

  it('is whole at 1024 × 640, with its keyboard and its plots uncovered', async () => {
    const window = await open({ size: [1024, 640] });
    const { page } = window;
    const keyboard = async () => (await page.getByRole('group', { name: 'Keyboard' }).boundingBox())!.width;
    const silent = await keyboard();
    await page.keyboard.press('Space');
    await page.getByTestId('attack').waitFor();
    expect(await keyboard()).toBe(silent);
    for (const preset of ['clarinet', 'violin', 'saxophone', 'gong', 'mcintyre-fig14a']) {
      await window.open(preset);
      await window.type('Timebase in milliseconds', 'soon');
      await page.getByRole('alert').waitFor();
      const faults = await page.evaluate(() => {
        const box = (element) => element.getBoundingClientRect();
        const messages = box(document.querySelector('aside'));
        const cut = [...document.querySelectorAll('header')].filter(
          (header) => header.scrollWidth > header.clientWidth || box(header).height > 44,
        );
        const covered = [...document.querySelectorAll('[role=application]')].filter(
          (plot) => box(plot).left < messages.right,
        );
        return [...cut, ...covered].map((element) => element.ariaLabel ?? element.textContent);
      });
      expect(faults, preset).toEqual([]);
    }
  });

  it('goes from panel to panel by one key, and shrinks an enlarged one by Escape', async () => {
    const window = await open();
    const { page } = window;
    const focused = () => page.evaluate(() => document.activeElement!.closest('section')?.ariaLabel);
    for (const panel of ['Parameters', 'Curve F(q)', 'Reflection function r(t)']) {
      await page.keyboard.press('F6');
      expect(await focused()).toBe(panel);
    }
    await page.keyboard.press('Shift+F6');
    expect(await focused()).toBe('Curve F(q)');
    await window.button('Enlarge Curve F(q)').click();
    await page.getByRole('region', { name: 'Curve F(q)' }).getByRole('combobox', { name: 'Speed' }).waitFor();
    await page.keyboard.press('Escape');
    await window.button('Enlarge Curve F(q)').waitFor();
  });

  it('finds a patch by a word of its description', async () => {
    const window = await open();
    await window.button(/^Patch: /).click();
    await window.page.getByRole('searchbox').fill('WOLF doubled');
    await window.page.keyboard.press('Enter');
    await window.button('Patch: mcintyre-fig14b').waitFor();
  });

  it('remembers its scale, at which a drag still ends under the pointer', async () => {
    const window = await open({ size: [1920, 1080] });
    await window.button('Interface size').click();
    await window.button('150 %').click();
    await window.page.reload();
    expect((await window.button('Play').boundingBox())!.height).toBeCloseTo(36, 0);
    await window.page.locator('[data-grip=pulse]').waitFor();
    const target = await window.placeOf('Reflection function', [1.5, 0]);
    const tip = await window.centreOf(window.page.locator('[data-grip=pulse]'));
    await window.dragThrough([tip, [target[0], tip[1]]]);
    expect((await window.patch()).resonator.roundTrip).toBeCloseTo(1.5 * 96, -0.5);
  });

  it('shows a bowed string’s envelope and corner', async () => {
    const window = await open();
    await window.open('violin');
    await window.page.keyboard.press('Space');
    await expect
      .poll(async () => (await window.column('String', 'Corner: Relative displacement')).length)
      .toBe(1);
    await expect
      .poll(async () => Math.min(...(await window.column('String', 'Envelope: Relative displacement'))))
      .toBeLessThan(-0.5);
  });
});
