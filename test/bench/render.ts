// The whole path to 48 kHz sound through the library's `render`, setting up included, beside STK's Clarinet.
import { presetPatch, render } from '../../engine/index.ts';
import { compiled, NO_STK, timed } from './native.ts';
import { report, skipped } from './report.ts';
import { nanoseconds, race } from './timing.ts';

const SECONDS = 2;
const SAMPLES = 48000 * SECONDS;
const TARGETS = { 'mcintyre-fig5a': 0.8, clarinet: 0.15, violin: 0.08, saxophone: 0.04, trumpet: 0.04 };

export function rendering() {
  const stk = compiled('stk.cpp', 'stk');
  if (!stk) return skipped('speed over STK’s Clarinet', NO_STK);
  const ours = Object.keys(TARGETS).map((name) => {
    const patch = presetPatch(name);
    return [name, () => void render(patch, { seconds: SECONDS })];
  });
  const best = race({ ...Object.fromEntries(ours), stk: () => timed(stk, ['speed', SAMPLES]) }, 60);
  for (const [name, least] of Object.entries(TARGETS)) {
    const detail = `${nanoseconds(best[name], SAMPLES)} against ${nanoseconds(best.stk, SAMPLES)}`;
    report(`${name}, speed over STK’s Clarinet`, best.stk / best[name], '×', { least }, detail);
  }
}
