// Starting points for harmonic balance, so that the user need not supply one.
import { Complex, ZERO } from '../../dsp/complex.ts';
import { analyse, synthesise } from '../../dsp/fourier.ts';
import { clamp, rms, spaced } from '../../dsp/math.ts';
import { component, measurePitch } from '../../dsp/pitch.ts';
import type { Coupling } from '../../instruments/instrument.ts';
import type { Orbit } from '../../patch/events.ts';
import { stepRate, type Patch } from '../../patch/schema.ts';
import { record, skip } from '../../runtime/simulate.ts';
import { Simulation } from '../../runtime/simulation.ts';
import { nominalPeriod } from '../maps/verdict.ts';
import type { Rest } from './rest.ts';
import { flowOver } from './balance.ts';

const SETTLING_PERIODS = 300;
const LISTENING_PERIODS = 40;
const EASING_STEPS = 20;

/** The patch with everything that varies in time held still. */
export const steadied = <P extends Patch>(patch: P): P => ({
  ...patch,
  gestures: [],
  player: { ...patch.player, noise: 0, vibratoDepth: 0 },
});

export function orbitOfSignal(q: Float64Array, rate: number, count: number): Orbit | undefined {
  const frequency = measurePitch(q, rate);
  if (!frequency) return undefined;
  const length = clamp(Math.floor(rate / 2 / frequency), 1, count) + 1;
  const harmonics = Array.from({ length }, (_, k) => component(q, (k * frequency) / rate));
  const turn = -harmonics[1].angle;
  return {
    frequency,
    harmonics: harmonics
      .map((value, k) => value.times(Complex.polar(1, k * turn)))
      .map(({ re, im }) => [re, im]),
  };
}

export interface Listening {
  harmonics: number;
  /** Start by blowing harder and ease off, which reaches tones that cannot grow from silence. */
  overblow?: boolean;
  periods?: number;
}

/** The tone on which a simulation settles, if it does not die away. */
export function simulatedOrbit(
  patch: Patch,
  floor: number,
  { harmonics, overblow = false, periods = SETTLING_PERIODS }: Listening,
): Orbit | undefined {
  const period = nominalPeriod(patch);
  const simulation = new Simulation(steadied(patch), { probes: ['q'] });
  if (overblow) {
    for (const amount of spaced(1, 0.5, EASING_STEPS)) {
      simulation.handle({ type: 'breath', amount });
      skip(simulation, Math.round((amount === 1 ? periods : 5) * period));
    }
  }
  skip(simulation, Math.round((overblow ? LISTENING_PERIODS : periods) * period));
  const { q } = record(simulation, Math.round(LISTENING_PERIODS * period), ['q']);
  simulation.dispose();
  const [early, late] = [rms(q.subarray(0, q.length >> 1)), rms(q.subarray(q.length >> 1))];
  return late > floor && late > 0.93 * early ? orbitOfSignal(q, stepRate(patch), harmonics) : undefined;
}

/** A sine wave at the pitch that grows from rest, at the size at which the exciter stops feeding it. */
export function linearOrbit(coupling: Coupling, { level, frequency, gain }: Rest): Orbit | undefined {
  if (!(gain > 1)) return undefined;
  const feeds = (size: number): boolean => {
    const pressure = [new Complex(level), new Complex(size)];
    const p = synthesise(pressure, 256);
    const x = synthesise(
      pressure.map((value, k) => value.times(coupling.response(k * frequency))),
      256,
    );
    const slope = analyse(flowOver(coupling, p, x, frequency), 1)[1]
      .scaled(1 / size)
      .plus(coupling.admittance?.(frequency) ?? ZERO);
    return (
      coupling.reflectance(frequency).magnitude * Math.hypot(1 + slope.re, slope.im) >
      Math.hypot(1 - slope.re, slope.im)
    );
  };
  const size = spaced(1e-4 * coupling.amplitude, 100 * coupling.amplitude, 120, true).find(
    (candidate) => !feeds(candidate),
  );
  return size
    ? {
        frequency,
        harmonics: [
          [level, 0],
          [size, 0],
        ],
      }
    : undefined;
}
