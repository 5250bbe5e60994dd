import type { Arena } from '../../kernels/arena.ts';
import { Convolver } from '../../resonators/convolver.ts';
import { pulseTaps, scaledTaps, type Taps } from '../../resonators/taps.ts';
import { delaysOf, torsionalTaps, transferTaps, transverseTaps, type End } from './reflections.ts';
import type { BowedPatch } from './schema.ts';

type TapsOf = (patch: BowedPatch, period: number) => Taps;

const ENDS: readonly End[] = ['bridge', 'nut'];
/** The kernel's `Point`: a contact, then four ports of four lines. */
const POINT_WORDS = 17;
const [ARRIVING, LEAVING, CROSSED_IN, CROSSED_OUT] = [0, 1, 2, 3];

export function transfers({ resonator }: BowedPatch): boolean {
  return resonator.bridgeTransfer !== 0 || resonator.nutTransfer !== 0;
}

/** Every path by which a wave leaves a contact point and reaches one: the ends, and the gaps of a wide bow. */
export class Waves {
  /** The transverse reflections from the bridge and the nut come first. */
  readonly lines: Convolver[] = [];
  readonly #taps: TapsOf[] = [];
  readonly #points: Uint32Array;

  /** `contacts` are the addresses of the contact points, from the bridge to the nut. */
  constructor(patch: BowedPatch, arena: Arena, contacts: readonly number[]) {
    const points = (this.#points = arena.addresses(POINT_WORDS * contacts.length));
    contacts.forEach((address, point) => (points[POINT_WORDS * point] = address));
    const port = (point: number, end: End, twist: boolean): number =>
      POINT_WORDS * point + 1 + 4 * (ENDS.indexOf(end) + (twist ? 2 : 0));
    const outer = (end: End, twist: boolean): number =>
      port(end === 'bridge' ? 0 : contacts.length - 1, end, twist);
    const connect = (from: number, to: number, taps: TapsOf): void => {
      const line = new Convolver(arena);
      points[from] = points[to] = line.line;
      this.lines.push(line);
      this.#taps.push(taps);
    };

    for (const twist of [false, true]) {
      for (const end of ENDS) {
        connect(outer(end, twist) + LEAVING, outer(end, twist) + ARRIVING, (now, period) =>
          (twist ? torsionalTaps : transverseTaps)(now, end, period),
        );
      }
      const gap: TapsOf = (now, period) =>
        pulseTaps(delaysOf(now, twist ? period / now.resonator.torsionSpeed : period).gap, 0, 1, 1);
      for (let point = 1; point < contacts.length; point++) {
        connect(port(point - 1, 'nut', twist) + LEAVING, port(point, 'bridge', twist) + ARRIVING, gap);
        connect(port(point, 'bridge', twist) + LEAVING, port(point - 1, 'nut', twist) + ARRIVING, gap);
      }
      for (const end of transfers(patch) ? ENDS : []) {
        // (B12): Y·s′ = Y′·s
        const crossed: TapsOf = (now, period) =>
          scaledTaps(
            transferTaps(now, end, period),
            Math.max(now.resonator.torsion, 1e-9) ** (twist ? -0.5 : 0.5),
          );
        connect(outer(end, twist) + CROSSED_OUT, outer(end, !twist) + CROSSED_IN, crossed);
      }
    }
  }

  /** The address of the kernel's table of contact points. */
  get points(): number {
    return this.#points.byteOffset;
  }

  get fading(): boolean {
    return this.lines.some((line) => line.fading);
  }

  transverseAt(end: End): Convolver {
    return this.lines[ENDS.indexOf(end)];
  }

  set(patch: BowedPatch, period: number, fadeSteps: number): void {
    this.lines.forEach((line, i) => line.setTaps(this.#taps[i](patch, period), fadeSteps));
  }

  /** Returns how many of the steps wanted can be taken at once. */
  open(wanted: number): number {
    let steps = wanted;
    for (const line of this.lines) steps = Math.min(steps, line.open());
    return steps;
  }

  advance(steps: number): void {
    for (const line of this.lines) line.advance(steps);
  }
}
