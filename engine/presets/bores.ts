import type { z } from 'zod';
import type { Handle } from '../curves/spline.ts';
import { TWO_PI } from '../dsp/math.ts';
import { soundSpeedIn } from '../elements/air.ts';
import { boreSchema, type Hole } from '../parts/bore/geometry.ts';
import { VALVES } from '../parts/valve/schema.ts';
import { rampFromZero, type Envelope } from '../patch/gestures.ts';
import type { PatchSource } from '../patch/schema.ts';
import type { Preset } from './preset.ts';

type BoreSource = PatchSource<z.input<(typeof VALVES)[number]>, z.input<typeof boreSchema>>;

/** Each fingering opens one more hole, from the bell end. */
function cumulativeChart(labels: readonly string[]): { label: string; openings: number[] }[] {
  const holes = labels.length - 1;
  return labels.map((label, open) => ({
    label,
    openings: Array.from({ length: holes }, (_, i) => Number(i >= holes - open)),
  }));
}

/**
 * [position, radius], placed as a maker would: from the bell up, each until its note is in tune. The wide hole
 * for B3 keeps that note's second resonance far enough above the octave not to sound on its own.
 */
const SAXOPHONE_HOLES = [
  [194.5, 5],
  [206.6, 5],
  [245.6, 6],
  [301, 7],
  [379.1, 9],
  [425.6, 11],
  [530.3, 10],
];

const SAXOPHONE: BoreSource = {
  rate: 72000,
  exciter: {
    type: 'valve',
    mouthPressure: 3060,
    frequency: 2800,
    loss: 0.7,
    closingPressure: 5000,
    opening: 0.65,
    width: 13,
    area: 120,
    loosening: 2.5,
  },
  resonator: {
    type: 'bore',
    profile: [
      [0, 7],
      [41.5, 7],
      [637, 24, 'smooth'],
      [699, 32],
    ],
    holes: SAXOPHONE_HOLES.map(([position, radius], i) => ({
      label: `hole${i + 1}`,
      position,
      radius,
      chimney: 4,
    })),
    chart: cumulativeChart(['G3', 'A3', 'B3', 'C4', 'D4', 'E4', 'F♯4', 'G4']),
  },
  player: {
    attack: 0.012,
    release: 0.06,
    glide: 0.02,
    noise: 0.02,
    dynamicRange: 0.75,
    accent: 0.04,
    tuning: true,
    byChart: true,
    lowestNote: 53,
    highestNote: 74,
  },
  output: { gain: -58.5 },
};

const TRUMPET: BoreSource = {
  rate: 72000,
  exciter: {
    type: 'valve',
    blownOpen: true,
    mouthPressure: 4200,
    frequency: 280,
    loss: 0.042,
    closingPressure: 1000,
    opening: 0.11,
    width: 6.6,
    area: 0,
    loosening: 0.8,
  },
  resonator: {
    type: 'bore',
    profile: [
      [0, 8],
      [6, 6, 'smooth'],
      [12, 2],
      [20, 2],
      [85, 4.4],
      [300, 5.8],
      [750, 5.8],
      [1100, 9, 'smooth'],
      [1280, 16, 'smooth'],
      [1350, 30, 'smooth'],
      [1380, 60],
    ],
  },
  // The note is tongued: a sudden start sets the lips ringing, and a slow one takes a quarter of a second to speak.
  player: {
    attack: 0.001,
    release: 0.05,
    glide: 0.025,
    noise: 0.01,
    dynamicRange: 1.45,
    accent: 0.025,
    tuning: true,
    lowestNote: 60,
    highestNote: 81,
  },
  output: { gain: -51 },
};

// The paper prints neither its bores nor their sizes. These are ours: sound at 340 m/s, and an entry radius of 7.5 mm.
const AIR = { temperature: 14.3, humidity: 0 };
const RADIUS = 7.5;
const lengthFor = (gamma: number): number => (1000 * soundSpeedIn(AIR)) / gamma;
const LENGTH = lengthFor(512);

/** A cylinder that flares along a parabola from `from` (a fraction of its length) to `ratio` times its radius. */
function flared(from: number, ratio: number, length = LENGTH): Handle[] {
  const at = (s: number): [number, number] => [
    length * (from + (1 - from) * s),
    RADIUS * (1 + (ratio - 1) * s * s),
  ];
  return [[0, RADIUS], at(0), [...at(0.5), 'smooth'], at(1)];
}

const straight = (ratio: number): Handle[] => [
  [0, RADIUS],
  [LENGTH, RADIUS * ratio],
];

