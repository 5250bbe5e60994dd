import { AT_REST, type Changed, type Playing } from '../elements/playing.ts';
import { seedNoise } from '../elements/signals/filters.ts';
import { BLOCK } from '../elements/signals/ramp.ts';
import type { Arena } from '../kernels/arena.ts';
import { PortState } from '../kernels/generated/records.ts';
import type { KernelRecord } from '../kernels/record.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import type { Exciter, Resonator } from '../port/part.ts';
import type { Picture } from '../elements/picture.ts';
import { Port } from '../port/port.ts';
import type { Model } from './instrument.ts';

type Step = (
  port: number,
  exciter: number,
  resonator: number,
  start: number,
  end: number,
  last: number,
) => void;

/** Has both parts fill in their sides. */
export function connect(
  port: Port,
  exciter: Exciter,
  resonator: Resonator,
  patch: Patch,
  playing: Playing,
): Port {
  port.rate = stepRate(patch);
  port.oversampling = patch.oversampling;
  port.widthMm = 0;
  exciter.place(patch.exciter, port, playing);
  resonator.offer(patch.resonator, port, playing);
  if (!port.extended) port.points = 1;
  return port;
}

/** The factor on the sound that the two parts ask for. */
export const levelOfPair = (exciter: Exciter, resonator: Resonator, patch: Patch, playing: Playing): number =>
  (exciter.level?.(patch.exciter, playing) ?? 1) * (resonator.level?.(patch.resonator, playing) ?? 1);

/** Any exciter running on any resonator. Its step is `port/step.as.ts`. */
export class SustainedModel implements Model {
  readonly records: { port: PortState; exciter: KernelRecord; resonator: KernelRecord };
  readonly #exciter: Exciter;
  readonly #resonator: Resonator;
  readonly #port: Port;
  readonly #play: Step;
  readonly #lead: Step;

  constructor(exciter: Exciter, resonator: Resonator, patch: Patch, arena: Arena) {
    this.#exciter = exciter;
    this.#resonator = resonator;
    this.#port = connect(new Port(), exciter, resonator, patch, AT_REST);
    const records = (this.records = {
      port: new PortState(arena),
      exciter: new exciter.State(arena),
      resonator: new resonator.State(arena),
    });
    seedNoise(records.port.turbulence, patch.seed, this.#port.rate);
    const steps = arena.kernels as unknown as Record<string, Step>;
    const pair = `${records.exciter.declaration.name}On${records.resonator.declaration.name}`;
    [this.#play, this.#lead] = [steps[`play${pair}`], steps[`lead${pair}`]];
  }

  update(patch: Patch, playing: Playing, changed: Changed): boolean {
    const { records } = this;
    const port = connect(this.#port, this.#exciter, this.#resonator, patch, playing);
    records.port.turbulence.depth = patch.player.noise;
    records.port.flowUnit = 1 / this.#exciter.impedance(patch.exciter, port);
    const busy = this.#exciter.update(records.exciter, patch.exciter, port, playing, changed);
    return this.#resonator.update(records.resonator, patch.resonator, port, playing, changed) || busy;
  }

  process(start: number, end: number, gliding: boolean): void {
    this.#take(this.#play, start, end, Number(gliding));
  }

  lead(outgoing: Float64Array): void {
    for (let done = 0; done < outgoing.length; done += BLOCK) {
      const block = outgoing.subarray(done, done + BLOCK);
      this.records.port.imposed.assign(block);
      this.#take(this.#lead, 0, block.length, this.#port.impedance);
    }
  }

  level(patch: Patch, playing: Playing): number {
    return levelOfPair(this.#exciter, this.#resonator, patch, playing);
  }

  store(): void {
    this.#exciter.store?.(this.records.exciter);
    this.#resonator.store?.(this.records.resonator);
  }

  rebuild(): void {
    this.#exciter.rebuild?.(this.records.exciter, this.#port);
    this.#resonator.rebuild?.(this.records.resonator, this.#port);
  }

  picture(): Picture | undefined {
    return this.#resonator.picture?.(this.records.resonator);
  }

  #take(step: Step, start: number, end: number, last: number): void {
    const { port, exciter, resonator } = this.records;
    while (start < end) {
      const steps = this.#resonator.prepare?.(resonator, end - start) ?? end - start;
      step(port.address, exciter.address, resonator.address, start, start + steps, last);
      start += steps;
    }
  }
}
