import { withParameters } from '../../engine/editing/patches.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import { referenceMesh } from '../reference/mesh.ts';
import { meshOf } from '../support/kernels.ts';
import { compiled, NO_COMPILER, timed } from './native.ts';
import { report, skipped } from './report.ts';
import { power, sounding } from './running.ts';
import { nanoseconds, race } from './timing.ts';

const [SIZE, STEPS] = [32, 2000];
const RIM = { gain: 0.9999, a1: -0.2, a2: -0.6, smoothing: 0.001 };

function kernel() {
  const mesh = meshOf('rectangle', SIZE, SIZE, RIM);

  const velocities = new Float64Array(STEPS);
  const ours = () => {
    mesh.silence();
    mesh.push(3, 6, 1);
    for (let step = 0; step < STEPS; step++) {
      velocities[step] = mesh.velocityAt(5, 4);
      mesh.step();
    }
  };
  const settings = {
    columns: SIZE,
    rows: SIZE,
    inside: (x, y) => Math.min(x, y) >= 0 && Math.max(x, y) < SIZE,
    ...RIM,
  };
  const native = compiled('mesh.c', 'm');
  const best = race(
    {
      ours,
      plain: () => void referenceMesh(settings, [3, 6], [5, 4], STEPS),
      c: () => native && timed(native, [SIZE, STEPS, ...Object.values(RIM)], power(velocities)),
    },
    60,
  );
  const beside = (other: number) => `${nanoseconds(best.ours, STEPS)} against ${nanoseconds(other, STEPS)}`;
  report('32×32, speed over plain TypeScript', best.plain / best.ours, '×', { least: 4 }, beside(best.plain));
  if (native) report('32×32, speed over C at -O3', best.c / best.ours, '×', { least: 0.8 }, beside(best.c));
  else skipped('32×32, speed over C at -O3', NO_COMPILER);
}

/** Subnormal numbers would show here, three minutes after the strike. */
function tail(name: string) {
  const patch = presetPatch(name);
  const decayed = sounding(patch, 0.1);
  for (let tenths = 0; tenths < 1800; tenths++) decayed();
  const best = race({
    decayed,
    struck: sounding(patch, 0.1, (synthesiser) => synthesiser.handle({ type: 'gate', on: true })),
  });
  return best.decayed / best.struck;
}

export function mesh() {
  kernel();
  const square = withParameters(presetPatch('cymbal'), {
    'resonator.shape': 'rectangle',
    'resonator.columns': SIZE,
    'resonator.rows': SIZE,
  });
  const { run } = race({
    run: sounding(square, 0.1, (synthesiser) => synthesiser.handle({ type: 'gate', on: true })),
  });
  report('32×32 at 48 kHz, times real time', 0.1 / run, '×', { least: 8 });
  for (const name of ['gong', 'plucked'])
    report(`${name}, cost after three minutes over the strike`, tail(name), '×', { most: 1 });
}
