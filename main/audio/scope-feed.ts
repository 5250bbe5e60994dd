import { BLOCK } from '../../engine/elements/signals/ramp.ts';
import type { Simulation } from '../../engine/runtime/simulation.ts';
import type { Frame } from '../../protocol/notifications.ts';

const CAPACITY = 16 * BLOCK;
const MOST_IN_FLIGHT = 30;

/** Gathers the probes into frames for the window. When nobody takes them, they are dropped. */
export class ScopeFeed {
  touched = false;
  readonly #inFlight: Int32Array;
  readonly #send: (frame: Frame) => void;
  #simulation?: Simulation;
  #run = Math.floor(Math.random() * 1e9);
  #buffers: Float32Array[] = [];
  #step = 0;
  #filled = 0;

  constructor(inFlight: Int32Array, send: (frame: Frame) => void) {
    this.#inFlight = inFlight;
    this.#send = send;
  }

  advanced(simulation: Simulation, steps: number): void {
    if (simulation !== this.#simulation) {
      // What is left of the previous simulation is of no more interest.
      this.#simulation = simulation;
      this.#buffers = simulation.probes.map((_, i) => this.#buffers.at(i) ?? new Float32Array(CAPACITY));
      this.#step = simulation.step - steps;
      this.#filled = 0;
      this.#run++;
    }
    simulation.signals.forEach((signal, i) => this.#buffers[i].set(signal.subarray(0, steps), this.#filled));
    this.#filled += steps;
    if (this.#filled > CAPACITY - BLOCK) this.flush(simulation);
  }

  flush(simulation: Simulation): void {
    if (simulation !== this.#simulation || this.#filled === 0) return;
    if (Atomics.load(this.#inFlight, 0) < MOST_IN_FLIGHT) {
      Atomics.add(this.#inFlight, 0, 1);
      const { playing } = simulation;
      const signals = this.#buffers.map((buffer) => buffer.slice(0, this.#filled));
      const names = simulation.probes.map(({ name }) => name);
      this.#send({
        run: this.#run,
        step: this.#step,
        rate: simulation.rate,
        names,
        signals,
        playing,
        touched: this.touched,
        picture: simulation.picture(),
      });
    }
    this.#step += this.#filled;
    this.#filled = 0;
  }
}
