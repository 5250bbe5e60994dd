import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatSavedMap, parseSavedMap } from '../../../engine/analysis/maps/map-file.ts';
import { emptyMap } from '../../../engine/analysis/maps/map.ts';
import { transientPlan } from '../../../engine/analysis/maps/studies.ts';
import { formatJson, parsePatch } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { InputError } from '../../../engine/errors.ts';
import { readMidi } from '../../../engine/formats/midi/score.ts';
import { parseJson } from '../../../engine/formats/text.ts';
import { readWavHeader, wavHeader } from '../../../engine/formats/wav.ts';
import { importBore, importChart, importHoles } from '../../../engine/importing/bore-imports.ts';
import { importImpedance } from '../../../engine/importing/impedance-imports.ts';
import { importCurve, importReflection } from '../../../engine/importing/imports.ts';
import { eventSchema } from '../../../engine/patch/events.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import { BORE, CHART, CURVE, HOLES, impedanceText, midiFile, REFLECTION, SINGLE, tempo } from './samples.ts';

const WORDS = [
  '0',
  '-1',
  '1e308',
  '1e-320',
  '99999999',
  '0.5',
  'NaN',
  'null',
  '""',
  '[]',
  '{}',
  '"__proto__"',
  'spline',
  '*',
  '\n',
];
const place = fc.noBias(fc.nat(1_000_000));
const mutations = fc.array(
  fc.record({
    kind: fc.constantFrom('byte', 'insert', 'cut', 'copy', 'end', 'word', 'word', 'word'),
    at: place,
    amount: place,
  }),
  { minLength: 1, maxLength: 3 },
);

function mutated(bytes: Buffer, { kind, at, amount }: { kind: string; at: number; amount: number }): Buffer {
  const start = at % (bytes.length + 1);
  const spliced = (from: number, count: number, added: Uint8Array | number[]) =>
    Buffer.concat([bytes.subarray(0, from), Buffer.from(added), bytes.subarray(from + count)]);
  const words = [...bytes.toString('latin1').matchAll(/"[^"]*"|[-\w.]+/g)];
  if (kind === 'word' && words.length > 0) {
    const word = words[at % words.length];
    return spliced(word.index, word[0].length, Buffer.from(WORDS[amount % WORDS.length]));
  }
  if (kind === 'cut') return spliced(start, amount % 20, []);
  if (kind === 'copy') return spliced(start, 0, bytes.subarray(start, start + (amount % 40)));
  if (kind === 'end') return bytes.subarray(0, start);
  return spliced(start, Number(kind === 'byte'), [amount % 256]);
}

const loop = presetPatch('mcintyre-fig5b');
const bore = importBore(loop, Buffer.from(SINGLE)).patch;
const plan = transientPlan('schumacher-fig5', 2, 2);
/** What is accepted must also be fit to save and open again. */
const reopen = ({ patch }: { patch: Patch }) =>
  expect(() => parsePatch(JSON.parse(formatJson(patch)))).not.toThrow();
const openPatch = (bytes: Uint8Array) => reopen({ patch: parsePatch(parseJson(bytes)) });

describe('a damaged file gives a result or an InputError', () => {
  it.each<[string, string | Uint8Array, (bytes: Uint8Array) => unknown, number]>([
    ['curve', CURVE, (bytes) => reopen(importCurve(loop, bytes)), 300],
    ['reflection', REFLECTION, (bytes) => reopen(importReflection(loop, bytes)), 300],
    [
      'impedance',
      impedanceText(({ re, im }, hz) => [hz, re, im], 'f,re,im', 10),
      (bytes) => reopen(importImpedance({ ...loop, rate: 8000 }, bytes)),
      40,
    ],
    ['bore', BORE, (bytes) => reopen(importBore(bore, bytes)), 200],
    ['holes', HOLES, (bytes) => reopen(importHoles(bore, bytes)), 300],
    ['chart', CHART, (bytes) => reopen(importChart(bore, bytes)), 300],
    ['single file', SINGLE, (bytes) => reopen(importBore(bore, bytes)), 200],
    ['patch of a loop', formatJson(importReflection(loop, Buffer.from(REFLECTION)).patch), openPatch, 300],
    ...['violin', 'bilbao-fig9', 'plucked', 'gong'].map(
      (name): [string, string, typeof openPatch, number] => [
        `patch of ${name}`,
        formatJson(presetPatch(name)),
        openPatch,
        300,
      ],
    ),
    ['saved map', formatSavedMap(plan, emptyMap(plan)), (bytes) => parseSavedMap(parseJson(bytes)), 300],
    ['WAV', wavHeader({ rate: 48000, channels: 1, format: 'float' }, 0, true), readWavHeader, 500],
    [
      'MIDI',
      midiFile(
        1,
        96,
        [0, ...tempo(400_000)],
        [0, 0x90, 60, 99, 9, 0xe0, 0, 70, 0x81, 5, 0xb0, 2, 50, 3, 0x80, 60, 0],
      ),
      (bytes) => {
        for (const { seconds, event } of readMidi(bytes, presetPatch('clarinet')).events)
          expect(seconds >= 0 && eventSchema.safeParse(event).success).toBe(true);
      },
      2000,
    ],
  ])('%s', (_, sample, read, numRuns) => {
    read(Buffer.from(sample));
    fc.assert(
      fc.property(mutations, (changes) => {
        try {
          read(changes.reduce<Buffer>(mutated, Buffer.from(sample)));
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).not.toMatch(/undefined|\n/);
        }
      }),
      { seed: 1, numRuns },
    );
  });
});
