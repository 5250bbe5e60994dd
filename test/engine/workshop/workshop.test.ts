import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cents, peak } from '../../../engine/dsp/math.ts';
import * as imports from '../../../engine/importing/bore-imports.ts';
import * as library from '../../../engine/index.ts';
import { temperedFrequency } from '../../../engine/patch/temperaments.ts';
import { referenceImpedance } from '../../reference/transfer-matrix.ts';
import { real } from '../../support/arbitraries.ts';
import { between, centsOff, inRegister } from '../../support/listening.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';
import { voiced } from '../../../engine/importing/voicing.ts';

const {
  attachMeasurement,
  chooseFingering,
  compareImpedances,
  fitBore,
  optimise,
  presetPatch,
  render,
  tuningTable,
  withParameters,
} = library;
const text = Buffer.from.bind(Buffer);
const ALL = ['length', 'radius', 'positions', 'sizes', 'chimneys'];

/** Holes are [position, radius, chimney], and a fingering is its label and an x or an o for each. */
function tube(length, radius, holes, chart, host = 'clarinet') {
  const bore = imports.importBore(
    presetPatch(host),
    text(`x (mm),radius (mm)\n0,${radius}\n${length},${radius}`),
  ).patch;
  const holed = imports.importHoles(
    bore,
    text(
      `label,position (mm),radius (mm),chimney (mm)\n${holes.map((hole, i) => `h${i},${hole}`).join('\n')}`,
    ),
  ).patch;
  return imports.importChart(
    holed,
    text(
      `note,${holes.map((_, i) => `h${i}`)}\n${chart.map(([label, states = label]) => `${label},${[...states]}`).join('\n')}`,
    ),
  ).patch;
}

/** From the rendered sound, with nothing corrected. */
function heardCents(patch, label, target = library.noteFrequency(library.parseNote(label))) {
  const sound = between(render(chooseFingering(patch, label), { seconds: 1.2 }), 0.7, 1.2);
  return inRegister(sound, target, 48000, 150) ? centsOff(sound, target) : NaN;
}

const SCALE = ['F3', 'G3', 'A3', 'Bb3', 'C4', 'D4', 'E4'];
const chalumeau = (host = 'clarinet', labels = SCALE) =>
  tube(
    480,
    7,
    [0, 1, 2, 3, 4, 5].map((i) => [215 + 38 * i, 3.5, 4]),
    labels.map((label, i) => [label, 'x'.repeat(6 - i) + 'o'.repeat(i)]),
    host,
  );

describe('the tuning table', () => {
  const patch = presetPatch('saxophone');
  const rows = tuningTable(patch);

  test('gives what the fingering really plays, and the resonance that the impedance has', () => {
    for (const { fingering, played, target, cents: error, resonance, register } of rows) {
      expect(Math.abs(heardCents(patch, fingering, played))).toBeLessThan(1);
      expect([error, register]).toEqual([cents(played, target), 1]);
      const impedance = referenceImpedance(chooseFingering(patch, fingering).resonator);
      expect(impedance(resonance).magnitude).toBeGreaterThan(
        Math.max(...[0.999, 1.001].map((times) => impedance(times * resonance).magnitude)),
      );
    }
  });

  test('has a threshold on either side of which the note dies and grows, and a gap that adds up', () => {
    const { fingering, threshold, gap, fromExciter, fromLevel } = rows[5];
    const swing = (times) =>
      peak(
        library.simulate(
          withParameters(chooseFingering(patch, fingering), {
            'exciter.mouthPressure': times * threshold,
            'player.attack': 0.05,
            'player.noise': 0,
          }),
          2000,
          300_000,
        ).q,
      );
    expect(swing(0.95)).toBeLessThan(0.1 * swing(1.05));
    expect(fromExciter + fromLevel).toBeCloseTo(gap, 6);
  });

  test('knows upper registers, for a reed and for a jet', () => {
    expect(
      tuningTable(presetPatch('whistle')).map(({ register, threshold }) => threshold > 0 && register),
    ).toEqual([...Array(12).fill(1), ...Array(10).fill(2)]);
  });
});

