import { describe, expect, it } from 'vitest';
import { curveAt } from '../../../engine/curves/spline.ts';
import { spaced } from '../../../engine/dsp/math.ts';
import {
  chooseFingering,
  importBore,
  importChart,
  importHoles,
} from '../../../engine/importing/bore-imports.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { writeOpenWind } from '../../../engine/formats/bores/openwind-writer.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import type { Bore } from '../../../engine/parts/bore/geometry.ts';
import { BORE, CHART, HOLES, SINGLE } from './samples.ts';

const boreIn = (patch: Patch) => patch.resonator as Bore;
const withBore = (text: string) => importBore(presetPatch('clarinet'), Buffer.from(text)).patch;
const profileOf = (text: string) => boreIn(withBore(text)).profile;
const withHoles = (text: string) => importHoles(withBore(BORE), Buffer.from(text));
const withChart = (text: string) => importChart(withHoles(HOLES).patch, Buffer.from(text));

describe('a bore', () => {
  it.each([
    ['points in metres', '0 .005\n0.3 5e-3\n0.3 0.008\n0.5 0.02'],
    [
      'diameters in millimetres, with the options last',
      '0 10\n300 10\n300 16\n500 40\n! unit = mm\n! diameter = True',
    ],
    ['segments', '0 0.3 0.005 0.005 Cylinder\n0.3 0.5 0.008 0.02 linear # bell'],
    [
      'points and segments with adjustable values',
      '0 ~0.005\n0.1<~0.3<0.4 0.005\n0.3 0.5 0<~0.008 ~0.02<1 cone',
    ],
    ['a spreadsheet that names its units', 'Position (cm);Diameter (mm)\n0;10,0\n30;10,0\n30;16,0\n50;40,0'],
  ])('is read from %s', (_, text) => {
    expect(profileOf(text)).toEqual([
      [0, 5],
      [300, 5],
      [300, 8],
      [500, 20],
    ]);
  });

  it.each<[string, (x: number) => number]>([
    ['0 100 5 20 exponential', (x) => 5 * 4 ** (x / 100)],
    ['0 100 5 20 bessel 2', (x) => 5 * (200 / (200 - x)) ** 2],
    ['0 100 5 25 circle 260', (x) => 265 - Math.sqrt(260 ** 2 - x * x)],
    ['0 100 25 5 circle -260', (x) => Math.sqrt(260 ** 2 - x * x) - 235],
    ['0 100 5 5 spline 50 9', (x) => 11 - 2 * (1 + 3 * (x / 50 - 1) ** 2 - Math.abs(x / 50 - 1) ** 3)],
  ])('follows the segment %s', (line, radius) => {
    const profile = profileOf(`! unit = mm\n${line}`);
    for (const x of spaced(0, 100, 41))
      expect(Math.abs(curveAt(profile, x) / radius(x) - 1)).toBeLessThan(1e-3);
  });

  it('joins segments as closely as OpenWInD asks, and no more loosely', () => {
    const joined = (x0: number, r0: number) => profileOf(`0 0.3 0.005 0.005 cone\n${x0} 0.5 ${r0} 0.02 cone`);
    for (const x0 of [0.300002, 0.299998])
      expect(joined(x0, 0.00500004)).toEqual([
        [0, 5],
        [300, 5],
        [500, 20],
      ]);
    expect(() => joined(0.300004, 0.005)).toThrow(/Line 2: x is 0.300004/);
  });

  it('replaces the old bore and holes, with losses on at 20 °C', () => {
    const { patch } = importBore(presetPatch('bilbao-fig9'), Buffer.from(BORE));
    expect(patch.resonator).toMatchObject({ wallLosses: true, temperature: 20, holes: [], chart: [] });
    expect(patch.gestures.filter(({ target }) => target.includes('holes'))).toEqual([]);
  });

  it.each([
    ['0 7\n600 7', /600 m long.*600 mm long with --unit mm/],
    ['! unit = mm\n0 0.007\n0.6 0.007', /only 0.6 mm long.*600 mm long with --unit m\b/],
    ['! unit = cubit\n0 1\n20 1', /Line 1: the unit must be m, cm, mm or in/],
    ['0 0.007\n0.3 -0.007', /Line 2: the radius must be positive/],
    ['0 0.1 0.007 0.007 cone\n0.2 0.3 0.007 0.007 cone', /Line 2: x is 0.2, but the bore so far ends at 0.1/],
    ['0 0.1 0.007 0.009', /Line 1: a segment needs its shape/],
    ['0 0.1 0.007 0.009 trumpet', /Line 1: the shape must be one of/],
    ['0 0.1 0.007 0.007 bessel 0.7', /Line 1: a Bessel segment needs two different radii/],
    ['0 0.1 0.007 0.009 circle 0.01', /Line 1: the circle is too small/],
  ])('%j is refused', (text, message) => {
    expect(() => withBore(text)).toThrow(message);
  });
});

