// Harmonic balance as Farner, Vergez, Kergomard & Lizée (2006) describe it: the impedance form of the residual,
// Newton–Raphson with a finite-difference Jacobian, and backtracking. It shares no solver code with the engine.
import FFT from 'fft.js';
import { Matrix, solve } from 'ml-matrix';
import { Complex, impedanceOf, ZERO } from '../../engine/dsp/complex.ts';
import type { Coupling } from '../../engine/instruments/instrument.ts';
import type { Orbit } from '../../engine/patch/events.ts';

export interface ReferenceOptions {
  /** N_t, a power of two. By default as in the engine: at least 512, and four times the harmonics. */
  samples?: number;
  /** On |G|. */
  tolerance?: number;
  /** False takes every Newton step whole, which leaves the holes of the paper's Fig 3. */
  backtracking?: boolean;
}

/** The paper gives no difference steps. That of the frequency must be well inside a resonance's width. */
const PRESSURE_STEP = 1e-8;
const FREQUENCY_STEP = 1e-10;
const MOST_STEPS = 60;
const SHORTEST_STEP = 1e-4;

type Residual = (unknowns: number[]) => number[];

/** The unknowns are P₀, P₁ (real), the frequency over that of the guess, then Re and Im of P₂ to P_N. */
function pressureOf(unknowns: number[]): Complex[] {
  const pressure = [new Complex(unknowns[0]), new Complex(unknowns[1])];
  for (let i = 3; i < unknowns.length; i += 2) pressure.push(new Complex(unknowns[i], unknowns[i + 1]));
  return pressure;
}

function unknownsOf({ harmonics }: Orbit, count: number): number[] {
  const turn = -Math.atan2(harmonics[1][1], harmonics[1][0]);
  const [level, first, ...higher] = Array.from({ length: count + 1 }, (_, k) =>
    k < harmonics.length ? new Complex(...harmonics[k]).times(Complex.polar(1, k * turn)) : ZERO,
  );
  return [level.re, first.re, 1, ...higher.flatMap(({ re, im }) => [re, im])];
}

/** Eq 3: G = (P − Z·U)/P₁, with U found in the time domain. */
function residualOf(coupling: Coupling, hz: number, count: number, samples: number): Residual {
  const fft = new FFT(samples);
  const [spectrum, signal] = [new Float64Array(2 * samples), new Float64Array(2 * samples)];
  const waveform = (harmonics: Complex[]): number[] => {
    spectrum.fill(0);
    harmonics.forEach(({ re, im }, k) => {
      spectrum[2 * k] = re * samples;
      spectrum[2 * k + 1] = k === 0 ? 0 : im * samples;
    });
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(signal, spectrum);
    const wave: number[] = [];
    for (let n = 0; n < samples; n++) wave.push(signal[2 * n]);
    return wave;
  };
  const linearAt = (ratio: number) => ({
    ratio,
    parts: Array.from({ length: count + 1 }, (_, k) => ({
      impedance: impedanceOf(coupling.reflectance(k * ratio * hz)),
      response: coupling.response(k * ratio * hz),
      admittance: coupling.admittance?.(k * ratio * hz) ?? ZERO,
    })),
  });
  let linear = linearAt(1);

  return (unknowns) => {
    if (linear.ratio !== unknowns[2]) linear = linearAt(unknowns[2]);
    const { parts } = linear;
    const pressure = pressureOf(unknowns);
    const p = waveform(pressure);
    const x = waveform(pressure.map((value, k) => value.times(parts[k].response))); // (8a)
    const u = p.map((value, n) => coupling.flow(value, x[n])); // (8c)
    fft.realTransform(spectrum, u);
    const residual: number[] = [];
    pressure.forEach((value, k) => {
      const flow = new Complex(spectrum[2 * k] / samples, spectrum[2 * k + 1] / samples);
      const miss = value.minus(parts[k].impedance.times(flow.plus(parts[k].admittance.times(value)))); // (8b)
      residual.push(miss.re / unknowns[1]);
      if (k > 0) residual.push(miss.im / unknowns[1]);
    });
    return residual;
  };
}

/** One more evaluation of G for every unknown. */
function jacobian(residual: Residual, unknowns: number[], here: number[]): Matrix {
  const columns = unknowns.map((value, j) => {
    const step = j === 2 ? FREQUENCY_STEP : PRESSURE_STEP;
    return residual(unknowns.with(j, value + step)).map((moved, i) => (moved - here[i]) / step);
  });
  return new Matrix(columns).transpose();
}

const halfSquare = (vector: number[]): number =>
  vector.reduce((total, value) => total + value * value, 0) / 2;

/** Section III D: the least of a parabola through h = ½|G|², whose slope along the Newton step is −2h. */
function stepLength(height: (length: number) => number, start: number): number {
  let length = 1;
  for (let reached = height(1); !(reached < start * (1 - 1e-4 * length)); reached = height(length)) {
    if (length < SHORTEST_STEP) return 1;
    const least = (start * length * length) / (reached - start + 2 * start * length); // (13)
    length = Math.min(0.5 * length, Math.max(0.1 * length, least || 0));
  }
  return length;
}

/** The solution with `count` harmonics that the paper's method reaches from a guess, or undefined. */
export function finiteDifferenceBalance(
  coupling: Coupling,
  guess: Orbit,
  count: number,
  options: ReferenceOptions = {},
): (Orbit & { steps: number }) | undefined {
  const { tolerance = 1e-5, backtracking = true } = options;
  const samples = options.samples ?? 2 ** Math.ceil(Math.log2(Math.max(512, 4 * count)));
  const residual = residualOf(coupling, guess.frequency, count, samples);
  let unknowns = unknownsOf(guess, count);
  for (let steps = 0; steps <= MOST_STEPS; steps++) {
    const here = residual(unknowns);
    if (!here.every(Number.isFinite)) return undefined;
    if (Math.hypot(...here) < tolerance) {
      const harmonics = pressureOf(unknowns).map(({ re, im }): [number, number] => [re, im]);
      return { frequency: unknowns[2] * guess.frequency, harmonics, steps };
    }
    const direction = solve(jacobian(residual, unknowns, here), Matrix.columnVector(here)).to1DArray();
    const from = unknowns;
    const moved = (length: number): number[] => from.map((value, i) => value - length * direction[i]);
    const height = (length: number): number => halfSquare(residual(moved(length)));
    unknowns = moved(backtracking ? stepLength(height, halfSquare(here)) : 1);
  }
  return undefined;
}
