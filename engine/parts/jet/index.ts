// The air jet of McIntyre, Schumacher & Woodhouse (1983), which answers the air in the mouth after a delay.
import type { Point } from '../../curves/spline.ts';
import { Complex } from '../../dsp/complex.ts';
import { clamp, rounded, TWO_PI } from '../../dsp/math.ts';
import { characteristic, type Characteristic } from '../../elements/contact/characteristic.ts';
import { placeCurve, updateDrawing } from '../../elements/contact/contact.ts';
import { FAR } from '../../elements/contact/pieces.ts';
import { reserveDelay } from '../../elements/delay/delay.ts';
import { AT_REST, breathOf, LOUDEST, type Playing } from '../../elements/playing.ts';
import { aim } from '../../elements/signals/ramp.ts';
import { JetState } from '../../kernels/generated/records.ts';
import type { Exciter } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { staticLaw } from '../../port/static-law.ts';
import { jetSchema, Z_RANGE, type Jet } from './schema.ts';

/** tanh is flat to 1 in 10,000 beyond this. */
const SATURATED = 5;

/** Z is a time, in the patch's samples. */
const impedanceOfJet = (spec: Jet, port: Port): number => (spec.z * port.roundTrip) / port.oversampling;

const thicknessOf = ({ loosening }: Jet, { dynamic }: Playing): number => 2 ** (loosening * dynamic);

const strengthOf = (spec: Jet, playing: Playing): number =>
  breathOf(playing) *
  playing.effort *
  thicknessOf(spec, playing) *
  2 ** (LOUDEST.jetStrength * playing.dynamic);

function jetCharacteristic(spec: Jet, port: Port, playing: Playing): Characteristic {
  const { h, k } = spec;
  const l = spec.l / thicknessOf(spec, playing);
  const range: Point = [-SATURATED / l, SATURATED / l];
  return characteristic(
    {
      spans: [{ from: -FAR, to: FAR, at: (q) => h + k * Math.tanh(l * q) }], // (28)
      shift: 0,
      scale: strengthOf(spec, playing),
      window: range,
      reach: range,
      loadImpedance: impedanceOfJet(spec, port) * port.impedance,
      delayed: true,
    },
    spec.curve,
  );
}

export const jet: Exciter<Jet, JetState> = {
  title: 'Jets',
  schemas: [jetSchema],
  State: JetState,
  about: () =>
    'The jet switches into and out of the pipe a delay τ after the air moves (McIntyre et al. 1983, eqs 25 and 28).',
  family: () => 'jet',
  probes: () => ({ q: ['air displacement'], f: ['jet flow'] }),
  place(spec, port) {
    port.kind = 'open mouth';
    port.initial = spec.initial;
  },
  impedance: impedanceOfJet,
  update(state, spec, port, playing, changed) {
    const starting = state.past.samples.length === 0;
    aim(state.delay, Math.max(1, spec.delay * port.roundTrip * playing.stretch));
    reserveDelay(state.past, 2 * state.delay.target);
    if (starting) state.past.samples.values.fill(spec.initial);
    aim(state.scale, strengthOf(spec, playing) * impedanceOfJet(spec, port));
    aim(state.h, spec.h);
    aim(state.k, spec.k);
    aim(state.l, spec.l / thicknessOf(spec, playing));
    placeCurve(state.drawing.contact, 0, 1);
    return updateDrawing(state.drawing, spec.curve, changed, port.rate);
  },
  law(spec, port) {
    const curve = jetCharacteristic(spec, port, AT_REST);
    const { flow, amplitude } = staticLaw(curve, impedanceOfJet(spec, port));
    const seconds = (spec.delay * port.roundTrip) / port.rate;
    return {
      response: (hz) => Complex.polar(1, -TWO_PI * hz * seconds),
      flow: (_, x) => flow(x, 0),
      amplitude,
    };
  },
  characteristic: jetCharacteristic,
  // A note keeps Z, and z is Z over the round trip.
  blown: (spec, { stretch, effort = 1 }) => ({
    ...spec,
    h: spec.h * effort,
    k: spec.k * effort,
    z: clamp(spec.z / stretch, ...Z_RANGE),
  }),
  // The jet feeds a note half a period after the air has moved. Z·k·l is its gain, so Z is chosen and not z.
  starts: (_, { port, frequency }) =>
    [1, 2, 4, 8].map((impedance) => ({
      delay: clamp(rounded(port.rate / (2 * frequency * port.roundTrip), 3), 0.02, 2),
      z: clamp(rounded((impedance * port.oversampling) / port.roundTrip, 3), ...Z_RANGE),
      h: 0.12,
      k: -0.5,
      l: 0.3,
      initial: 0,
    })),
};
