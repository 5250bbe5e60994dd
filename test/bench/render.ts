// The whole path to 48 kHz sound through the library's `render`, setting up included, beside STK's Clarinet.
import { parsePatch, presetPatch, render } from '../../engine/index.ts';
import { compiled, NO_STK, timed } from './native.ts';
import { report, skipped } from './report.ts';
import { nanoseconds, race } from './timing.ts';

const SECONDS = 2;
const SAMPLES = 48000 * SECONDS;
const TARGETS = { 'mcintyre-fig5a': 0.8, clarinet: 0.15, violin: 0.08, saxophone: 0.04, trumpet: 0.04 };

/** As long as a clarinet, with all losses, and its lower twelve holes open. */
function keyedClarinet() {
  const holes = Array.from({ length: 24 }, (_, i) => ({
    label: `${i}`,
    position: 150 + 17 * i,
    radius: 2.5 + i / 8,
    chimney: 7,
    opening: Number(i >= 12),
  }));
  const profile = [
    [0, 7.4],
    [520, 7.4],
    [590, 11],
    [652, 30],
  ];
  return parsePatch({
    ...presetPatch('register-key'),
    resonator: { type: 'bore', profile, holes, holeLosses: true },
  });
}

const WINDS = {
  'a clarinet with 24 holes': keyedClarinet(),
  whistle: presetPatch('whistle'),
  'trumpet-bb': presetPatch('trumpet-bb'),
};
/** The speed over STK that `trumpet` had in release 1.0.0. */
const RELEASED_TRUMPET = 0.012;

export function rendering() {
  const stk = compiled('stk.cpp', 'stk');
  if (!stk) return skipped('speed over STK’s Clarinet', NO_STK);
  const patches = [
    ...Object.keys(TARGETS).map((name) => [name, presetPatch(name)]),
    ...Object.entries(WINDS),
  ];
  const ours = patches.map(([name, patch]) => [name, () => void render(patch, { seconds: SECONDS })]);
  const best = race({ ...Object.fromEntries(ours), stk: () => timed(stk, ['speed', SAMPLES]) }, 60);
  for (const [name] of patches) {
    const least = TARGETS[name] ?? RELEASED_TRUMPET;
    const detail = `${nanoseconds(best[name], SAMPLES)} against ${nanoseconds(best.stk, SAMPLES)}`;
    report(`${name}, speed over STK’s Clarinet`, best.stk / best[name], '×', { least }, detail);
  }
}
