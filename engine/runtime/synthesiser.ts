import { HighPass } from '../dsp/high-pass.ts';
import { Limiter } from '../dsp/limiter.ts';
import { clamp, smoothstep } from '../dsp/math.ts';
import { BLOCK, TICK } from '../dsp/ramp.ts';
import { Resampler } from '../dsp/resampler.ts';
import { applyChanges, parsePatch, sameStructure } from '../editing/patches.ts';
import type { Orbit, PlayEvent } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import { Simulation } from './simulation.ts';
import { captureState, restoreState, type State } from './state.ts';

/** The rate of the sound that is monitored and recorded, whatever the patch's and the device's. */
export const SOUND_RATE = 48000;
const HANDOVER_SECONDS = 0.015;
const DC_CUTOFF_HZ = 8;

export interface Snapshot {
  patch: Patch;
  state: State;
}

export interface SynthesiserOptions {
  rate?: number;
  /** Wait for a note instead of sounding at once. */
  idle?: boolean;
}

/**
 * Makes sound at a fixed rate from a simulation that may be changed, restarted or replaced while it plays.
 * Live playing, rendering and replay all go through it, which is why they agree sample for sample.
 */
export class Synthesiser {
  simulation: Simulation;
  resampler: Resampler;
  readonly blocker = new HighPass();
  readonly limiter: Limiter;
  /** Simulation steps taken and sound samples made, over all the patches so far. */
  steps = 0;
  samples = 0;
  /** The end of the previous simulation's sound, which is cross-faded into the present one. */
  handover: Float64Array = new Float64Array(0);
  handedOver = 0;
  lastChange = '';
  readonly #rate: number;
  #sound: Float64Array;
  /** How many of the samples in `#sound` came before a blow-up. */
  #sane = 0;

  constructor(patch: Patch, { rate = SOUND_RATE, idle = false }: SynthesiserOptions = {}) {
    this.#rate = rate;
    this.simulation = new Simulation(patch, { idle });
    this.resampler = new Resampler(patch.rate, rate);
    this.#sound = new Float64Array(this.resampler.capacityFor(BLOCK));
    this.blocker.tune(DC_CUTOFF_HZ, rate);
    this.limiter = new Limiter(rate);
  }

  static restore({ patch, state }: Snapshot): Synthesiser {
    const synthesiser = new Synthesiser(patch);
    restoreState(synthesiser, state);
    return synthesiser;
  }

  get patch(): Patch {
    return this.simulation.patch;
  }

  /** The samples that the last `advance` made. */
  get sound(): Float64Array {
    return this.#sound;
  }

  /** Why the instrument is silent, if it has blown up. It starts again at the next change. */
  get fault(): string | undefined {
    const { faultStep, patch } = this.simulation;
    if (faultStep < 0) return undefined;
    const cause = this.lastChange ? `after ${this.lastChange}` : 'with nothing changed since the start';
    return `The instrument blew up at ${(faultStep / patch.rate).toPrecision(3)} s, ${cause}. Some part of it makes energy: check that |r̂| stays below 1.`;
  }

  snapshot(): Snapshot {
    return { patch: this.patch, state: captureState(this) };
  }

  /** An event that is refused leaves the synthesiser as it was. */
  handle(event: PlayEvent): void {
    const { simulation } = this;
    const silent = simulation.player.keys.length === 0 && !simulation.player.droning && simulation.step > 0;
    if (event.type === 'change') {
      const patch = applyChanges(this.patch, event.changes);
      if (simulation.faultStep >= 0) this.#replace(patch, false);
      else if (!sameStructure(this.patch, patch)) this.#replace(patch, silent && !simulation.model.strike);
      else simulation.change(event.changes, patch);
      this.lastChange = event.changes
        .map(({ path, value }) =>
          typeof value === 'object' ? `${path} was redrawn` : `${path} was set to ${value as string}`,
        )
        .join(' and ');
    } else if (event.type === 'load') {
      this.#replace(parsePatch(event.patch), event.idle ?? false);
    } else if (event.type === 'restart') {
      this.#replace(this.patch, event.idle ?? false);
    } else if (event.type === 'orbit') {
      this.#replace(this.patch, false, event.orbit);
    } else {
      const starts =
        event.type === 'noteOn' || event.type === 'strike' || (event.type === 'gate' && event.on);
      if (starts && simulation.faultStep >= 0) this.#replace(this.patch, true);
      this.simulation.handle(event);
    }
  }

  /** Takes up to BLOCK simulation steps, and returns the number of samples now in `sound`. */
  advance(steps: number): number {
    const count = this.#crossFaded(steps);
    const { blocker, limiter } = this;
    const sound = this.#sound;
    for (let i = 0; i < this.#sane; i++) sound[i] = limiter.next(blocker.next(sound[i]));
    if (this.simulation.faultStep >= 0) {
      sound.fill(0, this.#sane, count);
      // Both would take seconds to forget so large a signal, and would smother the next note.
      blocker.low = limiter.envelope = 0;
    }
    this.steps += steps;
    this.samples += count;
    return count;
  }

  dispose(): void {
    this.simulation.dispose();
    this.resampler.dispose();
  }

  #crossFaded(steps: number): number {
    const { handover, simulation, resampler } = this;
    const sound = this.#sound;
    const first = simulation.step;
    simulation.run(steps);
    const sane = simulation.faultStep < 0 ? steps : clamp(simulation.faultStep - first, 0, steps);
    let count = (this.#sane = resampler.push(simulation.sound, sane, sound));
    if (sane < steps)
      count += resampler.push(simulation.sound.subarray(sane), steps - sane, sound.subarray(count));
    for (let i = 0; i < count && this.handedOver < handover.length; i++) {
      const weight = smoothstep(this.handedOver / handover.length);
      sound[i] = weight * sound[i] + (1 - weight) * handover[this.handedOver++];
    }
    return count;
  }

  #replace(patch: Patch, idle: boolean, orbit?: Orbit): void {
    const simulation = new Simulation(patch, { idle });
    if (orbit) simulation.startOn(orbit);
    const handover = this.#remainingSound();
    // After silence there is nothing to fade out, and a pluck keeps its attack.
    this.handover =
      handover.some((sample) => Math.abs(sample) > 1e-4) || orbit ? handover : new Float64Array(0);
    this.handedOver = 0;
    this.dispose();
    this.simulation = simulation;
    this.resampler = new Resampler(patch.rate, this.#rate);
    this.#sound = new Float64Array(this.resampler.capacityFor(BLOCK));
    this.lastChange = '';
  }

  /** Runs the present simulation a little further, under whatever cross-fade is still going on. */
  #remainingSound(): Float64Array {
    const remaining = new Float64Array(Math.round(HANDOVER_SECONDS * this.#rate));
    if (!this.simulation.begun) {
      remaining.set(this.handover);
      return remaining;
    }
    for (let filled = 0; filled < remaining.length;) {
      const count = Math.min(this.#crossFaded(TICK), remaining.length - filled);
      remaining.set(this.#sound.subarray(0, count), filled);
      filled += count;
    }
    return this.simulation.faultStep < 0 ? remaining : remaining.fill(0);
  }
}
