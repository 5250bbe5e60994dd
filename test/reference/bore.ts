// Bilbao (2009) in plain loops: the lossless bore of eqs 11 and 18, the holes of eq 19 by a dense inverse, and
// the reed of eqs 13 to 17. Only the grid's geometry comes from the engine.
import { inverse, Matrix } from 'ml-matrix';
import type { Grid } from '../../engine/parts/bore/grid.ts';

/** Turns the update without holes into the update with them. `masses` is what multiplies Ψⁿ⁺¹ at each node. */
function holeCorrection({ holes, gamma, timeStep }: Grid, masses: Float64Array, openings: number[]) {
  const system = Matrix.diag([...masses]);
  const terms = holes.map(({ place, inertance, volume }, i) => {
    const weights = [...masses].map((_, l) => Math.max(0, 1 - Math.abs(l - place)));
    const open = openings[i] / (2 * inertance);
    const closed = ((1 - openings[i]) * volume) / (gamma * timeStep) ** 2;
    system.add(
      Matrix.columnVector(weights)
        .mmul(Matrix.rowVector(weights))
        .mul(open + closed),
    );
    return { weights, open, closed };
  });
  const inverted = inverse(system);
  return (next: Float64Array, now: Float64Array, past: Float64Array) => {
    const side = [...masses].map((mass, l) => mass * next[l]);
    for (const { weights, open, closed } of terms) {
      const under = (field: Float64Array) => weights.reduce((total, w, l) => total + w * field[l], 0);
      const known = open * under(past) + closed * (under(past) - 2 * under(now)); // (19b)
      weights.forEach((weight, l) => (side[l] -= weight * known));
    }
    next.set(inverted.mmul(Matrix.columnVector(side)).to1DArray());
  };
}

/** Eq 11. In a function of its own, which V8 compiles far better than the same loop inside a long one. */
function interior(next, now, past, below, above, centre: number) {
  for (let l = 1, n = next.length - 1; l < n; l++)
    next[l] = below[l] * now[l - 1] + above[l] * now[l + 1] + centre * now[l] - past[l];
}

/** The scaled mouthpiece pressure, for a sudden start. `reed` is a patch's `scaledValve`. */
export function referenceBore(grid: Grid, reed, steps: number, openings: number[] = []) {
  const { cells: n, areas, timeStep: k, gamma, bell } = grid;
  const lambda = gamma * k * n;
  const [below, above, masses] = [0, 1, 2].map(() => new Float64Array(n + 1));
  for (let l = 0; l <= n; l++) {
    const [left, right] = [areas[l - 1] ?? 0, areas[l] ?? 0];
    below[l] = (2 * lambda ** 2 * left) / (left + right);
    above[l] = (2 * lambda ** 2 * right) / (left + right);
    masses[l] = (left + right) / (2 * n * (gamma * k) ** 2);
  }
  const centre = 2 - 2 * lambda ** 2;
  const [endMass, resistance, spring] = [masses[n], bell.alpha1 / (2 * k), bell.alpha2 / 2];
  masses[n] += resistance + spring;
  const correct = grid.holes.length > 0 ? holeCorrection(grid, masses, openings) : undefined;
  const impedance = 1 / (2 * gamma * k * masses[0]);
  const [collision, sweep] = [k * k * reed.omega1 ** (reed.alpha + 1), reed.sweep / (2 * k)];

  const pressures = new Float64Array(steps);
  let [next, now, past] = [0, 1, 2].map(() => new Float64Array(n + 1));
  let [y, yPast] = [0, 0];
  for (let step = 0; step < steps; step++) {
    next[0] = above[0] * now[1] + centre * now[0] - past[0];
    interior(next, now, past, below, above, centre);
    const free = below[n] * now[n - 1] + centre * now[n] - past[n];
    next[n] = (endMass * free + (resistance - spring) * past[n]) / masses[n]; // (18)
    correct?.(next, now, past);
    const unforced = (next[0] - past[0]) / (2 * gamma * k);

    // (13a), as yⁿ⁺¹ − yⁿ⁻¹ = coasting − give·p_Δ
    const contact = y < -1 ? collision * (-1 - y) ** (reed.alpha - 1) : 0;
    const stiffness = k * k * reed.omega0 * reed.omega0 + contact;
    const leading = 1 + reed.sigma0 * k + stiffness / 2;
    const coasting = (2 * y - (1 - reed.sigma0 * k + stiffness / 2) * yPast - contact) / leading - yPast;
    const give = (k * k * reed.drive) / leading;
    // (17)
    const channel = reed.flow * Math.max(0, y + 1);
    const a = 1 + impedance * sweep * give;
    const b = impedance * channel;
    const c = reed.mouthPressure - unforced + impedance * sweep * coasting;
    const root = (Math.sqrt(b * b + 4 * a * Math.abs(c)) - b) / (2 * a);
    const drop = Math.sign(c) * root * root;
    const motion = coasting - give * drop;
    next[0] += (Math.sign(c) * channel * root - sweep * motion) / masses[0];
    pressures[step] = reed.mouthPressure - drop;

    const [moved, spare] = [yPast + motion, past];
    yPast = y;
    y = moved;
    past = now;
    now = next;
    next = spare;
  }
  return pressures;
}