describe('targets', () => {
  const at = (temperament, tonic, note) =>
    temperedFrequency(note, { referencePitch: 415, temperament, tonic });

  test('follow the temperament, with A4 at the reference pitch', () => {
    expect(at('just', 'D', 66) / at('just', 'D', 62)).toBeCloseTo(5 / 4, 12);
    expect(at('meantone', 'C', 64) / at('meantone', 'C', 60)).toBeCloseTo(5 / 4, 12);
    expect(at('pythagorean', 'C', 67) / at('pythagorean', 'C', 60)).toBeCloseTo(3 / 2, 12);
    expect(cents(at('werckmeister', 'C', 64), at('werckmeister', 'C', 60))).toBeCloseTo(390.2, 1);
    expect(cents(at('vallotti', 'C', 64), at('vallotti', 'C', 60))).toBeCloseTo(392.2, 1);
    expect(at('vallotti', 'F♯', 69)).toBe(415);
  });

  test.each([
    'fingering,target\nF3,175\nG3,A4',
    'F3;175,0\nG3;440',
    'label\tnote\tcents\nF3\tF3\t3.82\nG3\tG#4\t100',
    'F3 175\nG3 440Hz',
  ])('are read from %j', (table) => {
    const { chart } = library.importTargets(chalumeau(), text(table)).patch.resonator;
    expect(chart.slice(0, 3).map(({ pitch }) => pitch && Number(pitch.toFixed(1)))).toEqual([
      175,
      440,
      undefined,
    ]);
  });

  test.each([
    ['fingering,target\nF3,175\nH9,200', /Line 3: There is no fingering "H9"/],
    ['fingering,target\nF3,175\nF3,200', /Line 3: "F3" has a target already/],
    ['fingering,target\nF3,175\nG3,0.2', /Line 3: "0.2" is not a frequency/],
  ])('are refused from %j', (table, message) =>
    expect(() => library.importTargets(chalumeau(), text(table))).toThrow(message),
  );
});

describe('optimise', () => {
  test.each([
    ['clarinet', SCALE],
    ['flute', ['F4', 'G4', 'A4', 'Bb4', 'C5', 'D5', 'E5']],
  ])('brings a scale within 2 cents as it is heard, for a %s', (host, labels) => {
    const { patch, errors } = optimise({
      patch: voiced({ patch: chalumeau(host, labels), notes: [], voicing: 'player' }).patch,
      free: ['length', 'positions', 'sizes'],
    });
    expect(peak(errors.map(({ before }) => before))).toBeGreaterThan(30);
    for (const label of labels) expect.soft(Math.abs(heardCents(patch, label)), label).toBeLessThan(2);
    const { holes } = patch.resonator;
    holes
      .slice(1)
      .forEach((hole, i) =>
        expect(hole.position - holes[i].position).toBeGreaterThan(hole.radius + holes[i].radius),
      );
    expect(Math.max(...holes.map(({ radius }) => radius))).toBeLessThan(7);
  });

  test('keeps to bounds, only takes wood away if asked, and says what it could not reach', () => {
    const start = chalumeau();
    const { patch, notes } = optimise({
      patch: start,
      free: ['positions', 'sizes=3:3.8', 'length'],
      enlargeOnly: true,
    });
    for (const [i, { position, radius }] of patch.resonator.holes.entries()) {
      expect(position).toBe(start.resonator.holes[i].position);
      expect(radius).toSatisfy((value) => value >= 3.5 && value <= 3.8);
    }
    expect(patch.resonator.profile.at(-1)[0]).toBeLessThanOrEqual(480);
    expect(notes.join(' ')).toMatch(/Not reached: \S+ is \d+ cents .* at its bound/);
  });

  test('can move the reed instead', () => {
    const start = library.importTargets(tube(480, 7, [[400, 3, 4]], [['low', 'x']]), text('low,170')).patch;
    const { patch } = optimise({ patch: start, free: ['exciter.area'] });
    expect(patch.resonator).toEqual(start.resonator);
    expect(Math.abs(heardCents(patch, 'low', 170))).toBeLessThan(2);
  });

  test.each([
    [['holes'], /"holes" cannot be set free. Choose from length/],
    [['sizes=4:2'], /LO below HI/],
    [['resonator.wallLosses'], /does not vary continuously/],
  ])('refuses to free %j', (free, message) =>
    expect(() => optimise({ patch: chalumeau(), free })).toThrow(message),
  );

  test.each([
    ['clarinet-bb', 'D3', 'F6'],
    ['saxophone-alto', 'Db3', 'Ab5'],
  ])(
    'made %s, which plays every note from %s to %s within 10 cents with nothing corrected',
    (name, ...range) => {
      const patch = withParameters(presetPatch(name), { 'player.tuning': false });
      for (let note = library.parseNote(range[0]); note <= library.parseNote(range[1]); note++) {
        const [sound, hz] = [
          between(render(patch, { seconds: 1.2, events: library.heldNote(note) }), 0.7, 1.2),
          library.noteFrequency(note),
        ];
        expect
          .soft(inRegister(sound, hz) && Math.abs(centsOff(sound, hz)), `${note}`)
          .toSatisfy((off) => off !== false && off < 10);
      }
    },
  );
});

