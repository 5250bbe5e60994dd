import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bowRegime, bowTests, isHelmholtz, type Bowing } from '../../../engine/analysis/bow-regimes.ts';
import { toneRegime } from '../../../engine/analysis/regimes.ts';
import { noise, ramanMotion, RATE, repeated, tone, type Corner } from './synthetic.ts';

const PERIODS = 12;
const between = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: 0, max: 10_000 })).map((step) => min * (max / min) ** (step / 10_000));
const bowings = fc.record({
  period: between(40, 1200),
  position: between(0.04, 0.2),
  speed: fc.constantFrom(1, -1, 0.05, -3),
});

function judged(bowing: Bowing, corners: Corner[], flattening = 1) {
  const signals = ramanMotion({ ...bowing, period: flattening * bowing.period }, corners, PERIODS);
  const end = signals.q.length;
  const regime = bowRegime(signals, end, bowing);
  expect(isHelmholtz(signals, end, bowing)).toBe(regime === 'Helmholtz');
  return { regime, ...bowTests(signals, end, bowing) };
}

const forAnyBow = (check: (bowing: Bowing) => void) =>
  fc.assert(
    fc.property(bowings, (bowing) => void check(bowing)),
    { seed: 1, numRuns: 60 },
  );

describe('at any pitch, bow position, speed and direction, the three tests know', () => {
  it('Helmholtz motion', () =>
    forAnyBow((bowing) => {
      const { period, ...rest } = judged(bowing, repeated([[0.3, 1]], PERIODS));
      expect(rest).toMatchObject({ regime: 'Helmholtz', slips: 5, corners: 5 });
      expect(Math.abs(period - bowing.period)).toBeLessThan(0.5);
    }));

  it('Helmholtz motion that is 2 % flat', () =>
    forAnyBow((bowing) =>
      expect(judged(bowing, repeated([[0.3, 1]], PERIODS), 1.02).regime).toBe('Helmholtz'),
    ));

  it('Helmholtz motion with a second slip too small to matter', () =>
    forAnyBow((bowing) =>
      expect(
        judged(
          bowing,
          repeated(
            [
              [0.2, 0.96],
              [0.6, 0.04],
            ],
            PERIODS,
          ),
        ).regime,
      ).toBe('Helmholtz'),
    ));

  it('a double slip', () =>
    forAnyBow((bowing) =>
      expect(
        judged(
          bowing,
          repeated(
            [
              [0.2, 0.55],
              [0.6, 0.45],
            ],
            PERIODS,
          ),
        ),
      ).toMatchObject({ regime: 'multiple slip', slips: 10 }),
    ));

  it('a double flyback', () =>
    forAnyBow((bowing) =>
      expect(
        judged(
          bowing,
          repeated(
            [
              [0.1, 1],
              [0.4, -1],
              [0.7, 1],
            ],
            PERIODS,
          ),
        ).regime,
      ).toBe('multiple flyback'),
    ));

  it('slips at irregular times', () =>
    forAnyBow((bowing) => {
      const corners = Array.from(noise(PERIODS), (jitter, n): Corner => [n + 0.5 + 0.3 * jitter, 1]);
      expect(judged(bowing, corners).regime).toBe('aperiodic');
    }));

  it('a string at rest', () =>
    forAnyBow((bowing) => {
      const still = new Float64Array(Math.round(PERIODS * bowing.period));
      expect(bowRegime({ q: still, qo: still, stick: still }, still.length, bowing)).toBe('silent');
    }));
});

describe('at any pitch, a wind tone is known as', () => {
  it.each([
    ['periodic', 1, [1, 0, 0.3]],
    ['overblown', 3, [1, 0.2]],
    ['subharmonic', 0.5, [0.15, 1, 0, 0, 0, 0.3]],
    ['silent', 1, [1e-4]],
  ])('%s', (regime, ratio, sizes) => {
    fc.assert(
      fc.property(between(60, 1200), (hz) => {
        const signal = tone(ratio * hz, sizes, Math.round((20 * RATE) / hz));
        expect(toneRegime(signal, RATE / hz, 0.01).regime).toBe(regime);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('aperiodic, mere breath noise, or dying away', () => {
    expect(toneRegime(noise(4000), 200, 0.01).regime).toBe('aperiodic');
    expect(toneRegime(noise(4000), 200, 0.1).regime).toBe('silent');
    const dying = tone(240, [0.2], 4000).map((value, n) => value * Math.exp(-n / 8000));
    expect(toneRegime(dying, 200, 0.01).regime).toBe('silent');
  });
});
