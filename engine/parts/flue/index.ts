// The jet and the window of a whistle, a recorder or a flute, in pascals and millimetres.
import type { Point } from '../../curves/spline.ts';
import { Complex } from '../../dsp/complex.ts';
import { clamp, mean, rounded, TWO_PI } from '../../dsp/math.ts';
import { characteristic, flowAt, type Characteristic } from '../../elements/contact/characteristic.ts';
import { placeCurve, updateDrawing } from '../../elements/contact/contact.ts';
import { FAR } from '../../elements/contact/pieces.ts';
import { reserveDelay } from '../../elements/delay/delay.ts';
import { AT_REST, type Playing } from '../../elements/playing.ts';
import { aim } from '../../elements/signals/ramp.ts';
import { FlueState } from '../../kernels/generated/records.ts';
import type { Exciter, Law, Load, Values } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { bandOf, FlueConstants, flueConstants, windowImpedance } from './constants.ts';
import { flueSchema, type Flue } from './schema.ts';

/** tanh is flat to 1 in 10,000 beyond this. */
const SATURATED = 5;
/** The jet's delay as a share of the period. At a quarter it plays the resonance, and a slower one plays flat. */
const DELAYS = [0.34, 0.38, 0.3, 0.42, 0.27, 0.46, 0.24];

const constants = new FlueConstants();

/** The share of the jet that enters the pipe, against its deflection over its half width. */
function switching(spec: Flue, port: Port, playing: Playing): Characteristic {
  const { offset, delay, sensitivity, spread, lowCut } = flueConstants(spec, port, playing);
  const [nearest, furthest, steps] = [1 - spread / 2, 1 + spread / 2, 2].map((share) =>
    Math.round(share * delay * port.rate),
  );
  const from = (q: Float32Array): Float32Array =>
    q
      .subarray(steps)
      .map(
        (_, i) =>
          sensitivity *
          (mean(q.subarray(i + steps - furthest, i + steps - nearest + 1)) -
            lowCut * mean(q.subarray(i, i + steps + 1))),
      );
  const range: Point = [-SATURATED, SATURATED];
  const spans = [{ from: -FAR, to: FAR, at: (deflection: number): number => Math.tanh(deflection - offset) }];
  const axes = { x: 'Deflection of the jet, η/b', y: 'Share into the pipe' };
  return characteristic(
    {
      spans,
      shift: 0,
      scale: 1,
      window: range,
      reach: range,
      loadImpedance: 0,
      delayed: true,
      axes,
      input: { steps, from },
    },
    spec.curve,
  );
}

function flueLaw(spec: Flue, port: Port): Law {
  const own = flueConstants(spec, port, AT_REST);
  const curve = switching(spec, port, AT_REST);
  const source = (x: number): number => own.drive * (flowAt(curve, own.sensitivity * x) - flowAt(curve, 0));
  const loss = (q: number): number => own.loss * q * Math.abs(q);
  return {
    response: (hz) => Complex.polar(bandOf(own, TWO_PI * hz * own.delay), -TWO_PI * hz * own.delay),
    flow: (q, x) => source(x) - loss(q),
    filter: (hz) => new Complex(0, TWO_PI * hz),
    cycle(q, x, frequency) {
      const [sources, last] = [x.map(source), x.length];
      const at = (i: number): number => sources[(i + last) % last];
      // A central difference of the fourth order.
      return q.map(
        (value, i) =>
          (frequency * last * (8 * (at(i + 1) - at(i - 1)) - at(i + 2) + at(i - 2))) / 12 - loss(value),
      );
    },
    admittance: (hz) => windowImpedance(own, hz).scaled(-1),
    amplitude: 2 / (own.sensitivity * bandOf(own, Math.PI / 2)),
  };
}

const pressureFor = ({ windowLength, convection }: Flue, { port, frequency }: Load, delay: number): number =>
  (port.density / 2) * ((windowLength * frequency) / (1000 * convection * delay)) ** 2;

/** A weak or low resonance needs a jet that grows more. */
const livelier = ({ growth }: Flue): Values[] =>
  [0.4, 0.55, 0.8].filter((more) => more > growth).map((more) => ({ growth: more }));

/** A window in proportion to the bore, for one that has none that suits it. */
function windowFor({ density, soundSpeed, acousticImpedance }: Port): Values {
  const radius = 1000 * Math.sqrt((density * soundSpeed) / (Math.PI * acousticImpedance));
  const sized = (share: number, least: number, most: number): number =>
    clamp(rounded(share * radius, 2), least, most);
  return {
    windowLength: sized(0.8, 1, 60),
    windowWidth: sized(1.3, 1, 200),
    windowHeight: sized(0.45, 0.1, 40),
    flueHeight: sized(0.2, 0.2, 10),
  };
}

export const flue: Exciter<Flue, FlueState> = {
  title: 'Jets',
  schemas: [flueSchema],
  State: FlueState,
  about: () =>
    'The air in the window deflects the jet, which a delay later blows in and out at the edge (Auvray, Ernoult, Fabre & Lagrée 2014). The window and the bore resonate in series.',
  family: () => 'jet',
  probes: () => ({
    q: ['acoustic flow, times Zc', 'Pa'],
    f: ['pressure under the window', 'Pa'],
    velocity: ['velocity in the window', 'm/s'],
    jet: ['deflection of the jet', 'mm'],
  }),
  place(_, port) {
    port.kind = 'open mouth';
    port.units = 'acoustic';
    port.pascals = 1;
    port.hasMouth = true;
  },
  impedance: () => 1,
  update(state, spec, port, playing, changed) {
    const { delay, sensitivity, offset, drive, loss, mass, conductance, velocity, halfWidth } = flueConstants(
      spec,
      port,
      playing,
      constants,
    );
    // The difference of the source lags by half a step.
    aim(state.delay, Math.max(1, delay * port.rate - 0.5));
    state.spread = constants.spread;
    state.lowCut = constants.lowCut;
    reserveDelay(state.sums, 2 * Math.max(state.delay.value, state.delay.target) + 2);
    aim(state.sensitivity, sensitivity);
    aim(state.offset, offset);
    aim(state.drive, drive * port.rate);
    state.loss = loss;
    state.mobility = 1 / (port.rate * mass);
    state.resistance = 1 / (conductance + state.mobility / 2);
    state.perQ = velocity;
    state.halfWidth = halfWidth;
    placeCurve(state.drawing.contact, 0, 1);
    return updateDrawing(state.drawing, spec.curve, changed, port.rate);
  },
  law: flueLaw,
  characteristic: switching,
  mouth(spec, port) {
    const own = flueConstants(spec, port, AT_REST);
    return (hz) => windowImpedance(own, hz);
  },
  sized: (_, port) => windowFor(port),
  starts: (spec, load) =>
    [{}, ...livelier(spec)].flatMap((jet) =>
      DELAYS.map((delay) => ({
        ...jet,
        mouthPressure: Math.min(40000, rounded(pressureFor(spec, load, delay), 3)),
      })),
    ),
  embouchures: livelier,
  blowings: (spec, load) =>
    DELAYS.toSorted().map((delay) => ({
      effort: pressureFor(spec, load, delay) / Math.max(1, spec.mouthPressure),
      tension: 1,
    })),
  higher: (_, ratio) => ({ effort: ratio ** 2, tension: 1 }),
  blown: (spec, { stretch, effort = 1 }) => ({
    ...spec,
    mouthPressure: (spec.mouthPressure * effort) / stretch ** 2,
  }),
};
