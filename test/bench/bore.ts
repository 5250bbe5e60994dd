import { spaced } from '../../engine/dsp/math.ts';
import { applyChanges, withParameters } from '../../engine/editing/patches.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import type { BorePatch } from '../../engine/parts/bore/geometry.ts';
import { gridOf, radiusTable } from '../../engine/parts/bore/grid.ts';
import { simulate } from '../../engine/runtime/simulate.ts';
import { referenceBore } from '../reference/bore.ts';
import { compiled, NO_COMPILER, timed, type Native } from './native.ts';
import { report, skipped } from './report.ts';
import { power, sounding, stepping } from './running.ts';
import { nanoseconds, race } from './timing.ts';

const STEPS = 20_000;
const SECONDS = 0.1;

/** Each contestant takes the whole step: grid, bell and reed. */
function lossless(stretch: number, native?: Native) {
  const patch = withParameters(presetPatch('bilbao-fig5b'), { 'resonator.stretch': stretch }) as BorePatch;
  const grid = gridOf(patch.resonator, radiusTable(patch.resonator), patch.rate);
  const reed = patch.exciter;
  const { mouthPressure, drive, flow, sweep, omega0, sigma0, omega1, alpha } = reed;
  const input = Float64Array.of(
    ...[grid.timeStep, grid.gamma, grid.bell.alpha1, grid.bell.alpha2],
    ...[mouthPressure, drive, flow, sweep, omega0, sigma0, omega1, alpha],
    ...grid.areas,
  );
  const expected = power(simulate(patch, STEPS).q);
  const best = race(
    {
      ours: stepping(patch, STEPS),
      plain: () => void referenceBore(grid, reed, STEPS),
      c: () => native && timed(native, [grid.cells, STEPS], expected, new Uint8Array(input.buffer)),
    },
    60,
  );
  const label = `lossless, ${grid.cells} cells, speed over`;
  const beside = (other: number) => `${nanoseconds(best.ours, STEPS)} against ${nanoseconds(other, STEPS)}`;
  report(`${label} plain TypeScript`, best.plain / best.ours, '×', { least: 3 }, beside(best.plain));
  if (native) report(`${label} C at -O3`, best.c / best.ours, '×', { least: 0.8 }, beside(best.c));
  else skipped(`${label} C at -O3`, NO_COMPILER);
}

function clarinet(length: number, holeCount: number) {
  const holes = spaced(0.3, 0.95, holeCount).map((place, i) => ({
    label: `hole${i + 1}`,
    position: place * length,
    opening: Number(i >= holeCount / 2),
  }));
  const profile = [
    [0, 7.5],
    [0.9 * length, 7.5],
    [length, 25],
  ];
  const resonator = { type: 'bore', profile, holes };
  return sounding(applyChanges(presetPatch('saxophone'), [{ path: 'resonator', value: resonator }]), SECONDS);
}

export function bore() {
  const native = compiled('bore.c', 'm');
  for (const stretch of [1, 4]) lossless(stretch, native);
  const best = race({
    usual: clarinet(660, 20),
    long: clarinet(2640, 20),
    longer: clarinet(5280, 20),
    many: clarinet(2640, 100),
    more: clarinet(2640, 180),
    longest: clarinet(7920, 20),
  });
  report('clarinet, 20 holes and wall losses, times real time', SECONDS / best.usual, '×', { least: 20 });
  // Linear growth makes each further helping cost what the one before it did.
  report(
    'cost of a third 2.6 m over that of the second',
    (best.longest - best.longer) / (best.longer - best.long),
    '×',
    { most: 1.5 },
  );
  report(
    'cost of holes 101–180 over that of holes 21–100',
    (best.more - best.many) / (best.many - best.long),
    '×',
    { most: 1.5 },
  );
}
