import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyStroke, insertHandle, moveHandle, withSmoothness } from '../../../engine/curves/editing.ts';
import { curveAt, curveSchema, trace, type Handle, type Point } from '../../../engine/curves/spline.ts';
import { spaced } from '../../../engine/dsp/math.ts';

const coordinate = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 100);
const point = fc.tuple(coordinate, coordinate);
const curves = fc
  .uniqueArray(fc.tuple(point, fc.boolean()), { minLength: 3, maxLength: 12, selector: ([[x]]) => x })
  .map((all) => all.map(([at, smooth]) => withSmoothness(at, smooth)).sort(([a], [b]) => a - b));
const RUNS = { seed: 1, numRuns: 200 };

describe('a drawn curve', () => {
  it('passes through its handles, and never turns back between two', () => {
    fc.assert(
      fc.property(curves, (handles) => {
        handles.slice(1).forEach(([x1, y1], i) => {
          const [x0, y0] = handles[i];
          const values = spaced(x0, x1 - 1e-12, 20).map((x) => curveAt(handles, x));
          expect(values[0]).toBeCloseTo(y0, 9);
          expect(values[19]).toBeCloseTo(y1, 6);
          const steps = values.slice(1).map((value, n) => (value - values[n]) * (y1 < y0 ? -1 : 1));
          expect(Math.min(...steps)).toBeGreaterThan(-1e-9);
        });
      }),
      RUNS,
    );
  });

  it('has one slope at a smooth handle, and two at a corner', () => {
    const jump = (smooth: boolean) => {
      const handles: Handle[] = [[0, 0], withSmoothness([1, 1], smooth), [2, 4]];
      return (curveAt(handles, 1 + 1e-6) - 2 * curveAt(handles, 1) + curveAt(handles, 1 - 1e-6)) / 1e-6;
    };
    expect(jump(true)).toBeCloseTo(0, 4);
    expect(jump(false)).toBeCloseTo(2, 4);
  });

  it('is constant beyond its ends, and may have a vertical segment', () => {
    const handles: Handle[] = [
      [0, 1],
      [1, 2],
      [1, -2, 'smooth'],
      [3, 0],
    ];
    expect([-5, 0.5, 1, 2, 9].map((x) => curveAt(handles, x))).toEqual([1, 1.5, -2, -1, 0]);
  });

  it('is traced by points that lie on it', () => {
    fc.assert(
      fc.property(curves, (handles) =>
        trace(handles).every(([x, y]) => Math.abs(curveAt(handles, x) - y) < 1e-9),
      ),
      RUNS,
    );
  });
});

describe('editing', () => {
  it('leaves a valid curve after any drag, insertion or stroke', () => {
    fc.assert(
      fc.property(curves, fc.nat(), point, fc.array(point), (handles, index, to, stroke) => {
        const before = structuredClone(handles);
        curveSchema.parse(moveHandle(handles, index % handles.length, to));
        curveSchema.parse(insertHandle(handles, to).handles);
        curveSchema.parse(applyStroke(handles, stroke, [0.05, 0.05]));
        expect(handles).toEqual(before);
      }),
      RUNS,
    );
  });

  it('stops a handle at its neighbour, and keeps its kind', () => {
    expect(
      moveHandle(
        [
          [0, 0],
          [1, 1, 'smooth'],
          [2, 0],
        ],
        1,
        [7, 5],
      )[1],
    ).toEqual([2, 5, 'smooth']);
  });

  const LINE: Handle[] = [
    [-1, 0],
    [3, 0],
    [8, 0],
  ];
  const PIXEL: Point = [0.01, 0.01];

  it('turns a shaky freehand sine into a few handles, in place of those under it', () => {
    const stroke = spaced(0, 6, 600).map((x, i): Point => [x, Math.sin(x) + 0.004 * Math.sin(i * i)]);
    const handles = applyStroke(LINE, stroke, PIXEL);
    expect(handles.length).toBeLessThan(25);
    expect([handles[0], handles.at(-1)]).toEqual([LINE[0], LINE[2]]);
    for (const x of spaced(0, 6, 100))
      expect(Math.abs(curveAt(handles, x) - Math.sin(x))).toBeLessThan(3 * PIXEL[1]);
  });

  it('keeps the later pass of a stroke that doubles back', () => {
    const stroke = [
      ...spaced(0, 6, 300).map((x): Point => [x, 1]),
      ...spaced(6, 2, 7).map((x): Point => [x, -1]),
    ];
    const handles = applyStroke(LINE, stroke, PIXEL);
    expect([1, 2.3, 5.1].map((x) => curveAt(handles, x))).toEqual([1, -1, -1]);
  });

  it('ignores a click with the pencil', () => {
    expect(applyStroke(LINE, [[1, 1]], PIXEL)).toEqual(LINE);
  });
});
