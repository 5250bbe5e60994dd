import { PRESETS } from '../../engine/index.ts';
import { PULSEAUDIO, startSoundCard } from '../support/sound-card.ts';
import { CHROMIUM, launch, openWindow } from '../support/window.ts';
import { report, skipped } from './report.ts';

const [SETTLING_MS, MEASURED_MS] = [1000, 1500];
const SCREEN_MS = 1000 / 60;

/** The window asks for one animation frame each time that it redraws its signals. */
function countFrames() {
  const request = requestAnimationFrame;
  globalThis.drawn = 0;
  globalThis.requestAnimationFrame = (draw) => request((time) => (globalThis.drawn++, draw(time)));
}

/** The processor time of the page's scripts for each redraw, with five scopes and the spectrogram live. */
export async function frames() {
  if (!CHROMIUM) return skipped('scripts in one frame', 'no Chromium');
  const browser = await launch();
  const card = PULSEAUDIO ? await startSoundCard() : undefined;
  const window = await openWindow(browser, { size: [1920, 1080], before: countFrames, env: card?.env });
  const { page } = window;
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const read = async () => {
    const { metrics } = await devtools.send('Performance.getMetrics');
    const ms = 1000 * metrics.find(({ name }) => name === 'ScriptDuration')!.value;
    return { ms, drawn: await page.evaluate(() => globalThis.drawn) };
  };

  await page.keyboard.press('Space');
  for (const preset of PRESETS.map(({ name }) => name)) {
    await window.open(preset);
    await page.waitForTimeout(SETTLING_MS);
    const before = await read();
    await page.waitForTimeout(MEASURED_MS);
    const after = await read();
    const each = (after.ms - before.ms) / (after.drawn - before.drawn);
    const share = `${Math.round((100 * each) / SCREEN_MS)} % of a frame at 60 Hz`;
    report(
      `${preset}, scripts in one frame`,
      each,
      'ms',
      { most: 5 },
      `${share}; ${after.drawn - before.drawn} frames`,
    );
  }
  await window.close();
  await browser.close();
  await card?.stop();
}
