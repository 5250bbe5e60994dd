// The graphical solution of McIntyre et al. (1983), Figs 3 and 6.
import type { Point } from '../../../engine/curves/spline.ts';
import { nextPowerOfTwo } from '../../../engine/dsp/math.ts';
import type { Characteristic } from '../../../engine/elements/contact/characteristic.ts';
import { valueAt } from '../../../engine/patch/paths.ts';
import { colourOf } from '../../plots/colours.ts';
import { dot, drawLine, lineThrough, type Pen } from '../../plots/drawing.ts';
import { rangeOf, type Frame } from '../../plots/frame.ts';
import { bench } from '../../state/bench.svelte.ts';
import { live } from '../../state/live.svelte.ts';

const LONGEST_TRAIL = 400;

/** Between the load lines that touch the curve, each line meets it three times. */
export function paintAmbiguity(pen: Pen, frame: Frame, ranges: Point[], loadImpedance: number): void {
  const [low, high] = rangeOf(frame.y);
  Object.assign(pen, { fillStyle: colourOf('accent'), globalAlpha: 0.13 });
  for (const [from, to] of ranges) {
    pen.beginPath();
    for (const [qh, f] of [
      [from, low],
      [to, low],
      [to, high],
      [from, high],
    ])
      pen.lineTo(frame.x(qh + loadImpedance * f), frame.y(f));
    pen.fill();
  }
  pen.globalAlpha = 1;
}

/** In steps. The jet's delay is a fraction of the round trip. */
function lagOf({ delayed }: Characteristic): number {
  const { patch } = bench;
  const roundTrip = bench.instrument.parts?.port(patch).roundTrip ?? 0;
  return delayed ? Math.round(Number(valueAt(patch, 'exciter.delay')) * roundTrip * live.playing.stretch) : 0;
}

/** How many steps `paintOperatingPoint` needs. It is rounded up, so that vibrato does not keep changing it. */
export const trailSteps = (curve: Characteristic): number =>
  Math.min(65_536, nextPowerOfTwo(LONGEST_TRAIL + lagOf(curve)));

export function paintOperatingPoint(pen: Pen, frame: Frame, curve: Characteristic): void {
  const { trail, rate = 0 } = live.frame ?? {};
  const lag = lagOf(curve);
  const count = Math.round(Math.min((rate / bench.frequency) * live.playing.stretch, LONGEST_TRAIL));
  if (!trail || count === 0 || trail.q.length <= lag) return;
  const f = trail.f.subarray(-Math.min(count, trail.q.length - lag));
  const q = trail.q.subarray(-(f.length + lag));
  const x = f.map((flow, i) => q[i] + curve.shear * flow);
  const [nowX, nowF] = [x[x.length - 1], f[f.length - 1]];
  pen.globalAlpha = 0.45;
  drawLine(pen, frame, { label: '', x, y: f, style: 'dots', colour: 'q', width: 1.1 });
  pen.globalAlpha = 1;
  const load = rangeOf(frame.y).map((flow): Point => [nowX + curve.loadImpedance * (flow - nowF), flow]);
  if (!curve.delayed) drawLine(pen, frame, lineThrough('', load, { colour: 'muted', width: 1 }));
  dot(pen, frame.x(nowX), frame.y(nowF), 4.5, 'q');
}
