// What a part provides. It knows the port, and no other part.
import type { Complex } from '../dsp/complex.ts';
import type { Characteristic } from '../elements/contact/characteristic.ts';
import type { Placement, Shape } from '../elements/drawn-reflection.ts';
import type { Picture } from '../elements/picture.ts';
import type { Changed, Playing } from '../elements/playing.ts';
import type { FreeMode } from '../elements/strings.ts';
import type { Taps } from '../elements/taps.ts';
import type { KernelRecord, RecordClass } from '../kernels/record.ts';
import type { Blowing, Tuning } from '../patch/events.ts';
import type { Part, PartSchema } from '../patch/schema.ts';
import type { Port } from './port.ts';

export type Family = 'reed' | 'lips' | 'jet' | 'bow';

/** A label, and a unit if there is one. */
export type Labelled = readonly [label: string, unit?: string];

/** Fields to lay over a part's own. */
export type Values = Record<string, unknown>;

/** A fingering's name, and the pitch in Hz that it is meant to give. */
export interface Fingered {
  label: string;
  pitch?: number;
}

/** An entry of a Model menu. */
export interface Choice {
  name: string;
  label: string;
  part: Part & Values;
  matches(spec: Part): boolean;
}

interface Sustained<Spec extends Part, State extends KernelRecord> {
  /** Its heading in the Model menu. */
  title: string;
  /** The ways of stating it, each described by its label. */
  schemas: readonly PartSchema[];
  /** Further entries for the menu, which are a schema with some of its values chosen. */
  variants?: readonly Choice[];
  State: RecordClass<State>;
  about(spec: Spec): string;
  /** Values that cannot change without starting afresh. */
  structure?(spec: Spec, port: Port): unknown[];
  /**
   * Turns parameters into coefficients, allocating nothing. It is called at the start, on every tick while anything
   * moves, and on one tick more. It returns true to be called again even though nothing changes.
   */
  update(state: State, spec: Spec, port: Port, playing: Playing, changed: Changed): boolean;
  /** Brings the state up to date before a snapshot, if it runs in another form. */
  store?(state: State): void;
  /** Works out what is derived, after the state has been restored. */
  rebuild?(state: State, port: Port): void;
}

/** Equations 8a and 8c of Farner et al., with the flow in units of q (that is, times Z). */
export interface Law {
  /** X/P, for a reed's displacement or a jet's delayed q. */
  response(hz: number): Complex;
  flow(p: number, x: number): number;
  /** What the part of the flow that depends on x passes through. */
  filter?(hz: number): Complex;
  /** The flow over one period, if that is more than `flow` at each moment. */
  cycle?(p: Float64Array, x: Float64Array, frequency: number): Float64Array;
  /** Flow that is linear in P, such as the volume that a reed sweeps. */
  admittance?(hz: number): Complex;
  /** The law's q is the port's plus this times the flow. */
  shear?: number;
  /** The size of q in a strong oscillation. */
  amplitude: number;
  /** Why harmonic balance does not apply, although linear analysis does. */
  obstacle?: string;
  /** What these equations leave out of a motion whose x goes this low. */
  caveat?(lowestX: number): string | undefined;
}

/** What a new part is to suit: the resonance that has been played so far. */
export interface Load {
  port: Port;
  frequency: number;
  /** q over Z·f against Hz, as the exciter meets it. */
  impedance(hz: number): Complex;
}

export interface Exciter<
  Spec extends Part = Part,
  State extends KernelRecord = KernelRecord,
