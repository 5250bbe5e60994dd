import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parametersOf, parseValue } from '../../../engine/editing/parameters.ts';
import {
  applyChanges,
  changesBetween,
  formatJson,
  parsePatch,
  sameStructure,
  withParameters,
} from '../../../engine/editing/patches.ts';
import { PRESETS, presetPatch } from '../../../engine/editing/presets.ts';
import { InputError } from '../../../engine/errors.ts';
import { parseJson } from '../../../engine/formats/text.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';

const BARE = { exciter: { type: 'parabola' }, resonator: { type: 'gaussian' } };
const clarinet = presetPatch('clarinet');

describe('a patch', () => {
  it.each(PRESETS)('$name is saved and opened to the same patch and the same samples', ({ name }) => {
    const patch = presetPatch(name);
    const reopened = parsePatch(parseJson(Buffer.from(formatJson(patch))));
    expect(reopened).toEqual(patch);
    expect(simulate(reopened, 1000).q).toEqual(simulate(patch, 1000).q);
  });

  it('gets defaults for what it leaves out', () => {
    expect(parsePatch(BARE)).toMatchObject({
      format: 1,
      rate: 48000,
      exciter: { p: 3 },
      player: { noise: 0 },
      gestures: [],
    });
  });

  it('is written with one point a line, and any name intact', () => {
    const patch = parsePatch({
      ...BARE,
      name: 'a [\n 1,  2 ] "b"',
      exciter: {
        type: 'parabola',
        curve: [
          [0, 1],
          [2, 3, 'smooth'],
        ],
      },
    });
    expect(formatJson(patch)).toMatch(/\n +\[0, 1\],\n +\[2, 3, "smooth"\]\n/);
    expect(JSON.parse(formatJson(patch))).toEqual(patch);
  });

  it.each([
    [
      { format: 2, whatever: true },
      /format 2, from a newer version of Oscillarium; this one reads up to format 1/,
    ],
    [[], /not a patch/],
    [null, /not a patch/],
    [{ ...BARE, resonator: { type: 'horn' } }, /resonator.type must be one of .*gaussian/],
    [{ ...BARE, resonator: { type: 'mesh' } }, /exciter.type must be one of .* for a mesh resonator/],
    [{ ...BARE, exciter: { type: 'parabola', p: 99 } }, /exciter.p must be a number from -20 to 20, not 99/],
    [{ ...BARE, exciter: { type: 'parabola', p: '3' } }, /exciter.p must be a number .* not "3"/],
    [{ ...BARE, exciter: { type: 'parabola', gama: 1 } }, /no field "exciter.gama"/],
    [
      {
        ...BARE,
        exciter: {
          type: 'parabola',
          curve: [
            [1, 0],
            [0, 0],
          ],
        },
      },
      /exciter.curve point 2 goes backwards/,
    ],
    [{ ...BARE, rate: 44100.5 }, /rate must be a whole number/],
    [
      { ...BARE, gestures: [{ type: 'lfo', target: 'exciter.p', frequency: 1 }] },
      /gestures.0.depth is missing/,
    ],
    [{ ...BARE, gestures: [{ type: 'lfo', target: 'rate', frequency: 1, depth: 1 }] }, /cannot move rate/],
  ])('%j is refused', (data, message) => {
    expect(() => parsePatch(data)).toThrow(InputError);
    expect(() => parsePatch(data)).toThrow(message);
  });
});

describe('changes', () => {
  it('lead from any preset to any other, and leave the first untouched', () => {
    const names = fc.constantFrom(...PRESETS.map(({ name }) => name));
    fc.assert(
      fc.property(names, names, (a, b) => {
        const [from, to] = [presetPatch(a), presetPatch(b)];
        expect(applyChanges(from, changesBetween(from, to))).toEqual(to);
        expect(from).toEqual(presetPatch(a));
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it('name only the parameter that moved, even of one hole', () => {
    const saxophone = presetPatch('saxophone');
    const opened = withParameters(saxophone, { 'resonator.holes.2.opening': 0.5 });
    expect(changesBetween(saxophone, opened)).toEqual([{ path: 'resonator.holes.2.opening', value: 0.5 }]);
    expect(sameStructure(saxophone, opened)).toBe(true);
    expect(sameStructure(saxophone, withParameters(saxophone, { rate: 50000 }))).toBe(false);
  });

  it.each([
    '__proto__.x',
    'constructor.prototype.x',
    'exciter..x',
    'resonator.holes.99.opening',
    'resonator.holes.first.opening',
    'rate.x',
    'name.0',
  ])('to %s are refused', (path) => {
    expect(() => applyChanges(presetPatch('saxophone'), [{ path, value: 1 }])).toThrow(InputError);
    expect({}).not.toHaveProperty('x');
  });
});

describe('parameters', () => {
  it('each have a label, a sentence of help, and a default and a slider within their range', () => {
    for (const { name, definition } of PRESETS.flatMap((preset) => parametersOf(presetPatch(preset.name)))) {
      expect(`${definition.label}: ${definition.help}`, name).toMatch(/^\S.*: \S.*\.$/);
      if (definition.kind !== 'number') continue;
      const { min, max, slider = [min, max], log } = definition;
      expect(
        [definition.default, ...slider].every((value) => value >= min && value <= max),
        name,
      ).toBe(true);
      if (log) expect(slider[0], name).toBeGreaterThan(0);
    }
  });

  it('are read as they are typed', () => {
    expect([
      parseValue(clarinet, 'exciter.gamma', '4e-1'),
      parseValue(clarinet, 'player.tuning', 'Off'),
    ]).toEqual([0.4, false]);
    for (const text of ['', 'loud', 'NaN', '-1'])
      expect(() => parseValue(clarinet, 'exciter.gamma', text)).toThrow(/from 0 to 2/);
    expect(() => parseValue(clarinet, 'resonator.ROUNDTRIP', '1')).toThrow(
      /Did you mean resonator.roundTrip/,
    );
  });

  it('are inactive while a drawing replaces them', () => {
    const drawn = applyChanges(clarinet, [
      { path: 'resonator.shape', value: { pulses: [{ time: 1, width: 0.1, area: -1 }] } },
    ]);
    const active = (patch: typeof drawn) =>
      parametersOf(patch).find(({ name }) => name === 'resonator.width')?.active;
    expect([active(clarinet), active(drawn)]).toEqual([true, false]);
    expect(applyChanges(drawn, [{ path: 'resonator.shape', value: null }])).toEqual(clarinet);
  });
});
