import { z } from 'zod';
import { clamp, peak } from '../dsp/math.ts';
import { applyChanges, checkFormat, parsePatch, sameStructure } from '../editing/patches.ts';
import { BLOCK, TICK } from '../elements/signals/ramp.ts';
import type { Saved } from '../kernels/declaration.ts';
import type { OutputState } from '../kernels/generated/records.ts';
import { captureRecord, restoreRecord, type Depth } from '../kernels/snapshot.ts';
import type { Orbit, PlayEvent } from '../patch/events.ts';
import { childOf } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { fromFormat1 } from './format-1/index.ts';
import { createOutput } from './output/output.ts';
import type { Prepared, Start } from './prepare.ts';
import { Simulation, type SimulationOptions } from './simulation.ts';
import { readState } from './stored.ts';
import { SOUND_RATE } from './sound-rate.ts';

export const STATE_FORMAT = 2;
const HANDOVER_SECONDS = 0.015;
const DC_CUTOFF_HZ = 8;
/** Of full scale. A sound below this needs no fading out. */
const INAUDIBLE = 1e-4;

const stateSchema = z.object({
  format: z.literal(STATE_FORMAT),
  steps: z.int(),
  samples: z.int(),
  lastChange: z.string(),
  output: z.unknown(),
  simulation: z.unknown(),
});

/** Numbers, strings, booleans, typed arrays, and lists and records of those. */
export type State = unknown;

export interface Snapshot {
  patch: Patch;
  state: State;
}

export interface SynthesiserOptions extends Pick<SimulationOptions, 'idle' | 'probes'> {
  rate?: number;
  resampler?: Saved;
}

/**
 * Makes sound at a fixed rate from a simulation that may be changed, restarted or replaced while it plays.
 * Live playing, rendering and replay all go through it, which is why they agree sample for sample.
 */
export class Synthesiser {
  simulation: Simulation;
  output: OutputState;
  /** Simulation steps taken and sound samples made, over all the patches so far. */
  steps = 0;
  samples = 0;
  #lastChange = '';
  readonly #rate: number;
  readonly #probes?: readonly string[];
  /** How many of the samples that were last resampled came before a blow-up. */
  #sane = 0;

