// Wind instruments of our own design. They play their own notes, and are never stretched.
import type { z } from 'zod';
import type { boreSchema } from '../parts/bore/geometry.ts';
import { noteFrequency, noteName, parseNote } from '../patch/notes.ts';
import type { LearntNote, PatchSource } from '../patch/schema.ts';
import type { Preset } from './preset.ts';
import { CLARINET_BORE, SAXOPHONE_BORE, type KeyedBore } from './keyed-bores.ts';

type BoreSource = z.input<typeof boreSchema>;
type WindSource = PatchSource<{ type: string } & Record<string, unknown>, BoreSource>;

/** The air in an instrument that is being played. */
const WARM = { temperature: 25, humidity: 50 };

function learnt(name: string, effort = 1, tension = 1): LearntNote {
  const note = parseNote(name);
  return { note, fingering: noteName(note), effort, tension, frequency: noteFrequency(note, 440) };
}

/** The exciter's values are those for its own note. The player works out every other from that, and from any others that it is given. */
function ownNotes(
  lowest: string,
  highest: string,
  own: string,
  ...others: LearntNote[]
): WindSource['player'] {
  const repertoire = [learnt(own), ...others];
  return {
    lowestNote: parseNote(lowest),
    highestNote: parseNote(highest),
    tuning: true,
    byChart: true,
    stretches: false,
    repertoire,
  };
}

/** From the top hole down: x is closed, o open, and h a quarter open. The octave's second D has its top hole open. */
const WHISTLE_SCALE =
  'xxxxxx xxxxxh xxxxxo xxxxho xxxxoo xxxooo xxhooo xxoooo xhoooo xooooo oxxooo oooooo'.split(' ');
const WHISTLE_FINGERINGS = [...WHISTLE_SCALE, 'oxxxxx', ...WHISTLE_SCALE.slice(1, 10)];
const OPENINGS: Record<string, number> = { x: 0, o: 1, h: 0.27 };

/** [position, radius], placed by least squares on the pitches of both octaves. */
const WHISTLE_HOLES = [
  [121.6, 2.85],
  [146.7, 4.18],
  [166.5, 4.07],
  [187.9, 3.11],
  [202.3, 4.03],
  [228.3, 3.77],
];

const WHISTLE: WindSource = {
  rate: 96000,
  exciter: {
    type: 'flue',
    mouthPressure: 175,
    windowLength: 5,
    windowWidth: 8.5,
    windowHeight: 3,
    flueHeight: 1.4,
  },
  resonator: {
    type: 'bore',
    ...WARM,
    roundBody: true,
    holeLosses: true,
    profile: [
      [0, 6.2],
      [268.1, 6.2],
    ],
    holes: WHISTLE_HOLES.map(([position, radius], i) => ({
      label: `hole${i + 1}`,
      position,
      radius,
      chimney: 1.5,
    })),
    chart: WHISTLE_FINGERINGS.map((holes, i) => ({
      label: noteName(parseNote('D5') + i),
      openings: [...holes].map((state) => OPENINGS[state]),
    })),
  },
  player: { attack: 0.008, release: 0.03, glide: 0.015, noise: 0.01, ...ownNotes('D5', 'B6', 'D5') },
  output: { gain: -47 },
};

/** The valves that lower an open note by 0 to 6 semitones. */
const VALVES_DOWN = ['', '2', '1', '12', '23', '13', '123'];
const OPEN_NOTES = ['Bb3', 'F4', 'Bb4', 'D5', 'F5', 'Bb5'].map(parseNote);
/** What each valve adds, in mm. All are a little long, as makers cut them, so that together they are less sharp. */
const VALVE_LENGTHS = [190, 92, 313];

function valveFingering(note: number): NonNullable<BoreSource['chart']>[number] {
  const down = VALVES_DOWN[(OPEN_NOTES.find((open) => open >= note) as number) - note];
  return {
    label: noteName(note),
    openings: [],
    valves: ['1', '2', '3'].map((valve) => Number(down.includes(valve))),
  };
}

const TRUMPET: WindSource = {
  rate: 72000,
  exciter: {
    type: 'valve',
    blownOpen: true,
    mouthPressure: 2500,
    frequency: 424,
    loss: 0.071,
    closingPressure: 735,
    opening: 0.055,
    width: 2.3,
    area: 0,
    loosening: 1.32,
  },
  resonator: {
    type: 'bore',
    ...WARM,
    holeLosses: true,
    brassiness: 1,
    // The profile and the valves' lengths were found together, by least squares on the pitches of all 31 notes. The
    // bell is a little longer than that gave, so that the top note need not be lipped down to the edge of its register.
    profile: [
      [0, 8.3],
      [6.1, 6.6, 'smooth'],
      [11.1, 1.69],
      [19.1, 1.69],
      [87, 3.31],
      [379, 5.8],
      [661, 5.8],
      [1001, 8.64, 'smooth'],
      [1151, 10.14, 'smooth'],
      [1255, 14.07, 'smooth'],
      [1335, 27.98, 'smooth'],
      [1372, 61],
    ],
    valves: VALVE_LENGTHS.map((added, i) => ({
      label: `valve${i + 1}`,
      position: 560 + 30 * i,
      reconnection: 580 + 30 * i,
      radius: 5.8,
      length: 20 + added,
    })),
    chart: Array.from({ length: 31 }, (_, i) => valveFingering(parseNote('E3') + i)),
  },
  player: {
    attack: 0.001,
    release: 0.05,
    glide: 0.025,
    noise: 0.01,
    dynamicRange: 1.45,
    accent: 0.06,
    fullRange: true,
    span: 50,
    // The lowest notes lie on weak resonances, and need more air to speak promptly.
    ...ownNotes('E3', 'Bb5', 'Bb4', learnt('E3', 2.1, 0.342)),
  },
  // Recorded trumpets are strongest near 1.4 kHz.
  output: { gain: -50, bassCut: 170, trebleCut: 5600, presence: 12, presenceAt: 1400 },
};

