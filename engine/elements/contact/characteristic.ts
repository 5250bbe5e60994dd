// An exciter's static curve, for drawing, editing and linear analysis.
import { fitHandles, samplePlaces, type Span } from '../../curves/fit.ts';
import { mapHandles, trace, type Handle, type Point } from '../../curves/spline.ts';
import { countLeading, extent } from '../../dsp/math.ts';
import { PieceList } from './pieces.ts';

/**
 * F(q) = scale·C(q − shift). A drawn curve is stored as C, which is why the pressure or bow speed slides it
 * and the bow force scales it.
 */
export interface Characteristic {
  /** C, drawn or analytic. */
  spans: Span[];
  drawn?: Handle[];
  shift: number;
  scale: number;
  /** The interesting part of C's argument, and the wider part that a drawn copy must cover. */
  window: Point;
  reach: Point;
  /** Z of the load line, in the units of q and f. */
  loadImpedance: number;
  /** The curve's q is the probe's q plus this times f: the torsional shear of the 1983 Fig 10. */
  shear: number;
  /** F acts on a past value of q, so there is no load line to meet. */
  delayed: boolean;
  /** It holds only in steady sliding, and cannot be redrawn. */
  steadyOnly?: boolean;
  /** For a curve that is not of f against q. */
  axes?: { x: string; y: string };
  /** What such a curve acts on, from the past of q, of which it needs so many steps. */
  input?: { steps: number; from(q: Float32Array): Float32Array };
}

type Analytic = Omit<Characteristic, 'drawn' | 'shear' | 'delayed'> & Partial<Characteristic>;

export function characteristic(analytic: Analytic, drawn: Handle[] | undefined): Characteristic {
  const spans = drawn ? new PieceList().drawn(drawn).spans() : analytic.spans;
  return { shear: 0, delayed: false, ...analytic, spans, drawn };
}

export function flowAt({ spans, shift, scale }: Characteristic, q: number): number {
  const u = q - shift;
  return scale * spans[countLeading(spans.length - 1, (i) => spans[i].to < u)].at(u);
}

/** Whether the curve has a vertical segment. */
export function sticks({ spans }: Characteristic): boolean {
  return spans.some((span, i) => {
    const [left, right] = [spans[Math.max(0, i - 1)].at(span.from), span.at(span.from)];
    return i > 0 && Math.abs(left - right) > 1e-9 * (1 + Math.abs(left));
  });
}

function clipped(spans: readonly Span[], [low, high]: Point): Span[] {
  return spans
    .map((span) => ({ ...span, from: Math.max(span.from, low), to: Math.min(span.to, high) }))
    .filter(({ from, to }) => to > from);
}

/** F over a range of q, as a line to draw. */
export function outline(curve: Characteristic, [low, high]: Point): Point[] {
  const { shift, scale, drawn } = curve;
  const range: Point = [low - shift, high - shift];
  const local: Point[] = drawn
    ? [
        [Math.min(range[0], drawn[0][0]), drawn[0][1]],
        ...trace(drawn),
        [Math.max(range[1], drawn[drawn.length - 1][0]), drawn[drawn.length - 1][1]],
      ]
    : clipped(curve.spans, range).flatMap((span) =>
        samplePlaces(span, 120).map((u): Point => [u, span.at(u)]),
      );
  return local.map(([u, value]) => [u + shift, value * scale]);
}

const FIT_TOLERANCE = 3e-4;

/** The curve's handles in the coordinates of the plot. An analytic curve gets those of a faithful copy. */
export function handlesOf(curve: Characteristic): Handle[] {
  const copy = (): Handle[] => {
    const [low, high] = extent(
      clipped(curve.spans, curve.window).flatMap((span) => samplePlaces(span, 9).map(span.at)),
    );
    return fitHandles(clipped(curve.spans, curve.reach), FIT_TOLERANCE * (high - low));
  };
  return mapHandles(curve.drawn ?? copy(), (u, value) => [u + curve.shift, value * curve.scale]);
}

/** The inverse of `handlesOf`: what to store so that F passes through these handles now. */
export function storedCurve({ shift, scale }: Characteristic, handles: readonly Handle[]): Handle[] {
  return mapHandles(handles, (q, f) => [q - shift, f / scale]);
}

/** The ranges of q_h in which the load line meets the curve more than once: the shading of the 1983 Fig 6. */
export function ambiguousRanges(line: readonly Point[], loadImpedance: number): Point[] {
  const ranges: Point[] = [];
  let falling = false;
  for (let i = 1; i < line.length; i++) {
    const [before, after] = [line[i - 1], line[i]].map(([q, f]) => q - loadImpedance * f);
    if (Math.abs(after - before) < 1e-12) continue;
    if (after < before && falling) ranges[ranges.length - 1][0] = after;
    else if (after < before) ranges.push([after, before]);
    falling = after < before;
  }
  return ranges;
}
