// Random curves, reflection functions and bores for property tests.
import fc from 'fast-check';
import type { Handle } from '../../engine/curves/spline.ts';

/** Evenly spread, whereas `fc.double` mostly gives numbers near zero. */
export const real = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: 0, max: 100_000 })).map((n) => min + ((max - min) * n) / 100_000);

/** Corners, smooth handles and vertical segments, with any slopes. */
export const curves = fc
  .array(
    fc.tuple(
      fc.oneof({ arbitrary: real(0.01, 1.5), weight: 5 }, { arbitrary: fc.constant(0), weight: 1 }),
      real(-2, 2),
      fc.boolean(),
    ),
    {
      minLength: 1,
      maxLength: 10,
    },
  )
  .map((steps) => {
    let x = -3;
    const handles = steps.map(([gap, y, smooth]): Handle =>
      smooth ? [(x += gap), y, 'smooth'] : [(x += gap), y],
    );
    return [[-4, 0.1], ...handles] as Handle[];
  });

/** Often active, and often with weight at t = 0. */
export const shapes = fc.record({
  pulses: fc.array(
    fc.record({
      time: fc.oneof(real(0, 2), fc.constant(0)),
      width: fc.oneof(real(0, 0.4), fc.constant(0)),
      area: real(-1.5, 1.5),
    }),
    { minLength: 1, maxLength: 3 },
  ),
  resonances: fc.array(
    fc.record({ time: real(0, 1), height: real(-1, 1), period: real(0.1, 2), decay: real(0.05, 1) }),
    { maxLength: 1 },
  ),
});

export const bores = fc
  .record({
    length: real(120, 900),
    radii: fc.array(real(2, 30), { minLength: 2, maxLength: 6 }),
    holes: fc.array(
      fc.record({
        place: real(0, 0.999),
        radius: real(0.5, 12),
        chimney: real(0.5, 15),
        opening: fc.oneof(real(0, 1), fc.constantFrom(0, 1)),
      }),
      { maxLength: 12 },
    ),
    wallLosses: fc.boolean(),
    realHoles: fc.boolean(),
  })
  .map(({ length, radii, holes, ...switches }) => ({
    type: 'bore',
    profile: radii.map((radius, i) => [(length * i) / (radii.length - 1), radius]),
    holes: holes.map(({ place, ...hole }, i) => ({ label: `hole${i}`, position: place * length, ...hole })),
    ...switches,
  }));