const REED = {
  type: 'valve',
  mouthPressure: 2600,
  frequency: 2500,
  loss: 0.7,
  closingPressure: 5000,
  opening: 0.52,
  width: 15,
  area: 97,
};

const VENTS = 4;

/** Each tone hole adds a semitone. From the note `upper` on, a register hole adds `leap` to a lower note's fingering. */
function keyed(
  { holes, ...bore }: KeyedBore & Pick<BoreSource, 'listeningAngle'>,
  [lowest, upper, highest]: string[],
  leap: number,
  manner: WindSource['player'],
): Pick<WindSource, 'resonator' | 'player'> {
  const [lowestNote, firstUpper, highestNote] = [lowest, upper, highest].map(parseNote);
  const steps = holes.length - VENTS;
  const chart = Array.from({ length: highestNote - lowestNote + 1 }, (_, i) => {
    const note = lowestNote + i;
    const open = note >= firstUpper ? i - leap : i;
    const vent = Math.floor((VENTS * (note - firstUpper)) / (highestNote - firstUpper + 1));
    return {
      label: noteName(note),
      openings: holes.map((_, k) => Number(k < steps ? k < open : k - steps === vent)),
    };
  });
  const labelled = holes.map(([position, radius, chimney], k) => ({
    label: k < steps ? `hole${k + 1}` : `register${k - steps + 1}`,
    position,
    radius,
    chimney,
  }));
  return {
    resonator: { type: 'bore', ...WARM, roundBody: true, holeLosses: true, ...bore, holes: labelled, chart },
    player: {
      attack: 0.004,
      release: 0.05,
      glide: 0.02,
      noise: 0.004,
      tuning: true,
      fullRange: true,
      accent: 0.07,
      ...manner,
      byChart: true,
      stretches: false,
      lowestNote,
      highestNote,
    },
  };
}

const CLARINET: WindSource = {
  rate: 72000,
  exciter: {
    ...REED,
    mouthPressure: 2320,
    frequency: 2050,
    loss: 0.28,
    opening: 0.45,
    width: 14,
    area: 103,
    loosening: 0.61,
  },
  ...keyed(CLARINET_BORE, ['D3', 'A4', 'F6'], 19, {
    dynamicRange: 1.95,
    span: 31,
    // The lowest notes and the upper register are blown a little harder, or at mf they would be duller than real ones.
    repertoire: [learnt('D3', 1.07), learnt('Ab4'), learnt('A4', 1.06)],
  }),
  output: { gain: -38, trebleCut: 1240, presence: -11, presenceAt: 600 },
};

const SAXOPHONE: WindSource = {
  rate: 72000,
  exciter: {
    ...REED,
    mouthPressure: 2120,
    frequency: 2510,
    loss: 0.362,
    opening: 1.1,
    width: 10.1,
    area: 235,
    give: 0.39,
    loosening: 1.59,
  },
  ...keyed({ ...SAXOPHONE_BORE, listeningAngle: 10 }, ['Db3', 'F4', 'Ab5'], 12, {
    dynamicRange: 1.09,
    span: 26.4,
    accent: 0.0735,
    // The lowest notes crack at the pressure that the middle needs, and with a firm lip.
    repertoire: [learnt('Db3', 0.9178, 0.909), learnt('F4', 1.4863), learnt('Ab5', 1.1934)],
  }),
  output: { gain: -55.8, bassCut: 220, trebleCut: 2200, presence: -8.5, presenceAt: 1850 },
};

const REGISTER_KEY: WindSource = {
  rate: 72000,
  exciter: REED,
  resonator: {
    type: 'bore',
    holeLosses: true,
    profile: [
      [0, 7.4],
      [560, 7.4],
    ],
    holes: [
      { label: 'register', position: 145, radius: 1.5, chimney: 12.5, opening: 1 },
      { label: 'finger', position: 380, radius: 5, chimney: 7, opening: 1 },
    ],
  },
  player: { attack: 0.012, noise: 0.02, lowestNote: 67, highestNote: 81 },
  output: { gain: -50 },
};

const CHANTER: WindSource = {
  rate: 144000,
  exciter: {
    ...REED,
    confinement: 1,
    mouthPressure: 3000,
    frequency: 2200,
    loss: 3,
    opening: 0.14,
    width: 4.3,
    area: 10,
  },
  resonator: {
    type: 'bore',
    profile: [
      [0, 1.7],
      [45, 1.9],
      [46, 2.5],
      [370, 2.5],
    ],
  },
  player: { attack: 0.012, noise: 0.02, lowestNote: 53, highestNote: 69 },
  output: { gain: -40 },
};

export const WIND_PRESETS: Preset[] = [
  { name: 'whistle', summary: 'A jet on a whistle in D, with six holes', playable: true, patch: WHISTLE },
  {
    name: 'trumpet-bb',
    summary: 'A trumpet in B♭, played by three valves and the lips',
    playable: true,
    patch: TRUMPET,
  },
  {
    name: 'clarinet-bb',
    summary: 'A clarinet in B♭, with 20 tone holes and 4 register holes',
    playable: true,
    patch: CLARINET,
  },
  {
    name: 'saxophone-alto',
    summary: 'An alto saxophone, with 19 tone holes and 4 register holes',
    playable: true,
    patch: SAXOPHONE,
  },
  { name: 'register-key', summary: 'A small open hole sounds the twelfth', patch: REGISTER_KEY },
  { name: 'chanter', summary: 'A double reed on a very narrow bore', patch: CHANTER },
];
