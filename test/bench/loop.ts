import { applyChanges } from '../../engine/editing/patches.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import { report } from './report.ts';
import { sounding } from './running.ts';
import { race } from './timing.ts';

/** The usual pulse, and a faint slope that makes every tap count from t = 0 to the end. */
function lasting(seconds: number) {
  const patch = presetPatch('mcintyre-fig5b');
  const end = (seconds * patch.rate) / 128;
  const shape = {
    pulses: [{ time: 1, width: 0.2, area: -0.98 }],
    curve: [
      [0, -0.02 / end],
      [end, 0],
    ],
  };
  return sounding(applyChanges(patch, [{ path: 'resonator.shape', value: shape }]), 0.25);
}

export function loop() {
  const best = race({ short: lasting(0.1), long: lasting(1) });
  report('1 s of taps, times real time', 0.25 / best.long, '×', { least: 10 });
  report('cost of 1 s of taps over 0.1 s', best.long / best.short, '×', { most: 5 });
}
