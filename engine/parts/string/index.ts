// A string with transverse and torsional waves, on a bridge and a body.
import type { z } from 'zod';
import { reflectanceOf } from '../../dsp/complex.ts';
import { clamp, rounded } from '../../dsp/math.ts';
import { rebuildConvolver, stepsCovered } from '../../elements/convolver/convolver.ts';
import { inLongerUnit, shapeEnd } from '../../elements/drawn-reflection.ts';
import { aim, approach, jumpFade, TICK } from '../../elements/signals/ramp.ts';
import { bowPointAdmittance } from '../../elements/strings.ts';
import { TautStringState } from '../../kernels/generated/records.ts';
import { checkReflectionLength } from '../../limits.ts';
import type { Resonator } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { tuneBody } from './body.ts';
import { bridgeOf } from './bridge.ts';
import { freeModes } from './free-modes.ts';
import { lineAt, lineCount, setLines, stringPicture } from './lines.ts';
import { endResponses, hasTransfer, periodOf, reflectionSlots } from './reflections.ts';
import { stringSchema, type TautString } from './schema.ts';

/** The body comes and goes over this many ticks. */
const BODY_FADE_TICKS = 32;

/** The violin's A string: its period and the width of its torsional pulse and its bridge's tail, in samples, and its length. */
const VIOLIN = { period: 436, pulse: 12, millimetres: 325 };

/** A violin's A string, whose pulses and tails keep their share of the period at any pitch. Our choices. */
export const violinString = (period = VIOLIN.period): Omit<z.input<typeof stringSchema>, 'type'> => ({
  period,
  bridge: 'cremer',
  bridgeReflection: 0.986,
  cremerShare: 0.1,
  cremerTime: clamp(rounded((VIOLIN.pulse * period) / VIOLIN.period), 0.5, 200),
  nut: 'gaussian',
  nutReflection: 0.98,
  width: 0.019,
  torsion: 0.35,
  torsionSpeed: 5.2,
  torsionReflection: 0.95,
  torsionWidth: Math.min(40, rounded((VIOLIN.pulse * period) / VIOLIN.period)),
  body: true,
});

function anyFading(state: TautStringState): boolean {
  for (let i = 0; i < lineCount(state); i++) if (lineAt(state, i).fade > 0) return true;
  return false;
}

function frequencyOfString(spec: TautString, port: Port): number {
  const drawn =
    (spec.bridgeShape ?? spec.nutShape) && freeModes(spec, port, 'transverse', 1).at(0)?.frequency;
  return drawn && drawn > 0 ? drawn : port.rate / port.roundTrip;
}

export const string: Resonator<TautString, TautStringState> = {
  title: 'Strings',
  schemas: [stringSchema],
  State: TautStringState,
  about: () =>
    'Transverse and torsional waves leave the exciter, and return from the bridge and the nut (McIntyre et al. 1983, Appendix B; Schumacher & Woodhouse 1995).',
  probes: {
    qo: ['wave to the bridge'],
    qi: ['wave from the bridge'],
    out: ['radiated sound'],
    bridge: ['bridge force'],
    centre: ['centre velocity'],
    bridgeVelocity: ['bridge velocity'],
  },
  offer(spec, port) {
    port.extended = true;
    port.roundTrip = spec.period * port.oversampling;
    port.impedance = 1 + spec.torsion;
    port.mechanicalImpedance = spec.impedance;
    if (port.widthMm > 0) port.width = port.widthMm / VIOLIN.millimetres;
  },
  structure: (spec) => [hasTransfer(spec)],
  update(state, spec, port, playing, changed) {
    const { body, support } = state;
    if (state.contacts.length === 0) tuneBody(body, port.rate);
    aim(state.torsion, spec.torsion);
    approach(body.share, spec.body ? 1 : 0, 1 / BODY_FADE_TICKS);

    const moved = state.position !== port.position || (port.points > 1 && state.width !== port.width);
    state.outdated ||= changed.resonator || moved;
    if (state.outdated && !anyFading(state)) {
      state.outdated = false;
      state.position = port.position;
      state.width = port.width;
      state.period = periodOf(port, playing.stretch);
      const jumps = changed.shape || spec.bridgeShape !== undefined || spec.nutShape !== undefined;
      setLines(state, spec, port, jumps ? jumpFade(port.rate) : TICK);
      bridgeOf(spec, port, support);
      support.velocity = 0;
    }
    return state.outdated || body.share.step !== 0;
  },
  prepare(state, steps) {
    for (let i = 0; i < lineCount(state); i++) steps = stepsCovered(lineAt(state, i), steps);
    return steps;
  },
  rebuild(state, port) {
    tuneBody(state.body, port.rate);
    for (let i = 0; i < lineCount(state); i++) rebuildConvolver(lineAt(state, i));
  },
  stretched: (spec, stretch) => ({
    ...spec,
    period: spec.period * stretch,
    bridgeShape: spec.bridgeShape && inLongerUnit(spec.bridgeShape, stretch),
  }),
  picture: stringPicture,
  reflectance(spec, port) {
    const admittance = bowPointAdmittance((wave) => endResponses(spec, port, wave), spec.torsion);
    return (hz) => reflectanceOf(admittance(hz).scaled(1 / port.impedance));
  },
  lowest: frequencyOfString,
  frequency: frequencyOfString,
  start: (_, { port, frequency }) =>
    violinString(clamp(rounded(port.rate / port.oversampling / frequency, 6), 16, 8192)),
  check({ bridgeShape, nutShape }, { roundTrip, rate }) {
    for (const shape of [bridgeShape, nutShape])
      if (shape) checkReflectionLength((shapeEnd(shape) * roundTrip) / rate);
  },
  obstacle: (spec) =>
    hasTransfer(spec)
      ? 'The string’s response leaves out the transfer between its two kinds of wave. Set both transfers to zero.'
      : undefined,
  reflections: reflectionSlots,
  freeModes,
  roundTripGain(spec, port) {
    const [left, right] = endResponses(spec, port, 'transverse')(port.rate / port.roundTrip);
    return left.times(right).magnitude;
  },
};
