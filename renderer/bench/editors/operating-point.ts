// The graphical solution of McIntyre et al. (1983), Figs 3 and 6.
import type { Point } from '../../../engine/curves/spline.ts';
import { nextPowerOfTwo, peak, spaced } from '../../../engine/dsp/math.ts';
import { flowAt, type Characteristic } from '../../../engine/elements/contact/characteristic.ts';
import { valueAt } from '../../../engine/patch/paths.ts';
import { dot, drawLine, lineThrough } from '../../../engine/plotting/drawing.ts';
import type { Area, Pen } from '../../../engine/plotting/pen.ts';
import { rangeOf } from '../../../engine/plotting/scales.ts';
import { drawCaption } from '../../plots/caption.ts';
import { bench } from '../../state/bench.svelte.ts';
import { live } from '../../state/live.svelte.ts';

const LONGEST_TRAIL = 400;
/** The caption keeps clear of so many points of the curve. */
const CURVE_MARKS = 200;
/** Of the plot's height. */
const OFF_THE_CURVE = 0.05;

/** Between the load lines that touch the curve, each line meets it three times. */
export function paintAmbiguity(pen: Pen, frame: Area, ranges: Point[], loadImpedance: number): void {
  const [low, high] = rangeOf(frame.y);
  Object.assign(pen, { fillStyle: pen.colourOf('accent'), globalAlpha: 0.13 });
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
function lagOf({ delayed, input }: Characteristic): number {
  if (input) return input.steps;
  const { patch } = bench;
  const roundTrip = bench.instrument.parts?.port(patch).roundTrip ?? 0;
  return delayed ? Math.round(Number(valueAt(patch, 'exciter.delay')) * roundTrip * live.playing.stretch) : 0;
}

/** How many steps `paintOperatingPoint` needs. It is rounded up, so that vibrato does not keep changing it. */
export const trailSteps = (curve: Characteristic): number =>
  Math.min(65_536, nextPowerOfTwo(LONGEST_TRAIL + lagOf(curve)));

/** F(q) is what the exciter gives when q changes slowly. */
function whyOffTheCurve(): string {
  const family = bench.instrument.parts?.exciter.family(bench.patch.exciter);
  if (family === 'reed') return 'The reed lags, so it loops round the curve';
  return family === 'lips' ? 'The lips resonate, so they loop round the curve' : '';
}

export function paintOperatingPoint(
  pen: Pen,
  frame: Area,
  curve: Characteristic,
  played: Characteristic,
): void {
  const { trail, rate = 0 } = live.frame ?? {};
  const lag = lagOf(curve);
  const count = Math.round(Math.min((rate / bench.frequency) * live.playing.stretch, LONGEST_TRAIL));
  if (!trail || count === 0 || trail.q.length <= lag) return;
  const given = played.input?.from(trail.q).subarray(-count);
  if (given?.length === 0) return;
  const f =
    given?.map((each) => flowAt(played, each)) ?? trail.f.subarray(-Math.min(count, trail.q.length - lag));
  const q = trail.q.subarray(-(f.length + lag));
  const x = given ?? f.map((flow, i) => q[i] + curve.shear * flow);
  const [nowX, nowF] = [x[x.length - 1], f[f.length - 1]];
  pen.globalAlpha = 0.45;
  drawLine(pen, frame, { label: '', x, y: f, style: 'dots', colour: 'q', width: 1.1 });
  pen.globalAlpha = 1;
  const load = rangeOf(frame.y).map((flow): Point => [nowX + curve.loadImpedance * (flow - nowF), flow]);
  if (!curve.delayed) drawLine(pen, frame, lineThrough('', load, { colour: 'muted', width: 1 }));
  const misses = f.map((flow, i) => Math.abs(frame.y(flow) - frame.y(flowAt(played, x[i]))));
  const steady = live.playing.gate === 1 && live.playing.stopped === 0;
  const why = steady && peak(misses) > OFF_THE_CURVE * (frame.bottom - frame.top) ? whyOffTheCurve() : '';
  if (why) paintCaption(pen, frame, why, played);
  dot(pen, frame.x(nowX), frame.y(nowF), 4.5, 'q');
}

function paintCaption(pen: Pen, frame: Area, why: string, played: Characteristic): void {
  const onCurve = spaced(...rangeOf(frame.x), CURVE_MARKS).map((at): Point => [
    frame.x(at),
    frame.y(flowAt(played, at)),
  ]);
  drawCaption(pen, frame, why, onCurve);
}
