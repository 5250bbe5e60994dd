import { clamp } from '../../dsp/math.ts';
import { springCoefficient } from '../../elements/allpass/allpass.ts';
import { LOUDEST } from '../../elements/playing.ts';
import { tuneHighPass } from '../../elements/signals/filters.ts';
import type { Arena } from '../../kernels/arena.ts';
import { PlateState } from '../../kernels/generated/records.ts';
import { stepRate } from '../../patch/schema.ts';
import { blankPicture, type Picture } from '../../elements/picture.ts';
import type { Model, Stroke } from '../instrument.ts';
import type { MeshPatch } from './schema.ts';
import { insideMesh, junctionAt, layOutMesh, silenceMesh, type Outline } from './waveguide-mesh.ts';

/** Far below hearing, and far above the subnormal numbers of single precision. The mesh sleeps from here on. */
const SILENT_ENERGY = 1e-22;
const DAMPED_DECAY_SECONDS = 0.1;
const RADIATION_HZ = 60;
/** How long the softest and the hardest mallets touch, in seconds, and the hardness that the loudest blow adds. Our choices. */
const MALLET = { softest: 0.01, hardest: 1e-4, hardening: 0.1 };

/** A low-pass filter of two taps spreads a wave by s(1 − s) steps², which is kept as a time. */
function oversampledSmoothing(smoothing: number, oversampling: number): number {
  if (oversampling === 1) return smoothing;
  return (1 - Math.sqrt(Math.max(0, 1 - 4 * oversampling ** 2 * smoothing * (1 - smoothing)))) / 2;
}

/** A gong or cymbal: the mesh with nonlinear filters round its rim that Pierce & Van Duyne (1997) describe. */
export class MeshModel implements Model<MeshPatch> {
  readonly records: { plate: PlateState };
  readonly #outline: Outline;

  constructor(patch: MeshPatch, arena: Arena) {
    const { resonator, oversampling } = patch;
    const plate = new PlateState(arena);
    this.records = { plate };
    this.#outline = {
      shape: resonator.shape,
      columns: resonator.columns * oversampling,
      rows: resonator.rows * oversampling,
    };
    layOutMesh(plate.mesh, this.#outline);
    plate.mobility = oversampling;
    tuneHighPass(plate.radiation, RADIATION_HZ, stepRate(patch));
  }

  update(patch: MeshPatch): boolean {
    const { resonator, oversampling } = patch;
    const { plate } = this.records;
    const { mesh } = plate;
    const lossless = resonator.lossless && !plate.damped;
    const decay = plate.damped ? DAMPED_DECAY_SECONDS : resonator.decay;
    mesh.gain = lossless ? 1 : 10 ** (-3 / (stepRate(patch) * decay));
    mesh.a1 = springCoefficient(resonator, 'a1', oversampling);
    mesh.a2 = springCoefficient(resonator, 'a2', oversampling);
    mesh.smoothing = lossless ? 0 : oversampledSmoothing(resonator.rimDamping, oversampling);
    const pickup = this.#junctionNear(resonator.pickupX, resonator.pickupY);
    if (pickup !== plate.pickup && plate.pickupFade === 0) {
      plate.pickupFade = plate.awake && plate.pickup >= 0 ? 1 : 0;
      plate.oldPickup = plate.pickup;
      plate.pickup = pickup;
    }
    plate.stored = mesh.kernels.meshEnergy(mesh.address) / oversampling ** 2;
    if (plate.awake && plate.stored < SILENT_ENERGY && plate.elapsed >= plate.contact) {
      silenceMesh(mesh);
      plate.awake = false;
      plate.stored = plate.pickupFade = 0;
    }
    return plate.awake;
  }

  strike(patch: MeshPatch, { dynamic, place }: Stroke): void {
    const { exciter, rate, oversampling } = patch;
    const { plate } = this.records;
    const { x, y } = place ?? exciter;
    const { softest, hardest, hardening } = MALLET;
    const seconds = softest * (hardest / softest) ** clamp(exciter.hardness + hardening * dynamic, 0, 1);
    plate.struck = this.#junctionNear(x, y);
    plate.contact = Math.max(4, Math.round(seconds * rate)) * oversampling;
    plate.elapsed = 0;
    plate.force = exciter.strength * 2 ** (LOUDEST.stroke * dynamic);
    plate.awake = true;
    plate.damped = false;
  }

  damp(): void {
    this.records.plate.damped = true;
  }

  process(start: number, end: number): void {
    const { plate } = this.records;
    plate.kernels.ringPlate(plate.address, start, end);
  }

  picture(): Picture {
    const { mesh, mobility: spacing } = this.records.plate;
    // One value for each of the patch's own junctions, however fine the mesh.
    const columns = this.#outline.columns / spacing;
    const picture = blankPicture(columns, this.#outline.rows / spacing);
    for (let i = 0; i < picture.values.length; i++) {
      const x = (i % columns) * spacing + (spacing >> 1);
      const y = Math.floor(i / columns) * spacing + (spacing >> 1);
      picture.values[i] = insideMesh(this.#outline, x, y)
        ? mesh.kernels.meshVelocity(mesh.address, junctionAt(mesh, x, y))
        : NaN;
    }
    return picture;
  }

  /** Walks towards the centre until it is inside the rim. */
  #junctionNear(across: number, down: number): number {
    const outline = this.#outline;
    for (let reach = 1; ; reach -= 0.01) {
      const x = Math.round((0.5 + reach * (across - 0.5)) * (outline.columns - 1));
      const y = Math.round((0.5 + reach * (down - 0.5)) * (outline.rows - 1));
      if (insideMesh(outline, x, y)) return junctionAt(this.records.plate.mesh, x, y);
    }
  }
}
