import { describe, expect, it } from 'vitest';
import wavefile from 'wavefile';
import { noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('sessions in the window', () => {
  const open = useWindows();
  const MATCHES = 'The replay matches the recording sample for sample.';

  it('records a drag and a reload, then replays, exports and continues from it', async () => {
    const window = await open();
    const { page } = window;
    await page.keyboard.press('Space');
    const original = await steadyPitch(window);
    await window.button('Record').click();
    await window.button('Stop 0:01').waitFor();
    await window.dragBy(page.locator('[data-grip=handle]').nth(3), 0, -10);
    await window.dragBy(page.locator('[data-grip=pulse]'), -40, 0);
    await page.reload();
    await expect.poll(window.pitch).toBeGreaterThan(1.1 * original);
    await window.button(/^Stop/).click();

    await window.view('Sessions');
    await window.button('Check replay').click();
    await page.getByText(MATCHES).waitFor();

    await window.dragThrough([
      await window.placeOf('Waveform', [0.3, 0]),
      await window.placeOf('Waveform', [0.8, 0]),
    ]);
    const wav = new wavefile.WaveFile((await window.exported('Recording', 'Sound (24-bit WAV)')).bytes);
    expect(wav.bitDepth).toBe('24');
    expect(wav.getSamples().length / 48_000).toBeCloseTo(0.5, 1);
    const csv = String((await window.exported('Recording', 'Signals q, f, reed (CSV)')).bytes);
    expect(csv).toMatch(/^t,q,f,reed\r?\n0\.[23]/);

    await window.button('Continue from here').click();
    await window.plot('Nonlinear curve').waitFor();
    expect((await window.patch()).exciter).not.toHaveProperty('curve');
    await settlesAt(window, original, 3);
  });

  it('keeps what was just played, and renames, finds, deletes and restores it', async () => {
    const window = await open();
    const { page } = window;
    await page.keyboard.press('Space');
    await steadyPitch(window);
    await page.keyboard.press('Shift+R');
    await window.view('Sessions');
    await window.type('Title', '<i>Soft</i> reed');
    await window.button('Replay with this patch').click();
    const entries = page.getByRole('region', { name: 'Sessions' }).getByRole('button');
    await expect.poll(() => entries.count()).toBe(2);
    await page.getByRole('searchbox').fill('no such thing');
    await page.getByText('No session matches.').waitFor();
    await page.getByRole('searchbox').fill('<i>soft');

    await entries.last().click();
    await window.button('Delete; it can be restored').click();
    await page.getByLabel('Show the deleted').check();
    await window.button('Restore').click();
    await page.getByLabel('Show the deleted').waitFor({ state: 'hidden' });
    await entries.last().click();
    await window.button('Check replay').click();
    await page.getByText(MATCHES).waitFor();
  });
});
