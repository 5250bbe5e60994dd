import { HighPass } from '../../dsp/high-pass.ts';
import { Noise } from '../../dsp/noise.ts';
import { BLOCK, Ramp, TICK } from '../../dsp/ramp.ts';
import type { Arena } from '../../kernels/arena.ts';
import { Convolver } from '../../resonators/convolver.ts';
import { GatedAllpass } from '../../resonators/gated-allpass.ts';
import type { Changed, Model, Playing } from '../instrument.ts';
import { jumpFade } from '../redrawing.ts';
import { impedanceOfLoop } from './curves.ts';
import { createDrive, type Drive, type Run } from './drives.ts';
import { tapsOf } from './reflection.ts';
import type { LoopPatch } from './schema.ts';

/** The model of McIntyre, Schumacher & Woodhouse (1983), eqs 10 and 11. */
export class LoopModel implements Model<LoopPatch> {
  readonly drive: Drive;
  readonly reflection: Convolver;
  readonly termination = new GatedAllpass();
  readonly radiation = new HighPass();
  readonly noise: Noise;
  readonly loudness = new Ramp();
  impedance = 1;
  terminated = false;
  noisiness = 0;
  stale = false;
  readonly #arena: Arena;
  readonly #run: Run;
  readonly #scratch: Float64Array;

  constructor(patch: LoopPatch, arena: Arena) {
    const [qh, modulation, scratch] = [0, 1, 2].map(() => arena.doubles(BLOCK).values);
    this.#arena = arena;
    this.#scratch = scratch;
    this.#run = { start: 0, end: 0, impedance: 1, qh, modulation, f: scratch, state: scratch };
    this.drive = createDrive(patch, arena);
    this.reflection = new Convolver(arena);
    this.noise = new Noise(patch.seed, patch.rate);
  }

  get busy(): boolean {
    return this.stale || this.drive.busy;
  }

  update(patch: LoopPatch, playing: Playing, changed: Changed): void {
    const { exciter, resonator, rate } = patch;
    this.drive.update(patch, playing, changed);
    this.impedance = impedanceOfLoop(patch);
    this.noisiness = patch.player.noise;
    this.radiation.tune(resonator.radiation, rate);
    // Higher notes pass the radiation cutoff more easily; players blow so as to even that out.
    this.loudness.aim(Math.min(playing.stretch, 4) ** 0.65);
    this.terminated = resonator.termination !== 'none';
    if (resonator.termination !== 'none')
      this.termination.set(resonator.termination, resonator.a1, resonator.a2);

    this.stale ||= changed.resonator;
    if (!this.stale || this.reflection.fading) return;
    const taps = tapsOf(patch, playing.stretch);
    const starting = !this.reflection.loaded;
    // A jet's delay glides with the note, so its pipe has to keep up.
    const gliding = exciter.type === 'jet' && !changed.shape && taps.weights.length < 1024;
    this.reflection.setTaps(taps, gliding ? TICK : jumpFade(rate));
    if (starting && exciter.type === 'jet')
      this.reflection.history.values.fill(exciter.initial, 0, this.reflection.write);
    this.stale = false;
  }

  process(signals: readonly Float64Array[], start: number, end: number): void {
    const run = this.#run;
    run.f = signals[1];
    run.state = signals.length > 5 ? signals[5] : this.#scratch;
    this.noise.fill(run.modulation, start, end, this.noisiness);
    for (run.end = start; run.end < end;) {
      this.#reflect(run.end, end); // (11)
      this.drive.solve(run); // (1)
      this.#send(signals); // (9), (10)
    }
    this.radiation.filter(signals[2], signals[4], start, end, this.loudness);
  }

  prime(outgoing: Float64Array): void {
    const { reflection } = this;
    const run = this.#run;
    run.f = run.state = this.#scratch;
    run.modulation.fill(1);
    for (const wave of outgoing) {
      this.#reflect(0, 1);
      // With no slope to the load line, the exciter simply follows q.
      run.qh[0] = (wave + run.qh[0] * (1 - reflection.direct) + reflection.direct * wave) / 2;
      run.impedance = 0;
      this.drive.solve(run);
      reflection.history.values[reflection.write] = wave;
      reflection.advance(1);
      this.radiation.next(wave / 2);
    }
  }

  /** Finds the load lines of as many steps as depend only on the past. */
  #reflect(start: number, end: number): void {
    const { reflection, termination } = this;
    const run = this.#run;
    const { qh } = run;
    const count = Math.min(end - start, reflection.open(), reflection.lookahead);
    run.start = start;
    run.end = start + count;
    this.#arena.kernels.pull(reflection.line, qh.byteOffset + 8 * start, count);
    if (this.terminated) for (let i = start; i < run.end; i++) qh[i] = termination.next(qh[i]);
    // Weight at t = 0 returns part of q + Zf within the step, which moves and tilts the load line.
    const { direct } = reflection;
    run.impedance = (this.impedance * (1 + direct)) / (1 - direct);
    if (direct !== 0) for (let i = start; i < run.end; i++) qh[i] /= 1 - direct;
  }

  #send(signals: readonly Float64Array[]): void {
    const { reflection } = this;
    const { start, end, impedance: slope, qh, f } = this.#run;
    const at = 8 * start;
    this.#arena.kernels.sendWaves(
      qh.byteOffset + at,
      f.byteOffset + at,
      signals[0].byteOffset + at,
      signals[2].byteOffset + at,
      signals[3].byteOffset + at,
      reflection.history.address + 8 * reflection.write,
      end - start,
      slope,
      this.impedance,
    );
    reflection.advance(end - start);
  }
}