  constructor(patch: Patch, { rate = SOUND_RATE, idle, probes, resampler }: SynthesiserOptions = {}) {
    this.#rate = rate;
    this.#probes = probes && ['out', ...probes];
    this.simulation = new Simulation(patch, { idle, probes: this.#probes });
    this.output = this.#outputFor(this.simulation, resampler);
  }

  static restore({ patch, state }: Snapshot, depth: Depth = 'state'): Synthesiser {
    checkFormat(state, STATE_FORMAT, 'state');
    const resampler =
      depth === 'image' ? (childOf(childOf(state, 'output'), 'resampler') as Saved) : undefined;
    const synthesiser = new Synthesiser(patch, { resampler });
    const saved = readState(
      stateSchema,
      childOf(state, 'format') ? state : fromFormat1(state, synthesiser.simulation, synthesiser.output),
      'state',
      depth,
    );
    ({ steps: synthesiser.steps, samples: synthesiser.samples, lastChange: synthesiser.#lastChange } = saved);
    restoreRecord(synthesiser.output, saved.output, 'output', depth);
    synthesiser.simulation.restore(saved.simulation, depth);
    return synthesiser;
  }

  get patch(): Patch {
    return this.simulation.patch;
  }

  /** The samples that the last `advance` made. */
  get sound(): Float32Array {
    return this.output.sound.values;
  }

  /** Why the instrument is silent, if it has blown up. It starts again at the next change. */
  get fault(): string | undefined {
    const { faultStep, rate } = this.simulation;
    if (faultStep < 0) return undefined;
    const cause = this.#lastChange ? `after ${this.#lastChange}` : 'with nothing changed since the start';
    return `The instrument blew up at ${(faultStep / rate).toPrecision(3)} s, ${cause}. Some part of it makes energy: check that |r̂| stays below 1.`;
  }

  snapshot(depth: Depth = 'state'): Snapshot {
    const state: z.output<typeof stateSchema> = {
      format: STATE_FORMAT,
      steps: this.steps,
      samples: this.samples,
      lastChange: this.#lastChange,
      output: captureRecord(this.output, depth),
      simulation: this.simulation.capture(depth),
    };
    return { patch: this.patch, state };
  }

  /**
   * An event that is refused leaves everything as it was. What `prepare` made for the event saves time, and
   * changes nothing in the sound.
   */
  handle(event: PlayEvent, prepared?: Prepared): void {
    const { simulation } = this;
    const faulty = simulation.faultStep >= 0;
    if (event.type === 'change') {
      const patch = prepared?.patch ?? applyChanges(this.patch, event.changes);
      const idle = simulation.player.resting && simulation.step > 0 && !simulation.model.strike;
      const goesOn = prepared ? !prepared.start : sameStructure(this.patch, patch);
      if (faulty || !goesOn) this.#replace(patch, idle && !faulty, prepared?.start);
      else simulation.change(event.changes, patch);
      this.#lastChange = event.changes
        .map(({ path, value }) =>
          typeof value === 'object' ? `${path} was redrawn` : `${path} was set to ${value as string}`,
        )
        .join(' and ');
    } else if (event.type === 'load') {
      this.#replace(prepared?.patch ?? parsePatch(event.patch), event.idle ?? false, prepared?.start);
    } else if (event.type === 'restart') {
      this.#replace(this.patch, event.idle ?? false, prepared?.start);
    } else if (event.type === 'orbit') {
      this.#replace(this.patch, false, prepared?.start, event.orbit);
    } else {
      const starts =
        event.type === 'noteOn' || event.type === 'strike' || (event.type === 'gate' && event.on);
      if (starts && faulty) this.#replace(this.patch, true);
      this.simulation.handle(event);
    }
  }

  /** Takes up to BLOCK simulation steps, and returns the number of samples now in `sound`. */
  advance(steps: number): number {
    const { output } = this;
    const count = this.#resample(steps);
    output.kernels.finishSound(output.address, this.#sane);
    if (this.simulation.faultStep >= 0) {
      this.sound.fill(0, this.#sane, count);
      // Both would take seconds to forget so large a signal, and would smother the next note.
      output.blocker.low = output.limiter.envelope = 0;
    }
    this.steps += steps;
    this.samples += count;
    return count;
  }

  dispose(): void {
    this.simulation.dispose();
  }

  #outputFor({ arena, rate }: Simulation, resampler?: Saved): OutputState {
    return createOutput(arena, {
      fromHz: rate,
      toHz: this.#rate,
      blockerHz: DC_CUTOFF_HZ,
      most: BLOCK,
      resampler,
    });
  }

  #resample(steps: number): number {
    const { simulation } = this;
    const { kernels, address } = this.output;
    const first = simulation.step;
    simulation.run(steps);
    const sound = simulation.level.sound.address;
    const sane = simulation.faultStep < 0 ? steps : clamp(simulation.faultStep - first, 0, steps);
    this.#sane = kernels.resample(address, sound, 0, sane, 0);
    return sane < steps ? kernels.resample(address, sound, sane, steps, this.#sane) : this.#sane;
  }

  #replace(patch: Patch, idle: boolean, prepared?: Start, orbit?: Orbit): void {
    const start = idle ? prepared?.idle : prepared?.sounding;
    const simulation = new Simulation(patch, { idle, probes: this.#probes, start });
    if (orbit) simulation.startOn(orbit);
    const output = this.#outputFor(simulation, this.#rate === SOUND_RATE ? prepared?.resampler : undefined);
    const handover = this.#remainingSound();
    // After silence there is nothing to fade out, and a pluck keeps its attack.
    if (orbit || peak(handover) > INAUDIBLE) output.handover.assign(handover);
    for (const name of ['blocker', 'limiter'] as const)
      restoreRecord(output[name], captureRecord(this.output[name]), name);
    this.dispose();
    [this.simulation, this.output, this.#lastChange] = [simulation, output, ''];
  }

  /** Runs the present simulation a little further, under whatever cross-fade is still going on. */
  #remainingSound(): Float64Array {
    const remaining = new Float64Array(Math.round(HANDOVER_SECONDS * this.#rate));
    if (!this.simulation.begun) {
      remaining.set(this.output.handover.copy());
      return remaining;
    }
    for (let filled = 0; filled < remaining.length;) {
      const count = Math.min(this.#resample(TICK), remaining.length - filled);
      remaining.set(this.output.resampled.values.subarray(0, count), filled);
      filled += count;
    }
    return this.simulation.faultStep < 0 ? remaining : remaining.fill(0);
  }
}
