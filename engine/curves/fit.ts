import { extent, spaced } from '../dsp/math.ts';
import { curveAt, type Handle } from './spline.ts';

/** A stretch on which a function is smooth. Where neighbours disagree at their join, the curve is vertical. */
export interface Span {
  from: number;
  to: number;
  at(x: number): number;
}

const SAMPLES = 600;
const MOST_HANDLES = 80;

/** Crowded towards the ends, where square roots and hyperbolas turn fastest. */
export function samplePlaces({ from, to }: Span, count: number): number[] {
  const places = spaced(0, Math.PI, count).map((angle) => from + ((to - from) * (1 - Math.cos(angle))) / 2);
  return places.with(-1, to);
}

/** Golden-section search for the turning point in a bracket; `sign` is +1 for a maximum. */
function turningPoint(span: Span, low: number, high: number, sign: number): number {
  for (let count = 0; count < 40; count++) {
    const third = (high - low) * 0.382;
    if (sign * span.at(low + third) < sign * span.at(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

function fitSpan(span: Span, tolerance: number): Handle[] {
  const xs = samplePlaces(span, SAMPLES);
  const ys = xs.map((x) => span.at(x));
  const inner: number[] = [];
  for (let i = 1; i < SAMPLES - 1 && inner.length < MOST_HANDLES; i++) {
    const rise = ys[i] - ys[i - 1];
    // A smooth segment never overshoots, so every turning point needs a handle.
    if (rise * (ys[i + 1] - ys[i]) < 0) inner.push(turningPoint(span, xs[i - 1], xs[i + 1], Math.sign(rise)));
  }
  for (;;) {
    const smooth = inner.sort((a, b) => a - b).map((x): Handle => [x, span.at(x), 'smooth']);
    const handles: Handle[] = [[span.from, ys[0]], ...smooth, [span.to, ys[SAMPLES - 1]]];
    const errors = xs.map((x, i) => Math.abs(curveAt(handles, x) - ys[i]));
    const worst = extent(errors)[1];
    if (!(worst > tolerance) || inner.length >= MOST_HANDLES) return handles;
    inner.push(xs[errors.indexOf(worst)]);
  }
}

/** The few handles whose curve stays within `tolerance` of the spans, with corners where they join. */
export function fitHandles(spans: readonly Span[], tolerance: number): Handle[] {
  const handles: Handle[] = [];
  for (const span of spans) {
    const fitted = fitSpan(span, tolerance);
    const joins = handles.length > 0 && Math.abs(handles[handles.length - 1][1] - fitted[0][1]) <= tolerance;
    handles.push(...fitted.slice(joins ? 1 : 0));
  }
  return handles;
}
