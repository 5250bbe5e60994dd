// A bore as the user describes it, in millimetres.
import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { InputError } from '../../errors.ts';
import { number, toggle } from '../../patch/parameter.ts';
import type { Part, Patch } from '../../patch/schema.ts';

export const MOST_HOLES = 200;
export const MOST_VALVES = 12;
/** The listening angle, in degrees, at which all the holes are equally far away. */
export const BROADSIDE = 90;

export const LONGEST_BORE_MM = 25_000;
export const NARROWEST_MM = 0.1;
export const WIDEST_MM = 1000;

const holeSchema = z.strictObject({
  label: z.string().min(1).max(60),
  opening: number({
    label: 'Opening',
    symbol: 'φ',
    min: 0,
    max: 1,
    default: 0,
    played: true,
    help: '0 is closed, 1 open, and anything between is half-covered.',
  }),
  position: number({
    label: 'Position',
    unit: 'mm',
    min: -LONGEST_BORE_MM,
    max: LONGEST_BORE_MM,
    slider: [0, 1000],
    default: 300,
    help: 'Along the axis, on the same scale as the profile.',
  }),
  radius: number({
    label: 'Radius',
    unit: 'mm',
    min: 0.05,
    max: 100,
    slider: [0.5, 20],
    log: true,
    default: 3,
    help: 'Radius of the hole.',
  }),
  chimney: number({
    label: 'Chimney',
    unit: 'mm',
    min: 0.05,
    max: 200,
    slider: [0.5, 20],
    log: true,
    default: 4,
    help: 'Height of the hole’s wall.',
  }),
  /** ξ_e of Bilbao's eq 19b. Used only without `realHoles`; otherwise it follows from the geometry. */
  effectiveChimney: z.number().min(0.05).max(1000).optional(),
});

const valveSchema = z.strictObject({
  label: z.string().min(1).max(60),
  pressed: number({
    label: 'Pressed',
    min: 0,
    max: 1,
    default: 0,
    played: true,
    help: '0 is up and 1 down. In between, the bore and the bypass share the area.',
  }),
  position: holeSchema.shape.position,
  reconnection: number({
    label: 'Reconnection',
    unit: 'mm',
    min: -LONGEST_BORE_MM,
    max: LONGEST_BORE_MM,
    slider: [0, 1000],
    default: 320,
    help: 'Where the bypass rejoins the bore.',
  }),
  radius: number({
    label: 'Radius',
    unit: 'mm',
    min: NARROWEST_MM,
    max: 100,
    slider: [2, 12],
    default: 5.8,
    help: 'Radius of the bypass.',
  }),
  length: number({
    label: 'Length',
    unit: 'mm',
    min: 1,
    max: 10_000,
    slider: [20, 1000],
    log: true,
    default: 200,
    help: 'Length of the bypass, which replaces the bore between its two ends.',
  }),
});

export const boreSchema = z
  .strictObject({
    type: z.literal('bore'),
    stretch: number({
      label: 'Stretch',
      min: 0.25,
      max: 4,
      slider: [0.5, 2],
      log: true,
      default: 1,
      help: 'Multiplies every distance along the bore, holes and valves included.',
    }),
    slide: number({
      label: 'Slide',
      unit: 'mm',
      min: 0,
      max: 3000,
      slider: [0, 1200],
      default: 0,
      help: 'The length of plain tube that a slide adds.',
    }),
    slidePlace: number({
      label: 'Place of the slide',
      min: 0,
      max: 1,
      default: 0.3,
      help: 'Where that tube is added, as a share of the bore’s length.',
    }),
    cavity: number({
      label: 'Cavity',
      unit: 'mm',
      min: 0,
      max: 200,
      slider: [0, 40],
      default: 0,
      help: 'The length of closed tube above the mouth, as between a flute’s embouchure hole and its cork.',
    }),
    temperature: number({
      label: 'Temperature',
      unit: '°C',
      min: -20,
      max: 60,
      default: 20,
      help: 'Of the air in the bore. Warm air plays sharp.',
    }),
    humidity: number({
      label: 'Humidity',
      unit: '%',
      min: 0,
      max: 100,
      default: 50,
      help: 'Relative humidity. At 20 °C, half-saturated air plays 3 cents sharper than dry air.',
    }),
    bellOpening: number({
      label: 'Bell opening',
      min: 0,
      max: 1,
      default: 1,
      help: '1 is open, and 0 a stopped pipe. It scales the admittance of the far end.',
    }),
    wallLosses: toggle({
      label: 'Wall losses',
      default: true,
      help: 'Viscous and thermal losses, which Bilbao’s paper leaves out.',
    }),
    realHoles: toggle({
      label: 'Real-bore corrections',
      default: true,
      help: 'Open holes radiate and have their length corrections, and the profile is averaged over each grid cell.',
    }),
    roundBody: toggle({
      label: 'Holes in a round body',
      default: false,
      help: 'Open holes radiate from the outside of a tube, and not from a flat wall. That matters where the wall is thin.',
    }),
    holeLosses: toggle({
      label: 'Nonlinear loss in holes',
      default: false,
      help: 'Fast air in an open hole leaves it as a jet, and is lost. That is what makes a register key work.',
    }),
    brassiness: number({
      label: 'Brassiness',
      min: 0,
      max: 3,
      slider: [0, 2],
      default: 0,
      help: 'Loud waves steepen on their way to the bell. 1 is as in air, and 0 turns that off.',
    }),
    listeningAngle: number({
      label: 'Listening angle',
      unit: '°',
      min: 0,
      max: 180,
      default: BROADSIDE,
      help: 'From where the open holes and the bell are heard: 0 is beyond the bell, 90 at the side and 180 behind the player. At the side they cancel at some harmonics.',
    }),
    /** [position, radius] */
    profile: curveSchema,
    holes: z.array(holeSchema).max(MOST_HOLES).default([]),
    /** In their order from the entrance. */
    valves: z.array(valveSchema).max(MOST_VALVES).default([]),
    /** A fingering has an opening for each hole, how far each valve is pressed, and the bell's opening if it is stopped. */
    chart: z
      .array(
        z.strictObject({
          label: z.string().min(1).max(60),
          openings: z.array(z.number().min(0).max(1)),
          valves: z.array(z.number().min(0).max(1)).optional(),
          /** The pitch that it is meant to give, in Hz, where its label does not say. */
          pitch: z.number().positive().optional(),
          bell: z.number().min(0).max(1).optional(),
        }),
      )
      .max(500)
      .default([]),
  })
  .describe('Bore');

