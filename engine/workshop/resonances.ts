// The resonances of all a bore's fingerings, and how they move with the bore. One chain serves every fingering.
import { Complex, ONE } from '../dsp/complex.ts';
import { cents, clamp, spaced } from '../dsp/math.ts';
import { peakIndices, playedResonance, type Resonance } from '../elements/resonances.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { learntNotes, targetOf } from '../instruments/repertoire.ts';
import { withFingering, type Bore, type BorePatch } from '../parts/bore/geometry.ts';
import { Chain } from '../parts/bore/transfer-matrix.ts';

/** The band reaches this many times the highest note or the lowest resonance, with this many points to the latter. */
const BAND = { overNote: 3.3, overLowest: 14, highestHz: 6000, points: 7, mostPoints: 1200 };
/** A target further than this from every resonance is not aimed at. */
export const FURTHEST_CENTS = 700;
/** The relative step for a slope against frequency. */
const STEP = 3e-4;

export interface Aim {
  /** Its place in the chart, or −1 for the holes as they stand. */
  index: number;
  label: string;
  target?: number;
}

export function aimsOf(patch: BorePatch): Aim[] {
  const { chart } = patch.resonator;
  return chart.length > 0
    ? chart.map((each, index) => ({ index, label: each.label, target: targetOf(patch, each) }))
    : [{ index: -1, label: '' }];
}

/** What is least at a resonance: the admittance that a reed sees, or the impedance that a jet does. */
function dipOf(patch: BorePatch, loaded: boolean): (admittance: Complex, hz: number) => Complex {
  const instrument = instrumentOf(patch);
  const hear = instrument.parts?.port(patch).kind === 'open mouth' ? instrument.hearing?.(patch) : undefined;
  const inverted = (value: Complex): Complex => ONE.minus(value).over(ONE.plus(value));
  if (hear) return (admittance, hz) => inverted(hear(inverted(admittance), hz));
  const law = loaded ? instrument.parts?.exciter.law(patch.exciter, instrument.parts.port(patch)) : undefined;
  // At low frequencies a reed is a plain spring. Its own resonance would only add a peak that is no note.
  const spring = -(law?.admittance?.(1).im ?? 0);
  return (admittance, hz) => new Complex(admittance.re, admittance.im + spring * hz);
}

export class Resonances {
  readonly #patch: BorePatch;
  readonly #aims: readonly Aim[];
  readonly #settings: Bore[];
  readonly #chain: Chain;
  readonly #dip: ReturnType<typeof dipOf>;
  readonly #grid: number[];
  readonly #loaded: boolean;
  #peaks?: Resonance[][];

  /**
   * `longest` limits the sections, in millimetres, for changes that are shorter than they would be. `loaded` counts in
   * the air that a reed sweeps, which brings the resonances nearer to the notes.
   */
  constructor(
    patch: BorePatch,
    aims: readonly Aim[],
    { longest, loaded = false }: { longest?: number; loaded?: boolean } = {},
  ) {
    this.#loaded = loaded;
    const lowest = instrumentOf(patch).lowest?.(patch) ?? 100;
    const highest = Math.max(
      ...aims.map(({ target = 0 }) => target),
      ...patch.player.repertoire.map(({ frequency }) => frequency),
    );
    const top = Math.max(
      1.5 * highest,
      Math.min(BAND.highestHz, Math.max(BAND.overNote * highest, BAND.overLowest * lowest)),
    );
    this.#patch = patch;
    this.#aims = aims;
    this.#settings = aims.map(({ index }) => withFingering(patch.resonator, index));
    this.#chain = new Chain(patch.resonator, top / 2, longest);
    this.#dip = dipOf(patch, loaded);
    this.#grid = spaced(lowest / 4, top, Math.min(BAND.mostPoints, Math.ceil((BAND.points * top) / lowest)));
  }

  /** All of one fingering's, roughly. */
  peaks(row: number): Resonance[] {
    if (!this.#peaks) {
      const heights = this.#settings.map(() => new Float64Array(this.#grid.length));
      this.#grid.forEach((hz, i) => {
        this.#chain.tune(hz);
        this.#settings.forEach(
          (setting, each) =>
            (heights[each][i] = 1 / this.#dip(this.#chain.admittance(setting), hz).magnitude),
        );
      });
      this.#peaks = heights.map((own) =>
        peakIndices(own).map((i) => ({ frequency: this.#grid[i], height: own[i] })),
      );
    }
    return this.#peaks[row];
  }

  /** The place among a fingering's peaks of that nearest a frequency, or −1. */
  nearest(row: number, hz: number): number {
    const distances = this.peaks(row).map(({ frequency }) => Math.abs(cents(frequency, hz)));
    return distances.indexOf(Math.min(...distances));
  }

  /** The peak that a fingering is meant to play on: by its target, by what it has been heard to play, or else its first. */
  aimed(row: number): number {
    const [{ index, target }, peaks] = [this.#aims[row], this.peaks(row)];
    if (peaks.length === 0) return -1;
    if (target && Math.abs(cents(peaks[this.nearest(row, target)].frequency, target)) < FURTHEST_CENTS)
      return this.nearest(row, target);
    const learnt = learntNotes(this.#patch).find((each) => each.index === index)?.frequency;
    const own = learnt ?? instrumentOf(this.#patch).parts?.exciter.ownFrequency?.(this.#patch.exciter);
    return own ? this.nearest(row, own) : peaks.indexOf(playedResonance(peaks) as Resonance);
  }

  /** The exact frequency of a peak, or NaN if there is none. */
  frequency(row: number, peak: number): number {
    let hz = this.peaks(row)[peak]?.frequency ?? NaN;
    const spacing = this.#grid[1] - this.#grid[0];
    // Newton's method: about a resonance the dip runs along a line, and is least where that passes nearest to zero.
    for (let left = 8, move = Infinity; left > 0 && Math.abs(move) > 1e-3 * STEP * hz; left--) {
      const [here, slope] = this.#line(row, hz);
      hz += move = clamp(-here.over(slope).re, -spacing / 2, spacing / 2);
    }
    return hz;
  }

  /** For each slightly different patch, the cents by which the resonance at each row's frequency moves. */
  shifts(frequencies: readonly number[], nudged: readonly BorePatch[]): number[][] {
    const others = nudged.map((patch) => ({
      change: this.#chain.changeTo(patch.resonator),
      dip: dipOf(patch, this.#loaded),
      shifts: [] as number[],
    }));
    frequencies.forEach((hz, row) => {
      const [, slope] = this.#line(row, hz);
      this.#chain.tune(hz);
      const admittance = this.#chain.admittance(this.#settings[row]);
      const before = this.#dip(admittance, hz);
      for (const { change, dip, shifts } of others)
        shifts.push(
          cents(
            hz -
              dip(admittance.plus(change(this.#settings[row])), hz)
                .minus(before)
                .over(slope).re,
            hz,
          ) || 0,
        );
    });
    return others.map(({ shifts }) => shifts);
  }

  #line(row: number, hz: number): [value: Complex, slope: Complex] {
    const [below, above] = [1 - STEP, 1 + STEP].map((times) => {
      this.#chain.tune(times * hz);
      return this.#dip(this.#chain.admittance(this.#settings[row]), times * hz);
    });
    return [above.plus(below).scaled(0.5), above.minus(below).scaled(1 / (2 * STEP * hz))];
  }
}
