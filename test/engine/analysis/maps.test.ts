import { describe, expect, it } from 'vitest';
import { paintMap } from '../../../engine/analysis/maps/colours.ts';
import {
  axisValue,
  checkPlan,
  coarseToFine,
  computeMap,
  computePixels,
  emptyMap,
  pixelCount,
  pixelPatch,
  playableFraction,
  storePixels,
  verdictAt,
  type Axis,
  type MapPlan,
} from '../../../engine/analysis/maps/map.ts';
import { cobwebOf, computeColumns, ORBIT_POINTS } from '../../../engine/analysis/maps/orbit-diagram.ts';
import { STUDIES, transientPlan } from '../../../engine/analysis/maps/studies.ts';
import { judge, nominalPeriod, verdictOf } from '../../../engine/analysis/maps/verdict.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { variant } from '../../../engine/figures/figure.ts';
import { formatSavedMap, mapCsv, parseSavedMap } from '../../../engine/analysis/maps/map-file.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';
import { theoryLines } from '../../../engine/analysis/maps/theory-lines.ts';

const axis = (name: string, from: number, to: number, count: number, log = false): Axis => ({
  name,
  from,
  to,
  count,
  log,
});
const planOf = (preset: string, x: Axis, y: Axis, periods = 60): MapPlan => ({
  patch: presetPatch(preset),
  x,
  y,
  periods,
});
const CLARINET = planOf('clarinet', axis('exciter.gamma', 0.2, 0.6, 3), axis('exciter.zeta', 0.3, 0.5, 2));

describe('a pixel', () => {
  it.each<[string, MapPlan]>([
    ['a flexible string', transientPlan('schumacher-fig5', 6, 3, 60)],
    ['a stiff string', transientPlan('schumacher-fig11d', 6, 3, 60)],
    [
      'the violin',
      planOf('violin', axis('exciter.position', 0.05, 0.2, 3), axis('exciter.force', 1, 20, 3, true)),
    ],
    ['the clarinet', CLARINET],
    ['the flute', planOf('flute', axis('exciter.delay', 0.2, 0.5, 3), axis('exciter.h', 0, 0.2, 2))],
    [
      'a bore',
      planOf(
        'bilbao-fig5b',
        axis('exciter.mouthPressure', 0.005, 0.02, 3),
        axis('resonator.stretch', 0.8, 1.2, 2),
      ),
    ],
  ])('of %s has the verdict of a plain simulation of its patch', (_, plan) => {
    const values = computeMap(plan);
    const regimes = new Set<string>();
    for (let pixel = 0; pixel < pixelCount(plan); pixel++) {
      const patch = pixelPatch(plan, pixel);
      const { q, qo, stick } = simulate(patch, Math.round(plan.periods * nominalPeriod(patch)));
      const plain = Object.entries(judge(patch, { q, qo, stick }, plan.periods)).map(([name, value]) => [
        name,
        typeof value === 'number' ? Number(value.toPrecision(6)) : String(value),
      ]);
      expect(verdictAt(values, pixel)).toEqual(Object.fromEntries(plain));
      regimes.add(verdictAt(values, pixel)!.regime);
    }
    expect(regimes.size).toBeGreaterThan(1);
  });

  it('does not depend on which pixels were computed before it', () => {
    const plan = transientPlan('schumacher-fig11d', 19, 3, 20);
    const order = coarseToFine(plan);
    expect(order.toSorted()).toEqual(order.map((_, i) => i));
    expect([...order.subarray(0, 3)]).toEqual([0, 16, 8]);
    const values = emptyMap(plan);
    storePixels(values, order, computePixels(plan, order));
    expect(values).toEqual(computeMap(plan));
  });

  it('measures the flattening of the 1983 Fig 7: a period of 268 steps for 256', () => {
    expect(verdictOf(presetPatch('mcintyre-fig7'), 100).pitch).toBeCloseTo(1200 * Math.log2(256 / 268), 0);
  });

  it('tells overblowing, period doubling and a blow-up', () => {
    const patches = [
      presetPatch('mcintyre-overblowing'),
      variant('farner-fig14', { 'exciter.gamma': 0.496 }),
      variant('mcintyre-fig5a', { 'resonator.area': 1.5, 'exciter.k': 0.001, 'exciter.p': -1 }),
    ];
    expect(patches.map((patch) => verdictOf(patch, 1000).regime)).toEqual([
      'overblown',
      'subharmonic',
      'blown up',
    ]);
  });
});

