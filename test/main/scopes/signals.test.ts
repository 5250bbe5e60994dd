import { describe, expect, it } from 'vitest';
import { extent } from '../../../engine/dsp/math.ts';
import { triggerStep } from '../../../main/scopes/trigger.ts';
import { SignalStore } from '../../../main/scopes/signal-store.ts';

const RATE = 1000;

function feed(store: SignalStore, signal: (step: number) => number, from: number, to: number) {
  for (let step = from; step < to; step += 333) {
    const values = Float32Array.from({ length: Math.min(333, to - step) }, (_, i) => signal(step + i));
    store.add(1, step, { steps: values.length, rate: RATE, names: ['q'], signals: [values] });
  }
  return store;
}

describe('the scopes’ store', () => {
  it('keeps the last ten seconds in order, round its ring', () => {
    const store = feed(new SignalStore(), (step) => step, 0, 50_000);
    expect([...store.read('q', 40_000, 50_000)]).toEqual(
      Array.from({ length: 10_000 }, (_, i) => 40_000 + i),
    );
    expect(store.read('q', 0, 100)).toHaveLength(0);
  });

  it.each([5, 20, 1000])('loses no one-step spike when thinned to %i columns', (columns) => {
    const spikes = { 33_001: 7, 35_555: -3 };
    const store = feed(new SignalStore(), (step) => spikes[step] ?? 0, 0, 40_000);
    const { values } = store.trace('q', 30_000, 40_000, columns);
    expect(extent(values)).toEqual([-3, 7]);
    expect(values.length).toBeLessThanOrEqual(2.1 * columns);
  });

  it('shows steps that never arrived as a gap', () => {
    const store = feed(
      feed(new SignalStore(), () => 1, 0, 100),
      () => 2,
      200,
      300,
    );
    expect([...store.read('q', 99, 101)]).toEqual([1, NaN]);
    expect(store.latest('q', 1000)).toHaveLength(100);
  });
});

describe('the trigger', () => {
  it('begins at the same phase whenever it is asked, even if the wave crosses zero six times a period', () => {
    const period = 37.3;
    const wave = (step) =>
      Math.sin((2 * Math.PI * step) / period) + 3 * Math.sin((6 * Math.PI * step) / period + 1);
    for (let end = 1000; end < 1040; end++) {
      const step = triggerStep(feed(new SignalStore(), wave, 0, end), 100, RATE / period);
      expect(step / period).toBeCloseTo(Math.round(step / period), 2);
      expect(end - step).toBeGreaterThan(100);
      expect(end - step).toBeLessThan(102 + period);
    }
  });
});
