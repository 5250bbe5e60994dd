export const TWO_PI = 2 * Math.PI;

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

export function mix(from: number, to: number, weight: number): number {
  return from + (to - from) * weight;
}

/** Rises from 0 to 1 with no corner at either end. */
export function smoothstep(x: number): number {
  return x * x * (3 - 2 * x);
}

/** Rounds values under about 1e-41 to zero, before a decay reaches the slow subnormal numbers. */
export function flush(value: number): number {
  return value + 1e-25 - 1e-25;
}

export function cents(frequency: number, reference: number): number {
  return 1200 * Math.log2(frequency / reference);
}

export function decibels(amplitude: number): number {
  return 20 * Math.log10(amplitude);
}

export function fromDecibels(level: number): number {
  return 10 ** (level / 20);
}

export function nextPowerOfTwo(count: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(count)));
}

/** The array itself if it holds this many values, or else a copy with at least twice the room. */
export function withRoom(values: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  if (length <= values.length) return values;
  const larger = new Float64Array(Math.max(length, 2 * values.length));
  larger.set(values);
  return larger;
}

/** `count` values from `from` to `to`, both exact. */
export function spaced(from: number, to: number, count: number, log = false): number[] {
  return Array.from({ length: count }, (_, index) => spacedValue(from, to, count, log, index));
}

export function spacedValue(from: number, to: number, count: number, log: boolean, index: number): number {
  if (index === 0) return from;
  if (index === count - 1) return to;
  const fraction = index / (count - 1);
  return log ? from * (to / from) ** fraction : mix(from, to, fraction);
}

/** Linear interpolation at a fractional index, constant beyond the ends. */
export function interpolate(values: ArrayLike<number>, index: number): number {
  const at = clamp(index, 0, values.length - 1);
  const below = Math.max(0, Math.min(Math.floor(at), values.length - 2));
  return values.length < 2 ? values[0] : mix(values[below], values[below + 1], at - below);
}

/** The vertex of the parabola through three equally spaced values, as an offset from the middle one. */
export function vertex(before: number, middle: number, after: number): { offset: number; value: number } {
  const curvature = before - 2 * middle + after;
  const offset = curvature === 0 ? 0 : (before - after) / (2 * curvature);
  return { offset, value: middle - ((before - after) * offset) / 4 };
}

/** Where `holds` stops being true, between a value at which it is and one at which it is not. */
export function bisect(
  holds: (x: number) => boolean,
  inside: number,
  outside: number,
  halvings = 50,
): number {
  for (let count = 0; count < halvings; count++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return (inside + outside) / 2;
}

/** How many leading items satisfy `before`, for a list in which those all come first. */
export function countLeading(length: number, before: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of these points, in order of x, lie at or before `x`. Unlike `countLeading`, it needs no closure. */
export function countUpTo(points: readonly (readonly [number, ...unknown[]])[], x: number): number {
  let low = 0;
  for (let high = points.length; low < high;) {
    const middle = (low + high) >> 1;
    if (points[middle][0] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** In two sums, so that neither waits for the other. */
export function dot(a: Float64Array, b: Float64Array): number {
  let [even, odd] = [0, a.length % 2 === 1 ? a[a.length - 1] * b[a.length - 1] : 0];
  for (let i = 1; i < a.length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Root mean square about the mean. */
export function rms(values: ArrayLike<number>): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return Math.sqrt(total / values.length);
}

export const rmsFromZero = (values: ArrayLike<number>): number => Math.hypot(rms(values), mean(values));

export function extent(values: ArrayLike<number>): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

export function peak(values: ArrayLike<number>): number {
  const [low, high] = extent(values);
  return Math.max(0, -low, high);
}

export function median(values: ArrayLike<number>): number {
  return interpolate(Float64Array.from(values).sort(), (values.length - 1) / 2);
}

/** A number as people write it: a few significant digits and no trailing zeros. */
export function rounded(value: number, digits = 4): number {
  return Number(value.toPrecision(digits));
}
