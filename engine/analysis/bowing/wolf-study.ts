// The least bow force against the note. A wolf lies where the body takes so much that it peaks.
import { Complex } from '../../dsp/complex.ts';
import { median, rounded, spaced, TWO_PI } from '../../dsp/math.ts';
import { withParameters } from '../../editing/patches.ts';
import { InputError } from '../../errors.ts';
import { bodyAdmittance } from '../../parts/fiddle/body.ts';
import { hasBody, type Fiddle } from '../../parts/fiddle/schema.ts';
import { openPitch, stringFor } from '../../parts/fiddle/stopping.ts';
import type { Part, Patch } from '../../patch/schema.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import { checkBowed, sweptLimits } from './force-sweep.ts';
import { schellengLimits, type ForceLimits } from './schelleng.ts';

/** Two octaves are played in quarter tones, and worked out ten times as finely. */
const SPAN = { ratio: 4, played: 49, computed: 481 };
const [HARMONICS, PHASES] = [20, 64];
/** A wolf needs this many times the force of the usual note, and more than any within so many semitones. Our choices. */
const WOLF = { excess: 2, apart: 1.5 };
/** It is played with this share of the force that would tame it. */
const UNTAMED = 0.8;

export interface NoteForce {
  frequency: number;
  /** By the formula, and by a slow change of force, which is NaN where Helmholtz motion was not found. */
  predicted: number;
  played: number;
}

export interface WolfStudy {
  /** As it was given, and with the string that was studied. */
  given: Patch;
  patch: Patch;
  string: string;
  predicted: Pick<NoteForce, 'frequency' | 'predicted'>[];
  notes: NoteForce[];
  /** The worst first. */
  wolves: NoteForce[];
}

const stoppedFor = (patch: Patch, hz: number): Patch => withParameters(patch, { 'resonator.pitch': hz });

/** Woodhouse (1993), as we recall it. With a bridge that is a dashpot it is Schelleng's limit. */
export function leastForce(patch: Patch<Part, Fiddle>, hz: number): number {
  const stopped = { ...patch, resonator: { ...patch.resonator, pitch: hz } };
  const port = instrumentOf(stopped).parts?.port(stopped);
  const onRigidBridge = schellengLimits({
    ...stopped,
    resonator: { ...stopped.resonator, modes: [] } as Fiddle,
  });
  if (!port || !onRigidBridge) return NaN;
  const { least, greatest }: ForceLimits = onRigidBridge(port.position);
  const body = bodyAdmittance(patch.resonator);
  const terms = Array.from({ length: HARMONICS }, (_, k) =>
    body((k + 1) * hz).scaled(port.mechanicalImpedance / (k + 1) ** 2),
  );
  const pullAt = (phase: number): number =>
    terms.reduce((total, term, k) => total + term.re - term.times(Complex.polar(1, (k + 1) * phase)).re, 0);
  const pull = Math.max(...spaced(0, TWO_PI, PHASES + 1).map(pullAt));
  return least + (pull * greatest * port.impedance) / (Math.PI ** 2 * port.position);
}

/** A wolf is worst on the heaviest string, so that one is studied unless the patch keeps to another. */
export function wolfStudy(given: Patch, onProgress?: (fraction: number) => void): WolfStudy {
  checkBowed(given);
  if (!hasBody(given))
    throw new InputError(
      `"${given.name}" has no body that loads its string. Start from violin-measured, or import a bridge admittance.`,
    );
  const chosen = given.resonator.string === 'highest' ? 'fourth' : given.resonator.string;
  const patch = { ...given, resonator: { ...given.resonator, string: chosen } };
  const string = stringFor(patch.resonator, Infinity);
  const pitches = (count: number): number[] =>
    spaced(openPitch(string), SPAN.ratio * openPitch(string), count, true).map((hz) => rounded(hz, 6));
  const predicted = pitches(SPAN.computed).map((frequency) => ({
    frequency,
    predicted: leastForce(patch, frequency),
  }));

  // A narrow peak can fall between two quarter tones, so the formula's peaks are played too.
  const usual = median(predicted.map((each) => each.predicted));
  const isNear = (a: number, b: number): boolean => Math.abs(12 * Math.log2(a / b)) < WOLF.apart;
  const peaks = predicted
    .filter(
      (one, i) =>
        i > 0 &&
        i < predicted.length - 1 &&
        one.predicted > WOLF.excess * usual &&
        !predicted.some((other) => isNear(one.frequency, other.frequency) && other.predicted > one.predicted),
    )
    .map(({ frequency }) => frequency);
  const notes = [...new Set([...pitches(SPAN.played), ...peaks])]
    .sort((a, b) => a - b)
    .map((frequency, i, all) => {
      onProgress?.(i / all.length);
      return {
        frequency,
        predicted: leastForce(patch, frequency),
        played: sweptLimits(stoppedFor(patch, frequency), 'least').least,
      };
    });
  const needed = median(notes.map(({ played }) => played).filter(Number.isFinite));
  const wolves = notes.filter(
    ({ frequency, played }) => peaks.includes(frequency) && !(played < WOLF.excess * needed),
  );
  return {
    given,
    patch,
    string: string.label,
    predicted,
    notes,
    wolves: wolves.sort((a, b) => b.predicted - a.predicted),
  };
}

export const notePatch = ({ patch }: WolfStudy, hz: number, force: number): Patch =>
  withParameters(stoppedFor(patch, rounded(hz, 5)), { 'exciter.force': rounded(force, 3) });

export const wolfPatch = (study: WolfStudy, { frequency, played, predicted }: NoteForce): Patch =>
  notePatch(study, frequency, UNTAMED * (played || predicted));
