import { describe, expect, it } from 'vitest';
import { applyGesture, gestureEnd, gestureSchema } from '../../../engine/patch/gestures.ts';

const envelope = (more = {}) =>
  gestureSchema.parse({
    type: 'envelope',
    target: 'x',
    points: [
      [1, 2],
      [3, 4],
      [3, 0],
      [4, 1],
    ],
    ...more,
  });

describe('a gesture', () => {
  it('joins its points with lines, may jump, and holds its ends', () => {
    expect([0, 2, 3, 3.5, 9].map((seconds) => applyGesture(envelope(), 10, seconds))).toEqual([
      2, 3, 0, 0.5, 1,
    ]);
    expect(gestureEnd(envelope())).toBe(4);
  });

  it('may scale its parameter, and loop', () => {
    const looped = envelope({ mode: 'scale', loop: true });
    expect([applyGesture(looped, 10, 6), gestureEnd(looped)]).toEqual([30, Infinity]);
  });

  it('may swing about its parameter', () => {
    const lfo = gestureSchema.parse({ type: 'lfo', target: 'x', frequency: 2, depth: 0.5 });
    expect([0, 0.125, 0.375].map((seconds) => applyGesture(lfo, 10, seconds))).toEqual([10, 10.5, 9.5]);
  });

  it('cannot go back in time', () => {
    expect(() =>
      envelope({
        points: [
          [2, 0],
          [1, 0],
        ],
      }),
    ).toThrow(/time order/);
  });
});
