// A bore as the user describes it, in millimetres, and the acoustic lengths of its holes.
import { z } from 'zod';
import { curveAt, curveSchema } from '../../curves/spline.ts';
import { InputError } from '../../errors.ts';
import { number, toggle } from '../../patch/parameter.ts';
import type { Part, Patch } from '../../patch/schema.ts';

export const MOST_HOLES = 200;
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
      help: 'Multiplies every distance along the bore, like a slide.',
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
    /** [position, radius] */
    profile: curveSchema,
    holes: z.array(holeSchema).max(MOST_HOLES).default([]),
    /** Each fingering has one opening for each hole, and one for the bell if that is not open. */
    chart: z
      .array(
        z.strictObject({
          label: z.string().min(1).max(60),
          openings: z.array(z.number().min(0).max(1)),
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
export type Fingering = Bore['chart'][number];

export const hasBore = (patch: Patch): patch is BorePatch => patch.resonator.type === 'bore';

export const startOf = ({ profile }: Pick<Bore, 'profile'>): number => profile[0][0];
export const lengthOf = ({ profile }: Pick<Bore, 'profile'>): number =>
  profile[profile.length - 1][0] - profile[0][0];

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

export function withFingering(bore: Bore, index: number): Bore {
  const openings = bore.chart.at(index)?.openings;
  if (index < 0 || !openings) return bore;
  return {
    ...bore,
    bellOpening: bellOpeningOf(bore, index),
    holes: bore.holes.map((hole, i) => ({ ...hole, opening: openings[i] })),
  };
}

/** Radiation as a resistance in parallel with a mass (Bilbao's eq 9): Z/Z_c ≈ j·end·ka + resistance·(ka)². */
export interface Radiator {
  end: number;
  resistance: number;
}

export const UNFLANGED: Radiator = { end: 0.6133, resistance: 0.25 };
export const FLANGED: Radiator = { end: 0.8216, resistance: 0.5 };

/** In millimetres. */
export interface HoleLengths {
  /** The chimney with the sliver of air between it and the round bore. */
  height: number;
  /** Extra mass where the flow turns into the hole. */
  inner: number;
  /** Mass that the bore loses by widening under the hole, as a length of the bore. */
  series: number;
}

/** The corrections of Nederveen, Jansen & van Hassel (1998). */
export function holeLengths(
  hole: Hole,
  bore: Bore,
  into: HoleLengths = { height: 0, inner: 0, series: 0 },
): HoleLengths {
  const b = hole.radius;
  const delta = Math.min(1, b / curveAt(bore.profile, hole.position));
  into.height = hole.chimney + (b * delta * (1 + 0.207 * delta ** 3)) / 8;
  into.inner = b * (0.82 - 1.4 * delta ** 2 + 0.75 * delta ** 2.7);
  into.series = 0.28 * b * delta ** 2;
  return into;
}

/** ξ_e for a hole without corrections: as given, or the chimney with a flanged end correction on each side. */
export function effectiveChimney(hole: Hole): number {
  return hole.effectiveChimney ?? hole.chimney + 2 * FLANGED.end * hole.radius;
}
