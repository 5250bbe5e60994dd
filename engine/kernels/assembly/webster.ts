// Bilbao (2009), eq 11. Addresses are of f64 arrays whose node 0 has a ghost node before it.
// Nodes are taken four at a time; the padding has zero coefficients, so it stays at zero.

/** `weights` holds, for each pair of nodes, m⁻ m⁻ m⁺ m⁺; `centre` is m⁰. */
export function webster(next: usize, now: usize, past: usize, weights: usize, nodes: i32, centre: f64): void {
  const middle = f64x2.splat(centre);
  now -= 8;
  let left = v128.load(now);
  for (
    const end = next + ((<usize>nodes) << 3);
    next < end;
    next += 32, now += 32, past += 32, weights += 64
  ) {
    const between = v128.load(now, 16);
    const right = v128.load(now, 32);
    const first = f64x2.add(
      f64x2.add(f64x2.mul(v128.load(weights), left), f64x2.mul(v128.load(weights, 16), between)),
      f64x2.sub(f64x2.mul(middle, v128.load(now, 8)), v128.load(past)),
    );
    const second = f64x2.add(
      f64x2.add(f64x2.mul(v128.load(weights, 32), between), f64x2.mul(v128.load(weights, 48), right)),
      f64x2.sub(f64x2.mul(middle, v128.load(now, 24)), v128.load(past, 16)),
    );
    v128.store(next, first);
    v128.store(next, second, 16);
    left = right;
  }
}

/**
 * The same with four relaxation states a node for the wall loss. `next` comes in holding step n − 2, from
 * which the states are brought up to date first, because the caller corrects nodes after each step.
 * The loss is a small term, so its states are f32: four vectors for each four nodes.
 * For each pair of nodes, `losses` holds the pairs δ, 1/(1 + δ) and the weight of the states' sum.
 * `poles` holds four f32 decays, then four gains.
 */
export function websterWithLoss(
  next: usize,
  now: usize,
  past: usize,
  weights: usize,
  nodes: i32,
  centre: f64,
  losses: usize,
  states: usize,
  poles: usize,
): void {
  const middle = f64x2.splat(centre);
  // Keeps the states of a still bore away from subnormal numbers.
  const offset = f32x4.splat(1e-20);
  for (const end = next + ((<usize>nodes) << 3); next < end; next += 32, now += 32, past += 32) {
    const low = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(now), v128.load(next)));
    const high = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(now, 16), v128.load(next, 16)));
    const change = f32x4.add(f64x2.shuffle(low, high, 0, 2), offset);
    const memory = f32x4.add(
      f32x4.add(
        inline.always(relax(states, poles, change)),
        inline.always(relax(states + 16, poles + 4, change)),
      ),
      f32x4.add(
        inline.always(relax(states + 32, poles + 8, change)),
        inline.always(relax(states + 48, poles + 12, change)),
      ),
    );
    const upper = f64x2.shuffle(memory, memory, 1, 1);
    v128.store(next, inline.always(lossyPair(now, past, weights, middle, losses, memory)));
    v128.store(
      next,
      inline.always(lossyPair(now + 16, past + 16, weights + 32, middle, losses + 48, upper)),
      16,
    );
    weights += 64;
    losses += 96;
    states += 64;
  }
}

function relax(state: usize, pole: usize, change: v128): v128 {
  const decayed = f32x4.mul(v128.load32_splat(pole), v128.load(state));
  const value = f32x4.add(decayed, f32x4.mul(v128.load32_splat(pole, 16), change));
  v128.store(state, value);
  return value;
}

function lossyPair(now: usize, past: usize, weights: usize, middle: v128, losses: usize, memory: v128): v128 {
  const before = v128.load(past);
  const lossless = f64x2.add(
    f64x2.add(
      f64x2.mul(v128.load(weights), v128.load(now - 8)),
      f64x2.mul(v128.load(weights, 16), v128.load(now, 8)),
    ),
    f64x2.sub(f64x2.mul(middle, v128.load(now)), before),
  );
  const remembered = f64x2.mul(v128.load(losses, 32), f64x2.promote_low_f32x4(memory));
  const wall = f64x2.add(f64x2.mul(v128.load(losses), before), remembered);
  return f64x2.mul(f64x2.add(lossless, wall), v128.load(losses, 16));
}
