import { fromDecibels } from '../dsp/math.ts';
import { BLOCK, Ramp, TICK } from '../dsp/ramp.ts';
import { applyChanges, sameStructure } from '../editing/patches.ts';
import { InputError } from '../errors.ts';
import {
  AT_REST,
  OUT,
  Q,
  type Instrument,
  type Model,
  type Picture,
  type Playing,
  type Probe,
} from '../instruments/instrument.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { Arena } from '../kernels/arena.ts';
import type { Orbit, PlayEvent } from '../patch/events.ts';
import type { Change } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { endOf } from '../resonators/taps.ts';
import { Controls } from './controls.ts';
import { outgoingWave } from './orbit.ts';
import { Player } from './player.ts';

/** Long enough for the waves in a bore, and for a reed, to forget how they started. */
const PRIMING_SECONDS = 0.15;

export interface SimulationOptions {
  /** Wait for a note instead of sounding at once. */
  idle?: boolean;
  /** Only `q`, `qo`, `qi` and `stick` are sure to be filled, and there is no sound. The motion is the same. */
  lean?: boolean;
}

/**
 * One patch, running. Controls are read on fixed ticks, so the result depends only on the steps at which
 * events arrive, never on how the run is cut into blocks.
 */
export class Simulation {
  step = 0;
  readonly model: Model;
  readonly player: Player;
  readonly controls = new Controls();
  playing: Playing = { ...AT_REST };
  /** Ticks on which the model must still be updated. */
  ticksDue = 1;
  begun = false;
  /** The step at which the instrument blew up, or −1. From there on every probe is zero. */
  faultStep = -1;
  readonly gain = new Ramp();
  #patch: Patch;
  readonly #instrument: Instrument;
  readonly #lean: boolean;
  readonly #arena = Arena.acquire();
  readonly #probes: Probe[];
  readonly #signals: Float64Array[];
  readonly #sound = this.#arena.doubles(BLOCK).values;

  constructor(patch: Patch, { idle = false, lean = false }: SimulationOptions = {}) {
    this.#patch = patch;
    this.#lean = lean;
    this.#instrument = instrumentOf(patch);
    this.#probes = this.#instrument.probes(patch);
    this.#signals = this.#probes.map(() => this.#arena.doubles(BLOCK).values);
    this.model = this.#instrument.create(patch, this.#arena, lean);
    this.player = new Player(this.#instrument.struck ?? false);
    if (!idle) this.player.handle({ type: 'gate', on: true });
  }

  get patch(): Patch {
    return this.#patch;
  }

  get probes(): readonly Probe[] {
    return this.#probes;
  }

  /** One array for each probe, holding the steps of the last `run`. */
  get signals(): readonly Float64Array[] {
    return this.#signals;
  }

  /** `out` at the patch's level, for the steps of the last `run`. */
  get sound(): Float64Array {
    return this.#sound;
  }

  /** Takes effect at the next tick. Loading and restarting are for whoever owns the simulation. */
  handle(event: PlayEvent): void {
    if (event.type === 'change') this.change(event.changes, applyChanges(this.#patch, event.changes));
    else this.player.handle(event);
    this.ticksDue = 2;
  }

  /** For an owner who has already applied the changes. */
  change(changes: readonly Change[], changed: Patch): void {
    if (!sameStructure(this.#patch, changed)) throw new InputError('That change needs a new simulation.');
    if (this.begun) for (const { path } of changes) this.controls.change(this.#patch, path);
    this.#patch = changed;
    this.ticksDue = 2;
  }

  /** Computes up to BLOCK steps into `signals`. */
  run(steps: number): void {
    if (!this.begun) this.#begin();
    let done = 0;
    while (done < steps && this.faultStep < 0) {
      const intoTick = this.step % TICK;
      const active = this.ticksDue > 0;
      if (active && intoTick === 0) this.#tick(TICK);
      const end = active ? Math.min(steps, done + TICK - intoTick) : steps;
      this.model.process(this.#signals, done, end);
      const start = done;
      done = this.#makeSound(start, end);
      this.step += done - start;
      if (done < end) this.faultStep = this.step;
    }
    if (done === steps) return;
    for (const signal of [...this.#signals, this.#sound]) signal.fill(0, done, steps);
    this.step += steps - done;
  }

  /** Starts on a periodic motion instead of from rest. Call before the first run. */
  startOn(orbit: Orbit): void {
    const coupling = this.#instrument.coupling(this.#patch);
    if (typeof coupling === 'string' || !this.model.prime)
      throw new InputError('This instrument cannot be started on a steady state.');
    this.player.arrive();
    this.#begin();
    const { rate } = this.#patch;
    const memory = this.#instrument.reflections?.(this.#patch).at(0)?.taps;
    this.model.prime(
      outgoingWave(coupling, orbit, rate, Math.ceil(PRIMING_SECONDS * rate) + (memory ? endOf(memory) : 0)),
    );
  }

  picture(): Picture | undefined {
    return this.begun && this.faultStep < 0 ? this.model.picture?.() : undefined;
  }

  /** Gives the memory back for reuse. The simulation and its signals must not be used afterwards. */
  dispose(): void {
    this.#arena.release();
  }

  /** Returns `end`, or the index at which the instrument blew up. */
  #makeSound(start: number, end: number): number {
    const { kernels } = this.#arena;
    const { gain } = this;
    const out = this.#signals[OUT].byteOffset + 8 * start;
    const sane = kernels.saneSteps(this.#signals[Q].byteOffset + 8 * start, out, end - start);
    if (!this.#lean)
      gain.value = kernels.amplify(this.#sound.byteOffset + 8 * start, out, sane, gain.value, gain.step);
    return start + sane;
  }

  /** Sets every ramp on its value at t = 0, so that a sudden start is sudden. */
  #begin(): void {
    this.begun = true;
    this.#tick(0);
  }

  #tick(steps: number): void {
    const { player, playing, model } = this;
    const { rate } = this.#patch;
    const now = (this.step + steps) / rate;
    const { live, changed, moving } = this.controls.advance(this.#patch, steps / rate, now);
    const { stretch } = playing;
    const gesturing = player.advance(live, steps / rate, now, playing);
    changed.resonator ||= playing.stretch !== stretch;
    this.gain.aim(fromDecibels(live.output.gain));
    if (player.damping) model.damp?.();
    player.damping = false;
    for (const stroke of player.strokes.splice(0)) model.strike?.(live, stroke);
    model.update(live, playing, changed);
    // One tick moves ramps to their last targets, and the next stops them there.
    const unsettled = moving || gesturing || model.busy || changed.exciter || changed.resonator;
    this.ticksDue = unsettled ? 2 : this.ticksDue - 1;
  }
}
