import { clamp, mix } from '../../dsp/math.ts';
import { Noise } from '../../dsp/noise.ts';
import { TICK } from '../../dsp/ramp.ts';
import { BeatingReed } from '../../exciters/beating-reed.ts';
import { Port } from '../../exciters/port.ts';
import type { Arena } from '../../kernels/arena.ts';
import { AirColumn } from '../../resonators/bore/air-column.ts';
import { withFingering } from '../../resonators/bore/geometry.ts';
import { gridOf, radiusTable } from '../../resonators/bore/grid.ts';
import type { Changed, Model, Picture, Playing } from '../instrument.ts';
import { jumpFade } from '../redrawing.ts';
import { reedConstants, unitsOf } from './scaling.ts';
import type { BorePatch } from './schema.ts';

const FINGER_SECONDS = 0.02;
/** An inaudible slow square wave of flow keeps a silent bore away from subnormal numbers. */
const WHISPER = 1e-25;

/** The reed instrument of Bilbao (2009). */
export class BoreModel implements Model<BorePatch> {
  readonly column: AirColumn;
  readonly reed = new BeatingReed();
  readonly noise: Noise;
  radii: Float64Array = new Float64Array(0);
  targetRadii: Float64Array = new Float64Array(0);
  /** Ticks until `radii` has reached `targetRadii`. */
  reshaping = 0;
  noisiness = 0;
  clock = 0;
  pressureUnit = 1;
  flowUnit = 1;
  gapUnit = 1;
  restingGap = 0;
  readonly #port = new Port();

  constructor(patch: BorePatch, arena: Arena) {
    this.column = new AirColumn(arena);
    this.noise = new Noise(patch.seed, patch.rate);
  }

  get busy(): boolean {
    return this.reshaping > 0 || this.column.toneholes.moving;
  }

  update(patch: BorePatch, playing: Playing, changed: Changed): void {
    const { resonator, rate } = patch;
    this.reed.aim(reedConstants(patch, playing), 1 / rate);
    this.noisiness = patch.player.noise;
    ({
      pressure: this.pressureUnit,
      flow: this.flowUnit,
      gap: this.gapUnit,
      rest: this.restingGap,
    } = unitsOf(patch));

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
    const [qs, fs, outgoing, incoming, out, gaps] = signals;
    const { column, reed, noisiness, pressureUnit } = this;
    const port = this.#port;
    for (let i = start; i < end; i++) {
      gaps[i] = this.restingGap + this.gapUnit * reed.y;
      column.advance(); // (11), (18), (19)
      port.qh = column.pressure;
      port.impedance = column.impedance;
      port.modulation = noisiness === 0 ? 1 : Math.max(0, 1 + noisiness * this.noise.next());
      reed.solve(port); // (17)
      const u = port.f;
      const p = port.qh + port.impedance * u; // (16)
      this.clock = (this.clock + 1) & 511;
      column.flow = u + (this.clock < 256 ? WHISPER : -WHISPER);
      column.inject();

      qs[i] = p * pressureUnit;
      fs[i] = u * this.flowUnit;
      outgoing[i] = ((p + u) * pressureUnit) / 2;
      incoming[i] = ((p - u) * pressureUnit) / 2;
      out[i] = column.radiated * pressureUnit;
    }
  }

  prime(outgoing: Float64Array): void {
    const { column, reed } = this;
    const port = this.#port;
    for (const wave of outgoing) {
      column.advance();
      column.flow = (wave / this.pressureUnit - column.pressure) / (1 + column.impedance);
      // With no load line the reed simply follows the pressure.
      port.qh = column.pressure + column.impedance * column.flow;
      port.impedance = 0;
      reed.solve(port);
      column.inject();
    }
  }

  picture(): Picture {
    return { columns: this.column.cells + 1, values: this.column.pressures() };
  }
}
