import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { curveSchema, type Handle } from '../../engine/curves/spline.ts';
import { spaced } from '../../engine/dsp/math.ts';
import { scaleOf } from '../../engine/plotting/scales.ts';
import { moveAmong, shownHandles } from '../../renderer/bench/editors/dense-handles.ts';

const frameOver = (x) => ({ x: scaleOf(x, [0, 300]), y: scaleOf([-1, 1], [200, 0]), left: 0, right: 300 });
const dense = spaced(0, 1, 2001).map((x): Handle => [x, Math.sin(7 * x)]);

describe('crowded handles', () => {
  it('are thinned, keep their ends, and all appear when zoomed in on', () => {
    const shown = shownHandles(dense, frameOver([-0.1, 1.1]));
    expect(shown.length).toBeLessThan(60);
    expect([shown[0], shown.at(-1)]).toEqual([0, 2000]);
    expect(shownHandles(dense, frameOver([0.49975, 0.50225]))).toEqual([
      999, 1000, 1001, 1002, 1003, 1004, 1005,
    ]);
  });

  it('stay a valid curve wherever one is dragged, and change only between its shown neighbours', () => {
    const shown = shownHandles(dense, frameOver([-0.1, 1.1]));
    const place = fc.double({ min: -1, max: 2, noNaN: true });
    fc.assert(
      fc.property(fc.nat(shown.length - 1), place, place, (k, x, y) => {
        const moved = moveAmong(dense, shown, shown[k], [x, y]);
        expect(curveSchema.safeParse(moved).success).toBe(true);
        expect(moved[shown[k]][1]).toBe(y);
        const outside = (_, i) => i <= shown[k - 1] || i >= shown[k + 1];
        expect(moved.filter(outside)).toEqual(dense.filter(outside));
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
