import { describe, expect, test } from 'vitest';
import { levelAt, spectralCentroid, strongestPartial } from '../../../engine/dsp/spectrum.ts';
import { Tuner } from '../../../engine/runtime/tuner.ts';
import { decibels, peak } from '../../../engine/dsp/math.ts';
import { withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch, PRESETS } from '../../../engine/editing/presets.ts';
import { noteFrequency } from '../../../engine/patch/notes.ts';
import { record, skip } from '../../../engine/runtime/simulate.ts';
import { heldNote, render, renderBlocks } from '../../../engine/runtime/render.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { between, centsOff, levelOf } from '../../support/listening.ts';

const SUSTAINED = ['clarinet', 'flute', 'violin', 'saxophone', 'trumpet'];
const at = (seconds, event) => ({ seconds, event });
const on = (seconds, note, velocity = 64) => at(seconds, { type: 'noteOn', note, velocity });
const play = (name, seconds, events) => render(presetPatch(name), { seconds, events });
const harmonics = (sound, hz, rate = 48000) => [1, 2, 3, 4, 5, 6].map((k) => levelAt(sound, k * hz, rate));

describe('loudness', () => {
  test.each(PRESETS.filter(({ playable }) => playable).map(({ name }) => name))(
    '%s is within 4 dB of −20 dB',
    (name) => {
      const sound = render(presetPatch(name), { seconds: 0.4 });
      expect(Math.abs(levelOf(sound) + 20)).toBeLessThan(4);
      expect(peak(sound)).toBeLessThan(0.9);
    },
  );

  test('no preset reaches the limiter', () => {
    for (const { name } of PRESETS) {
      const blocks = renderBlocks(presetPatch(name), { seconds: 1.5 });
      let block = blocks.next();
      while (!block.done) block = blocks.next();
      expect.soft(block.value, name).toBe(1);
    }
  });
});

describe('family traits', () => {
  test('the clarinet’s low register has weak even harmonics', () => {
    const levels = harmonics(between(play('clarinet', 0.8, heldNote(52)), 0.4, 0.8), noteFrequency(52));
    expect(levels[1]).toBeLessThan(Math.min(levels[0], levels[2]) - 12);
    expect(levels[3]).toBeLessThan(Math.min(levels[2], levels[4]) - 6);
  });

  test('the saxophone’s cone has a strong second harmonic', () => {
    const levels = harmonics(between(play('saxophone', 0.8, heldNote(55)), 0.4, 0.8), noteFrequency(55));
    expect(levels[1]).toBeGreaterThan(levels[0] - 6);
  });

  test('the violin’s bridge force is a sawtooth, whose harmonics fall as 1/n', () => {
    const patch = presetPatch('violin');
    const simulation = new Simulation(patch, { idle: true });
    simulation.handle({ type: 'noteOn', note: 62, velocity: 64, tuning: new Tuner(patch).tune(62) });
    skip(simulation, 0.4 * patch.rate);
    const { bridge } = record(simulation, 0.2 * patch.rate, ['bridge']);
    const levels = harmonics(bridge, noteFrequency(62), patch.rate);
    // Towards harmonic 1/β, which is near the seventh, Schelleng's ripples stand out from the sawtooth.
    for (const k of [2, 3, 4]) expect(Math.abs(levels[k - 1] - levels[0] - decibels(1 / k))).toBeLessThan(2);
  });

  test.each([...SUSTAINED, 'plucked'])('%s is louder and brighter at a higher velocity', (name) => {
    const [soft, loud] = [25, 120].map((velocity) =>
      between(play(name, 0.6, heldNote(64, velocity)), 0.3, 0.6),
    );
    expect(levelOf(loud)).toBeGreaterThan(levelOf(soft) + 2);
    expect(spectralCentroid(loud, 48000)).toBeGreaterThan(spectralCentroid(soft, 48000));
  });
});