export type Bore = z.output<typeof boreSchema>;
export type BorePatch = Patch<Part, Bore>;
export type Hole = Bore['holes'][number];
export type Valve = Bore['valves'][number];
export type Fingering = Bore['chart'][number];

export const hasBore = (patch: Patch): patch is BorePatch => patch.resonator.type === 'bore';

export const startOf = ({ profile }: Pick<Bore, 'profile'>): number => profile[0][0];
export const lengthOf = ({ profile }: Pick<Bore, 'profile'>): number =>
  profile[profile.length - 1][0] - profile[0][0];

export const slidLength = (bore: Bore): number => lengthOf(bore) + bore.slide;

/** Where the slide is. One that would part a valve's two ends lies just after it. */
export function slidePosition(bore: Bore): number {
  const position = startOf(bore) + bore.slidePlace * lengthOf(bore);
  for (let i = 0; i < bore.valves.length; i++)
    if (position >= bore.valves[i].position && position < bore.valves[i].reconnection)
      return bore.valves[i].reconnection;
  return position;
}

/** How far along the bore a position lies, from 0 to 1, with the slide drawn out. */
export const shareOf = (bore: Bore, position: number): number =>
  (position - startOf(bore) + (bore.slide > 0 && position > slidePosition(bore) ? bore.slide : 0)) /
  slidLength(bore);

export function valveFault({
  holes,
  valves,
  profile,
}: Pick<Bore, 'holes' | 'valves' | 'profile'>): string | undefined {
  for (const [i, { label, position, reconnection }] of valves.entries()) {
    const within = holes.find((hole) => hole.position >= position && hole.position <= reconnection);
    if (reconnection <= position) return `Valve "${label}" must rejoin the bore after it leaves it`;
    if (position <= startOf({ profile }) || reconnection >= startOf({ profile }) + lengthOf({ profile }))
      return `Valve "${label}", from ${position} to ${reconnection} mm, must lie inside the bore`;
    if (i > 0 && position < valves[i - 1].reconnection)
      return `Valve "${label}" must lie after valve "${valves[i - 1].label}"`;
    if (within) return `Hole "${within.label}" lies between the ends of valve "${label}"`;
  }
  return undefined;
}

export function checkBore(bore: Bore): void {
  const length = lengthOf(bore);
  if (length < 10 || length > LONGEST_BORE_MM) {
    throw new InputError(`The bore is ${length.toPrecision(4)} mm long; it must be from 10 mm to 25 m.`);
  }
  const odd = bore.profile.find(([, radius]) => radius < NARROWEST_MM || radius > WIDEST_MM);
  if (odd)
    throw new InputError(`The bore’s radius at ${odd[0]} mm is ${odd[1]} mm; it must be from 0.1 mm to 1 m.`);
  const outside = bore.holes.find(
    ({ position }) => position < startOf(bore) || position > startOf(bore) + length,
  );
  if (outside) {
    throw new InputError(
      `Hole "${outside.label}" at ${outside.position} mm is outside the bore, which runs from ${startOf(bore)} to ${startOf(bore) + length} mm.`,
    );
  }
  const misplaced = valveFault(bore);
  if (misplaced) throw new InputError(`${misplaced}.`);
  const odder = bore.chart.find(({ valves }) => valves && valves.length !== bore.valves.length);
  if (odder)
    throw new InputError(
      `Fingering "${odder.label}" has ${odder.valves?.length} states for ${bore.valves.length} valves.`,
    );
  const short = bore.chart.find(({ openings }) => openings.length !== bore.holes.length);
  if (short)
    throw new InputError(
      `Fingering "${short.label}" has ${short.openings.length} openings for ${bore.holes.length} holes.`,
    );
}

/** A chart that never stops the bell leaves it as it is set. */
export function bellOpeningOf({ chart, bellOpening }: Bore, fingering: number): number {
  if (fingering < 0 || fingering >= chart.length) return bellOpening;
  for (let i = 0; i < chart.length; i++) if (chart[i].bell !== undefined) return chart[fingering].bell ?? 1;
  return bellOpening;
}

export const pressedOf = ({ chart, valves }: Bore, valve: number, fingering: number): number =>
  fingering >= 0 && fingering < chart.length
    ? (chart[fingering].valves?.[valve] ?? 0)
    : valves[valve].pressed;

export function withFingering(bore: Bore, index: number): Bore {
  const openings = bore.chart.at(index)?.openings;
  if (index < 0 || !openings) return bore;
  return {
    ...bore,
    bellOpening: bellOpeningOf(bore, index),
    holes: bore.holes.map((hole, i) => ({ ...hole, opening: openings[i] })),
    valves: bore.valves.map((valve, i) => ({ ...valve, pressed: pressedOf(bore, i, index) })),
  };
}
