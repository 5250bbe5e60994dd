// What an instrument provides. Everything else in the program works through this.
import type { Complex } from '../dsp/complex.ts';
import type { Characteristic } from '../exciters/characteristic.ts';
import type { Arena } from '../kernels/arena.ts';
import type { PartSchema, Patch } from '../patch/schema.ts';
import type { Placement, Shape } from '../resonators/drawn-reflection.ts';
import type { Taps } from '../resonators/taps.ts';

export interface Probe {
  name: string;
  label: string;
  unit: string;
}

type Labelled = readonly [label: string, unit?: string];

/** The five probes that every instrument has, in their fixed order, and then its own. */
export function probes(
  all: Record<'q' | 'f' | 'qo' | 'qi' | 'out', Labelled> & Record<string, Labelled>,
): Probe[] {
  const names = new Set(['q', 'f', 'qo', 'qi', 'out', ...Object.keys(all)]);
  return [...names].map((name) => ({ name, label: all[name][0], unit: all[name][1] ?? '' }));
}

export const Q = 0;
export const OUT = 4;

/** What the player is doing at the end of a tick. */
export interface Playing {
  /** Rises to 1 with the attack and falls to 0 with the release. */
  gate: number;
  /** Rises with the attack like `gate`, but stays up through the release. */
  onset: number;
  /** −1 is softest, 0 the patch as it stands, and 1 loudest. */
  dynamic: number;
  /** The period as a multiple of the patch's own. */
  stretch: number;
  /** Index in the fingering chart, or −1 for the holes as they stand. */
  fingering: number;
}

export const AT_REST: Readonly<Playing> = { gate: 1, onset: 1, dynamic: 0, stretch: 1, fingering: -1 };

/** What differs from the last update. A new stretch counts as a change of the resonator. */
export interface Changed {
  exciter: boolean;
  resonator: boolean;
  /** Something that cannot glide, such as a drawing or a choice, has jumped. */
  shape: boolean;
}

/** A pluck or a blow. `key` tells voices apart; a place overrides the patch's own. */
export interface Stroke {
  key: number;
  stretch: number;
  dynamic: number;
  place?: { x: number; y: number };
}

/** A frame of the moving string, air column or surface. NaN marks cells outside it. */
export interface Picture {
  columns: number;
  values: Float32Array;
}

/**
 * A running instrument. Its enumerable fields are its whole state, which snapshots copy; whatever is not
 * state goes in `#private` fields. It must not keep the patch.
 */
export interface Model<P extends Patch = Patch> {
  /** Asks for updates even though nothing has changed. */
  readonly busy: boolean;
  /** Called once at the start, then on every tick while anything moves, and on one tick more. */
  update(patch: P, playing: Playing, changed: Changed): void;
  /** Fills one array per probe from `start` up to `end`, allocating nothing. The arrays lie in the model's arena. */
  process(signals: readonly Float64Array[], start: number, end: number): void;
  /** Only for instruments that are struck or plucked rather than sustained. */
  strike?(patch: P, stroke: Stroke): void;
  damp?(): void;
  /** Leads the instrument onto a periodic motion by imposing its outgoing wave 2q_o = q + Zf, step by step. */
  prime?(outgoing: Float64Array): void;
  picture?(): Picture;
}

/** The three equations of Farner et al., eq 8, with the flow in units of q (that is, times Z). */
export interface Coupling {
  /** (8b), as r̂ rather than Z, which has poles. */
  reflectance(hz: number): Complex;
  /** (8a): X/P, for a reed's displacement or a jet's delayed q. */
  response(hz: number): Complex;
  /** (8c) */
  flow(p: number, x: number): number;
  /** Flow that is linear in P, such as the volume that a reed sweeps. */
  admittance?(hz: number): Complex;
  /** The size of q in a strong oscillation. */
  amplitude: number;
  /** Why harmonic balance does not apply, although linear analysis does. */
  obstacle?: string;
  /** What these equations leave out of a motion whose x goes this low. */
  caveat?(lowestX: number): string | undefined;
}

/** A reflection function that can be shown and redrawn. */
export interface ReflectionSlot {
  label: string;
  /** Where a drawing is stored in the patch. */
  path: string;
  placement: Placement;
  taps: Taps;
  drawn: boolean;
  /** The drawing, or a faithful copy of the analytic function. */
  shape(): Shape;
}

export interface Preset {
  name: string;
  summary: string;
  /** A playable instrument, as opposed to a paper's figure. */
  playable?: boolean;
  patch: object;
}

export interface Instrument<P extends Patch = Patch> {
  id: string;
  label: string;
  exciters: readonly PartSchema[];
  /** Each resonator type belongs to one instrument, and so picks it. */
  resonators: readonly PartSchema[];
  presets: readonly Preset[];
  /** Plucked or struck: notes ring on, several at a time. */
  struck?: boolean;
  /** Notes sound it without changing its pitch. */
  unpitched?: boolean;
  about(patch: P): string;
  probes(patch: P): Probe[];
  /** A lean model need fill only `q`, `qo`, `qi` and `stick`. */
  create(patch: P, arena: Arena, lean: boolean): Model<P>;
  /** The pitch that linear theory expects, in Hz. */
  frequency(patch: P, fingering?: number): number;
  /** The equations for steady states, or the reason why there are none. */
  coupling(patch: P): Coupling | string;
  /** Throws an InputError for faults that involve more than one field. */
  check?(patch: P): void;
  /** Values that cannot change without starting afresh. */
  structure?(patch: P): unknown[];
  /** F(q) as the patch has it, or as the player has it just now. */
  characteristic?(patch: P, playing?: Playing): Characteristic;
  reflections?(patch: P): ReflectionSlot[];
  /** r̂ at the exciter, against Hz. */
  reflectance?(patch: P): (hz: number) => Complex;
  /** How many fingerings a note may choose from. */
  fingerings?(patch: P): number;
  /** For a bowed string: what the regime tests need to know. */
  bowing?(patch: P): { position: number; speed: number };
}

export const STICKING =
  'A sticking bow has no single force at the bow’s speed, so the friction is not a function that harmonics can balance. ' +
  'Use a map instead.';

export const DECAYING =
  'Nothing feeds this instrument after the stroke, so its only steady state is silence.';
