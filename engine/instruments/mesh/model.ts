import { HighPass } from '../../dsp/high-pass.ts';
import { clamp, TWO_PI } from '../../dsp/math.ts';
import { TICK } from '../../dsp/ramp.ts';
import type { Arena } from '../../kernels/arena.ts';
import { springCoefficients } from '../../resonators/gated-allpass.ts';
import { insideMesh, WaveguideMesh } from '../../resonators/waveguide-mesh.ts';
import type { Model, Picture, Stroke } from '../instrument.ts';
import type { MeshPatch } from './schema.ts';

/** Far below hearing, and far above the subnormal numbers of single precision. The mesh sleeps from here on. */
const SILENT_ENERGY = 1e-22;
const DAMPED_DECAY_SECONDS = 0.1;
const RADIATION_HZ = 60;
const PICKUP_FADE_STEPS = 4 * TICK;

/** A gong or cymbal: the mesh with nonlinear filters round its rim that Pierce & Van Duyne (1997) describe. */
export class MeshModel implements Model<MeshPatch> {
  readonly mesh: WaveguideMesh;
  readonly radiation = new HighPass();
  pickup = -1;
  oldPickup = 0;
  pickupFade = 0;
  struck = 0;
  /** The mallet's push is a raised cosine over `contact` steps. */
  contact = 0;
  elapsed = 0;
  force = 0;
  energy = 0;
  awake = false;
  damped = false;
  readonly #inside: (x: number, y: number) => boolean;
  readonly #columns: number;
  readonly #rows: number;

  constructor({ resonator: { shape, columns, rows }, rate }: MeshPatch, arena: Arena) {
    this.mesh = new WaveguideMesh(arena, shape, columns, rows);
    this.radiation.tune(RADIATION_HZ, rate);
    this.#inside = (x, y) => insideMesh(shape, columns, rows, x, y);
    [this.#columns, this.#rows] = [columns, rows];
  }

  get busy(): boolean {
    return this.awake;
  }

  update({ resonator, rate }: MeshPatch): void {
    const lossless = resonator.lossless && !this.damped;
    const gain = lossless ? 1 : 10 ** (-3 / (rate * (this.damped ? DAMPED_DECAY_SECONDS : resonator.decay)));
    this.mesh.set(gain, ...springCoefficients(resonator), lossless ? 0 : resonator.rimDamping);
    const pickup = this.#junctionNear(resonator.pickupX, resonator.pickupY);
    if (pickup !== this.pickup && this.pickupFade === 0) {
      this.pickupFade = this.awake && this.pickup >= 0 ? PICKUP_FADE_STEPS : 0;
      [this.oldPickup, this.pickup] = [this.pickup, pickup];
    }
    this.energy = this.mesh.energy();
    if (this.awake && this.energy < SILENT_ENERGY && this.elapsed >= this.contact) {
      this.mesh.silence();
      this.awake = false;
      this.energy = this.pickupFade = 0;
    }
  }

  strike({ exciter, rate }: MeshPatch, { dynamic, place }: Stroke): void {
    const { x, y } = place ?? exciter;
    const seconds = 0.01 * 0.01 ** clamp(exciter.hardness + 0.1 * dynamic, 0, 1);
    this.struck = this.#junctionNear(x, y);
    this.contact = Math.max(4, Math.round(seconds * rate));
    this.elapsed = 0;
    this.force = exciter.strength * 2 ** (1.5 * dynamic);
    this.awake = true;
    this.damped = false;
  }

  damp(): void {
    this.damped = true;
  }

  process(signals: readonly Float64Array[], start: number, end: number): void {
    const [velocities, forces, outgoing, incoming, out, energy] = signals;
    const { mesh, pickup } = this;
    energy.fill(this.energy, start, end);
    for (let i = start; i < end; i++) {
      const force =
        this.elapsed < this.contact
          ? (this.force * (1 - Math.cos((TWO_PI * ++this.elapsed) / this.contact))) / 2
          : 0;
      if (force !== 0) mesh.push(this.struck, force);
      let velocity = mesh.velocityAt(pickup);
      incoming[i] = mesh.waveAt(pickup);
      outgoing[i] = velocity - incoming[i];
      if (this.pickupFade > 0)
        velocity += (--this.pickupFade / PICKUP_FADE_STEPS) * (mesh.velocityAt(this.oldPickup) - velocity);
      if (this.awake) mesh.step();
      velocities[i] = velocity;
      forces[i] = force;
      out[i] = this.radiation.next(velocity);
    }
  }

  picture(): Picture {
    const columns = this.#columns;
    const values = Float32Array.from({ length: columns * this.#rows }, (_, i) => {
      const [x, y] = [i % columns, Math.floor(i / columns)];
      return this.#inside(x, y) ? this.mesh.velocityAt(this.mesh.indexOf(x, y)) : NaN;
    });
    return { columns, values };
  }

  /** Walks towards the centre until it is inside the rim. */
  #junctionNear(across: number, down: number): number {
    for (let reach = 1; ; reach -= 0.01) {
      const x = Math.round((0.5 + reach * (across - 0.5)) * (this.#columns - 1));
      const y = Math.round((0.5 + reach * (down - 0.5)) * (this.#rows - 1));
      if (this.#inside(x, y)) return this.mesh.indexOf(x, y);
    }
  }
}
