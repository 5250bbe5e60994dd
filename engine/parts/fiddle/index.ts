// Real strings, stopped by a finger, on a body that loads them.
import { reflectanceOf } from '../../dsp/complex.ts';
import { clamp, rounded } from '../../dsp/math.ts';
import { reserveDelay } from '../../elements/delay/delay.ts';
import { aim } from '../../elements/signals/ramp.ts';
import { bowPointAdmittance, freeModesOf, pictureOfString } from '../../elements/strings.ts';
import { InputError } from '../../errors.ts';
import { FiddleState, type DelayState } from '../../kernels/generated/records.ts';
import type { Resonator } from '../../port/part.ts';
import { meanAdmittance, tuneBody } from './body.ts';
import { fiddleSchema, type Fiddle } from './schema.ts';
import {
  endResponses,
  openPitch,
  periodOf,
  Stopping,
  stoppingOf,
  stringFor,
  waveImpedance,
} from './stopping.ts';
import { VIOLIN_BODY, VIOLIN_STRINGS } from './violin.ts';

const stopping = new Stopping();

const past = ({ samples, write }: DelayState, delay: number): number =>
  samples.values[(write - delay) & (samples.length - 1)];

export const fiddle: Resonator<Fiddle, FiddleState> = {
  title: 'Strings',
  schemas: [fiddleSchema],
  State: FiddleState,
  about: () =>
    'Stiff strings with torsion are stopped by a finger, and push a bridge that yields with the modes of the body. The sound is the bridge’s velocity, which can be blended with the force on it.',
  probes: {
    qo: ['wave to the bridge'],
    qi: ['wave from the bridge'],
    out: ['sound of the body'],
    bridge: ['bridge force', 'N'],
    bridgeVelocity: ['bridge velocity'],
  },
  offer(spec, port, { stretch }) {
    const hz = spec.pitch / stretch;
    const string = stringFor(spec, hz);
    port.extended = true;
    port.roundTrip = periodOf(port.rate, spec.pitch);
    port.impedance = 1 + spec.torsion;
    port.mechanicalImpedance = waveImpedance(string);
    if (port.widthMm > 0) port.width = (port.widthMm * Math.max(1, hz / openPitch(string))) / string.length;
  },
  update(state, spec, port, { stretch }, changed) {
    const own = stoppingOf(spec, port, spec.pitch / stretch, stopping);
    state.wakes.resize(port.points);
    aim(state.bridgeDelay, own.bridge);
    aim(state.nutDelay, own.nut);
    aim(state.gap, own.gap);
    aim(state.twistBridge, own.twistBridge);
    aim(state.twistNut, own.twistNut);
    aim(state.twistGap, own.twistGap);
    aim(state.torsion, spec.torsion);
    aim(state.heardVelocity, 1 - spec.blend);
    aim(state.heardForce, spec.blend * meanAdmittance(spec.modes));
    state.period = periodOf(port.rate, spec.pitch / stretch);
    state.position = port.position;
    const longest = Math.max(state.period, own.nut, own.bridge) + 4;
    for (let i = 0; i < port.points; i++) {
      const wake = state.wakes.items[i];
      reserveDelay(wake.toBridge, longest);
      reserveDelay(wake.toNut, longest);
      reserveDelay(wake.twistToBridge, longest);
      reserveDelay(wake.twistToNut, longest);
    }
    state.gain = own.gain;
    state.pole = own.pole;
    state.allpass = own.allpass;
    state.twistGain = own.twistGain;
    state.twistPole = own.twistPole;
    if (changed.resonator) tuneBody(state, spec, port.rate);
    state.clamped ||= spec.mute > 0 || spec.eliminator > 0;
    state.stringImpedance = own.impedance;
    state.yielding = 1 / (1 + state.direct * (own.impedance + state.mute.b0 + state.eliminator.b0));
    return false;
  },
  stretched: (spec, stretch) => ({ ...spec, pitch: spec.pitch / stretch }),
  picture: ({ wakes, period, position }) =>
    pictureOfString(period, position, (nearBridge, delay) =>
      past(nearBridge ? wakes.items[0].toBridge : wakes.items[wakes.length - 1].toNut, delay),
    ),
  reflectance(spec, port) {
    const admittance = bowPointAdmittance((wave) => endResponses(spec, port, wave), spec.torsion);
    return (hz) => reflectanceOf(admittance(hz).scaled(1 / port.impedance));
  },
  lowest: (_, { rate, roundTrip }) => rate / roundTrip,
  frequency: (_, { rate, roundTrip }) => rate / roundTrip,
  start: (_, { frequency }) => ({
    pitch: clamp(rounded(frequency, 6), 20, 4000),
    strings: VIOLIN_STRINGS,
    modes: VIOLIN_BODY,
  }),
  check({ strings }) {
    const low = strings.find((string, i) => i > 0 && openPitch(string) < openPitch(strings[i - 1]));
    if (low)
      throw new InputError(
        `The strings must run from the lowest to the highest, but "${low.label}" is lower than the one before it.`,
      );
  },
  freeModes: (spec, port, wave, count) =>
    freeModesOf(
      endResponses(spec, port, wave),
      (port.rate / port.roundTrip) * (wave === 'torsional' ? spec.torsionSpeed : 1),
      port.rate,
      count,
    ),
  roundTripGain(spec, port) {
    const [left, right] = endResponses(spec, port, 'transverse')(port.rate / port.roundTrip);
    return left.times(right).magnitude;
  },
};
