// The graphical solution of McIntyre et al. (1983), Figs 3 and 6.
import type { Point } from '../../../engine/curves/spline.ts';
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

export function paintOperatingPoint(pen: Pen, frame: Frame, curve: Characteristic): void {
  const store = live.signals;
  const period = (store.rate / bench.frequency) * live.playing.stretch;
  const lag = curve.delayed ? Math.round(Number(valueAt(bench.patch, 'exciter.delay')) * delayUnit()) : 0;
  const f = store.latest('f', Math.min(period, LONGEST_TRAIL));
  const q = store.latest('q', f.length + lag);
  if (f.length === 0 || q.length < f.length + lag) return;
  const x = f.map((flow, i) => q[i] + curve.shear * flow);
  const [nowX, nowF] = [x[x.length - 1], f[f.length - 1]];
  pen.globalAlpha = 0.45;
  drawLine(pen, frame, { label: '', x, y: f, style: 'dots', colour: 'q', width: 1.1 });
  pen.globalAlpha = 1;
  const load = rangeOf(frame.y).map((flow): Point => [nowX + curve.loadImpedance * (flow - nowF), flow]);
  if (!curve.delayed) drawLine(pen, frame, lineThrough('', load, { colour: 'muted', width: 1 }));
  dot(pen, frame.x(nowX), frame.y(nowF), 4.5, 'q');
}

/** The jet's delay is a fraction of the round trip. */
const delayUnit = (): number => Number(valueAt(bench.patch, 'resonator.roundTrip')) * live.playing.stretch;