describe('holes', () => {
  it.each([
    ['named columns', HOLES],
    [
      'other names in another order',
      'l\tlabel\tr\ttype\tx\n4e-3\tthumb\t.0025\tlinear\t~0.21%\n3e-3\tring\t.0035\tlinear\t0.3055',
    ],
    ['diameters', '! unit = mm\n! diameter = True\nlabel x diameter length\nthumb 210 5 4\nring 305.5 7 3'],
    [
      'a spreadsheet with units and remarks',
      'Label,Position (cm),Radius [mm],chimney_mm,Remark\nleft thumb,21,2.5,4,\n"ring, low","30,55",3.5,3,worn pad',
    ],
    [
      'tabs and labels with spaces',
      'label\tx\tr\tl\nhole 1\t0.21\t0.0025\t0.004\nhole 2\t0.3055\t0.0035\t0.003',
    ],
    ['full-width digits', HOLES.replace('210', '２１０')],
    ['the old form', '0.21 0.004 0.0025\n0.3055 0.003 0.0035 linear'],
  ])('are read from %s', (_, text) => {
    expect(boreIn(withHoles(text).patch).holes).toMatchObject([
      { position: 210, radius: 2.5, chimney: 4, opening: 1 },
      { position: 305.5, radius: 3.5, chimney: 3, opening: 1 },
    ]);
  });

  it.each([
    [
      'variety label x r l reconnection\nvalve piston 0.1 0.005 0.1 0.1',
      /"piston" must rejoin the bore after/,
    ],
    ['label x r l\na 0.1 0.002 0.003\na 0.2 0.002 0.003', /Line 3: the label "a" is used twice/],
    ['label x r l\nhole 0.1 0.2 0.002 0.003', /Line 2: no header above it names each of its 5 columns/],
    ['label x r l\na 0.9 0.002 0.003', /outside the bore/],
    ['label x r l\na 210 2.5 4', /Line 2.*at 210 m, outside the bore.*--unit/],
    ['label x r\na 0.1 0.002', /No column gives the chimney/],
  ])('%j are refused', (text, message) => {
    expect(() => withHoles(text)).toThrow(message);
  });
});

