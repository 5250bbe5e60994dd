// The stability of a periodic solution, by counting Floquet exponents with the argument principle.
//
// A disturbance has the frequencies (k + ν)·f for k = −N…N. With T the linearised flow on those,
//   Δ(ν) = det((I − T) − r̂(I + T)) / det(I − T)
// vanishes at each exponent, and the unstable ones are its clockwise turns along a line just below the real axis.
import { Complex, ONE, ZERO } from '../../dsp/complex.ts';
import { analyse } from '../../dsp/fourier.ts';
import { clamp, spaced, TWO_PI } from '../../dsp/math.ts';
import type { Coupling } from '../../instruments/instrument.ts';
import type { Orbit } from '../../patch/events.ts';
import { flowSlopes, motionOf, solveFrom } from './balance.ts';
import { logDeterminant } from './linear-solvers.ts';

export interface Stability {
  /** How many Floquet multipliers lie outside the unit circle. */
  unstable: number;
  /** Whether an odd number of them lie beyond −1, which is how a period doubles. */
  doubling: boolean;
}

/** The line's distance from the axis, which steps round the neutral exponent of a shift in time. */
const OFFSET = 1e-5;
const HARMONICS = [15, 31, 63];
/** The count means nothing unless the highest harmonics are damped, because the disturbance is cut off there. */
const MOST_EDGE_REFLECTANCE = 0.9;
/** Or else nothing resonates there, as above the last of a set of modes: r̂ moves by less than this over four harmonics. */
const MOST_EDGE_CHANGE = 0.3;
/** The slope of a beating reed’s flow jumps, which takes fine sampling. */
const SAMPLES = 2048;
const LARGEST_TURN = 0.8;
const DEEPEST_SPLIT = 14;

const wrapped = (angle: number): number => angle - TWO_PI * Math.round(angle / TWO_PI);

function characteristic(coupling: Coupling, orbit: Orbit): (nu: number) => [logSize: number, phase: number] {
  const count = orbit.harmonics.length - 1;
  const size = 2 * count + 1;
  const [byP, byX] = flowSlopes(coupling, ...motionOf(coupling, orbit, SAMPLES)).map((slope) =>
    analyse(slope, 2 * count),
  );
  const coefficient = (series: Complex[], index: number): Complex =>
    index < 0 ? series[-index].conjugate() : series[index];
  const [mixP, mixX] = [byP, byX].map((series) =>
    Array.from({ length: 2 * size - 1 }, (_, i) => coefficient(series, i - size + 1)),
  );
  const [re, im, flowRe, flowIm] = [0, 1, 2, 3].map(() => new Float64Array(size * size));

  /** A response continued below the axis, to first order. */
  const below = (response: (hz: number) => Complex, harmonic: number, offset: number): Complex => {
    const at = (n: number): Complex =>
      n < 0 ? response(-n * orbit.frequency).conjugate() : response(n * orbit.frequency);
    const [lower, upper] = [at(harmonic - offset), at(harmonic + offset)];
    return lower
      .plus(upper)
      .plus(upper.minus(lower).times(new Complex(0, -1)))
      .scaled(0.5);
  };

  const fill = (nu: number, offset: number): void => {
    const harmonics = Array.from({ length: size }, (_, i) => i - count + nu);
    const responses = harmonics.map((n) => below(coupling.response, n, offset));
    harmonics.forEach((n, row) => {
      const reflectance = below(coupling.reflectance, n, offset);
      const through = ONE.plus(reflectance);
      const direct = coupling.admittance ? below(coupling.admittance, n, offset) : ZERO;
      const filter = coupling.filter ? below(coupling.filter, n, offset) : ONE;
      for (let column = 0, at = row * size; column < size; column++, at++) {
        const [p, x, h] = [mixP[row - column + size - 1], mixX[row - column + size - 1], responses[column]];
        const own = row === column ? 1 : 0;
        const [movedRe, movedIm] = [x.re * h.re - x.im * h.im, x.re * h.im + x.im * h.re];
        const tRe = p.re + movedRe * filter.re - movedIm * filter.im + own * direct.re;
        const tIm = p.im + movedRe * filter.im + movedIm * filter.re + own * direct.im;
        flowRe[at] = own - tRe;
        flowIm[at] = -tIm;
        re[at] = own * (1 - reflectance.re) - (through.re * tRe - through.im * tIm);
        im[at] = -own * reflectance.im - (through.re * tIm + through.im * tRe);
      }
    });
  };

  // A shift in time is neutral, but sampling blurs that. Taking its small residual out of the matrix puts
  // its exponent back on zero, where it cannot be mistaken for an unstable one.
  const harmonics = orbit.harmonics.map(([real, imaginary]) => new Complex(real, imaginary));
  const shift = Array.from({ length: size }, (_, i) =>
    coefficient(harmonics, i - count).times(new Complex(0, i - count)),
  );
  const weight = 1 / shift.reduce((total, value) => total + value.magnitude ** 2, 0);
  fill(0, 0);
  const residual = shift.map((_, row) =>
    shift.reduce(
      (total, value, column) =>
        total.plus(value.times(new Complex(re[row * size + column], im[row * size + column]))),
      ZERO,
    ),
  );
  const correction = residual.flatMap((miss) =>
    shift.map((value) => miss.times(value.conjugate()).scaled(weight)),
  );

  return (nu) => {
    fill(nu, OFFSET);
    correction.forEach((value, at) => {
      re[at] -= value.re;
      im[at] -= value.im;
    });
    const [top, bottom] = [logDeterminant(re, im, size), logDeterminant(flowRe, flowIm, size)];
    return [top[0] - bottom[0], top[1] - bottom[1]];
  };
}

