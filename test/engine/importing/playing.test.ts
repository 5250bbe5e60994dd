// An instrument that is brought plays its own notes, with nothing set by hand.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cents, rmsFromZero } from '../../../engine/dsp/math.ts';
import { asPlayed } from '../../../engine/editing/as-played.ts';
import { findResonances } from '../../../engine/elements/resonances.ts';
import * as imports from '../../../engine/importing/bore-imports.ts';
import { voiced } from '../../../engine/importing/voicing.ts';
import {
  chooseFingering,
  computeMap,
  heldNote,
  measurePitch,
  noteFrequency,
  parseNote,
  presetPatch,
  render,
  verdictAt,
  withParameters,
} from '../../../engine/index.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { Tuner } from '../../../engine/runtime/tuner.ts';
import { between } from '../../support/listening.ts';
import { hasMeasurements, MEASURED, ROOT } from '../../support/needs.ts';
import { pitchOf } from '../../support/pairs.ts';

const ours = (name) => readFileSync(join(ROOT, 'test/fixtures/cases', name));
const measured = (name) => readFileSync(join(MEASURED, name));
const tube = (length, near, far = near) => Buffer.from(`x (mm),diameter (mm)\n0,${near}\n${length},${far}\n`);

function brought(host, bore, holes?, chart?) {
  let imported = imports.importBore(presetPatch(host), bore);
  if (holes) imported = imports.importHoles(imported.patch, holes);
  if (chart) imported = imports.importChart(imported.patch, chart);
  return voiced(imported).patch;
}

const peaksOf = (patch, from = 30, to = 1800) =>
  findResonances(instrumentOf(patch).heard(patch), from, to, 500).map(({ frequency }) => frequency);
const noteOf = (patch, note) =>
  measurePitch(between(render(patch, { seconds: 1.5, events: heldNote(parseNote(note)) }), 1, 1.5), 48000);
const within = (low, high) => (value) => value > low && value < high;

describe('the small cases', () => {
  test('a register key gives the twelfth, and the range comes from the bore', () => {
    const patch = brought('clarinet', ours('register-key.ow'));
    expect(pitchOf(chooseFingering(patch, 'twelfth'))).toSatisfy(within(590, 616));
    expect(pitchOf(chooseFingering(patch, 'low'))).toSatisfy(within(195, 210));
    expect(cents(noteOf(patch, 'D3'), noteFrequency(50))).toBeCloseTo(0, -1);
  });

  test('a narrow chanter gets a double reed, and sounds its first peak', () => {
    const patch = brought('clarinet', ours('narrow-chanter.csv'));
    expect(patch.exciter.confinement).toBeGreaterThan(0);
    expect(pitchOf(patch)).toSatisfy(within(222, 235));
  });

  test('a didgeridoo sounds its drone, and D2 when asked', () => {
    const patch = brought('trumpet', ours('didgeridoo.csv'));
    expect(cents(pitchOf(patch), peaksOf(patch)[0])).toSatisfy(within(0, 80));
    expect(cents(noteOf(patch, 'D2'), 73.42)).toBeCloseTo(0, -1);
  });

  test('a valve that is down makes the tube 75 mm longer', () => {
    const { patch } = imports.importHoles(
      imports.importBore(presetPatch('trumpet'), ours('tube.csv')).patch,
      ours('valve.txt'),
    );
    const longer = imports.importBore(presetPatch('trumpet'), tube(575, 15)).patch;
    expect(
      cents(peaksOf(withParameters(patch, { 'resonator.valves.0.pressed': 1 }))[2], peaksOf(longer)[2]),
    ).toBeCloseTo(0, 1);
  });
});

test.each([
  ['flute', 600, 19, 19],
  ['flute', 150, 9, 9],
  ['flute', 700, 10, 10],
  ['flute', 2400, 60, 60],
  ['clarinet', 2400, 30, 30],
  ['clarinet', 300, 5, 5],
  ['clarinet', 600, 5, 40],
  ['clarinet', 1000, 12, 90],
  ['trumpet', 1200, 30, 50],
])(
  'the player of a %s finds the first register of %i mm of tube, from %i to %i mm wide',
  (host, ...sizes) => {
    const patch = brought(host, tube(...sizes));
    expect(cents(pitchOf(patch), peaksOf(patch, 20)[0])).toSatisfy(within(-280, 100));
  },
);

