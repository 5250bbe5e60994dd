import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveAt } from '../../../engine/curves/spline.ts';
import { spaced } from '../../../engine/dsp/math.ts';
import { placeCurve, setCurve } from '../../../engine/elements/contact/contact.ts';
import { PieceList } from '../../../engine/elements/contact/pieces.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import { ContactState } from '../../../engine/kernels/generated/records.ts';
import { hyperbolicFriction } from '../../../engine/parts/friction/laws.ts';
import { curves, real } from '../../support/arbitraries.ts';

/** The points at which the load lines q = qh + z·f meet the curve, one after another. */
function solved(pieces, z, lines, shift = 0, scale = 1) {
  const arena = Arena.acquire();
  const contact = new ContactState(arena);
  placeCurve(contact, shift, scale);
  setCurve(contact, pieces, 1);
  const points = lines.map((qh) => {
    const f = arena.kernels.solveContact(contact.address, qh, z);
    return { qh, f, q: qh + z * f };
  });
  arena.release();
  return points;
}

const NEAR = 1e-7;
const cases = [curves, real(0.05, 5), fc.array(real(-8, 8), { minLength: 10, maxLength: 40 })] as const;
const options = { seed: 1, numRuns: 400 };

test('the point on the load line lies on the curve too, wherever the curve is placed', () => {
  fc.assert(
    fc.property(...cases, real(-2, 2), real(0.1, 3), (curve, z, lines, shift, scale) => {
      for (const { q, f } of solved(new PieceList().drawn(curve), z, lines, shift, scale)) {
        // At a vertical segment, any f between its ends is on the curve.
        const heights = [curveAt(curve, q - shift - NEAR), curveAt(curve, q - shift + NEAR)];
        heights.push(...curve.filter(([x]) => Math.abs(x - q + shift) <= NEAR).map(([, y]) => y));
        expect(f / scale).toBeGreaterThan(Math.min(...heights) - NEAR);
        expect(f / scale).toBeLessThan(Math.max(...heights) + NEAR);
      }
    }),
    options,
  );
});

test('it never takes a middle intersection, where the curve is steeper than the line', () => {
  fc.assert(
    fc.property(...cases, (curve, z, lines) => {
      for (const { q } of solved(new PieceList().drawn(curve), z, lines)) {
        // A line that only touches a corner has the curve steeper on one side of it.
        const corner = curve.some(([x]) => Math.abs(x - q) <= NEAR);
        const slope = (curveAt(curve, q + NEAR) - curveAt(curve, q - NEAR)) / (2 * NEAR);
        if (!corner) expect(z * slope).toBeLessThan(1 + 1e-5);
      }
    }),
    options,
  );
});

test('it keeps to its intersection: the point follows the line, and passes no other on the way', () => {
  fc.assert(
    fc.property(...cases, (curve, z, lines) => {
      const points = solved(new PieceList().drawn(curve), z, lines);
      points.slice(1).forEach(({ q, qh }, i) => {
        const way = Math.sign(qh - points[i].qh);
        expect(way * (q - points[i].q)).toBeGreaterThan(-NEAR);
        if (Math.abs(q - points[i].q) < 1e-3) return;
        const passed = spaced(points[i].q + way * 1e-5, q - way * 1e-5, 200);
        const overshoot = Math.max(...passed.map((x) => way * (x - z * curveAt(curve, x) - qh)));
        expect(overshoot).toBeLessThan(NEAR);
      });
    }),
    { ...options, numRuns: 150 },
  );
});

test('a bow lets go at the limit of static friction, and recaptures only where slipping ends', () => {
  const [z, sticking, sliding, knee] = [4, 0.8, 0.3, 0.3];
  const away = spaced(0, -4, 4001);
  const points = solved(hyperbolicFriction(new PieceList(), sticking, sliding, knee), z, [
    ...away,
    ...away.toReversed(),
  ]);
  const slips = points.filter(({ q }) => q < -1e-9);
  expect(slips[0].qh).toBeCloseTo(-z * sticking, 2);
  // The load line is tangent to the hyperbola here.
  const tangent = knee - z * sliding - 2 * Math.sqrt(z * (sticking - sliding) * knee);
  expect(slips.at(-1).qh).toBeCloseTo(tangent, 2);
});
