// The valve in the frequency domain, and its static curve.
import type { Point } from '../../curves/spline.ts';
import { Complex } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { densityIn, ROOM, soundSpeedIn } from '../../elements/air.ts';
import {
  characteristic,
  flowAt,
  sticks,
  type Characteristic,
} from '../../elements/contact/characteristic.ts';
import { FAR } from '../../elements/contact/pieces.ts';
import { AT_REST, type Playing } from '../../elements/playing.ts';
import type { Law } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { STICKING } from '../../port/static-law.ts';
import { bernoulliFlow, confined, drawnShare } from './bernoulli.ts';
import { collisionOver } from './collision.ts';
import { valveConstants, valveImpedance } from './constants.ts';
import type { Valve } from './schema.ts';

/** In units of the pressure drop that matters most: the one that shuts a reed, or the blowing pressure of lips. */
const [WINDOW, REACH]: Point[] = [
  [-1.35, 0.08],
  [-2, 1],
];
/** In a loud note the mouthpiece pressure swings as far below zero as the mouth's is above it. */
const LIP_SWING = 2;
/** Of ρc², which is 140 kPa: sets the scale of q when nobody blows. */
const FAINTEST_PRESSURE = 1e-3;

export function valveCharacteristic(spec: Valve, port: Port, playing: Playing): Characteristic {
  const { mouthPressure, drive, stiffness, flow, confinement } = valveConstants(spec, port, playing);
  const shut = -stiffness / drive;
  const at = (u: number): number => bernoulliFlow(confined(1 - u / shut, confinement), -u); // Farner et al., eq 23
  const joins = [-FAR, Math.min(shut, 0), Math.max(shut, 0), FAR];
  const span =
    shut < 0 ? -shut : Math.max(shut, LIP_SWING * valveConstants(spec, port, AT_REST).mouthPressure);
  const impedance = valveImpedance(spec, port);
  return characteristic(
    {
      spans: joins.slice(1).map((to, i) => ({ from: joins[i], to, at })),
      shift: mouthPressure,
      scale: flow / impedance,
      window: [WINDOW[0] * span, WINDOW[1] * span],
      reach: [REACH[0] * span, REACH[1] * span],
      loadImpedance: impedance * port.impedance,
    },
    spec.curve,
  );
}

function amplitudeOf(spec: Valve, mouthPressure: number): number {
  if (spec.type === 'reed') return (WINDOW[1] - WINDOW[0]) / 3;
  const unit = spec.type === 'valve' ? densityIn(ROOM) * soundSpeedIn(ROOM) ** 2 : 1;
  return Math.max(mouthPressure, FAINTEST_PRESSURE * unit);
}

export function valveLaw(spec: Valve, port: Port): Law {
  const constants = valveConstants(spec, port, AT_REST);
  const { mouthPressure, mass, resistance, stiffness, drive, flow, sweep, collision, confinement } =
    constants;
  const compliance = drive / stiffness;
  const bend = compliance * mouthPressure;
  const response = (hz: number): Complex =>
    new Complex(drive).over(new Complex(stiffness - mass * (TWO_PI * hz) ** 2, resistance * TWO_PI * hz)); // (6a)
  const bernoulli = (p: number, x: number): number =>
    flow * bernoulliFlow(confined(1 + x - bend, confinement), mouthPressure - p); // (6c)
  const drawn = spec.curve && valveCharacteristic(spec, port, AT_REST);
  const impedance = valveImpedance(spec, port);
  function flowOf(p: number, x: number): number {
    if (!drawn) return bernoulli(p, x);
    const share = drawnShare(1 + x - bend, 1 + compliance * p - bend, compliance);
    return bernoulli(p, x) + share * (impedance * flowAt(drawn, p) - bernoulli(p, compliance * p));
  }
  function cycle(p: Float64Array, x: Float64Array, frequency: number): Float64Array {
    const [added, speeds] = collisionOver(
      x.map((value) => value - bend),
      frequency,
      constants,
    );
    return p.map((value, i) => flowOf(value, x[i] + added[i]) - sweep * speeds[i]);
  }
  return {
    response,
    flow: flowOf,
    cycle: collision > 0 ? cycle : undefined,
    admittance: sweep === 0 ? undefined : (hz) => response(hz).times(new Complex(0, -TWO_PI * hz * sweep)), // (6e)
    amplitude: amplitudeOf(spec, mouthPressure),
    obstacle: drawn && sticks(drawn) ? STICKING : undefined,
    caveat: (lowestX) =>
      collision > 0 && lowestX - bend < -1
        ? 'The reed beats. The solution includes the push of the lay, but its stability is judged without that.'
        : undefined,
  };
}
