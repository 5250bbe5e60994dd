import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../../engine/formats/binary.ts';
import { ComputationError, parsePatch, presetPatch } from '../../../engine/index.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import * as records from '../../../engine/kernels/generated/records.ts';
import { captureRecord, restoreRecord } from '../../../engine/kernels/snapshot.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { ROOT } from '../../support/needs.ts';
import { joined } from '../../support/pairs.ts';
import { RELEASED } from '../../support/released.ts';
import { largestDifference } from '../../support/differences.ts';

/** Each list of numbers in a state that has any, as the object that holds it and its key. */
function* listsIn(node, path = '') {
  for (const [key, value] of Object.entries(node ?? {})) {
    if (ArrayBuffer.isView(value) && value.length > 1) yield { holder: node, key, path: path + key };
    else if (typeof value === 'object' && !ArrayBuffer.isView(value)) yield* listsIn(value, `${path}${key}.`);
  }
}

function soundFrom(snapshot) {
  const synthesiser = Synthesiser.restore(snapshot);
  const sound = [0, 1, 2].flatMap(() => [...synthesiser.sound.subarray(0, synthesiser.advance(1000))]);
  synthesiser.dispose();
  return sound;
}

/** The paths at which a list can be cut in half, and the sound changes without a refusal. */
function unnoticedCuts(patch, state) {
  const sound = soundFrom({ patch, state });
  const lists = [...listsIn(state)];
  expect(lists.length).toBeGreaterThan(0);
  return lists.flatMap(({ holder, key, path }) => {
    const whole = holder[key];
    holder[key] = whole.slice(0, whole.length >> 1);
    try {
      return largestDifference(soundFrom({ patch, state }), sound) === 0 ? [] : [path];
    } catch (error) {
      expect(error, path).toBeInstanceOf(ComputationError);
      return [];
    } finally {
      holder[key] = whole;
    }
  });
}

function snapshotOf(patch) {
  const synthesiser = new Synthesiser(patch);
  for (let block = 0; block < 3; block++) synthesiser.advance(999);
  return structuredClone(synthesiser.snapshot());
}

describe('a truncated state is refused', () => {
  test.each(['clarinet', 'violin', 'flute', 'saxophone', 'plucked', 'gong', 'modes'])('%s', (name) => {
    const { patch, state } = snapshotOf(name === 'modes' ? joined('lips', 'modes') : presetPatch(name));
    expect(unnoticedCuts(patch, state)).toEqual([]);
  });

  test.each(readdirSync(join(RELEASED, 'moments')))('in format 1: %s', (file) => {
    const { patch, state } = unpack(gunzipSync(readFileSync(join(RELEASED, 'moments', file))));
    // Format 1 did not record how long these were, and any length is possible.
    const unrecorded = /(\.body|drive\.curve|past\.samples|^handover)$/;
    expect(unnoticedCuts(parsePatch(patch), state).filter((path) => !unrecorded.test(path))).toEqual([]);
  });

  test('and the refusal names what is missing', () => {
    const snapshot = snapshotOf(presetPatch('trumpet'));
    delete snapshot.state.simulation.parts.exciter.mouthPressure.value;
    expect(() => Synthesiser.restore(snapshot)).toThrow(/exciter\.mouthPressure\.value is missing/);
  });
});

describe('versions', () => {
  const filterWith = (declared) => {
    const filter = new records.HighPassState(Arena.acquire());
    return Object.defineProperty(filter, 'declaration', { value: { ...filter.declaration, ...declared } });
  };

  test('an older record passes through each upgrade in turn', () => {
    const upgrades = {
      1: ({ memory, ...rest }) => ({ ...rest, low: memory }),
      2: (saved) => ({ ...saved, low: 2 * saved.low }),
    };
    const filter = filterWith({ version: 3, upgrades });
    restoreRecord(filter, { record: 'HighPass', version: 1, memory: 4, coefficient: 0.5 }, 'filter');
    expect(captureRecord(filter)).toEqual({ record: 'HighPass', version: 3, low: 8, coefficient: 0.5 });
  });

  test('a newer one is refused', () => {
    const saved = captureRecord(filterWith({ version: 2 }));
    expect(() => restoreRecord(filterWith({}), saved, 'filter')).toThrow(
      /version 2, and this program reads version 1/,
    );
  });

  // A new record or version adds a line to the list. A line that is there is never changed.
  test('no declared state changes without its version', () => {
    const known = JSON.parse(readFileSync(join(ROOT, 'test', 'fixtures', 'declared-states.json'), 'utf8'));
    for (const State of Object.values(records)) {
      const { name, version, state, upgrades = {} } = new State(Arena.acquire()).declaration;
      const fields = Object.entries(state).map(
        ([key, { kind, type, of }]) =>
          `${key}:${of?.name ?? type}${kind === 'list' || kind === 'array' ? '[]' : ''}`,
      );
      expect(fields.sort().join(' '), `${name} ${version}`).toBe(known[`${name} ${version}`]);
      for (let older = 1; older < version; older++)
        expect(upgrades[older], `${name} from ${older}`).toBeDefined();
    }
  });
});
