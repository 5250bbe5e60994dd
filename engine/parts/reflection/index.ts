// A resonator that is known by its reflection function: analytic, drawn or imported.
import { sum } from '../../dsp/math.ts';
import { setAllpass } from '../../elements/allpass/allpass.ts';
import { oversampledCoefficient } from '../../elements/allpass/spring.ts';
import { hasTaps, rebuildConvolver, setTaps, stepsCovered } from '../../elements/convolver/convolver.ts';
import { scaledShape, shapeEnd } from '../../elements/drawn-reflection.ts';
import { balancedLevel, startingRadiation } from '../../elements/radiation.ts';
import { tuneHighPass } from '../../elements/signals/filters.ts';
import { jumpFade, TICK } from '../../elements/signals/ramp.ts';
import { newTaps } from '../../elements/tap-buffer.ts';
import { ReflectionState } from '../../kernels/generated/records.ts';
import { checkReflectionLength } from '../../limits.ts';
import type { Choice, Resonator, Values } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { drawnCopy, roundTripWithinRange } from './drawn.ts';
import {
  frequencyOfReflection,
  reflectanceOfReflection,
  reflectionSlot,
  reflectionTaps,
  writeReflection,
} from './functions.ts';
import { REFLECTIONS, type Reflection } from './schema.ts';

/** Longer functions cost too much to make anew on every tick. */
const LONGEST_GLIDING = 1024;
/** A clarinet's losses. Our choices. */
const START = { width: 0.12, area: 0.96 };

const DRAWN: Choice = {
  name: 'drawn',
  label: 'Drawn r(t)',
  part: { type: 'gaussian' },
  matches: (spec) => 'roundTrip' in spec && 'shape' in spec && spec.shape !== undefined,
};

/** A closed mouth or a string needs the wave to come back inverted, and an open mouth needs it upright. */
function adapt(spec: Reflection, port: Port): { values: Values; note: string } | undefined {
  const sign = port.kind === 'open mouth' ? 1 : -1;
  if ((!spec.shape && spec.type !== 'gaussian') || sign * sum(reflectionTaps(spec, port).weights) >= 0)
    return undefined;
  const note = `Reversed r(t), because ${sign > 0 ? 'a jet works on the air’s displacement' : 'this exciter needs the wave to return inverted'}.`;
  if (spec.shape) return { values: { shape: scaledShape(spec.shape, -1) }, note };
  const { area, roundTrip } = spec as Extract<Reflection, { type: 'gaussian' }>;
  // The same note is then a half wave long rather than a quarter, or the other way round.
  return { values: { area: -area, roundTrip: roundTripWithinRange(roundTrip * 2 ** sign) }, note };
}

export const reflection: Resonator<Reflection, ReflectionState> = {
  title: 'Reflection functions',
  schemas: REFLECTIONS,
  variants: [DRAWN],
  State: ReflectionState,
  about: () =>
    'The outgoing wave returns convolved with r(t), and at each step q and f lie where the load line meets the exciter’s law (McIntyre, Schumacher & Woodhouse 1983).',
  probes: { qo: ['outgoing wave'], qi: ['incoming wave'], out: ['radiated sound'] },
  offer(spec, port) {
    port.roundTrip = spec.roundTrip * port.oversampling;
    port.acousticImpedance = 1e6 * spec.zc;
  },
  structure: ({ termination }) => [termination === 'none'],
  update(state, spec, port, playing, changed) {
    const { line } = state;
    const { rate, oversampling } = port;
    tuneHighPass(state.radiation, spec.radiation, rate);
    state.terminated = spec.termination !== 'none';
    if (spec.termination !== 'none') {
      const a1 = oversampledCoefficient(spec.a1, oversampling);
      setAllpass(state.termination, spec.termination, a1, oversampledCoefficient(spec.a2, oversampling));
    }

    state.outdated ||= changed.resonator;
    if (!state.outdated || line.fade > 0) return state.outdated;
    const starting = !hasTaps(line);
    const taps = writeReflection(newTaps, spec, port, playing.stretch);
    // A jet's delay glides with the note, so its pipe has to keep up.
    const gliding =
      port.kind === 'open mouth' && !changed.shape && taps.length < LONGEST_GLIDING * oversampling;
    setTaps(line, taps, gliding ? TICK : jumpFade(rate));
    if (starting && port.initial !== 0) {
      line.history.values.fill(port.initial, 0, line.write);
      rebuildConvolver(line);
    }
    return (state.outdated = false);
  },
  prepare: ({ line }, steps) => stepsCovered(line, steps),
  rebuild: ({ line }) => rebuildConvolver(line),
  stretched: (spec, stretch) => ({ ...spec, roundTrip: spec.roundTrip * stretch }),
  level: balancedLevel,
  reflectance: reflectanceOfReflection,
  lowest: frequencyOfReflection,
  frequency: frequencyOfReflection,
  start(name, load) {
    const { port, frequency } = load;
    const period = port.rate / port.oversampling / frequency;
    const radiation = startingRadiation(port);
    if (name === DRAWN.name) return { ...radiation, ...drawnCopy(load) };
    if (name !== 'gaussian') return { ...radiation, roundTrip: roundTripWithinRange(period / 2) };
    const { width, area } = START;
    return port.kind === 'open mouth'
      ? { ...radiation, roundTrip: roundTripWithinRange(period), width, area }
      : { ...radiation, roundTrip: roundTripWithinRange(period / 2), width, area: -area };
  },
  copies: [DRAWN.name],
  adapt,
  check({ shape }, { roundTrip, rate }) {
    if (shape) checkReflectionLength((shapeEnd(shape) * roundTrip) / rate);
  },
  obstacle: ({ termination }) =>
    termination === 'none'
      ? undefined
      : 'The nonlinear end is a second nonlinearity; the method has room for one.',
  reflections: (spec, port) => [reflectionSlot(spec, port)],
  echo: (spec, { roundTrip }) =>
    spec.type === 'gaussian' && spec.width === 0 && !spec.shape
      ? { steps: roundTrip, area: spec.area }
      : undefined,
};
