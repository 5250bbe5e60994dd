import { samplePlaces } from '../../curves/fit.ts';
import { spansOf, type Pieces } from '../../exciters/pieces.ts';

const SLIP_SPEEDS = samplePlaces({ from: -60, to: 0, at: () => 0 }, 200);

/** The values of v_h at which the bow releases and captures the string: v₁ and v₂ of the 1995 Figs 1 and 7. */
export class HysteresisLimits {
  /** μ at SLIP_SPEEDS, for backward slip. */
  friction: number[] = [];
  release = 0;
  capture = 0;

  setCurve(pieces: Pieces): void {
    const spans = spansOf(pieces);
    let span = 0;
    this.friction = SLIP_SPEEDS.map((u) => {
      while (spans[span].to < u) span++;
      return spans[span].at(u);
    });
  }

  /** `load` is the bow force times ½(Y + Y′). */
  place(speed: number, load: number): void {
    const direction = speed < 0 ? -1 : 1;
    let furthest = -Infinity;
    for (let i = 0; i < SLIP_SPEEDS.length; i++)
      furthest = Math.max(furthest, SLIP_SPEEDS[i] - load * this.friction[i]);
    this.release = speed - direction * load * this.friction[SLIP_SPEEDS.length - 1];
    this.capture = speed + direction * furthest;
  }
}
