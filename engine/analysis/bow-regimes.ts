// The three tests for Helmholtz motion of Schumacher & Woodhouse (1995), section III B. The paper tunes its
// thresholds by eye and does not print them, so these are ours.
import { rms, vertex } from '../dsp/math.ts';
import type { Regime } from './regimes.ts';

type Samples = Float32Array | Float64Array;

export interface BowSignals {
  /** The string's velocity at the bow. */
  q: Samples;
  /** The wave that leaves for the bridge. */
  qo: Samples;
  stick: Samples;
}

export interface Bowing {
  /** The free string's period, in samples. */
  period: number;
  position: number;
  speed: number;
}

export interface BowTests {
  correlation: number;
  period: number;
  /** Counts over five periods. */
  slips: number;
  corners: number;
  /** The corners that jump the other way, which only multiple flybacks have. */
  reversedCorners: number;
}

export const TESTED_PERIODS = 5;
const LEAST_CORRELATION = 0.95;
/** Of the distance that a Helmholtz slip covers. */
const SIGNIFICANT_SLIP = 0.1;
/** Of the height of a Helmholtz flyback. */
const SIGNIFICANT_CORNER = 0.35;
/** The lags searched, as shares of the free period: stiffness sharpens a little, and hysteresis flattens more. */
const [SHORTEST, LONGEST] = [137 / 139, 143 / 139];

function correlationAt(x: Samples, start: number, end: number, lag: number): number {
  let a = 0;
  let b = 0;
  let aa = 0;
  let bb = 0;
  let ab = 0;
  for (let n = start; n < end; n++) {
    const now = x[n];
    const then = x[n - lag];
    a += now;
    b += then;
    aa += now * now;
    bb += then * then;
    ab += now * then;
  }
  const count = end - start;
  return (ab - (a * b) / count) / Math.sqrt((aa - (a * a) / count) * (bb - (b * b) / count)) || 0;
}

/** Test 1: the best correlation of the last four periods with those one period earlier, at a fractional lag. */
function periodicity(x: Samples, end: number, nominal: number): { correlation: number; period: number } {
  const first = Math.min(Math.round(SHORTEST * nominal), Math.round(nominal) - 2);
  const last = Math.max(Math.round(LONGEST * nominal), Math.round(nominal) + 2);
  const start = Math.max(last, end - Math.round(4 * nominal));
  const values = Array.from({ length: last - first + 1 }, (_, i) => correlationAt(x, start, end, first + i));
  const best = values.indexOf(Math.max(...values));
  if (best <= 0 || best === values.length - 1)
    return { correlation: values[Math.max(0, best)], period: first + Math.max(0, best) };
  const { offset, value } = vertex(values[best - 1], values[best], values[best + 1]);
  return { correlation: Math.min(1, value), period: first + best + offset };
}

/** Test 2: the slips that end in the window and have covered a significant distance. */
function countSlips({ q, stick }: BowSignals, start: number, end: number, { period, speed }: Bowing): number {
  const significant = SIGNIFICANT_SLIP * Math.abs(speed) * period;
  let from = start;
  while (from > 0 && stick[from - 1] === 0 && start - from < period) from--;
  let slips = 0;
  for (let n = from; n < end; n++) {
    if (stick[n] !== 0) continue;
    let distance = 0;
    for (; n < end && stick[n] === 0; n++) distance += speed - q[n];
    if (n < end && Math.abs(distance) > significant) slips++;
  }
  return slips;
}

/** Test 3: jumps in the wave, seen across one period of Schelleng's ripples so that those cancel. */
function countCorners(
  x: Samples,
  start: number,
  end: number,
  { period, position, speed }: Bowing,
): [all: number, reversed: number] {
  const ripple = Math.max(1, Math.round(position * period));
  const rise = (speed * ripple) / (position * period);
  const threshold = (SIGNIFICANT_CORNER * Math.abs(speed)) / position;
  let corners = 0;
  let reversed = 0;
  let armed = true;
  for (let n = Math.max(ripple, start - 3 * ripple); n < end; n++) {
    const jump = x[n] - x[n - ripple] - rise;
    if (Math.abs(jump) < threshold / 2) {
      armed = true;
    } else if (armed && Math.abs(jump) > threshold) {
      armed = false;
      if (n >= start) corners++;
      if (n >= start && jump * speed > 0) reversed++;
    }
  }
  return [corners, reversed];
}

const windowStart = (end: number, period: number): number =>
  Math.max(0, end - Math.round(TESTED_PERIODS * period));

/** The tests on the five periods before the index `end`. */
export function bowTests(signals: BowSignals, end: number, bowing: Bowing): BowTests {
  const { correlation, period } = periodicity(signals.qo, end, bowing.period);
  const start = windowStart(end, period);
  const [corners, reversedCorners] = countCorners(signals.qo, start, end, bowing);
  return { correlation, period, slips: countSlips(signals, start, end, bowing), corners, reversedCorners };
}

function passes({ correlation, slips, corners }: BowTests): boolean {
  return correlation > LEAST_CORRELATION && slips === TESTED_PERIODS && corners === TESTED_PERIODS;
}

/** The same verdict as `bowRegime`, but the cheap counts rule most motions out before any correlation. */
export function isHelmholtz(signals: BowSignals, end: number, bowing: Bowing): boolean {
  const start = windowStart(end, bowing.period);
  if (Math.abs(countSlips(signals, start, end, bowing) - TESTED_PERIODS) > 1) return false;
  if (Math.abs(countCorners(signals.qo, start, end, bowing)[0] - TESTED_PERIODS) > 1) return false;
  return passes(bowTests(signals, end, bowing));
}

export function bowRegime(
  signals: BowSignals,
  end: number,
  bowing: Bowing,
  tests = bowTests(signals, end, bowing),
): Regime {
  const swing = rms(signals.qo.subarray(windowStart(end, bowing.period), end));
  if (!(swing > 0.02 * Math.abs(bowing.speed) + 1e-6)) return 'silent';
  if (passes(tests)) return 'Helmholtz';
  if (tests.correlation <= LEAST_CORRELATION) return 'aperiodic';
  if (tests.reversedCorners >= TESTED_PERIODS - 1) return 'multiple flyback';
  if (tests.slips > TESTED_PERIODS) return 'multiple slip';
  return tests.corners > TESTED_PERIODS ? 'multiple flyback' : 'periodic';
}
