// Real strings on a measured body, beside the strings that the papers describe.
import { computePixels, pixelCount } from '../../engine/analysis/maps/map.ts';
import { transientPlan } from '../../engine/analysis/maps/studies.ts';
import { nominalPeriod } from '../../engine/analysis/maps/verdict.ts';
import { presetPatch, render } from '../../engine/index.ts';
import { report } from './report.ts';
import { nanoseconds, race } from './timing.ts';

export function violin() {
  const [measured, plain] = ['violin-measured', 'violin'].map(presetPatch);
  const stiff = transientPlan('schumacher-fig11d', 4, 3);
  const real = {
    ...stiff,
    patch: measured,
    x: { ...stiff.x, from: 0.1, to: 2 },
    y: { ...stiff.y, name: 'exciter.position', from: 0.05, to: 0.16 },
  };
  const mapping = (plan) => () => void computePixels(plan, [...Array(pixelCount(plan)).keys()]);
  const stepsOf = (plan) => pixelCount(plan) * plan.periods * nominalPeriod(plan.patch);
  const best = race({
    measured: () => void render(measured, { seconds: 2 }),
    plain: () => void render(plain, { seconds: 2 }),
    real: mapping(real),
    stiff: mapping(stiff),
  });
  report('violin-measured, speed over violin', best.plain / best.measured, '×', { least: 0.5 });
  report(
    'its maps, cost a step over the stiff model’s',
    best.real / stepsOf(real) / (best.stiff / stepsOf(stiff)),
    '×',
    { most: 3 },
    `${nanoseconds(best.real, stepsOf(real))} against ${nanoseconds(best.stiff, stepsOf(stiff))}`,
  );
}
