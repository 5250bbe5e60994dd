import { z } from 'zod';
import { fromDecibels } from '../dsp/math.ts';
import { applyChanges, sameStructure } from '../editing/patches.ts';
import { AT_REST, type Playing } from '../elements/playing.ts';
import { aim, BLOCK, TICK } from '../elements/signals/ramp.ts';
import { endOf } from '../elements/taps.ts';
import { InputError } from '../errors.ts';
import type { Instrument, Model, Probe, Stroke } from '../instruments/instrument.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { Arena } from '../kernels/arena.ts';
import type { Saved } from '../kernels/declaration.ts';
import { LevelState } from '../kernels/generated/records.ts';
import type { KernelArray } from '../kernels/record.ts';
import { captureRecord, restoreRecord, type Depth } from '../kernels/snapshot.ts';
import type { Orbit, PlayEvent } from '../patch/events.ts';
import type { Change } from '../patch/paths.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import type { Picture } from '../elements/picture.ts';
import { Controls } from './controls.ts';
import { outgoingWave } from './orbit.ts';
import { PLAYER_STATE } from './player-state.ts';
import { Player } from './player.ts';
import { readState, versioned } from './stored.ts';
import { tuneMicrophone } from './output/microphone.ts';

/** Long enough for the waves in a bore, and for a reed, to forget how they started. */
const LEADING_SECONDS = 0.15;

export const SIMULATION_STATE = versioned(1, {
  step: z.int().min(0),
  ticksDue: z.int(),
  begun: z.boolean(),
  faultStep: z.int(),
  playing: z.object({
    gate: z.number(),
    onset: z.number(),
    stopped: z.number().default(0),
    dynamic: z.number(),
    stretch: z.number(),
    effort: z.number().default(1),
    tension: z.number().default(1),
    fingering: z.int(),
  }),
  player: z.unknown(),
  controls: z.unknown(),
  level: z.unknown(),
  parts: z.record(z.string(), z.unknown()),
});
export type SimulationState = z.output<typeof SIMULATION_STATE>;

export interface SimulationOptions {
  /** Wait for a note instead of sounding at once. */
  idle?: boolean;
  /** The probes to compute, if not all. The motion is the same. There is sound only if `out` is among them. */
  probes?: readonly string[];
  /** An image of the same simulation just after its start, made elsewhere, which spares it that work. */
  start?: SimulationState;
}

/**
 * One patch, running. Controls are read on fixed ticks, so the result depends only on the steps at which
 * events arrive, never on how the run is cut into blocks.
 */
export class Simulation {
  step = 0;
  begun = false;
  /** The step at which the instrument blew up, or −1. From there on every probe is zero. */
  faultStep = -1;
  readonly arena = Arena.acquire();
  readonly model: Model;
  readonly player: Player;
  readonly playing: Playing = { ...AT_REST };
  /** Those that are computed, in the instrument's order. */
  readonly probes: readonly Probe[];
  /** One array for each of them, holding the steps of the last `run`. */
  readonly signals: readonly Float64Array[];
  /** Its `sound` is `out` at the patch's level, for the same steps. */
  readonly level = new LevelState(this.arena);
  #patch: Patch;
  /** Ticks on which the model must still be updated. */
  #ticksDue = 1;
  #start?: SimulationState;
  readonly #instrument: Instrument;
  readonly #controls: Controls;
  readonly #q: KernelArray;
  readonly #out: KernelArray;

