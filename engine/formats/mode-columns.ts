// What the header of a table of modes says that its columns are. A name that is not understood is never guessed at.
import { TWO_PI } from '../dsp/math.ts';
import { InputError } from '../errors.ts';

/** Matches these as whole words or symbols, with or without a mode's subscript. */
const word = (names: string): RegExp => new RegExp(`(^|[^\\p{L}])(${names})(_?[nikm])?($|[^\\p{L}])`, 'iu');

export const FREQUENCY = /freq|^f(_?[nikm0]|res)?($|[^\p{L}])|omega|ω|^w(_?n)?($|[^\p{L}])/iu;
export const QUALITY = /^q(_?[nikm])?($|[^\p{L}])|qualit|güte/iu;
export const PHASE = word('phase|angle|arg|phi|φ');
export const HEIGHT = /height|(^|[^d])amp|peak|mag|level|imped|admit|^\|?[zyah](_?[nikm]|max)?($|[^\p{L}])/iu;
export const POLE = /pole|^-?(re|real|im|imag)\W*s(_?n)?\b|^-?s_?n?[ _](re|im)/i;
export const RESIDUE = /resid|(^|[^\p{L}])c(_?n)?($|[^\p{L}])/iu;
export const IMAGINARY = word('im|imag|imaginary');
export const DECAY = /damp|decay|sigma|σ|alpha|α|^[-−]/i;
/** A mass, a modal factor or a residue, none of which is the height of a peak. */
const NO_HEIGHT = /mass|kg|factor|resid|^[cf](_?n)?$/i;

/** What makes hertz of a column. */
export function hertzOf(name: string, otherwise: number): number {
  if (/khz/i.test(name)) return 1000;
  if (/hz|\/ *\(?2 *\*? *(pi|π)/i.test(name)) return 1;
  return /rad|omega|ω|^w(_?n)?($|\W)/i.test(name) ? 1 / TWO_PI : otherwise;
}

export const prefixOf = (name: string): number =>
  /M(Pa|Ω|[oO]hm)|mega|mpa|mohm/.test(name) ? 1e6 : /k(Pa|Ω|ohm)/i.test(name) ? 1e3 : 1;

interface WidthForm {
  pattern: RegExp;
  meaning: string;
  /** From the value in hertz, seconds or no unit, and the mode's frequency. */
  quality(value: number, hz: number): number;
}

/** The first that matches counts. */
const WIDTHS: WidthForm[] = [
  {
    pattern: /1 *\/ *q|q *\^? *\(?[-−⁻][1¹]|loss|(^|[^z])eta\b|η/i,
    meaning: 'loss factor',
    quality: (value) => 1 / value,
  },
  { pattern: QUALITY, meaning: 'Q', quality: (value) => value },
  { pattern: /half.?width|hwhm/i, meaning: 'half width', quality: (value, hz) => hz / (2 * value) },
  {
    pattern: /width|fwhm|^bw\b|^(Δ|delta.?)f\b/i,
    meaning: 'width at half power',
    quality: (value, hz) => hz / value,
  },
  {
    pattern: /t_?60/i,
    meaning: 'time to fall by 60 dB',
    quality: (value, hz) => (Math.PI * hz * value) / Math.log(1000),
  },
  {
    pattern: /(decay|damping).?time|time.?const|^tau|^τ/i,
    meaning: 'time to fall to 1/e',
    quality: (value, hz) => Math.PI * hz * value,
  },
  {
    pattern: /(damp|decay|sigma|σ|alpha|α).*(\/s|per.s|rate|s\^?-1)/i,
    meaning: 'rate of decay',
    quality: (value, hz) => (Math.PI * hz) / value,
  },
  {
    pattern: /(damp|dämpf|amorti)(?!.*hz)|zeta|ζ|^xi|ξ/i,
    meaning: 'damping ratio',
    quality: (value) => 1 / (2 * value),
  },
];

export const WIDTH = new RegExp(WIDTHS.map(({ pattern }) => pattern.source).join('|'), 'iu');

/** How the column of this name gives Q. With no name, it is Q. */
export function widthForm(name: string): Omit<WidthForm, 'pattern'> {
  const form = WIDTHS.find(({ pattern }) => pattern.test(name || 'Q'));
  if (!form)
    throw new InputError(
      `The column "${name}" does not say how wide the peaks are. Call it Q, damping ratio, loss factor, bandwidth (Hz), decay time (s) or T60 (s).`,
    );
  const unit = /%|per ?cent/i.test(name)
    ? 0.01
    : word('ms').test(name)
      ? 0.001
      : /width/.test(form.meaning)
        ? hertzOf(name, 1)
        : 1;
  return { meaning: form.meaning, quality: (value, hz) => form.quality(unit * value, hz) };
}

export function checkHeightName(name: string): void {
  if (NO_HEIGHT.test(name.trim()) && !HEIGHT.test(name))
    throw new InputError(
      `The column "${name}" is not the height of a peak. Give frequency, Q and height, or the poles and their residues.`,
    );
}
