import { Noise } from '../../dsp/noise.ts';
import { BLOCK, Ramp, TICK } from '../../dsp/ramp.ts';
import { Contact } from '../../exciters/contact.ts';
import type { Arena, KernelArray } from '../../kernels/arena.ts';
import { STRING_SIZE } from '../../kernels/layout.ts';
import { bridgeRecursion } from '../../resonators/bridge.ts';
import { ViolinBody } from '../../resonators/violin-body.ts';
import { OUT, type Changed, type Model, type Picture, type Playing } from '../instrument.ts';
import { jumpFade, Redrawing } from '../redrawing.ts';
import { frictionOf, strokeOf } from './bow.ts';
import { HysteresisLimits } from './hysteresis.ts';
import { bridgeTails, periodOf } from './reflections.ts';
import type { BowedPatch } from './schema.ts';
import { Waves } from './waves.ts';

const PICTURE_POINTS = 200;
/** The probes that the kernel fills, in its order, and those that are filled here. */
const KERNEL_PROBES = [0, 2, 3, 5, 1, 6, 7, 8, 11];
/** A lean model has only the first of those. */
const LEAN_PROBES = 4;
const [BRIDGE_FORCE, RELEASE, CAPTURE] = [6, 9, 10];

/**
 * The bowed string of McIntyre et al. (1983), Appendix B, and Schumacher & Woodhouse (1995).
 * Its step is `kernels/assembly/bowed-string.ts`.
 */
export class BowedModel implements Model<BowedPatch> {
  readonly record: KernelArray;
  readonly contacts: Contact[];
  readonly waves: Waves;
  readonly body: ViolinBody;
  readonly noise: Noise;
  readonly limits = new HysteresisLimits();
  readonly redrawing = new Redrawing();
  readonly torsion = new Ramp();
  readonly bodyShare = new Ramp();
  onString = false;
  noisiness = 0;
  period = 0;
  position = 0;
  stale = false;
  readonly #arena: Arena;
  readonly #lean: boolean;
  readonly #roughness: KernelArray;
  readonly #signals: Uint32Array;

  constructor(patch: BowedPatch, arena: Arena, lean: boolean) {
    this.#arena = arena;
    this.#lean = lean;
    this.#roughness = arena.doubles(BLOCK);
    this.#signals = arena.addresses(KERNEL_PROBES.length + 1);
    this.record = arena.doubles(STRING_SIZE);
    this.contacts = Array.from({ length: patch.exciter.contacts }, () => new Contact(arena));
    this.waves = new Waves(
      patch,
      arena,
      this.contacts.map(({ record }) => record.address),
    );
    this.body = new ViolinBody(arena, patch.rate);
    this.noise = new Noise(patch.seed, patch.rate);
  }

  get busy(): boolean {
    // The hysteresis limits follow the force transient.
    return (
      this.stale || this.redrawing.wanted || this.bodyShare.step !== 0 || (!this.#lean && this.#excess !== 0)
    );
  }

  get #excess(): number {
    return this.#arena.kernels.excessForce(this.record.address);
  }

  update(patch: BowedPatch, playing: Playing, changed: Changed): void {
    const { exciter, resonator } = patch;
    this.#updateBow(patch, playing, changed);
    this.bodyShare.approach(Number(resonator.body), 1 / 32);

    // The bow's position and width are parameters of the exciter, but they move the reflections.
    this.stale ||=
      changed.resonator || this.position !== exciter.position || (changed.exciter && exciter.contacts > 1);
    if (!this.stale || this.waves.fading) return;
    this.stale = false;
    this.position = exciter.position;
    this.period = periodOf(patch, playing.stretch);
    const jumps = changed.shape || resonator.bridgeShape !== undefined || resonator.nutShape !== undefined;
    this.waves.set(patch, this.period, jumps ? jumpFade(patch.rate) : TICK);
    this.#arena.kernels.setBridge(this.record.address, ...bridgeRecursion(bridgeTails(patch)));
  }