function countExponents(coupling: Coupling, orbit: Orbit): Stability | null {
  const delta = characteristic(coupling, orbit);
  const turn = (from: number, start: number[], to: number, end: number[], depth: number): number => {
    const change = wrapped(end[1] - start[1]);
    // Near ν = 0 the neutral exponent makes |Δ| grow like ν, which is no sign of a turn.
    const growth = end[0] - start[0] - Math.log(Math.hypot(to, OFFSET) / Math.hypot(from, OFFSET));
    if (Math.hypot(change, growth) < LARGEST_TURN) return change;
    if (depth === DEEPEST_SPLIT || Number.isNaN(change)) return NaN;
    const middle = (from + to) / 2;
    const between = delta(middle);
    return turn(from, start, middle, between, depth + 1) + turn(middle, between, to, end, depth + 1);
  };
  // Δ(−ν) mirrors Δ(ν), so half the line gives half the turns.
  const grid = [0, ...spaced(OFFSET, 0.04, 7, true), ...spaced(0.1, 0.5, 9)];
  const values = grid.map(delta);
  const turns =
    -grid.slice(1).reduce((total, nu, i) => total + turn(grid[i], values[i], nu, values[i + 1], 0), 0) /
    Math.PI;
  const unstable = Math.round(turns);
  if (!(Math.abs(turns - unstable) < 0.4) || unstable < 0) return null;
  return { unstable: Math.abs(unstable), doubling: Math.cos(values[values.length - 1][1]) < 0 };
}

/** Null where the method cannot decide: above all for nearly lossless bores, whose exponents crowd the axis. */
export function stabilityOf(whole: Coupling, orbit: Orbit): Stability | null {
  // A collision has no place in the matrix, so the tone is judged by its twin without one.
  const coupling = whole.filter ? whole : { ...whole, cycle: undefined };
  const own = clamp(orbit.harmonics.length - 1, HARMONICS[0], HARMONICS[2]);
  const at = (harmonic: number): Complex => coupling.reflectance(harmonic * orbit.frequency);
  const damped = (count: number): boolean =>
    [count - 1, count].every((k) => at(k).magnitude < MOST_EDGE_REFLECTANCE) ||
    spaced(count - 1, count + 3, 33).every((k) => at(k).minus(at(count)).magnitude < MOST_EDGE_CHANGE);
  for (const count of [own, ...HARMONICS.filter((more) => more > own)].filter(damped)) {
    // The disturbance must be cut off at the same harmonic as the solution, or a false instability appears.
    const solved = solveFrom(coupling, orbit, count, SAMPLES);
    const stability = solved && countExponents(coupling, solved);
    if (stability) return stability;
  }
  return null;
}