describe('a fingering chart', () => {
  it('takes 1 as closed, and the first fingering as the default', () => {
    const { patch } = withChart(CHART);
    const openings = (chosen: Patch) => boreIn(chosen).holes.map(({ opening }) => opening);
    expect([patch, chooseFingering(patch, 'middle'), chooseFingering(patch, 'high')].map(openings)).toEqual([
      [0, 0],
      [0, 0.75],
      [1, 1],
    ]);
    expect(() => chooseFingering(patch, 'top')).toThrow('The chart has low, middle, high.');
  });

  it('may name its notes with sharps and, from a spreadsheet, with spaces', () => {
    const labels = (text: string) => boreIn(withChart(text).patch).chart.map(({ label }) => label);
    expect(labels('label C#4 D4 # first octave\nring x o')).toEqual(['C#4', 'D4']);
    expect(labels('label;low F#;high G\nring;x;0,5')).toEqual(['low F#', 'high G']);
  });

  it('may have its labels in any column, and a column of remarks', () => {
    const sheet = 'low,middle,high,Label,Remarks\nx,x,o,thumb,\nx,0.25,o,ring,leaks a little';
    expect(withChart(sheet).patch).toEqual(withChart(CHART).patch);
  });

  it.each([
    ['a row for each note', 'note,ring,thumb,Hz\nlow,x,x,147\nmiddle,0.25,x,165\nhigh,o,o,220'],
    ['an empty corner', ';Thumb;Ring\nlow;●;●\nmiddle;●;0,25\nhigh;○;○'],
    ['an empty corner and spaces', '      low middle high\nthumb  x  x  o\nring  x  0.25  o'],
    [
      'a title and French words',
      'Doigtés\n\ntrou\tlow\tmiddle\thigh\nthumb\tfermé\tfermé\touvert\nring\tfermé\t0.25\touvert',
    ],
    ['tabs that only line it up', 'label\tlow\tmiddle\thigh\nthumb\tx\tx\to\nring\t\tx\t0.25\to'],
  ])('may have %s', (_, text) => {
    expect(withChart(text).patch).toEqual(withChart(CHART).patch);
  });

  it('may give each note as one pattern, from the entrance down', () => {
    const { chart } = boreIn(withChart('Note,Fingering\nD,xx\nE,x o\nC,◐●').patch);
    expect(chart.map(({ label, openings }) => [label, ...openings].join())).toEqual([
      'D,0,0',
      'E,0,1',
      'C,0.5,0',
    ]);
  });

  it('may stop the bell, which takes the tube up an octave, and says that the entrance stays', () => {
    const tube = withBore('! unit = mm\n0 7\n500 7');
    const { patch, notes } = importChart(tube, Buffer.from('label open stopped\nentrance o x\nbell o x'));
    const [open, stopped] = [0, 1].map((fingering) => instrumentOf(patch).frequency(patch, fingering));
    // c/4L with the bell's end correction and c/2L, each lowered a little by the walls.
    expect(open / (343.9 / (4 * 0.5043))).toBeCloseTo(0.98, 1);
    expect(stopped / (343.9 / (2 * 0.5))).toBeCloseTo(0.99, 1);
    expect(notes.join()).toMatch(/closes the entrance for stopped/);
    expect(boreIn(withBore(writeOpenWind(boreIn(patch)).single)).chart).toEqual(boreIn(patch).chart);
  });

  it('leaves a hole that it omits open, and says so', () => {
    const { patch, notes } = withChart('label a b\nring CLOSED open\nbell o o');
    expect(boreIn(patch).chart.map(({ openings }) => openings)).toEqual([
      [1, 0],
      [1, 1],
    ]);
    expect(notes.join()).toMatch(/leaves out thumb/);
  });

  it.each([
    ['label a b\nring x', /Line 2: expected 2 states/],
    ['label a\nindex x', /Line 2: there is no hole "index"/],
    ['label a b\nring x ?', /Line 2: a state must be/],
    ['label a\nring x\nring o', /Line 3: this hole is listed twice/],
    ['note,thumb,pinky\nlow,x,x', /Line 1: there is no hole "pinky". The holes are thumb, ring/],
    ['note,thumb,ring\nlow,x,x\nhigh,,o', /Line 3: a state must be/],
    ['note,holes\nlow,xxx', /Line 2: expected 2 states/],
  ])('%j is refused', (text, message) => {
    expect(() => withChart(text)).toThrow(message);
  });
});

describe('a whole instrument', () => {
  it('is the same from one file as from three', () => {
    expect(withBore(SINGLE)).toEqual(withChart(CHART).patch);
  });

  it.each([
    ['the saxophone', presetPatch('saxophone')],
    ['the trumpet', presetPatch('trumpet')],
    ['a half-covered hole', withBore(SINGLE)],
  ])('is written and read again: %s', (_, patch) => {
    const bore = boreIn(patch);
    const copy = boreIn(withBore(writeOpenWind(bore).single));
    for (const x of spaced(0, bore.profile.at(-1)![0], 200))
      expect(Math.abs(curveAt(copy.profile, x) / curveAt(bore.profile, x) - 1)).toBeLessThan(5e-3);
    const sizes = ({ holes }: Bore) =>
      holes.map(({ position, radius, chimney }) => [position, radius, chimney]);
    expect(sizes(copy)).toEqual(sizes(bore));
    expect(copy.chart.map(({ openings }) => openings)).toEqual(bore.chart.map(({ openings }) => openings));
  });
});