> extends Sustained<Spec, State> {
  family(spec: Spec): Family;
  /** `q`, `f`, and its own. */
  probes(spec: Spec): Record<'q' | 'f', Labelled> & Record<string, Labelled>;
  /** Fills in its side of the port. */
  place(spec: Spec, port: Port, playing: Playing): void;
  /** Z of eq 10: the wave impedance in its own units of q and f. */
  impedance(spec: Spec, port: Port): number;
  law(spec: Spec, port: Port): Law;
  characteristic(spec: Spec, port: Port, playing: Playing): Characteristic;
  /** Values at which it may sound on this load, the likeliest first. */
  starts(spec: Spec, load: Load): Values[];
  /** Its build, made to suit this bore. */
  sized?(spec: Spec, port: Port): Values;
  /** Settings that may suit a whole instrument, the likeliest first. */
  embouchures?(spec: Spec, load: Load): Values[];
  /** If it is blown otherwise for each resonance: ways that may sound this one, in order of pitch, rising or falling. */
  blowings?(spec: Spec, load: Load): Blowing[];
  /** How its blowing changes for a note this many times as high. */
  higher?(spec: Spec, ratio: number): Blowing | undefined;
  /** A factor on the sound, where the player changes the unit of q. */
  level?(spec: Spec, playing: Playing): number;
  /** The parameters that would do what a player does for a note. */
  blown?(spec: Spec, tuning: Omit<Tuning, 'fingering'>): Spec;
  /** The impedance of its own open mouth, over Zc, which lies in series with the resonator. */
  mouth?(spec: Spec, port: Port): (hz: number) => Complex;
  /** For lips, which choose their resonance: the frequency about which they play. */
  ownFrequency?(spec: Spec): number | undefined;
  /** The value of the probe `reed` at which the valve is shut. */
  shutAt?(spec: Spec): number;
  /** For friction: the bow's speed, and how far the coefficient falls from sticking to sliding, if that is known. */
  grip?(spec: Spec): { speed: number; acceleration?: number; sticking?: number; fall?: number };
}

/** A reflection function that can be shown and redrawn. */
export interface ReflectionSlot {
  label: string;
  /** Where a drawing is stored in the patch. */
  path: string;
  /** The parameter that is the drawing's unit of time, if its main pulse is what that measures. */
  unitPath?: string;
  placement: Placement;
  taps: Taps;
  drawn: boolean;
  /** The drawing, or a faithful copy of the analytic function. */
  shape(): Shape;
}

export interface Resonator<
  Spec extends Part = Part,
  State extends KernelRecord = KernelRecord,
> extends Sustained<Spec, State> {
  /** `qo`, `qi`, `out`, and its own. They take the unit of q unless they give one. */
  probes: Record<'qo' | 'qi' | 'out', Labelled> & Record<string, Labelled>;
  /** Fills in its side of the port, allocating nothing. */
  offer(spec: Spec, port: Port, playing: Playing): void;
  /** Its own r̂ against Hz. */
  reflectance(spec: Spec, port: Port): (hz: number) => Complex;
  /** r̂ as the exciter meets it, where that is not its own. */
  atPort?(spec: Spec, port: Port, own: Complex, hz: number): Complex;
  /** About its first resonance in Hz, and quick to find. */
  lowest(spec: Spec, port: Port): number;
  /** The resonance that is played, if it is known without a search. */
  frequency?(spec: Spec, port: Port): number;
  /** A new one, named as in the menu, that plays the load's note. */
  start(name: string, load: Load): Values;
  /** The names for which that is a copy of the load's whole impedance. */
  copies?: readonly string[];
  /** What must change for another kind of port, and a sentence that says so. */
  adapt?(spec: Spec, port: Port, before: Port): { values: Values; note: string } | undefined;
  /** Throws an InputError for faults that involve more than one field. */
  check?(spec: Spec, port: Port): void;
  /** Why harmonic balance does not apply. */
  obstacle?(spec: Spec): string | undefined;
  /** Does whatever the kernel cannot, and returns how many of the steps wanted may follow. */
  prepare?(state: State, steps: number): number;
  /** A factor on the sound, which leaves the probes alone. */
  level?(spec: Spec, playing: Playing): number;
  picture?(state: State): Picture;
  reflections?(spec: Spec, port: Port): ReflectionSlot[];
  /** If all that returns is one echo: its delay in steps and its size. */
  echo?(spec: Spec, port: Port): { steps: number; area: number } | undefined;
  /** What harmonic balance leaves out. */
  caveat?(spec: Spec): string | undefined;
  /** The parameters that would do what a note's stretch does. */
  stretched?(spec: Spec, stretch: number): Spec;
  /** The fingerings that a note may choose from, and the resonator with one of them. */
  fingerings?(spec: Spec): readonly Fingered[];
  fingered?(spec: Spec, index: number): Spec;
  /** For a string: its free modes, and what a round trip multiplies the fundamental by. */
  freeModes?(spec: Spec, port: Port, wave: 'transverse' | 'torsional', count: number): FreeMode[];
  roundTripGain?(spec: Spec, port: Port): number;
}