describe('fit', () => {
  const FINGERINGS = [['xxx'], ['xxo'], ['xox'], ['oxx']];

  function measured(start, truth, noise, fingerings = FINGERINGS) {
    const errors = fc.sample(real(-noise, noise), { seed: 5, numRuns: 1601 });
    return fingerings.reduce((patch, [label], k) => {
      const impedance = referenceImpedance(chooseFingering(truth, label).resonator);
      const rows = Array.from({ length: 800 }, (_, i) => {
        const [hz, { re, im, magnitude }] = [40 + 5 * i, impedance(40 + 5 * i)];
        return [
          hz,
          re + magnitude * errors[(2 * i + 97 * k) % 1601],
          im + magnitude * errors[(2 * i + 1 + 97 * k) % 1601],
        ];
      });
      return attachMeasurement(patch, text(rows.join('\n')), label, label).patch;
    }, start);
  }

  test('recovers random tubes from their own noisy impedances, within three of its uncertainties', () => {
    const holes = fc.array(fc.tuple(real(0, 0.15), real(0.35, 0.7), real(1.5, 6)), {
      minLength: 3,
      maxLength: 3,
    });
    fc.assert(
      fc.property(real(220, 600), real(3, 8), holes, real(0.55, 1.5), (length, radius, shares, times) => {
        const truth = tube(
          length,
          radius,
          shares.map(([place, size, chimney], i) => [
            length * (0.35 + 0.2 * i + place),
            size * radius,
            chimney,
          ]),
          FINGERINGS,
        );
        const start = tube(
          times * length,
          radius,
          [0.3, 0.5, 0.7].map((place) => [place * times * length, radius / 2, 3]),
          FINGERINGS,
        );
        const { values } = fitBore({
          patch: measured(start, truth, 0.03),
          free: ['length', 'positions', 'sizes', 'chimneys'],
        });
        const wanted = [length, ...truth.resonator.holes.map(({ position }) => position)];
        wanted.forEach((value, i) =>
          expect(Math.abs(values[i].after - value)).toBeLessThan(
            Math.min(0.6, 3 * values[i].uncertainty + 0.02),
          ),
        );
      }),
      { seed: 6, numRuns: 8, endOnFailure: true },
    );
  });

  test('says that a hole which is never opened is undecided', () => {
    const truth = tube(
      400,
      6,
      [
        [180, 3, 4],
        [250, 3, 4],
        [320, 3, 4],
      ],
      FINGERINGS,
    );
    const { values, notes } = fitBore({
      patch: measured(truth, truth, 0.03, FINGERINGS.slice(0, 3)),
      free: ['positions'],
    });
    expect(values.map(({ decided }) => decided)).toEqual([false, true, true]);
    expect(notes.join(' ')).toContain('No measurement opens h0');
  });

  test('compare finds a tube 1 % too long 17 cents flat at every peak', () => {
    const [truth, longer] = [400, 404].map((length) => tube(length, 6, [[200, 1, 1]], [['x']]));
    const rows = compareImpedances(measured(longer, truth, 0.002, [['x']])).slice(0, 6);
    expect(rows.map(({ cents: off, dB }) => [Math.round(off / 2), Math.abs(Math.round(dB))])).toEqual(
      Array(6).fill([expect.closeTo(-8.5, -0.1), 0]),
    );
  });

  describe.skipIf(!hasMeasurements)('to real measurements', () => {
    const file = (name) => readFileSync(join(MEASURED, 'openwind', name));

    test.each([
      [[30, 60, 90, 120], 2],
      [[100, 115, 130, 140], 2.3],
    ])('finds the four-hole tube from one of 150 mm with holes at %j', (places, radius) => {
      const labels = ['xxxx', 'xxxo', 'xxox', 'oxxx'];
      const start = tube(
        150,
        radius,
        places.map((place) => [place, 1.2, 3]),
        labels.map((label) => [label]),
      );
      const patch = labels.reduce(
        (each, label) =>
          attachMeasurement(each, file(`tube-4-holes/Impedance_Measure1_20degC_${label}.txt`), label, label)
            .patch,
        start,
      );
      const { profile, holes } = fitBore({ patch, free: ALL }).patch.resonator;
      expect(Math.abs(profile.at(-1)[0] - 287.5)).toBeLessThan(0.5);
      for (const [hole, place] of [
        [0, 100],
        [2, 180],
        [3, 240],
      ])
        expect(Math.abs(holes[hole].position - place)).toBeLessThan(0.6);
    });

    test('brings peaks 2 to 10 of the Besson’s tomography within 5 cents', () => {
      const bore = imports.importBore(
        presetPatch('trumpet'),
        file('besson-trumpet/tomo_molding_combined_0925.txt'),
      ).patch;
      const { patch } = attachMeasurement(
        bore,
        file('besson-trumpet/MEAS_E0925_impedance_mean_20degC_11-03-22.txt'),
        'mean',
      );
      const worst = (each) =>
        peak(
          compareImpedances(each)
            .slice(1, 10)
            .map(({ cents: off }) => off),
        );
      expect(worst(patch)).toBeGreaterThan(20);
      expect(worst(fitBore({ patch, free: ['length', 'profile'] }).patch)).toBeLessThan(5);
    });
  });
});

describe('for the bench', () => {
  const patch = { ...chalumeau(), name: '<b> & "c"' };

  test('the drawing is in millimetres, with each hole at its place and its size', () => {
    const svg = library.blueprint(withParameters(patch, { 'resonator.stretch': 1.5 }), 'in');
    const [, width, box] = /width="([\d.]+)mm".*viewBox="\S+ \S+ (\S+)/.exec(svg);
    expect(width).toBe(box);
    expect(
      [...svg.matchAll(/<circle cx="(\S+)" cy="\S+" r="(\S+)"/g)].map(([, x, r]) => [x / 1.5, Number(r)]),
    ).toEqual(patch.resonator.holes.map(({ position }) => [position, 3.5]));
    expect(svg).toContain('&#60;b&#62; &#38; &#34;c&#34;: 28.3465 in long');
  });

  test.each(['mm', 'in'])('the table in %s reads back as the same holes', (unit) => {
    const { holes } = imports.importHoles(patch, text(library.holeTable(patch, unit))).patch.resonator;
    holes.forEach(({ position, radius }, i) =>
      expect([position - patch.resonator.holes[i].position, radius]).toEqual([
        expect.closeTo(0, 2),
        expect.closeTo(3.5, 2),
      ]),
    );
  });
});
