// The five kinds of terrain of Schumacher & Woodhouse (1995), section IV B. The paper tells them apart by eye, so the
// tests and their thresholds are ours. Each looks at the pixels round one.

export const TERRAINS = ['unplayable', 'smooth', 'uneven', 'speckled', 'streaky'] as const;
export type Terrain = (typeof TERRAINS)[number];

/** So many pixels to each side are looked at. */
const REACH = 5;
/** The share of neighbours that differ in playability where the two are mixed. One straight border gives under a tenth. */
const MIXED = 0.17;
/** Along streaks there are at most this share of the changes that there are across them. */
const STREAKED = 0.45;
/** In periods: the mean distance of a transient from the middle of its neighbours', where it is not smooth. */
const ROUGH = 4;
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
  [2, 1],
  [1, 2],
  [2, -1],
  [1, -2],
];

type Field = (x: number, y: number) => number;

/** The mean of a field within `reach` of each pixel, leaving out where it is NaN. */
function meanAround(field: Field, width: number, height: number, reach = REACH): Field {
  const at = (x: number, y: number): number => y * (width + 1) + x;
  const [sums, counts] = [0, 1].map(() => new Float64Array((width + 1) * (height + 1)));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = field(x, y);
      for (const table of [sums, counts])
        table[at(x + 1, y + 1)] = table[at(x, y + 1)] + table[at(x + 1, y)] - table[at(x, y)];
      sums[at(x + 1, y + 1)] += value || 0;
      counts[at(x + 1, y + 1)] += Number(!Number.isNaN(value));
    }
  }
  return (x, y) => {
    const [left, right] = [Math.max(0, x - reach), Math.min(width, x + reach + 1)];
    const [bottom, top] = [Math.max(0, y - reach), Math.min(height, y + reach + 1)];
    const total = (table: Float64Array): number =>
      table[at(right, top)] - table[at(left, top)] - table[at(right, bottom)] + table[at(left, bottom)];
    return total(sums) / total(counts) || 0;
  };
}

/** An index in TERRAINS for each pixel. A transient is in periods, or NaN where it never ends. */
export function terrainOf(transients: ArrayLike<number>, width: number): Float32Array {
  const height = transients.length / width;
  const inside = (x: number, y: number): boolean => x >= 0 && x < width && y >= 0 && y < height;
  const transient: Field = (x, y) => (inside(x, y) ? transients[y * width + x] : NaN);
  const playable: Field = (x, y) => (inside(x, y) ? Number(!Number.isNaN(transient(x, y))) : NaN);
  const changes = DIRECTIONS.map(([dx, dy]) =>
    meanAround((x, y) => Math.abs(playable(x + dx, y + dy) - playable(x, y)), width, height),
  );
  const bends = DIRECTIONS.slice(0, 2).map(([dx, dy]) =>
    meanAround(
      (x, y) => Math.abs(transient(x, y) - (transient(x - dx, y - dy) + transient(x + dx, y + dy)) / 2),
      width,
      height,
    ),
  );
  const nearby = meanAround(playable, width, height, 1);

  function kindAt(x: number, y: number): Terrain {
    const rates = changes.map((rate) => rate(x, y));
    if (Math.max(rates[0], rates[1]) > MIXED)
      return Math.min(...rates) < STREAKED * Math.max(...rates) ? 'streaky' : 'speckled';
    if (nearby(x, y) < 0.5) return 'unplayable';
    return Math.max(bends[0](x, y), bends[1](x, y)) > ROUGH ? 'uneven' : 'smooth';
  }
  return Float32Array.from({ length: transients.length }, (_, i) =>
    TERRAINS.indexOf(kindAt(i % width, Math.floor(i / width))),
  );
}

export const terrainShares = (kinds: Float32Array): Record<Terrain, number> =>
  Object.fromEntries(
    TERRAINS.map((name, i) => [name, kinds.filter((kind) => kind === i).length / kinds.length]),
  ) as Record<Terrain, number>;
