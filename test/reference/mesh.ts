// A waveguide mesh in plain loops and double precision, with a sign-gated lattice on every link that leaves it.

export interface MeshSettings {
  columns: number;
  rows: number;
  inside(x: number, y: number): boolean;
  gain: number;
  a1: number;
  a2: number;
  smoothing: number;
}

/** Link d of a junction leads this way. Link d ^ 1 of that neighbour leads back. */
const STEPS = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

function scatter(
  next: Float64Array,
  now: Float64Array,
  junctions: number[],
  targets: Int32Array,
  gain: number,
) {
  for (let j = 0; j < junctions.length; j++) {
    const at = junctions[j];
    const west = now[at];
    const east = now[at + 1];
    const north = now[at + 2];
    const south = now[at + 3];
    const velocity = (west + east + north + south) / 2;
    next[targets[at]] = gain * (velocity - west);
    next[targets[at + 1]] = gain * (velocity - east);
    next[targets[at + 2]] = gain * (velocity - north);
    next[targets[at + 3]] = gain * (velocity - south);
  }
}

/** The velocity at `pickup` after a unit push at `struck`; both are [x, y]. */
export function referenceMesh(settings: MeshSettings, struck: number[], pickup: number[], steps: number) {
  const { columns, rows, inside, gain, a1, a2, smoothing } = settings;
  const first = ([x, y]: number[]) => 4 * (y * columns + x);
  const junctions: number[] = [];
  /** Where each link's outgoing wave arrives. At the rim that is the link itself. */
  const targets = new Int32Array(4 * columns * rows);
  const rim: number[] = [];
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      if (!inside(x, y)) continue;
      junctions.push(first([x, y]));
      STEPS.forEach(([dx, dy], d) => {
        const link = first([x, y]) + d;
        targets[link] = inside(x + dx, y + dy) ? first([x + dx, y + dy]) + (d ^ 1) : link;
        if (targets[link] === link) rim.push(link);
      });
    }
  }
  const [c1, c2] = [Math.sqrt(1 - a1 * a1), Math.sqrt(1 - a2 * a2)];
  const [states, lastLeaving] = [new Float64Array(rim.length), new Float64Array(rim.length)];
  let [now, next] = [new Float64Array(targets.length), new Float64Array(targets.length)];
  now.fill(0.5, first(struck), first(struck) + 4);

  const heard = first(pickup);
  const velocities = new Float64Array(steps);
  for (let step = 0; step < steps; step++) {
    velocities[step] = (now[heard] + now[heard + 1] + now[heard + 2] + now[heard + 3]) / 2;
    scatter(next, now, junctions, targets, gain);
    for (let i = 0; i < rim.length; i++) {
      const leaving = next[rim[i]];
      const input = (1 - smoothing) * leaving + smoothing * lastLeaving[i];
      states[i] *= gain;
      const a = states[i] >= 0 ? a1 : a2;
      const c = states[i] >= 0 ? c1 : c2;
      next[rim[i]] = -(a * input + c * states[i]);
      states[i] = c * input - a * states[i];
      lastLeaving[i] = leaving;
    }
    [now, next] = [next, now];
  }
  return velocities;
}