describe.each([
  ['whistle', 20],
  ['trumpet-bb', 25],
  ['saxophone', 5],
])('%s', (name, most) => {
  const patch = presetPatch(name);
  const labels = patch.resonator.chart.map(({ label }) => label);

  test(`plays each fingering within ${most} cents of its label with nothing corrected`, () => {
    for (const label of labels)
      expect
        .soft(
          Math.abs(cents(pitchOf(chooseFingering(patch, label), 0.5), noteFrequency(parseNote(label)))),
          label,
        )
        .toBeLessThan(most);
  });

  test('takes the chart’s own fingering for each note, and leaves it alone if it is not to play in tune', () => {
    const plain = new Tuner(withParameters(patch, { 'player.tuning': false, 'player.fullRange': false }));
    expect(labels.map((label) => plain.tune(parseNote(label)))).toMatchObject(
      labels.map((_, fingering) => ({ fingering, stretch: 1 })),
    );
  });
});

test.each(['whistle', 'trumpet-bb'])(
  '%s corrects its notes to 5 cents by blowing, and is never stretched',
  (name) => {
    const patch = presetPatch(name);
    const tuner = new Tuner(patch);
    for (let note = patch.player.lowestNote; note <= patch.player.highestNote; note++) {
      const tuning = tuner.tune(note);
      expect(tuning.stretch).toBe(1);
      expect
        .soft(Math.abs(cents(pitchOf(asPlayed(patch, tuning), 0.5), noteFrequency(note))), `${note}`)
        .toBeLessThan(5);
    }
  },
);

test('a map of the whistle tells silence, the note and its octave', () => {
  const x = { name: 'exciter.mouthPressure', from: 40, to: 1960, count: 3, log: true };
  const values = computeMap({
    patch: presetPatch('whistle'),
    x,
    y: { name: 'exciter.offset', from: 0.1, to: 0.1, count: 1, log: false },
    periods: 200,
  });
  expect(verdictAt(values, 0).regime).toBe('silent');
  expect(Math.abs(verdictAt(values, 1).pitch)).toBeLessThan(30);
  expect(verdictAt(values, 2).regime).not.toBe(verdictAt(values, 1).regime);
});

describe.skipIf(!hasMeasurements)('real instruments', () => {
  test('the Feadóg plays its 17 fingerings within their measured ranges, and resonates at their tops', () => {
    const tuning = measured('widesigner/FeadogMk1-tuning.xml');
    const patch = brought('clarinet', measured('widesigner/FeadogMk1.xml'), undefined, tuning);
    const [lowest, highest] = ['Min', 'Max'].map((end) =>
      [...String(tuning).matchAll(new RegExp(`<frequency${end}>(.*?)<`, 'g'))].map(([, hz]) => Number(hz)),
    );
    expect(patch.resonator.chart).toHaveLength(17);
    const misses = patch.resonator.chart.map(({ label }, i) => {
      const fingered = chooseFingering(patch, label);
      expect.soft(pitchOf(fingered), label).toSatisfy(within(lowest[i], highest[i]));
      return cents(peaksOf(fingered, 0.9 * highest[i], 1.1 * highest[i])[0], highest[i]);
    });
    expect(rmsFromZero(misses)).toBeLessThan(10);
  });

  test('OpenWInD’s oboe sounds the first register of all eight fingerings', () => {
    const patch = brought(
      'clarinet',
      ...['instrument', 'holes', 'fingering_chart'].map((part) =>
        measured(`openwind/format-samples/Oboe_${part}.txt`),
      ),
    );
    for (const { label } of patch.resonator.chart) {
      const fingered = chooseFingering(patch, label);
      expect.soft(cents(pitchOf(fingered), peaksOf(fingered)[0]), label).toSatisfy(within(-280, 0));
    }
  });

  test('Debut’s clarinet sounds the twelfth of its lowest twelve notes, from rest and on a slur', () => {
    const bore = String(measured('measured/clarinet-bore.csv')).replace(/\n0,0\r?\n/, '\n12,14.8\n');
    const patch = brought(
      'clarinet',
      Buffer.from(bore),
      measured('measured/clarinet-holes.csv'),
      Buffer.from(`note,${[...Array(24).keys()].map((i) => i + 1)}\nlowest,${Array(24).fill('x')}`),
    );
    const register = patch.resonator.holes.findIndex(({ label }) => label === '24');
    for (let open = 0; open < 12; open++) {
      const low = withParameters(
        patch,
        Object.fromEntries(
          patch.resonator.holes.map(({ label }, i) => [
            `resonator.holes.${i}.opening`,
            Number(Number(label) <= open),
          ]),
        ),
      );
      const target = `resonator.holes.${register}.opening`;
      const slur = {
        type: 'envelope',
        target,
        mode: 'set',
        loop: false,
        points: [
          [0.4, 0],
          [0.42, 1],
        ],
      };
      for (const high of [withParameters(low, { [target]: 1 }), { ...low, gestures: [slur] }])
        expect.soft(cents(pitchOf(high, 1.2), 3 * pitchOf(low)), `${open} open`).toSatisfy(within(-40, 40));
    }
  });
});
