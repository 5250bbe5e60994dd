import type { Arena, KernelArray } from '../kernels/arena.ts';

export type MeshShape = 'rectangle' | 'ellipse';

/** A group of four rim filters is 16 numbers; the kernel documents their order. */
const GROUP = 16;
const LATTICE_STATES = 8;
/** West, east, north and south. Link d of a junction is link d ^ 1 of that neighbour. */
const LINKS = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

export function insideMesh(shape: MeshShape, columns: number, rows: number, x: number, y: number): boolean {
  if (x < 0 || y < 0 || x >= columns || y >= rows) return false;
  return shape === 'rectangle' || ((2 * x + 1) / columns - 1) ** 2 + ((2 * y + 1) / rows - 1) ** 2 <= 1;
}

/** A rectilinear digital waveguide mesh whose rim reflects through gated allpass filters. */
export class WaveguideMesh {
  readonly waves: KernelArray<Float32Array>;
  readonly rim: KernelArray<Float32Array>;
  readonly settings: KernelArray<Float32Array>;
  gain = 1;
  /** 1 after an odd number of steps. */
  parity = 0;
  readonly #arena: Arena;
  /** Empty slots on each side of a plane, which take the waves that leave the first and last rows. */
  readonly #margin: number;
  readonly #stride: number;
  readonly #count: number;
  readonly #rimLength: number;
  /** From a junction's index to its four arriving waves, in the order of LINKS, for each parity. */
  readonly #slots: number[][];

  constructor(arena: Arena, shape: MeshShape, columns: number, rows: number) {
    this.#arena = arena;
    // One ghost column serves as the right edge of a row and the left edge of the next.
    this.#stride = columns + 1;
    this.#count = 8 * Math.ceil((rows * this.#stride) / 8);
    this.#margin = 4 * Math.ceil((this.#stride + 1) / 4);
    const plane = this.#count + 2 * this.#margin;
    this.waves = arena.floats(4 * plane);
    this.settings = arena.floats(6);
    this.#slots = [
      LINKS.map((_, d) => d * plane),
      LINKS.map(([dx, dy], d) => (d ^ 1) * plane + dy * this.#stride + dx),
    ];

    const links: number[][] = [];
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        if (!insideMesh(shape, columns, rows, x, y)) continue;
        LINKS.forEach(([dx, dy], d) => {
          if (!insideMesh(shape, columns, rows, x + dx, y + dy))
            links.push(this.#slots.map((slots) => this.indexOf(x, y) + slots[d]));
        });
      }
    }
    this.#rimLength = links.length;
    // Spare lanes read and write slot 0, which no junction uses.
    this.rim = arena.floats(GROUP * Math.ceil(links.length / 4));
    const offsets = new Uint32Array(this.rim.values.buffer, this.rim.address, this.rim.values.length);
    links.forEach(([even, odd], i) => {
      offsets[GROUP * (i >> 2) + (i & 3)] = 4 * even;
      offsets[GROUP * (i >> 2) + 4 + (i & 3)] = 4 * odd;
    });
  }

  indexOf(x: number, y: number): number {
    return this.#margin + y * this.#stride + x;
  }

  /** `smoothing` is the zero of a low-pass filter in the rim, from 0 to ½. */
  set(gain: number, a1: number, a2: number, smoothing: number): void {
    this.gain = gain;
    this.settings.values.set([a1, Math.sqrt(1 - a1 * a1), a2, Math.sqrt(1 - a2 * a2), smoothing, gain]);
  }

  step(): void {
    const { waves, rim, parity } = this;
    const { kernels } = this.#arena;
    const slots = this.#slots[parity];
    const first = waves.address + 4 * this.#margin;
    kernels.scatter(
      first + 4 * slots[0],
      first + 4 * slots[1],
      first + 4 * slots[2],
      first + 4 * slots[3],
      this.#count,
      this.gain,
    );
    kernels.reflectAtRim(
      waves.address,
      rim.address,
      rim.values.length / GROUP,
      this.settings.address,
      parity,
    );
    this.parity = 1 - parity;
  }

  velocityAt(index: number): number {
    const { values } = this.waves;
    const slots = this.#slots[this.parity];
    return (
      (values[index + slots[0]] +
        values[index + slots[1]] +
        values[index + slots[2]] +
        values[index + slots[3]]) /
      2
    );
  }

  /** The wave that arrives at a junction from the west. */
  waveAt(index: number): number {
    return this.waves.values[index + this.#slots[this.parity][0]];
  }

  /** Raises a junction's velocity by `amount`. The junction must be inside the rim. */
  push(index: number, amount: number): void {
    for (const slot of this.#slots[this.parity]) this.waves.values[index + slot] += amount / 2;
  }

  /** The sum of squares of the waves and of the rim filters' states. */
  energy(): number {
    let total = this.#arena.kernels.sumOfSquares(this.waves.address, this.waves.values.length);
    for (let i = 0; i < this.#rimLength; i++)
      total += this.rim.values[GROUP * (i >> 2) + LATTICE_STATES + (i & 3)] ** 2;
    return total;
  }

  silence(): void {
    this.waves.values.fill(0);
    for (let group = 0; group < this.rim.values.length; group += GROUP)
      this.rim.values.fill(0, group + LATTICE_STATES, group + GROUP);
  }
}
