import { describe, expect, test, vi } from 'vitest';
import { continuousParameters } from '../../../engine/editing/parameters.ts';
import { applyChanges, balance, presetPatch } from '../../../engine/index.ts';
import { prepare } from '../../../engine/runtime/prepare.ts';
import { skip } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { largestDifference } from '../../support/differences.ts';
import { joined } from '../../support/pairs.ts';

const NAMES = ['clarinet', 'violin', 'flute', 'saxophone', 'trumpet', 'plucked', 'gong', 'modes'];
const patchOf = (name) => (name === 'modes' ? joined('lips', 'modes') : presetPatch(name));

function soundAfter(patch, event, prepared?) {
  const synthesiser = new Synthesiser(patch);
  synthesiser.advance(500);
  // As it would cross to the audio thread.
  synthesiser.handle(event, structuredClone(prepared));
  const update = vi.spyOn(synthesiser.simulation.model, 'update');
  synthesiser.simulation.run(0);
  const updates = update.mock.calls.length;
  const sound = [];
  for (let block = 0; block < 6; block++) {
    if (block === 3) synthesiser.handle({ type: 'gate', on: true });
    sound.push(...synthesiser.sound.subarray(0, synthesiser.advance(1000)));
  }
  return { sound, updates };
}

describe.each(NAMES)('%s, prepared elsewhere', (name) => {
  test.each([
    ['loaded', () => ({ type: 'load', patch: patchOf(name) }), 'clarinet'],
    ['restarted to wait for a note', () => ({ type: 'restart', idle: true }), name],
    ['oversampled', () => ({ type: 'change', changes: [{ path: 'oversampling', value: 2 }] }), name],
  ])('sounds the same when %s, and is not built again', (_, eventOf, first) => {
    const [before, event] = [patchOf(first), eventOf()];
    const after = event.patch ?? applyChanges(before, event.changes ?? []);
    const [built, swapped] = [undefined, prepare(event, before, after)].map((prepared) =>
      soundAfter(before, event, prepared),
    );
    expect(built.sound.some((sample) => sample !== 0)).toBe(true);
    expect(largestDifference(built.sound, swapped.sound)).toBe(0);
    expect([built.updates, swapped.updates]).toEqual([1, 0]);
  });

  test('takes no more of the kernels’ memory for a movement that it has made once', () => {
    const patch = patchOf(name);
    const simulation = new Simulation(patch);
    const moveEverything = () => {
      for (const times of [1.02, 1]) {
        const changes = continuousParameters(patch).map(({ name: path, value, definition }) => ({
          path,
          value: Math.min(definition.max, Math.max(definition.min, times * value)),
        }));
        simulation.handle({ type: 'change', changes });
        simulation.handle({ type: 'bend', semitones: 50 * (times - 1) });
        skip(simulation, simulation.rate / 10);
      }
    };
    moveEverything();
    moveEverything();
    const { used } = simulation.arena;
    moveEverything();
    expect([simulation.faultStep, simulation.arena.used]).toEqual([-1, used]);
  });
});

test('a start on a steady state can be prepared too', () => {
  const patch = presetPatch('clarinet');
  const event = { type: 'orbit', orbit: balance(patch, { harmonics: 9 }) };
  expect(
    largestDifference(
      soundAfter(patch, event).sound,
      soundAfter(patch, event, prepare(event, patch, patch)).sound,
    ),
  ).toBe(0);
});
