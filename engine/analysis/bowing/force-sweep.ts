// The limits of bow force, found as a bowing machine finds them: Helmholtz motion is established first, and then the
// force is changed slowly until it is lost. The steps and the waits are ours.
import { findDefinition } from '../../editing/parameters.ts';
import { InputError } from '../../errors.ts';
import { clamp } from '../../dsp/math.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import type { NumberDefinition } from '../../patch/parameter.ts';
import { withValue } from '../../patch/paths.ts';
import type { Patch } from '../../patch/schema.ts';
import { record, skip } from '../../runtime/simulate.ts';
import { Simulation } from '../../runtime/simulation.ts';
import { isHelmholtz, TESTED_PERIODS, type BowSignals, type Bowing } from '../bow-regimes.ts';
import { nominalPeriod } from '../maps/verdict.ts';
import { schellengLimits, type ForceLimits } from './schelleng.ts';

const FORCE = 'exciter.force';
const PROBES = ['q', 'qo', 'stick'];
/** Each force differs from the last by this factor, and is held for so many periods. */
const STEP = { factor: 1.05, periods: 30 };
/** The motion counts as lost once so many forces in a row have failed. */
const LOST_AFTER = 3;
/** The strokes that are tried from rest: forces as shares of Schelleng's greatest, and attacks in periods. */
const STARTS = { shares: [0.5, 0.75, 0.3, 1.1, 0.15], attacks: [12, 30, 4], periods: 120 };

class BowingMachine {
  readonly simulation: Simulation;
  readonly #bowing: Bowing;

  constructor(patch: Patch) {
    this.simulation = new Simulation(patch, { probes: PROBES });
    this.#bowing = { ...(instrumentOf(patch).bowing?.(patch) as Bowing), period: nominalPeriod(patch) };
  }

  /** Whether the string is in Helmholtz motion after so many more periods. */
  holds(periods: number): boolean {
    const judged = Math.round((TESTED_PERIODS + 3) * this.#bowing.period);
    skip(this.simulation, Math.round(periods * this.#bowing.period) - judged);
    return isHelmholtz(record(this.simulation, judged) as unknown as BowSignals, judged, this.#bowing);
  }

  press(force: number): void {
    this.simulation.change([{ path: FORCE, value: force }], withValue(this.simulation.patch, FORCE, force));
  }
}

/** The last force that holds, on the way from one that does. NaN if the parameter's range ends first. */
function edge(patch: Patch, force: number, factor: number, { min, max }: NumberDefinition): number {
  const machine = new BowingMachine(patch);
  machine.holds(STARTS.periods + STEP.periods);
  let [held, failures] = [force, 0];
  for (force *= factor; failures < LOST_AFTER && force >= min && force <= max; force *= factor) {
    machine.press(force);
    [held, failures] = machine.holds(STEP.periods) ? [force, 0] : [held, failures + 1];
  }
  machine.simulation.dispose();
  return failures > 0 ? held : NaN;
}

function establishes(patch: Patch): boolean {
  const machine = new BowingMachine(patch);
  const held = machine.holds(STARTS.periods) && machine.holds(STEP.periods);
  machine.simulation.dispose();
  return held;
}

export function checkBowed(patch: Patch): void {
  if (!findDefinition(patch, 'exciter.position') || !schellengLimits(patch))
    throw new InputError(
      `This study needs a bow with a law of friction on a string, and "${patch.name}" has none. Start from violin-measured.`,
    );
}

/** At the patch's own speed and position. Both are NaN if no stroke sets up Helmholtz motion. */
export function sweptLimits(patch: Patch, only?: keyof ForceLimits): ForceLimits {
  checkBowed(patch);
  const instrument = instrumentOf(patch);
  const range = findDefinition(patch, FORCE) as NumberDefinition;
  const greatest = schellengLimits(patch)?.(instrument.bowing?.(patch).position ?? NaN).greatest ?? NaN;
  for (const periods of STARTS.attacks) {
    for (const share of STARTS.shares) {
      const force = clamp(share * greatest, range.min, range.max);
      const player = {
        ...patch.player,
        attack: periods / instrument.frequency(patch),
        noise: 0,
        vibratoDepth: 0,
      };
      const stroke = withValue({ ...patch, player, gestures: [] }, FORCE, force);
      if (!establishes(stroke)) continue;
      return {
        least: only === 'greatest' ? NaN : edge(stroke, force, 1 / STEP.factor, range),
        greatest: only === 'least' ? NaN : edge(stroke, force, STEP.factor, range),
      };
    }
  }
  return { least: NaN, greatest: NaN };
}
