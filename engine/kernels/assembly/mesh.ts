// A rectilinear digital waveguide mesh in f32. Each junction writes the wave that leaves on a link over the one
// that arrived on it, so the planes of waves swap their roles at every step instead of being copied.

/** Scatters `count` junctions, a multiple of 8. The addresses are of the waves that arrive at the first. */
export function scatter(west: usize, east: usize, north: usize, south: usize, count: i32, gain: f32): void {
  const half = f32x4.splat(0.5);
  const loss = f32x4.splat(gain);
  for (
    const end = west + ((<usize>count) << 2);
    west < end;
    west += 32, east += 32, north += 32, south += 32
  ) {
    inline.always(scatterFour(west, east, north, south, half, loss));
    inline.always(scatterFour(west + 16, east + 16, north + 16, south + 16, half, loss));
  }
}

function scatterFour(west: usize, east: usize, north: usize, south: usize, half: v128, loss: v128): void {
  const w = f32x4.mul(loss, v128.load(west));
  const e = f32x4.mul(loss, v128.load(east));
  const n = f32x4.mul(loss, v128.load(north));
  const s = f32x4.mul(loss, v128.load(south));
  const junction = f32x4.mul(half, f32x4.add(f32x4.add(w, e), f32x4.add(n, s)));
  v128.store(west, f32x4.sub(junction, w));
  v128.store(east, f32x4.sub(junction, e));
  v128.store(north, f32x4.sub(junction, n));
  v128.store(south, f32x4.sub(junction, s));
}

/**
 * The sign-gated lattice allpass, four at a time. A group is 4 offsets of waves after an even number of
 * steps, 4 after an odd number, 4 lattice states and 4 previous inputs.
 * `settings` is a₁, √(1 − a₁²), a₂, √(1 − a₂²), smoothing, gain.
 */
export function reflectAtRim(field: usize, rim: usize, groups: i32, settings: usize, parity: i32): void {
  const before = (<usize>parity) << 4;
  const a1 = v128.load32_splat(settings);
  const c1 = v128.load32_splat(settings, 4);
  const a2 = v128.load32_splat(settings, 8);
  const c2 = v128.load32_splat(settings, 12);
  const smoothing = v128.load32_splat(settings, 16);
  const gain = v128.load32_splat(settings, 20);
  const zero = f32x4.splat(0);
  for (const end = rim + ((<usize>groups) << 6); rim < end; rim += 64) {
    const from = rim + before;
    const to = rim + 16 - before;
    let leaving = f32x4.splat(inline.always(take(field + load<u32>(from))));
    leaving = f32x4.replace_lane(leaving, 1, inline.always(take(field + load<u32>(from, 4))));
    leaving = f32x4.replace_lane(leaving, 2, inline.always(take(field + load<u32>(from, 8))));
    leaving = f32x4.replace_lane(leaving, 3, inline.always(take(field + load<u32>(from, 12))));
    const input = f32x4.add(leaving, f32x4.mul(smoothing, f32x4.sub(v128.load(rim, 48), leaving)));
    v128.store(rim, leaving, 48);

    // The filters lose as the waves do. Otherwise a mode that lives in the rim would ring for minutes.
    const state = f32x4.mul(gain, v128.load(rim, 32));
    const compressed = f32x4.ge(state, zero);
    const a = v128.bitselect(a1, a2, compressed);
    const c = v128.bitselect(c1, c2, compressed);
    v128.store(rim, f32x4.sub(f32x4.mul(c, input), f32x4.mul(a, state)), 32);
    const returning = f32x4.neg(f32x4.add(f32x4.mul(a, input), f32x4.mul(c, state)));

    v128.store32_lane(field + load<u32>(to), returning, 0);
    v128.store32_lane(field + load<u32>(to, 4), returning, 1);
    v128.store32_lane(field + load<u32>(to, 8), returning, 2);
    v128.store32_lane(field + load<u32>(to, 12), returning, 3);
  }
}

/** Emptying the slot keeps the junctions outside the rim silent, so the scattering needs no mask. */
function take(address: usize): f32 {
  const wave = load<f32>(address);
  store<f32>(address, 0);
  return wave;
}

/** Σ x² in double precision, for a count that is a multiple of 4. */
export function sumOfSquares(x: usize, count: i32): f64 {
  let a = f64x2.splat(0);
  let b = a;
  for (const end = x + ((<usize>count) << 2); x < end; x += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(x));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(x, 8));
    a = f64x2.add(a, f64x2.mul(low, low));
    b = f64x2.add(b, f64x2.mul(high, high));
  }
  const sum = f64x2.add(a, b);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
