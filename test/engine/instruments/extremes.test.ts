import { expect, test } from 'vitest';
import { parametersOf } from '../../../engine/editing/parameters.ts';
import { presetPatch, PRESETS } from '../../../engine/editing/presets.ts';
import { InputError } from '../../../engine/errors.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';

function endsOf(definition) {
  if (definition.kind === 'number') return [definition.min, definition.max];
  return definition.kind === 'choice' ? definition.options : [false, true];
}

function staysFinite(synthesiser, blocks) {
  for (let block = 0; block < blocks; block++) {
    const sound = synthesiser.sound.subarray(0, synthesiser.advance(1024));
    if (!sound.every((sample) => Math.abs(sample) < 1)) return false;
    if (!synthesiser.simulation.signals.every((signal) => signal.every(Number.isFinite))) return false;
  }
  return true;
}

function tryEveryEnd(preset, stepsBefore, blocksAfter) {
  const patch = presetPatch(preset);
  for (const { name, definition, value: usual } of parametersOf(patch)) {
    for (const value of endsOf(definition).filter((end) => end !== usual)) {
      const [synthesiser, label] = [new Synthesiser(patch), `${name} = ${value}`];
      if (stepsBefore > 0) synthesiser.advance(stepsBefore);
      try {
        synthesiser.handle({ type: 'change', changes: [{ path: name, value }] });
      } catch (error) {
        expect(error, label).toBeInstanceOf(InputError);
      }
      expect.soft(staysFinite(synthesiser, blocksAfter), label).toBe(true);
      // An area beyond ±1 makes energy on purpose. It is the only end that may blow up.
      if (name !== 'resonator.area') expect.soft(synthesiser.fault, label).toBeUndefined();
      synthesiser.dispose();
    }
  }
}

const namesOf = (presets) => presets.map(({ name }) => name);

test.each(namesOf(PRESETS))('%s starts at both ends of every parameter', (name) => tryEveryEnd(name, 0, 2));

test.each(namesOf(PRESETS.filter(({ playable }) => playable)))('%s is thrown to them in mid-note', (name) =>
  tryEveryEnd(name, 1024, 16),
);
