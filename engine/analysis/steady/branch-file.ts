import type { BranchPoint } from './branch.ts';
import { csvLine } from '../../formats/csv.ts';

/** The rms of q about its mean, from two-sided harmonics. */
const rmsOf = ({ harmonics }: BranchPoint): number =>
  Math.sqrt(2 * harmonics.slice(1).reduce((total, [re, im]) => total + re * re + im * im, 0));

/** One row a point, in order along the branch. `stable` is empty where it is undecided. */
export function branchCsv(name: string, points: readonly BranchPoint[]): string {
  const rows = points.map((point) =>
    csvLine([
      point.value,
      point.frequency,
      point.harmonics[1][0],
      rmsOf(point),
      point.stable,
      point.landmark,
    ]),
  );
  return csvLine([name, 'frequency', 'p1', 'rms', 'stable', 'landmark']) + rows.join('');
}
