import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cents, decibels, extent, peak } from '../../../engine/dsp/math.ts';
import { continuousParameters } from '../../../engine/editing/parameters.ts';
import { modelOf } from '../../../engine/editing/models.ts';
import * as library from '../../../engine/index.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { Recorder, replay } from '../../../engine/runtime/recorder.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { largestDifference } from '../../support/differences.ts';
import { between } from '../../support/listening.ts';
import { joined, PAIRS, pitchOf, settledQ, steady } from '../../support/pairs.ts';
import { perform, performances } from '../runtime/performances.ts';

const { balance, computeMap, findThresholds, heldNote, presetPatch, render, verdictAt, withParameters } =
  library;

describe.each(PAIRS)('%s on %s', (exciter, resonator) => {
  test('sounds its note as soon as it is joined, at a fair level', () => {
    const patch = joined(exciter, resonator);
    expect([modelOf(patch, 'exciter').name, modelOf(patch, 'resonator').name]).toEqual([exciter, resonator]);
    expect(library.parsePatch(JSON.parse(JSON.stringify(patch)))).toEqual(patch);
    const level = decibels(peak(between(render(patch, { seconds: 0.8 }), 0.6, 0.8)));
    expect(level).toBeGreaterThan(-26);
    expect(level).toBeLessThan(-6);
    expect(Math.abs(cents(pitchOf(patch, 0.4), instrumentOf(patch).frequency(patch)))).toBeLessThan(150);
  });

  test('is silent while nobody plays', () => {
    expect(peak(render(joined(exciter, resonator), { seconds: 0.2, events: [] }))).toBeLessThan(1e-6);
  });

  test('stays finite under any performance, which replays exactly from a snapshot', () => {
    const property = fc.property(performances(['clarinet']), fc.nat(3), ({ moves }, first) => {
      const live = new Synthesiser(joined(exciter, resonator));
      perform(live, [{ wait: 777 }, ...moves.slice(0, first)], 256);
      const recorder = new Recorder(live, ['q']);
      perform(live, [...moves.slice(first), { wait: 1500 }], 90, recorder);
      const { events, sound } = recorder.chunk();
      expect(sound.every(Number.isFinite)).toBe(true);

      const restored = Synthesiser.restore(structuredClone(recorder.start));
      const again = [];
      for (const move of replay(restored, events, sound.length))
        if ('samples' in move) again.push(...restored.sound.subarray(0, move.samples));
      expect(largestDifference(again.slice(0, sound.length), sound)).toBe(0);
    });
    fc.assert(property, { seed: exciter.length * 31 + resonator.length, numRuns: 3, endOnFailure: true });
  });
});

// Each blown exciter, and each resonator, in a pair that no preset has.
describe.each([
  ['reed', 'bore', 'exciter.gamma'],
  ['valve', 'modes', 'exciter.mouthPressure'],
  ['lips', 'cylinder', 'exciter.mouthPressure'],
  ['cubicReed', 'string', 'exciter.gamma'],
  ['jet', 'modes', 'exciter.l'],
  ['jet', 'bore', 'exciter.l'],
])('the methods, for %s on %s', (exciter, resonator, drive) => {
  const pair = () => steady(joined(exciter, resonator));
  const valueOf = (patch) => continuousParameters(patch).find(({ name }) => name === drive).value;
  const swing = (signal) => extent(signal)[1] - extent(signal)[0];

  test('the tone starts where linear analysis says, at the pitch that harmonic balance finds', () => {
    const patch = pair();
    const [{ value, growsAbove }] = findThresholds(patch, drive, valueOf(patch) / 15, valueOf(patch));
    expect(growsAbove).toBe(true);
    const [below, above] = [0.93, 1.07].map((times) =>
      withParameters(patch, { [drive]: times * value, 'player.attack': 0.02 }),
    );
    expect(swing(settledQ(below, 8))).toBeLessThan(0.01 * swing(settledQ(above, 8)));
    expect(Math.abs(cents(balance(above, { harmonics: 15 }).frequency, pitchOf(above, 8)))).toBeLessThan(3);
  });

  test('a map tells silence from a tone', () => {
    const patch = pair();
    const x = { name: drive, from: valueOf(patch) / 15, to: valueOf(patch), count: 2, log: false };
    const y = { name: 'player.attack', from: 0, to: 0, count: 1, log: false };
    const values = computeMap({ patch, x, y, periods: 200 });
    expect(verdictAt(values, 0).regime).toBe('silent');
    expect(
      Math.abs(verdictAt(values, 1).pitch - cents(pitchOf(patch), instrumentOf(patch).frequency(patch))),
    ).toBeLessThan(10);
  });

  test.each([55, 62])('note %i is played in tune', (note) => {
    const sound = render(pair(), { seconds: 1.2, events: heldNote(note, 80) });
    expect(
      Math.abs(cents(library.measurePitch(between(sound, 0.8, 1.2), 48000), library.noteFrequency(note))),
    ).toBeLessThan(5);
  });
});

