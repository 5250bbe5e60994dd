import { describe, expect, it } from 'vitest';
import { sweptLimits } from '../../../engine/analysis/bowing/force-sweep.ts';
import { guettlerWedge } from '../../../engine/analysis/bowing/guettler.ts';
import { leastForce, notePatch, wolfPatch } from '../../../engine/analysis/bowing/wolf-study.ts';
import { STUDIES, transientPlan } from '../../../engine/analysis/maps/studies.ts';
import { initialForceContours, theoryLines } from '../../../engine/analysis/maps/theory-lines.ts';
import {
  applyChanges,
  parsePatch,
  presetPatch,
  terrainOf,
  terrainShares,
  verdictOf,
  withParameters,
  wolfStudy,
} from '../../../engine/index.ts';

const VIOLIN = presetPatch('violin-measured');
const withModes = (patch, value) => applyChanges(patch, [{ path: 'resonator.modes', value }]);

describe('the limits of bow force', () => {
  const curved = parsePatch({
    ...presetPatch('steel-string'),
    exciter: { type: 'siBow', position: 0.08, knee: 0.01 },
  });
  const [z, speed, position, fall] = [0.25, 0.2, 0.08, 0.5];

  it('are near Schelleng’s for a steep friction curve', () => {
    const { least, greatest } = sweptLimits(withParameters(curved, { 'resonator.torsion': 0 }));
    expect(greatest / ((2 * z * speed) / (position * fall))).toBeCloseTo(1, 0.3);
    expect(Math.abs(Math.log(least / leastForce(curved, 293.66)))).toBeLessThan(Math.log(1.5));
  });

  it('by the formula for a body are Schelleng’s on a dashpot', () => {
    const dashpot = withModes(curved, [{ frequency: 600, quality: 0.1, height: 0.05 }]);
    const added = leastForce(dashpot, 293.66) - leastForce(withModes(curved, []), 293.66);
    expect(added / ((z * z * speed * 0.05) / (2 * position ** 2 * fall))).toBeCloseTo(1, 0.5);
  });

  it('are refused without a bow', () =>
    expect(() => sweptLimits(presetPatch('clarinet'))).toThrow(/needs a bow/));
});

describe('wolves', () => {
  const body = withModes(VIOLIN, [
    { frequency: 500, quality: 30, height: 0.2 },
    { frequency: 2500, quality: 3, height: 0.08 },
  ]);

  it('lie at a strong mode, where a force that serves the next notes fails', () => {
    const study = wolfStudy(body);
    const [wolf] = study.wolves;
    expect([study.string, Math.abs(wolf.frequency - 500) < 8]).toEqual(['G', true]);
    const played = wolfPatch(study, wolf);
    expect(verdictOf(played, 200).regime).not.toBe('Helmholtz');
    expect(verdictOf(notePatch(study, 430, played.exciter.force), 200).regime).toBe('Helmholtz');
    const tamed = withParameters(played, { 'resonator.eliminator': 3 });
    expect(sweptLimits(tamed, 'least').least).toBeLessThan(wolf.played / 2);
  });

  it('need a body', () => expect(() => wolfStudy(presetPatch('violin'))).toThrow(/no body/));
});

describe('a Guettler diagram', () => {
  const plan = STUDIES.find(({ label }) => label.startsWith('Guettler')).plan();
  const transient = (force, acceleration) =>
    verdictOf(
      withParameters(plan.patch, { 'exciter.force': force, 'exciter.acceleration': acceleration }),
      plan.periods,
    ).transient;

  it('has a wedge through the origin, with Guettler’s slopes', () => {
    const [beta, sticking, fall, z] = [plan.patch.exciter.position, 1.05, 0.63, 0.3567];
    const least =
      (beta * (1 - beta) * (2 * sticking + fall - 2 * Math.sqrt(sticking * (sticking + fall))) * 196) / z;
    expect(guettlerWedge(plan.patch)[0]).toBeCloseTo(least, 2);
    const [upper, lower] = theoryLines(plan);
    expect(upper.x[9] / upper.y[9]).toBeCloseTo(least, 2);
    expect(lower.y[9]).toBeLessThan(upper.y[9]);
  });

  it('starts promptly between a bow that skids and one that chokes', () => {
    expect(transient(1.6, 4)).toBeLessThanOrEqual(10);
    expect([transient(0.1, 5), transient(2.5, 0.1)]).toEqual([NaN, NaN]);
  });
});

it('the contours of the 1995 Fig 12 join equal forces at t = 0', () => {
  const contours = initialForceContours(transientPlan('schumacher-fig11c'));
  expect(contours.map(({ label }) => label)).toEqual(expect.arrayContaining(['1', '4', '16']));
  for (const { label, x, y } of contours) expect(x[30] * y[30]).toBeCloseTo(Number(label), 9);
});

describe('terrain', () => {
  const [WIDTH, HEIGHT] = [96, 48];
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const stepped = (periods) => 5 * Math.ceil(periods / 5);
  const streaks = (angle, width) => (x, y) =>
    Math.floor((200 + x * Math.cos(angle) + y * Math.sin(angle)) / width) % 2 ? NaN : 30;
  const sharesOf = (pixel) =>
    terrainShares(
      terrainOf(
        Array.from({ length: WIDTH * HEIGHT }, (_, i) => pixel(i % WIDTH, Math.floor(i / WIDTH))),
        WIDTH,
      ),
    );

  it.each([
    ['unplayable', () => NaN],
    ['unplayable', () => (random() < 0.02 ? 60 : NaN)],
    ['smooth', (x, y) => stepped(5 + 0.6 * x + 0.5 * y)],
    ['uneven', () => (random() < 0.03 ? NaN : stepped(15 + 40 * random()))],
    ['speckled', () => (random() < 0.4 ? NaN : stepped(15 + 40 * random()))],
    ['streaky', streaks(0, 2)],
    ['streaky', streaks(0.6, 3)],
    ['streaky', streaks(2, 2)],
    ['streaky', (x, y) => (Math.floor(Math.hypot(x + 20, y + 20) / 3) % 2 ? NaN : 30)],
  ])('knows a map that is %s (%#)', (kind, pixel) => expect(sharesOf(pixel)[kind]).toBeGreaterThan(0.9));

  it('takes a border for no streak', () => {
    const { smooth, unplayable } = sharesOf((x, y) => (x + y < 72 ? 20 : NaN));
    expect([smooth + unplayable, Math.round(100 * smooth)]).toEqual([1, 51]);
  });
});
