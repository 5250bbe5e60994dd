/**
 * Eqs 9 and 10 of McIntyre et al. (1983), for `count` steps whose load lines q = qh + slope·f have been met.
 * The wave q + Z·f goes to `history`.
 */
export function sendWaves(
  qh: usize,
  f: usize,
  q: usize,
  outgoing: usize,
  incoming: usize,
  history: usize,
  count: i32,
  slope: f64,
  impedance: f64,
): void {
  const slopes = f64x2.splat(slope);
  const impedances = f64x2.splat(impedance);
  const half = f64x2.splat(0.5);
  // Rounds to zero before a decay reaches the slow subnormal numbers.
  const tiny = f64x2.splat(1e-25);
  const end = (<usize>count) << 3;
  let at: usize = 0;
  for (; at + 8 < end; at += 16) {
    const flow = v128.load(f + at);
    const value = f64x2.add(v128.load(qh + at), f64x2.mul(slopes, flow));
    const wave = f64x2.sub(f64x2.add(f64x2.add(value, f64x2.mul(impedances, flow)), tiny), tiny);
    v128.store(history + at, wave);
    v128.store(q + at, value);
    v128.store(outgoing + at, f64x2.mul(half, wave));
    v128.store(incoming + at, f64x2.sub(value, f64x2.mul(half, wave)));
  }
  if (at === end) return;
  const value = load<f64>(qh + at) + slope * load<f64>(f + at);
  const wave = value + impedance * load<f64>(f + at) + 1e-25 - 1e-25;
  store<f64>(history + at, wave);
  store<f64>(q + at, value);
  store<f64>(outgoing + at, 0.5 * wave);
  store<f64>(incoming + at, value - 0.5 * wave);
}
