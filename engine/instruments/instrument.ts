// What an instrument provides. Everything else in the program works through this, and asks what it can do.
import type { Complex } from '../dsp/complex.ts';
import type { Characteristic } from '../elements/contact/characteristic.ts';
import type { Changed, Playing } from '../elements/playing.ts';
import type { Arena } from '../kernels/arena.ts';
import type { KernelRecord } from '../kernels/record.ts';
import type { PartSchema, Patch } from '../patch/schema.ts';
import type { Exciter, Fingered, Labelled, Law, Load, ReflectionSlot, Resonator } from '../port/part.ts';
import type { Picture } from '../elements/picture.ts';
import type { Port } from '../port/port.ts';
import type { FreeMode } from '../elements/strings.ts';

export interface Probe {
  name: string;
  label: string;
  unit: string;
}

/** Every instrument has the first five. Programs read probes by column, so these keep their order for good. */
const ORDER = [
  'q',
  'f',
  'qo',
  'qi',
  'out',
  'stick',
  'bridge',
  'centre',
  'vh',
  'vRelease',
  'vCapture',
  'bridgeVelocity',
];

export function probes(
  all: Record<'q' | 'f' | 'qo' | 'qi' | 'out', Labelled> & Record<string, Labelled>,
): Probe[] {
  const names = ORDER.filter((name) => name in all).concat(
    Object.keys(all).filter((name) => !ORDER.includes(name)),
  );
  return names.map((name) => ({ name, label: all[name][0], unit: all[name][1] ?? '' }));
}

/** A pluck or a blow. `key` tells voices apart; a place overrides the patch's own. */
export interface Stroke {
  key: number;
  stretch: number;
  dynamic: number;
  place?: { x: number; y: number };
}

/** A running instrument. It must not keep the patch. */
export interface Model<P extends Patch = Patch> {
  /** Its whole state, and the memory of its probes. */
  readonly records: Readonly<Record<string, KernelRecord>>;
  /** As a part's `update`. */
  update(patch: P, playing: Playing, changed: Changed): boolean;
  /** Takes the steps from `start` up to `end` of a block. Ramps stand still unless `gliding`. */
  process(start: number, end: number, gliding: boolean): void;
  /** As a part's `store`, `rebuild` and `level`. */
  store?(): void;
  rebuild?(): void;
  level?(patch: P, playing: Playing): number;
  /** Only for instruments that are struck or plucked rather than sustained. */
  strike?(patch: P, stroke: Stroke): void;
  damp?(): void;
  retune?(patch: P, key: number, stretch: number): void;
  /** Leads the instrument onto a periodic motion by imposing its outgoing wave 2q_o = q + Zf, step by step. */
  lead?(outgoing: Float64Array): void;
  /** Valid until the next is taken. */
  picture?(): Picture | undefined;
}

/** The three equations of Farner et al., eq 8. */
export interface Coupling extends Omit<Law, 'shear'> {
  /** (8b), as r̂ rather than Z, which has poles. */
  reflectance(hz: number): Complex;
}

export interface Instrument<P extends Patch = Patch> {
  exciters: readonly PartSchema[];
  resonators: readonly PartSchema[];
  /** For a sustained instrument: its two parts, and the port between them. */
  parts?: {
    exciter: Exciter;
    resonator: Resonator;
    port(patch: P): Port;
    /** At the resonance that is played, or else the one `near` a frequency; 0 asks for the first. */
    load(patch: P, near?: number): Load;
  };
  /** Plucked or struck: notes ring on, several at a time. */
  struck?: boolean;
  /** Notes sound it without changing its pitch. */
  unpitched?: boolean;
  about(patch: P): string;
  probes(patch: P): Probe[];
  create(patch: P, arena: Arena): Model<P>;
  /** The pitch that linear theory expects, in Hz. */
  frequency(patch: P, fingering?: number): number;
  /** For an instrument whose pitch is slow to find: a guess that takes no time, and that small edits move in proportion. */
  roughFrequency?(patch: P, fingering: number): number;
  /** The equations for steady states, or the reason why there are none. */
  coupling(patch: P): Coupling | string;
  /** Throws an InputError for faults that involve more than one field. */
  check?(patch: P): void;
  /** Values that cannot change without starting afresh. */
  structure?(patch: P): unknown[];
  /** F(q) as the patch has it, or as the player has it just now. */
  characteristic?(patch: P, playing?: Playing): Characteristic;
  reflections?(patch: P): ReflectionSlot[];
  /** About the resonator's first resonance in Hz, and quick to find. */
  lowest?(patch: P): number;
  /** The resonator's own r̂ at the exciter, against Hz. */
  reflectance?(patch: P): (hz: number) => Complex;
  /** r̂ as the exciter meets it, its own mouth included. The peaks of that impedance are what it plays on. */
  heard?(patch: P): (hz: number) => Complex;
  /** What makes `heard` of `reflectance`. */
  hearing?(patch: P): (own: Complex, hz: number) => Complex;
  /** The fingerings that a note may choose from. */
  fingerings?(patch: P): readonly Fingered[];
  /** For friction on a string: what the regime tests need to know. */
  bowing?(patch: P): { position: number; speed: number; acceleration?: number };
  freeModes?(patch: P, wave: 'transverse' | 'torsional', count: number): FreeMode[];
}

export const DECAYING =
  'Nothing feeds this instrument after the stroke, so its only steady state is silence.';
