import { clamp, mix } from '../../dsp/math.ts';
import { Noise } from '../../dsp/noise.ts';
import { BLOCK, TICK } from '../../dsp/ramp.ts';
import { BeatingReed } from '../../exciters/beating-reed.ts';
import type { Arena, KernelArray } from '../../kernels/arena.ts';
import { AirColumn } from '../../resonators/bore/air-column.ts';
import { withFingering } from '../../resonators/bore/geometry.ts';
import { gridOf, radiusTable } from '../../resonators/bore/grid.ts';
import type { Changed, Model, Picture, Playing } from '../instrument.ts';
import { jumpFade } from '../redrawing.ts';
import { reedConstants, unitsOf } from './scaling.ts';
import type { BorePatch } from './schema.ts';

const FINGER_SECONDS = 0.02;
const PROBES = 6;

/** The reed instrument of Bilbao (2009). Its step is `kernels/assembly/bore.ts`. */
export class BoreModel implements Model<BorePatch> {
  readonly column: AirColumn;
  readonly reed: BeatingReed;
  readonly noise: Noise;
  radii: Float64Array = new Float64Array(0);
  targetRadii: Float64Array = new Float64Array(0);
  /** Ticks until `radii` has reached `targetRadii`. */
  reshaping = 0;
  noisiness = 0;
  pressureUnit = 1;
  readonly #arena: Arena;
  readonly #turbulence: KernelArray;
  readonly #signals: Uint32Array;

  constructor(patch: BorePatch, arena: Arena) {
    this.#arena = arena;
    this.#turbulence = arena.doubles(BLOCK);
    this.#signals = arena.addresses(PROBES + 1);
    this.column = new AirColumn(arena);
    this.reed = new BeatingReed(arena);
    this.noise = new Noise(patch.seed, patch.rate);
  }

  get busy(): boolean {
    return this.reshaping > 0 || this.column.toneholes.moving;
  }

  update(patch: BorePatch, playing: Playing, changed: Changed): void {
    const { resonator, rate } = patch;
    this.reed.aim(reedConstants(patch, playing), 1 / rate);
    this.noisiness = patch.player.noise;
    const { pressure, flow, gap, rest } = unitsOf(patch);
    this.pressureUnit = pressure;
    this.#arena.kernels.setUnits(this.column.record.address, pressure, flow, gap, rest);

    if (changed.resonator && changed.shape) {
      this.targetRadii = radiusTable(resonator);
      if (this.radii.length === 0) this.radii = this.targetRadii.slice();
      else this.reshaping = Math.ceil(jumpFade(rate) / TICK);
    }
    const regrid = changed.resonator || this.reshaping > 0;
    if (this.reshaping > 0) {
      const share = 1 / this.reshaping--;
      this.radii.forEach((radius, i, radii) => (radii[i] = mix(radius, this.targetRadii[i], share)));
    }
    if (regrid) this.column.setGrid(gridOf(resonator, this.radii, rate, playing.stretch));
    this.#moveFingers(patch, playing.fingering);
  }

  /** A hole acts almost fully when barely open, so a real finger moves evenly in the cube root of the opening. */
  #moveFingers({ resonator, rate }: BorePatch, fingering: number): void {
    const { toneholes } = this.column;
    const most = TICK / (FINGER_SECONDS * rate);
    const openings = withFingering(resonator, fingering).holes.map(({ opening }, i) => {
      const lift = Math.cbrt(toneholes.targets[i]);
      const far = resonator.realHoles && Math.abs(Math.cbrt(opening) - lift) > most;
      return far ? clamp(Math.cbrt(opening), lift - most, lift + most) ** 3 : opening;
    });
    toneholes.aim(openings);
  }

  process(signals: readonly Float64Array[], start: number, end: number): void {
    const { column, reed } = this;
    const addresses = this.#signals;
    for (let i = 0; i < PROBES; i++) addresses[i] = signals[i].byteOffset;
    addresses[PROBES] = this.#turbulence.address;
    this.noise.fill(this.#turbulence.values, start, end, this.noisiness);
    this.#arena.kernels.blowBore(
      column.record.address,
      column.bind(),
      reed.record.address,
      addresses.byteOffset,
      start,
      end - start,
    );
    column.turn(end - start);
  }

  prime(outgoing: Float64Array): void {
    const { column, reed } = this;
    for (const wave of outgoing) {
      column.advance();
      column.flow = (wave / this.pressureUnit - column.pressure) / (1 + column.impedance);
      reed.follow(column.pressure + column.impedance * column.flow);
      column.inject();
    }
  }

  picture(): Picture {
    return { columns: this.column.cells + 1, values: this.column.pressures() };
  }
}