  #updateBow({ exciter, resonator, player, rate }: BowedPatch, playing: Playing, changed: Changed): void {
    const { kernels } = this.#arena;
    const { gate } = playing;
    const { shift: speed, scale: force } = strokeOf(exciter, playing);
    if (gate > 0 && !this.onString) kernels.startStroke(this.record.address, exciter.initialRatio - 1);
    this.onString = gate > 0;
    this.noisiness = player.noise;
    this.torsion.aim(resonator.torsion);
    kernels.setStroke(
      this.record.address,
      this.torsion.value,
      this.torsion.step,
      Math.exp(-1 / exciter.transientTime),
    );
    for (const contact of this.contacts) contact.aim(speed, force);

    const fade = this.redrawing.due(changed, exciter.curve !== undefined, this.contacts[0].fading, rate);
    if (fade > 0) {
      const pieces = frictionOf(exciter);
      for (const contact of this.contacts) contact.setCurve(pieces, fade);
      if (!this.#lean) this.limits.setCurve(pieces);
    }
    if (!this.#lean) this.limits.place(speed, force * (1 + this.#excess) * (1 + resonator.torsion));
  }

  process(signals: readonly Float64Array[], start: number, end: number): void {
    const { waves, contacts } = this;
    const addresses = this.#signals;
    const filled = this.#lean ? LEAN_PROBES : KERNEL_PROBES.length;
    for (let i = 0; i < filled; i++) addresses[i] = signals[KERNEL_PROBES[i]].byteOffset;
    addresses[KERNEL_PROBES.length] = this.#roughness.address;
    for (const contact of contacts) contact.bind();
    this.noise.fill(this.#roughness.values, start, end, this.noisiness);
    for (let at = start; at < end;) {
      const count = waves.open(end - at);
      this.#arena.kernels.bowString(
        this.record.address,
        waves.points,
        contacts.length,
        addresses.byteOffset,
        at,
        count,
      );
      waves.advance(count);
      at += count;
    }
    if (!this.#lean) this.#fillDisplayProbes(signals, start, end);
  }

  #fillDisplayProbes(signals: readonly Float64Array[], start: number, end: number): void {
    signals[RELEASE].fill(this.limits.release, start, end);
    signals[CAPTURE].fill(this.limits.capture, start, end);
    const force = signals[BRIDGE_FORCE];
    const out = signals[OUT];
    const { bodyShare } = this;
    const sound = bodyShare.target > 0 || bodyShare.step !== 0 ? this.body.radiate(force, start, end) : force;
    const { step } = bodyShare;
    let share = bodyShare.value;
    for (let i = start; i < end; i++, share += step) out[i] = force[i] + share * (sound[i] - force[i]);
    bodyShare.value = share;
  }

  /** The displacement from bridge to nut, rebuilt from the waves that have left the bow, as if they met no loss. */
  picture(): Picture {
    const values = new Float32Array(PICTURE_POINTS);
    const oneWay = this.period / 2;
    const toBridge = this.position * oneWay;
    for (let k = 1; k < PICTURE_POINTS; k++) {
      const x = ((k - 0.5) / (PICTURE_POINTS - 1)) * oneWay;
      const nearBridge = x < toBridge;
      const waves = this.waves.transverseAt(nearBridge ? 'bridge' : 'nut');
      const fromBow = Math.abs(x - toBridge);
      const reflected = 2 * (nearBridge ? toBridge : oneWay - toBridge) - fromBow;
      const slope = waves.past(1 + Math.round(fromBow)) + waves.past(1 + Math.round(reflected));
      values[k] = values[k - 1] + ((nearBridge ? slope : -slope) * 0.5) / PICTURE_POINTS;
    }
    const drift = values[PICTURE_POINTS - 1] / (PICTURE_POINTS - 1);
    return { columns: PICTURE_POINTS, values: values.map((value, k) => value - drift * k) };
  }
}