describe('a map', () => {
  it('spaces its axes evenly or by ratios, and ends exactly on the values given', () => {
    expect([0, 1, 2].map((i) => axisValue(axis('', 0.1, 0.5, 3), i))).toEqual([0.1, 0.3, 0.5]);
    expect([0, 1, 2].map((i) => axisValue(axis('', 20, 0.2, 3, true), i))).toEqual([20, 2, 0.2]);
    expect(axisValue(axis('', 3, 9, 1), 0)).toBe(3);
  });

  it('is silent below a third of the closing pressure, and is written with x running fastest', () => {
    const values = computeMap(CLARINET);
    const [header, ...rows] = [...mapCsv(CLARINET, values)].map((line) => line.trim().split(','));
    expect(header.slice(0, 4)).toEqual(['exciter.gamma', 'exciter.zeta', 'transient', 'regime']);
    expect(rows[0].slice(0, 4)).toEqual(['0.2', '0.3', '', 'silent']);
    expect(rows[2].slice(0, 4)).toEqual(['0.6', '0.3', expect.stringMatching(/^\d+$/), 'periodic']);
    expect(playableFraction(values)).toBe(rows.filter((row) => row[2] !== '').length / 6);
  });

  it('is saved and reopened unchanged, even when half computed', () => {
    const values = computeMap(CLARINET).fill(NaN, 24);
    const saved = JSON.parse(formatSavedMap(CLARINET, values)) as { values: number[] };
    expect(parseSavedMap(saved)).toEqual({ plan: CLARINET, values });
    expect(() => parseSavedMap({ ...saved, values: saved.values.slice(8) })).toThrow(/damaged/);
    expect(() => parseSavedMap({ ...saved, format: 2 })).toThrow(/newer version/);
  });

  it('is painted with its first y at the bottom, and a coarse pixel standing in for its neighbours', () => {
    const values = emptyMap(CLARINET);
    storePixels(values, [0, 4], computePixels(CLARINET, [0, 5]));
    const { pixels } = paintMap(CLARINET, values, 'regime');
    const colour = (column: number, row: number) =>
      pixels
        .slice(4 * (3 * row + column))
        .slice(0, 4)
        .join();
    expect(colour(2, 1)).toBe(colour(0, 1));
    expect(colour(1, 0)).not.toBe(colour(0, 1));
    expect(colour(1, 1)).toBe(colour(0, 1));
  });

  it.each<[Partial<MapPlan>, RegExp]>([
    [{ y: CLARINET.x }, /Both axes are exciter.gamma/],
    [{ x: axis('exciter.gamma', 0, 1, 4, true) }, /logarithmic axis needs positive ends/],
    [{ x: axis('exciter.gamma', 0, 9, 4) }, /from 0 to 2, not 9/],
    [{ x: axis('gamma', 0, 1, 4) }, /Did you mean exciter.gamma/],
    [{ x: axis('rate', 8000, 9000, 4) }, /cannot be swept/],
    [{ periods: 3 }, /from 10 to 10000/],
  ])('refuses %j', (change, message) => {
    expect(() => checkPlan({ ...CLARINET, ...change })).toThrow(message);
  });

  it.each(STUDIES)('is ready-made for $label', (study) => {
    expect(pixelCount(checkPlan(study.plan()))).toBeGreaterThan(1000);
  });

  it('draws Schelleng’s limits with slopes of −1 and −2', () => {
    const plan = STUDIES.find(({ label }) => label.includes('Schelleng'))!.plan();
    const slopes = theoryLines(plan).map(({ x, y }) => Math.log(y[5] / y[0]) / Math.log(x[5] / x[0]));
    expect(slopes).toEqual([expect.closeTo(-1, 1), expect.closeTo(-2, 1)]);
    expect(theoryLines(CLARINET)).toEqual([]);
  });
});

describe('the cascade of Appendix A', () => {
  const patch = variant('mcintyre-cascade', { 'resonator.roundTrip': 32 });

  it.each([
    [-0.9, 1],
    [-0.922, 2],
    [-0.927, 4],
  ])('has at A = %d an orbit diagram of %i points', (area, count) => {
    const column = computeColumns({ patch, axis: axis('resonator.area', area, area, 1), periods: 1000 }, [0]);
    expect(column).toHaveLength(ORBIT_POINTS);
    expect(new Set(Array.from(column, (value) => value.toFixed(4))).size).toBe(count);
  });

  it('has a cobweb whose iterates lie on its curve', () => {
    const { iterates, curve } = cobwebOf(patch, 100);
    const mapped = (g: number) => {
      const i = curve.findIndex(([x]) => x > g);
      return (
        curve[i - 1][1] +
        ((curve[i][1] - curve[i - 1][1]) * (g - curve[i - 1][0])) / (curve[i][0] - curve[i - 1][0])
      );
    };
    iterates.slice(1).forEach((next, n) => expect(mapped(iterates[n])).toBeCloseTo(next, 2));
  });
});
