import type { Arena, KernelArray } from '../kernels/arena.ts';

export type MeshShape = 'rectangle' | 'ellipse';

/** A group of four rim filters is 16 numbers; the kernel documents their order. */
const GROUP = 16;
const LATTICE_STATES = 8;

export function insideMesh(shape: MeshShape, columns: number, rows: number, x: number, y: number): boolean {
  if (x < 0 || y < 0 || x >= columns || y >= rows) return false;
  return shape === 'rectangle' || ((2 * x + 1) / columns - 1) ** 2 + ((2 * y + 1) / rows - 1) ** 2 <= 1;
}

/** A rectilinear digital waveguide mesh whose rim reflects through gated allpass filters. */
export class WaveguideMesh {
  now: KernelArray<Float32Array>;
  next: KernelArray<Float32Array>;
  readonly rim: KernelArray<Float32Array>;
  readonly settings: KernelArray<Float32Array>;
  gain = 1;
  readonly #arena: Arena;
  /** Empty slots on each side of a plane, which take the waves that leave the first and last rows. */
  readonly #margin: number;
  readonly #stride: number;
  readonly #plane: number;
  readonly #count: number;
  readonly #rimLength: number;

  constructor(arena: Arena, shape: MeshShape, columns: number, rows: number) {
    this.#arena = arena;
    // One ghost column serves as the right edge of a row and the left edge of the next.
    this.#stride = columns + 1;
    this.#count = 4 * Math.ceil((rows * this.#stride) / 4);
    this.#margin = 4 * Math.ceil((this.#stride + 1) / 4);
    this.#plane = this.#count + 2 * this.#margin;
    this.now = arena.floats(4 * this.#plane);
    this.next = arena.floats(4 * this.#plane);
    this.settings = arena.floats(5);

    // [step across, step down, plane that the leaving wave lands in, plane of the returning wave]
    const directions = [
      [1, 0, 0, 1],
      [-1, 0, 1, 0],
      [0, 1, 2, 3],
      [0, -1, 3, 2],
    ];
    const links: [leaving: number, returning: number][] = [];
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        if (!insideMesh(shape, columns, rows, x, y)) continue;
        for (const [dx, dy, leaving, returning] of directions) {
          if (insideMesh(shape, columns, rows, x + dx, y + dy)) continue;
          links.push([
            leaving * this.#plane + this.indexOf(x + dx, y + dy),
            returning * this.#plane + this.indexOf(x, y),
          ]);
        }
      }
    }
    this.#rimLength = links.length;
    // Spare lanes read and write slot 0, which no junction uses.
    this.rim = arena.floats(GROUP * Math.ceil(links.length / 4));
    const offsets = new Uint32Array(this.rim.values.buffer, this.rim.address, this.rim.values.length);
    links.forEach(([leaving, returning], i) => {
      offsets[GROUP * (i >> 2) + (i & 3)] = 4 * leaving;
      offsets[GROUP * (i >> 2) + 4 + (i & 3)] = 4 * returning;
    });
  }

  indexOf(x: number, y: number): number {
    return this.#margin + y * this.#stride + x;
  }

  /** `smoothing` is the zero of a low-pass filter in the rim, from 0 to ½. */
  set(gain: number, a1: number, a2: number, smoothing: number): void {
    this.gain = gain;
    this.settings.values.set([a1, Math.sqrt(1 - a1 * a1), a2, Math.sqrt(1 - a2 * a2), smoothing]);
  }

  step(): void {
    const { now, next, rim } = this;
    this.#arena.kernels.meshStep(
      now.address,
      next.address,
      4 * this.#plane,
      4 * this.#stride,
      4 * this.#margin,
      this.#count,
      this.gain,
      rim.address,
      rim.values.length / GROUP,
      this.settings.address,
    );
    this.now = next;
    this.next = now;
  }

  velocityAt(index: number): number {
    const { values } = this.now;
    const plane = this.#plane;
    return (
      (values[index] + values[index + plane] + values[index + 2 * plane] + values[index + 3 * plane]) / 2
    );
  }

  /** The wave that arrives at a junction from the west. */
  waveAt(index: number): number {
    return this.now.values[index];
  }

  /** Raises a junction's velocity by `amount`. The junction must be inside the rim. */
  push(index: number, amount: number): void {
    for (let at = index; at < 4 * this.#plane; at += this.#plane) this.now.values[at] += amount / 2;
  }

  /** The sum of squares of the waves and of the rim filters' states. */
  energy(): number {
    let total = this.#arena.kernels.sumOfSquares(this.now.address, this.now.values.length);
    for (let i = 0; i < this.#rimLength; i++)
      total += this.rim.values[GROUP * (i >> 2) + LATTICE_STATES + (i & 3)] ** 2;
    return total;
  }

  silence(): void {
    this.now.values.fill(0);
    this.next.values.fill(0);
    for (let group = 0; group < this.rim.values.length; group += GROUP)
      this.rim.values.fill(0, group + LATTICE_STATES, group + GROUP);
  }
}
