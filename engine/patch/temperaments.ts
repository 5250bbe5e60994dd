import { cents } from '../dsp/math.ts';
import { noteFrequency } from './notes.ts';

const SYNTONIC = cents(81, 80);
const PYTHAGOREAN = cents(3 ** 12, 2 ** 19);

/** The twelve degrees in cents, from a chain of fifths from E♭ to G♯ that are narrowed by these cents. */
function fromFifths(narrowed: (fifth: number) => number): number[] {
  const degrees = new Array<number>(12);
  for (let fifth = 0, pitch = 0; fifth < 12; pitch += cents(3, 2) - narrowed(fifth++))
    degrees[(3 + 7 * fifth) % 12] = pitch;
  return degrees.map((pitch) => (((pitch - degrees[0]) % 1200) + 1200) % 1200);
}

const JUST = [1, 16 / 15, 9 / 8, 6 / 5, 5 / 4, 4 / 3, 45 / 32, 3 / 2, 8 / 5, 5 / 3, 9 / 5, 15 / 8];

/** The fifths are counted from that on E♭, so that on C is the third. */
const DEGREES = {
  equal: Array.from({ length: 12 }, (_, degree) => 100 * degree),
  just: JUST.map((ratio) => cents(ratio, 1)),
  pythagorean: fromFifths(() => 0),
  meantone: fromFifths(() => SYNTONIC / 4),
  werckmeister: fromFifths((fifth) => ([3, 4, 5, 8].includes(fifth) ? PYTHAGOREAN / 4 : 0)),
  vallotti: fromFifths((fifth) => (fifth >= 2 && fifth <= 7 ? PYTHAGOREAN / 6 : 0)),
};

export const TEMPERAMENTS = ['equal', 'just', 'pythagorean', 'meantone', 'werckmeister', 'vallotti'] as const;
export const TONICS = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'] as const;

export interface Scale {
  referencePitch: number;
  temperament: (typeof TEMPERAMENTS)[number];
  tonic: (typeof TONICS)[number];
}

/** A4 keeps the reference pitch in any temperament. */
export function temperedFrequency(note: number, { referencePitch, temperament, tonic }: Scale): number {
  const departure = (each: number): number => {
    const degree = (each + 12 - TONICS.indexOf(tonic)) % 12;
    return DEGREES[temperament][degree] - 100 * degree;
  };
  return noteFrequency(note, referencePitch) * 2 ** ((departure(note) - departure(69)) / 1200);
}