describe('one bore as a grid, as a reflection function and as modes', () => {
  const tube = new TextEncoder().encode('x (mm),diameter (mm)\n0,15\n500,15\n');
  test.for([
    ['saxophone', () => presetPatch('saxophone')],
    ['trumpet', () => presetPatch('trumpet')],
    ['a plain tube', () => library.importBore(presetPatch('clarinet'), tube).patch],
    ['a jet’s pipe', () => library.importBore(presetPatch('flute'), tube).patch],
  ])('%s gives the same pitch within 5 cents, with the same exciter', async ([, make], { annotate }) => {
    const grid = steady(make());
    const copies = ['drawn', 'modes'].map((form) => library.withResonator(grid, form).patch);
    const misses = copies.map((copy) => cents(pitchOf(copy, 2), pitchOf(grid, 2)));
    for (const copy of copies) expect(copy.exciter).toEqual(grid.exciter);
    await annotate(misses.map((miss) => `${miss.toFixed(1)} cents`).join(', '));
    expect(peak(misses)).toBeLessThan(5);
  });
});

test('a drawn F(q) blows a bore, and keeps its drawing', () => {
  const table = 'q,f\n-1,0\n-0.48,0\n0.2,0.14\n0.4,0.11\n0.52,0\n1,-0.3\n';
  const drawn = library.importCurve(presetPatch('clarinet'), Buffer.from(table)).patch;
  const { patch } = library.importBore(drawn, Buffer.from('x (mm),diameter (mm)\n0,15\n500,15\n'));
  expect(patch.exciter.curve).toEqual(drawn.exciter.curve);
  // A quarter wave in 500 mm of lossy tube with its end correction.
  expect(Math.abs(cents(pitchOf(patch), 167))).toBeLessThan(40);
});

test('a struck instrument has no parts to exchange, and says so', () => {
  expect(() => library.withExciter(presetPatch('gong'), 'reed')).toThrow(/"gong" is not blown or bowed/);
  expect(() => library.withResonator(presetPatch('violin'), 'horn')).toThrow(/no resonator "horn".*bore/);
});

test('gestures follow the parameters that remain, and the others are named as lost', () => {
  const gestures = ['exciter.gamma', 'resonator.radiation'].map((target) => ({
    type: 'lfo',
    target,
    frequency: 2,
    depth: 0.01,
  }));
  const { patch, notes } = library.withExciter(
    library.parsePatch({ ...presetPatch('clarinet'), gestures }),
    'lips',
  );
  expect(patch.gestures.map(({ target }) => target)).toEqual(['resonator.radiation']);
  expect(notes.join()).toMatch(/gestures on exciter\.gamma/);
});

test.each(['clarinet', 'flute'])('a new bore for %s has the same resonance', (name) => {
  const before = presetPatch(name);
  const [own, bore] = [before, library.withResonator(before, 'bore').patch].map((patch) =>
    instrumentOf(patch).frequency(patch),
  );
  expect(Math.abs(cents(bore, own))).toBeLessThan(3);
});
