import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { coarseToFine, computePixels, pixelCount, pixelPatch } from '../../engine/analysis/maps/map.ts';
import { transientPlan } from '../../engine/analysis/maps/studies.ts';
import { judge, nominalPeriod } from '../../engine/analysis/maps/verdict.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { entryPoint } from '../../main/paths.ts';
import { referenceBowedString } from '../reference/bowed-string.ts';
import { report, skipped } from './report.ts';
import { nanoseconds, race } from './timing.ts';

const WHOLE_MAP = 128 * 64;

/** Both sides make each pixel's patch, simulate it and judge it. Each row is timed on its own, to keep turns short. */
function perCore(label: string, preset: string, least: number) {
  const plan = transientPlan(preset, 8, 8);
  const steps = Math.round(plan.periods * nominalPeriod(plan.patch));
  let [ours, plain] = [0, 0];
  for (let row = 0; row < plan.y.count; row++) {
    const pixels = Array.from({ length: plan.x.count }, (_, column) => row * plan.x.count + column);
    const best = race({
      ours: () => void computePixels(plan, pixels),
      plain() {
        for (const pixel of pixels) {
          const patch = pixelPatch(plan, pixel);
          judge(patch, referenceBowedString(patch, steps), plan.periods);
        }
      },
    });
    ours += best.ours;
    plain += best.plain;
  }
  const total = steps * pixelCount(plan);
  report(
    `${label}, speed over plain TypeScript`,
    plain / ours,
    '×',
    { least },
    `${nanoseconds(ours, total)} against ${nanoseconds(plain, total)}`,
  );
  report(`${label}, 128×64 map of 100 periods on one core`, (ours * WHOLE_MAP) / pixelCount(plan), 's');
}

async function secondCore() {
  const label = 'gain from a second core';
  if (availableParallelism() < 2) return skipped(label, 'needs two cores');
  if (!existsSync(entryPoint('job-thread'))) return skipped(label, 'needs "npm run build"');
  const plan = transientPlan('schumacher-fig11d', 64, 32);
  const pools = [new Pool(1, false), new Pool(2, false)];
  const best = [Infinity, Infinity];
  for (let round = 0; round < 6; round++) {
    for (const [i, pool] of pools.entries()) {
      const began = performance.now();
      await pool.spread('pixels', plan, coarseToFine(plan), () => {});
      best[i] = Math.min(best[i], performance.now() - began);
    }
  }
  await Promise.all(pools.map((pool) => pool.close()));
  report(label, best[0] / best[1], '×', { least: 1.7 });
}

export async function maps() {
  perCore('delta', 'schumacher-fig11c', 2);
  perCore('stiff', 'schumacher-fig11d', 3);
  await secondCore();
}