describe('playing', () => {
  test('the plucked strings ring on together, ten at a time', () => {
    // No note of a cluster lies on a harmonic of another.
    const notes = Array.from({ length: 10 }, (_, i) => 52 + i);
    const events = notes.flatMap((note, i) => [
      on(0.02 * i, note),
      at(0.02 * i + 0.01, { type: 'noteOff', note }),
    ]);
    const quiet = withParameters(presetPatch('plucked'), { 'output.gain': -30 });
    const [chord, single] = [events, heldNote(56)].map((played) =>
      between(render(quiet, { seconds: 1.3, events: played }), 0.3, 1.3),
    );
    const alone = levelAt(single, noteFrequency(56), 48000);
    for (const note of notes) {
      const hz = noteFrequency(note);
      expect(Math.abs(strongestPartial(chord, 48000, hz / 1.02, hz * 1.02).level - alone)).toBeLessThan(3);
    }
  });

  test.each(SUSTAINED)('%s slurs to a second key, back when that lifts, and then stops', (name) => {
    const off = (seconds, note) => at(seconds, { type: 'noteOff', note });
    const sound = play(name, 3, [on(0, 62), on(0.4, 69), off(0.9, 69), off(1.4, 62)]);
    expect(Math.abs(centsOff(between(sound, 0.65, 0.9), 440))).toBeLessThan(5);
    expect(Math.abs(centsOff(between(sound, 1.15, 1.4), noteFrequency(62)))).toBeLessThan(5);
    expect(levelOf(between(sound, 2.8, 3))).toBeLessThan(-80);
  });

  test('the pedal holds a note until it lifts', () => {
    const pedal = (seconds, down) => at(seconds, { type: 'sustain', on: down });
    const events = [on(0, 60), pedal(0.1, true), at(0.2, { type: 'noteOff', note: 60 }), pedal(0.8, false)];
    const sound = play('clarinet', 1.6, events);
    expect(levelOf(between(sound, 0.6, 0.8))).toBeGreaterThan(-24);
    expect(levelOf(between(sound, 1.5, 1.6))).toBeLessThan(-80);
  });

  test.each(['clarinet', 'plucked', 'gong'])('all notes off silences %s', (name) => {
    const sound = play(name, 1.2, [
      on(0, 60),
      at(0.1, { type: 'sustain', on: true }),
      at(0.3, { type: 'allNotesOff' }),
    ]);
    expect(levelOf(between(sound, 0.2, 0.3))).toBeGreaterThan(-30);
    expect(levelOf(between(sound, 1.1, 1.2))).toBeLessThan(-80);
  });

  test.each(['flute', 'violin', 'plucked'])('a bend of two semitones raises %s by a tone', (name) => {
    const sound = play(name, 0.8, [on(0, 67), at(0.2, { type: 'bend', semitones: 2 })]);
    expect(Math.abs(centsOff(between(sound, 0.4, 0.8), 440))).toBeLessThan(5);
  });

  test('breath sets the level, and no breath stops the tone', () => {
    const breath = (seconds, amount) => at(seconds, { type: 'breath', amount });
    const sound = play('clarinet', 1.8, [breath(0, 0.3), on(0, 62), breath(0.5, 1), breath(1, 0)]);
    expect(levelOf(between(sound, 0.8, 1))).toBeGreaterThan(levelOf(between(sound, 0.3, 0.5)) + 2);
    expect(levelOf(between(sound, 1.7, 1.8))).toBeLessThan(-80);
  });

  test('vibrato swings the pitch by its depth about the note', () => {
    const patch = withParameters(presetPatch('flute'), {
      'player.vibratoDepth': 40,
      'player.vibratoRate': 1,
    });
    const sound = render(patch, { seconds: 1.3, events: heldNote(81) });
    expect(Math.abs(centsOff(between(sound, 0.72, 0.78), 880) + 40)).toBeLessThan(3);
    expect(Math.abs(centsOff(between(sound, 1.22, 1.28), 880) - 40)).toBeLessThan(3);
  });
});