  constructor(patch: Patch, { idle = false, probes, start }: SimulationOptions = {}) {
    this.#patch = patch;
    this.#start = start;
    this.#instrument = instrumentOf(patch);
    this.#controls = new Controls(patch);
    this.model = this.#instrument.create(patch, this.arena);
    this.probes = this.#instrument.probes(patch).filter(({ name }) => !probes || probes.includes(name));
    this.signals = this.probes.map(({ name }) => this.#signal(name).resize(BLOCK));
    [this.#q, this.#out] = [this.#signal('q'), this.#signal('out')];
    // It is always computed, because a blow-up shows in it.
    this.#q.resize(BLOCK);
    this.level.sound.resize(this.#out.length);
    const { struck = false, parts } = this.#instrument;
    this.player = new Player(struck, parts?.exciter.family(patch.exciter));
    if (!idle) this.player.handle({ type: 'gate', on: true });
  }

  get patch(): Patch {
    return this.#patch;
  }

  /** Steps per second. */
  get rate(): number {
    return stepRate(this.#patch);
  }

  /** Whether nothing moves any more, so that the model only steps. */
  get settled(): boolean {
    return this.#ticksDue === 0;
  }

  /** Takes effect at the next tick. Loading and restarting are for whoever owns the simulation. */
  handle(event: PlayEvent): void {
    if (event.type === 'change') return this.change(event.changes, applyChanges(this.#patch, event.changes));
    this.player.handle(event);
    if (event.type === 'retune') this.model.retune?.(this.#controls.live, event.note, event.tuning.stretch);
    this.#disturb();
  }

  /** For an owner who has already applied the changes. */
  change(changes: readonly Change[], changed: Patch): void {
    if (!sameStructure(this.#patch, changed)) throw new InputError('That change needs a new simulation.');
    this.#controls.change(this.#patch, changed, this.begun ? changes.map(({ path }) => path) : []);
    this.#patch = changed;
    this.#disturb();
  }

  /** Computes up to BLOCK steps into `signals`. */
  run(steps: number): void {
    if (!this.begun) this.#begin();
    let done = 0;
    while (done < steps && this.faultStep < 0) {
      const intoTick = this.step % TICK;
      const active = this.#ticksDue > 0;
      if (active && intoTick === 0) this.#tick(TICK);
      const end = active ? Math.min(steps, done + TICK - intoTick) : steps;
      this.model.process(done, end, active);
      const start = done;
      done = this.#makeSound(start, end);
      this.step += done - start;
      if (done < end) this.faultStep = this.step;
    }
    if (done === steps) return;
    for (const signal of this.signals) signal.fill(0, done, steps);
    this.level.sound.values.fill(0, done, steps);
    this.step += steps - done;
  }

  /** Starts on a periodic motion instead of from rest. Call before the first run. */
  startOn(orbit: Orbit): void {
    if (this.#start) return this.#begin();
    const coupling = this.#instrument.coupling(this.#patch);
    if (typeof coupling === 'string' || !this.model.lead)
      throw new InputError('This instrument cannot be started on a steady state.');
    this.player.arrive();
    this.#begin();
    const memory = this.#instrument.reflections?.(this.#patch).at(0)?.taps;
    const steps = Math.ceil(LEADING_SECONDS * this.rate) + (memory ? endOf(memory) : 0);
    this.model.lead(outgoingWave(coupling, orbit, this.rate, steps));
  }

  /** An image of the simulation just after its start, for the option `start`. */
  captureStart(): SimulationState {
    if (!this.begun) this.#begin();
    return this.capture('image');
  }

  picture(): Picture | undefined {
    return this.begun && this.faultStep < 0 ? this.model.picture?.() : undefined;
  }

  capture(depth: Depth = 'state'): SimulationState {
    this.model.store?.();
    const { step, begun, faultStep } = this;
    const parts = Object.entries(this.model.records).map(([name, record]) => [
      name,
      captureRecord(record, depth),
    ]);
    return {
      version: 1,
      step,
      begun,
      faultStep,
      ticksDue: this.#ticksDue,
      playing: { ...this.playing },
      player: structuredClone(this.player.state),
      controls: this.#controls.capture(),
      level: captureRecord(this.level),
      parts: Object.fromEntries(parts) as Saved,
    };
  }

  /** For a new simulation of the same patch as the one that was captured. */
  restore(saved: unknown, depth: Depth = 'state'): void {
    const state = readState(SIMULATION_STATE, saved, 'simulation', depth);
    ({ step: this.step, begun: this.begun, faultStep: this.faultStep, ticksDue: this.#ticksDue } = state);
    Object.assign(this.playing, state.playing);
    this.player.state = readState(PLAYER_STATE, state.player, 'player', depth);
    this.#controls.restore(this.#patch, state.controls, depth);
    restoreRecord(this.level, state.level, 'level');
    for (const [name, record] of Object.entries(this.model.records))
      restoreRecord(record, state.parts[name], name, depth);
    if (depth === 'state') this.model.rebuild?.();
  }

  /** Gives the memory back for reuse. The simulation and its signals must not be used afterwards. */
  dispose(): void {
    this.arena.release();
  }

  #signal(name: string): KernelArray {
    const owner = Object.values(this.model.records).find(({ declaration }) =>
      declaration.probes?.includes(name),
    );
    return (owner as unknown as Record<string, KernelArray>)[name];
  }

  /** A start that was made elsewhere knew nothing of this event. */
  #disturb(): void {
    this.#ticksDue = 2;
    this.#start = undefined;
  }

  /** Returns `end`, or the index at which the instrument blew up. */
  #makeSound(start: number, end: number): number {
    const { kernels } = this.arena;
    const heard = this.#out.length > 0;
    const sane = kernels.firstBlownUp(this.#q.address, (heard ? this.#out : this.#q).address, start, end);
    if (heard) kernels.amplify(this.level.address, this.#out.address, start, sane);
    return sane;
  }

  /** Sets every ramp on its value at t = 0, so that a sudden start is sudden. */
  #begin(): void {
    this.begun = true;
    if (this.#start) this.restore(this.#start, 'image');
    else this.#tick(0);
    this.#start = undefined;
  }

  #tick(steps: number): void {
    const { player, playing, model, rate } = this;
    const { live, changed } = this.#controls;
    const now = (this.step + steps) / rate;
    const gliding = this.#controls.advance(steps / rate, now);
    const { stretch } = playing;
    const gesturing = player.advance(live, steps / rate, now, playing);
    changed.resonator ||= playing.stretch !== stretch;
    aim(
      this.level.gain,
      fromDecibels(live.output.gain) * player.state.gain * (model.level?.(live, playing) ?? 1),
    );
    tuneMicrophone(this.level, live.output, rate, steps === 0);
    const { state } = player;
    if (state.damping) model.damp?.();
    state.damping = false;
    while (state.strokes.length > 0) {
      const stroke = state.strokes.shift() as Stroke;
      model.strike?.(live, stroke);
    }
    const busy = model.update(live, playing, changed);
    // One tick moves ramps to their last targets, and the next stops them there.
    const unsettled = gliding || gesturing || busy || changed.exciter || changed.resonator;
    this.#ticksDue = unsettled ? 2 : this.#ticksDue - 1;
  }
}
