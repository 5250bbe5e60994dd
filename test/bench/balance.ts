import { solveFrom } from '../../engine/analysis/steady/balance.ts';
import { couplingOf, findOrbit } from '../../engine/analysis/steady/solve.ts';
import { withParameters } from '../../engine/editing/patches.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import type { Orbit } from '../../engine/patch/events.ts';
import { finiteDifferenceBalance } from '../reference/finite-difference-balance.ts';
import { report } from './report.ts';
import { race } from './timing.ts';

const milliseconds = (seconds: number) => `${(1000 * seconds).toFixed(1)} ms`;

/** One step of a sweep, as in the paper: from the solution at γ = 0.40 to that at 0.41. */
export function balance() {
  const patch = presetPatch('farner-fig9');
  const coupling = couplingOf(withParameters(patch, { 'exciter.gamma': 0.41 }));
  const [few, many] = [299, 2000].map((harmonics) => findOrbit(patch, { harmonics }).orbit);
  const expected = solveFrom(coupling, few, 299)?.harmonics[1][0];
  const solving = (solve: () => Orbit | undefined) => () => {
    const first = solve()?.harmonics[1][0];
    if (!(Math.abs(first / expected - 1) < 1e-3))
      throw new Error(`P₁ came out as ${first}, not ${expected}.`);
  };
  const best = race(
    {
      few: solving(() => solveFrom(coupling, few, 299)),
      many: solving(() => solveFrom(coupling, many, 2000)),
      paper: solving(() => finiteDifferenceBalance(coupling, few, 299)),
    },
    5,
  );
  report(
    '299 harmonics, speed over our own finite differences',
    best.paper / best.few,
    '×',
    { least: 15 },
    `${milliseconds(best.few)} against ${milliseconds(best.paper)}`,
  );
  report(
    'cost of 2,000 harmonics over 299',
    best.many / best.few,
    '×',
    { most: 15 },
    milliseconds(best.many),
  );
}
