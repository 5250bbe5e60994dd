// Brassiness. The loop stays linear, and only the wave on its way out is steepened (`steepening.as.ts`).
import { clamp, nextPowerOfTwo } from '../../dsp/math.ts';
import { densityIn, HEAT_RATIO, soundSpeedIn } from '../../elements/air.ts';
import { tuneHighPass } from '../../elements/signals/filters.ts';
import type { BoreState, SteepeningState } from '../../kernels/generated/records.ts';
import type { Port } from '../../port/port.ts';
import { UNFLANGED } from './end-corrections.ts';
import type { Bore } from './geometry.ts';
import type { Grid } from './grid.ts';

/** β: a crest of pressure p travels at c + βp/ρc. */
export const NONLINEARITY = (HEAT_RATIO + 1) / 2;
/** The flare begins where the area is this many times that of the bore's middle. Our choice. */
const FLARE = 2;
/** A bell radiates from about this value of ka on. Our choice. */
const RADIATING = 1;
/** What a wave that leaves freely makes of the pressure at the bell, whose radiation is then a resistance. */
const AT_THE_BELL = 2 / (1 + UNFLANGED.resistance / UNFLANGED.end ** 2);

/** `delay` is in steps, and `advance` in steps for unit pressure. */
export function setSteepening(state: SteepeningState, delay: number, advance: number): void {
  const size = nextPowerOfTwo(2 * delay + 8);
  if (state.gained.length < size) {
    state.gained.clear(size).fill(-Infinity);
    state.clock = state.early = state.integral = state.excess = 0;
    state.pressures.clear(size);
    state.sums.clear(size);
  }
  state.delay = delay;
  state.targetAdvance = advance;
}

export function placeSteepening(
  state: BoreState,
  spec: Bore,
  { areas, cells, gamma }: Grid,
  port: Port,
): void {
  // Once begun it goes on, so that what it has added can die away.
  const on = (spec.brassiness > 0 && port.pascals > 0) || state.steepening.length > 0;
  state.steepening.resize(Number(on));
  if (!on) return;
  const { bypasses, radii } = state;
  let middle = 0;
  for (let cell = cells >> 2; cell < cells >> 1; cell++) middle = Math.max(middle, areas[cell]);
  let cell = cells - 2;
  while (cell > cells >> 1 && areas[cell] > FLARE * middle) cell--;

  // The pressure goes inversely as the radius, so narrow stretches steepen most (Myers et al. 2012).
  let seconds = 0;
  for (let each = 0, valve = 0; each < cells; each++) {
    while (valve < bypasses.length && bypasses.items[valve].to <= each) valve++;
    const passedBy =
      valve < bypasses.length && bypasses.items[valve].area > 0 && each >= bypasses.items[valve].from;
    if (!passedBy) seconds += Math.sqrt(areas[cell] / areas[each]) / (cells * gamma);
  }
  for (let i = 0; i < bypasses.length; i++) {
    const { area, pressed, column } = bypasses.items[i];
    if (area > 0)
      seconds += (pressed * Math.sqrt((areas[cell] * pressed) / area) * column.timeStep) / column.travel;
  }

  const speed = soundSpeedIn(spec);
  const advance =
    (spec.brassiness * NONLINEARITY * port.pascals * seconds * port.rate) / (densityIn(spec) * speed * speed);
  const steepening = state.steepening.items[0];
  const bellRadius = radii.values[radii.length - 1];
  setSteepening(steepening, Math.max(4, Math.round(((cells - cell) * port.rate) / (cells * gamma))), advance);
  steepening.cell = cell;
  steepening.gain = (AT_THE_BELL * spec.bellOpening * radii.values[0] * Math.sqrt(areas[cell])) / bellRadius;
  const cutoff = clamp((1000 * RADIATING * speed) / (2 * Math.PI * bellRadius), 100, port.rate / 8);
  tuneHighPass(steepening.bell, cutoff, port.rate);
  tuneHighPass(steepening.flare, cutoff / 2, port.rate);
}