/** From the scaled x_T, S_T, ξ and ξ_e of eq 19. */
function scaledHole(label: string, place: number, area: number, height: number, effective: number): Hole {
  return {
    label,
    opening: 0,
    position: place * LENGTH,
    radius: RADIUS * Math.sqrt(area),
    chimney: height * LENGTH,
    effectiveChimney: effective * LENGTH,
  };
}

/** Opens a hole over 10 ms, and may close it again. */
function fingered(hole: number, opens: number, closes?: number): Envelope {
  const points: Envelope['points'] = [
    [opens, 0],
    [opens + 0.01, 1],
  ];
  if (closes !== undefined) points.push([closes, 1], [closes + 0.01, 0]);
  return { type: 'envelope', target: `resonator.holes.${hole}.opening`, mode: 'set', points, loop: false };
}

function figure(
  profile: Handle[],
  mouthPressure: number,
  gain: number,
  more: Partial<BoreSource> = {},
  holes: Hole[] = [],
): BoreSource {
  return {
    rate: 44100,
    exciter: { type: 'scaledValve', mouthPressure },
    resonator: { type: 'bore', profile, holes, ...AIR, wallLosses: false, realHoles: false },
    output: { gain },
    ...more,
  };
}

const BELL = flared(0.8, 4);
const SCALE_HOLES = [0.834, 0.786, 0.679, 0.591, 0.556].map((place, i) =>
  scaledHole(`hole${i + 1}`, place, 1, 0.0075, 0.02),
);
export const SCALE_NOTE_SECONDS = 0.5;
const PRESSURE_RAMP = rampFromZero('exciter.mouthPressure', 0.02);

export function scaledLips(hz: number): BoreSource['exciter'] {
  const omega0 = TWO_PI * hz;
  return {
    type: 'scaledValve',
    blownOpen: true,
    mouthPressure: 0.02,
    omega0,
    sigma0: omega0 / 20,
    drive: omega0 ** 2 / 0.02,
    sweep: 0,
    omega1: 0,
  };
}

export const BORE_PRESETS: Preset[] = [
  {
    name: 'saxophone',
    summary: 'A reed on a conical bore with seven toneholes',
    playable: true,
    patch: SAXOPHONE,
  },
  {
    name: 'trumpet',
    summary: 'Lips on a brass bore with mouthpiece and bell',
    playable: true,
    patch: TRUMPET,
  },
  { name: 'bilbao-fig5a', summary: 'A clarinet reed on a cylinder', patch: figure(straight(1), 0.013, 47) },
  { name: 'bilbao-fig5b', summary: 'The same with a clarinet-like bell', patch: figure(BELL, 0.013, 56) },
  {
    name: 'bilbao-fig5c',
    summary: 'The same with an extreme flare',
    patch: figure(flared(0.6, 10), 0.013, 62),
  },
  { name: 'bilbao-fig6', summary: 'The reed beats against the lay', patch: figure(BELL, 0.02, 52) },
  {
    name: 'bilbao-fig7',
    summary: 'The onset quickens with blowing pressure',
    patch: figure(BELL, 0.0148, 55),
  },
  {
    name: 'bilbao-fig8',
    summary: 'A varying embouchure changes the timbre',
    patch: figure(BELL, 0.013, 55, {
      rate: 48000,
      gestures: [{ type: 'lfo', target: 'exciter.embouchure', frequency: 2, depth: 0.1 }],
    }),
  },
  {
    name: 'bilbao-fig9',
    summary: 'A scale on five toneholes in a cone',
    patch: figure(
      straight(2),
      0.018,
      56,
      {
        gestures: [
          PRESSURE_RAMP,
          ...SCALE_HOLES.map((_, i) =>
            fingered(i, (i + 1) * SCALE_NOTE_SECONDS, (10 - i) * SCALE_NOTE_SECONDS),
          ),
        ],
      },
      SCALE_HOLES,
    ),
  },
  {
    name: 'bilbao-fig10',
    summary: 'One small hole makes a multiphonic',
    patch: figure(BELL, 0.013, 56, { gestures: [fingered(0, 1)] }, [
      scaledHole('hole1', 0.6, 0.1644, 0.0075, 0.0134),
    ]),
  },
  {
    name: 'bilbao-brass',
    summary: 'The reed reversed into lips, on a longer bore',
    patch: figure(flared(0.6, 8, lengthFor(250)), 0.02, 40, {
      exciter: scaledLips(300),
      gestures: [PRESSURE_RAMP],
    }),
  },
];
