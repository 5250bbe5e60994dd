import fc from 'fast-check';
import { determinant, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { traceBranch, type BranchPoint } from '../../../engine/analysis/steady/branch.ts';
import { gmres, logDeterminant } from '../../../engine/analysis/steady/linear-solvers.ts';
import { straightened } from '../../../engine/analysis/steady/snaking.ts';
import { balance } from '../../../engine/analysis/steady/solve.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { variant } from '../../../engine/figures/figure.ts';
import { branchCsv } from '../../../engine/analysis/steady/branch-file.ts';

const name = 'exciter.gamma';

describe('a branch', () => {
  it('runs from the threshold of Fig 14 through its period doubling', () => {
    let reports = 0;
    const { points } = traceBranch(
      { patch: presetPatch('farner-fig14'), name, from: 0.35, to: 0.495, harmonics: 15 },
      () => reports++,
    );
    const marks = points.filter(({ landmark }) => landmark);
    expect(marks.map(({ landmark }) => landmark)).toEqual(['threshold', 'period doubling']);
    expect(Math.abs(marks[1].value - 0.4867)).toBeLessThan(5e-4);
    for (const { value, stable } of points) expect(stable).toBe(value <= marks[1].value);
    expect(reports).toBeGreaterThan(10);

    const middle = points[points.length >> 1];
    const alone = balance(variant('farner-fig14', { [name]: middle.value }), { harmonics: 15 });
    expect(middle.harmonics[1][0]).toBeCloseTo(alone.harmonics[1][0], 7);

    const [header, first] = branchCsv(name, points).split('\n');
    expect(header).toBe('exciter.gamma,frequency,p1,rms,stable,landmark');
    expect(first).toBe(`${marks[0].value},${marks[0].frequency},0,0,true,threshold`);
  });

  it('goes round the cone’s fold, and back to the threshold at γ = 1/3', () => {
    const { points } = traceBranch({
      patch: presetPatch('farner-fig12'),
      name,
      from: 0.27,
      to: 0.34,
      harmonics: 2,
      stability: false,
    });
    const marks = points.filter(({ landmark }) => landmark).sort((a, b) => a.value - b.value);
    expect(marks.map(({ landmark }) => landmark)).toEqual(['fold', 'threshold']);
    expect(Math.abs(marks[0].value - 0.2856)).toBeLessThan(3e-4);
    expect(marks[1].value).toBeCloseTo(1 / 3, 3);
  });

  it('follows a parameter of the resonator: without dispersion the period is two round trips', () => {
    const { points } = traceBranch({
      patch: presetPatch('mcintyre-fig5b'),
      name: 'resonator.roundTrip',
      from: 100,
      to: 160,
      harmonics: 12,
      stability: false,
    });
    expect([points[0].value, points.at(-1)!.value]).toEqual([expect.closeTo(100, 6), expect.closeTo(160, 6)]);
    for (const { value, frequency } of points) expect(frequency * 2 * value).toBeCloseTo(48000, 1);
  });

  it('says so when its budget runs out', () => {
    const { notes } = traceBranch({
      patch: presetPatch('farner-fig14'),
      name,
      from: 0.35,
      to: 0.5,
      harmonics: 5,
      budget: 3,
      stability: false,
    });
    expect(notes.join()).toMatch(/used up its budget/);
  });

  it.each([
    [0.1, 0.2, /Nothing sounds/],
    [0.4, 0.4, /range of exciter.gamma is empty/],
    [0.4, 3, /from 0 to 2, not 3/],
  ])('is refused from %d to %d', (from, to, message) => {
    expect(() => traceBranch({ patch: presetPatch('farner-fig14'), name, from, to, harmonics: 5 })).toThrow(
      message,
    );
  });
});

describe('folds that come from cutting off the harmonics', () => {
  const plan = { patch: presetPatch('farner-fig13'), name, from: 0, to: 1, stability: false };
  const foldsOf = (points: BranchPoint[]) => points.filter(({ landmark }) => landmark === 'fold');
  const sizeOf = ({ harmonics }: BranchPoint) => harmonics[1][0];

  it('are left out of the default branch of Fig 13, with a note, and each point is still a solution', () => {
    const { points, notes } = traceBranch(plan);
    const [fold, ...others] = foldsOf(points);
    expect([fold.value, others]).toEqual([expect.closeTo(0.2874, 3), []]);
    expect(notes.join()).toMatch(/24 harmonics .* 15 folds/);
    points.slice(1).forEach((point, i) => {
      expect(sizeOf(point)).toBeGreaterThan(sizeOf(points[i]));
      expect(sizeOf(point) - sizeOf(points[i])).toBeLessThan(0.04);
    });
    const upright = points.filter(({ value }) => value === points[points.indexOf(fold) - 1].value);
    expect(upright.length).toBeGreaterThan(10);
    const start = upright[5];
    const alone = balance(variant('farner-fig13', { [name]: start.value }), { harmonics: 24, start });
    expect(alone.harmonics[1][0]).toBeCloseTo(sizeOf(start), 8);
  });

  it('multiply with the harmonics, and can be kept', () => {
    const counts = [5, 11].map(
      (harmonics) => foldsOf(traceBranch({ ...plan, harmonics, snaking: true }).points).length,
    );
    expect(counts[0]).toBeGreaterThanOrEqual(3);
    expect(counts[1]).toBeGreaterThan(counts[0] + 2);
  });

  it('do not take the rest of a lossier cone’s branch with them', () => {
    const patch = variant('farner-fig13', { 'resonator.eta': 1e-3 });
    const { points } = traceBranch({ ...plan, patch, from: 0.27, to: 0.4 });
    expect(foldsOf(points).filter(({ value }) => value < 0.33)).toHaveLength(1);
    points.slice(1).forEach(({ value }, i) => expect(Math.abs(value - points[i].value)).toBeLessThan(0.01));
  });

  it.each([
    ['are far apart', 0.2, 0.1],
    ['have all the harmonics that they need', 0.005, 1e-4],
  ])('are not confused with folds that %s', (_, swing, tail) => {
    const points = [2, -1, 1, -1, 2].map((side, i): BranchPoint => ({
      value: 1 + side * swing,
      frequency: 100,
      harmonics: [0, 1, 0, tail].map((size) => [size * (i + 1), 0]),
      stable: null,
      landmark: Math.abs(side) === 1 ? 'fold' : undefined,
    }));
    expect(straightened(points, (_value, guess) => guess)).toEqual({ points, snakes: [] });
  });
});

describe('the linear solvers, against ml-matrix', () => {
  const SIZE = 6;
  const vectors = (length: number) =>
    fc.array(
      fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((value) => value / 1000),
      { minLength: length, maxLength: length },
    );
  const matrices = vectors(SIZE * SIZE).map((values) => Matrix.from1DArray(SIZE, SIZE, values));

  it('GMRES solves a system', () => {
    fc.assert(
      fc.property(matrices, vectors(SIZE), (matrix, target) => {
        const apply = (vector: Float64Array) =>
          Float64Array.from(matrix.mmul(Matrix.columnVector(vector)).to1DArray());
        const found = gmres(
          apply,
          (vector) => vector.map((value, i) => value / (1 + i)),
          Float64Array.from(target),
          1e-12,
        );
        solve(matrix, Matrix.columnVector(target))
          .to1DArray()
          .forEach((value, i) => expect(found[i]).toBeCloseTo(value, 6));
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it('the determinant of a real matrix turned by an angle has the right size and phase', () => {
    fc.assert(
      fc.property(matrices, (matrix) => {
        const [re, im] = [Math.cos(0.2), Math.sin(0.2)].map((part) =>
          Float64Array.from(matrix.to1DArray(), (value) => value * part),
        );
        const [logSize, phase] = logDeterminant(re, im, SIZE);
        expect(Math.exp(logSize) * Math.cos(phase - 0.2 * SIZE)).toBeCloseTo(determinant(matrix), 9);
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});
