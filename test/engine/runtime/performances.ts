// Random performances on any of some presets.
import fc from 'fast-check';
import { mix } from '../../../engine/dsp/math.ts';
import { BLOCK } from '../../../engine/elements/signals/ramp.ts';
import { parametersOf } from '../../../engine/editing/parameters.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { InputError } from '../../../engine/errors.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import type { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import type { Recorder } from '../../../engine/runtime/recorder.ts';
import { curves, real, shapes } from '../../support/arbitraries.ts';

const change = (path, value) => ({ type: 'change', changes: [{ path, value }] });

/** Numbers move part of the way across their slider, which keeps most performances sounding. */
function parameterChange(patch, pick, place) {
  const parameters = parametersOf(patch);
  const { name, definition, value } = parameters[pick % parameters.length];
  if (definition.kind === 'switch') return change(name, !value);
  if (definition.kind === 'choice') return change(name, definition.options[pick % definition.options.length]);
  const moved = mix(value, mix(...(definition.slider ?? [definition.min, definition.max]), place), 0.3);
  return change(name, definition.integer ? Math.round(moved) : moved);
}

function reflectionChange(patch, shape) {
  const slot = instrumentOf(patch).reflections?.(patch)[0];
  const pulses = shape.pulses.map((pulse) => ({ ...pulse, area: pulse.area / 3 }));
  return change(slot?.path ?? 'resonator.shape', { ...shape, pulses });
}

const note = fc.integer({ min: 60, max: 63 });
const fixed = (fields) => fc.record(fields).map((event) => () => event);
const typed = (type, fields = {}) => fixed({ type: fc.constant(type), ...fields });

/** Each makes an event for the patch as it then stands. */
const actions = (presets) =>
  fc.oneof(
    {
      weight: 8,
      arbitrary: fc.tuple(fc.noBias(fc.nat(999)), real(0, 1)).map(
        ([pick, place]) =>
          (patch) =>
            parameterChange(patch, pick, place),
      ),
    },
    {
      weight: 3,
      arbitrary: typed('noteOn', {
        note,
        velocity: fc.integer({ min: 1, max: 127 }),
        tuning: fc.record({ stretch: real(0.5, 2), fingering: fc.integer({ min: -1, max: 7 }) }),
      }),
    },
    curves.map((curve) => () => change('exciter.curve', curve)),
    shapes.map((shape) => (patch) => reflectionChange(patch, shape)),
    typed('noteOff', { note }),
    typed('gate', { on: fc.boolean() }),
    typed('sustain', { on: fc.boolean() }),
    typed('bend', { semitones: real(-2, 2) }),
    fc.oneof(typed('breath', { amount: real(0, 1) }), typed('aftertouch', { amount: real(0, 1) })),
    fc.oneof(
      typed('modulation', { amount: real(0, 1) }),
      typed('volume', { gain: real(0, 1.6) }),
      typed('bend', { note, semitones: real(-2, 2) }),
      typed('silence'),
    ),
    typed('strike', { x: real(0, 1), y: real(0, 1) }),
    fc.oneof(typed('restart'), typed('allNotesOff'), typed('marker', { label: fc.constant('here') })),
    typed('load', { patch: fc.constantFrom(...presets, 'clarinet').map(presetPatch) }),
  );

export function performances(presets) {
  const wait = fc.oneof(fc.nat(70), fc.noBias(fc.nat(1500)));
  return fc.record({
    preset: fc.noBias(fc.constantFrom(...presets)),
    moves: fc.array(fc.record({ wait, action: actions(presets) }), { minLength: 8, maxLength: 16 }),
  });
}

/** Plays the moves in blocks of a given size, and returns the sound. An event that is refused is passed over. */
export function perform(synthesiser: Synthesiser, moves, block = BLOCK, recorder?: Recorder): number[] {
  const sound = [];
  for (const { wait, action } of moves) {
    for (let left = wait; left > 0; left -= block) {
      const steps = Math.min(block, left);
      const count = synthesiser.advance(steps);
      recorder?.advanced(steps, count);
      sound.push(...synthesiser.sound.subarray(0, count));
    }
    if (!action) continue;
    try {
      const event = action(synthesiser.patch);
      synthesiser.handle(event);
      recorder?.handled(event);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return sound;
}
