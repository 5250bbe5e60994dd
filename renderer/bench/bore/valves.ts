// Edits that keep the valves and the fingering chart in step.
import { curveAt } from '../../../engine/curves/spline.ts';
import { clamp, rounded } from '../../../engine/dsp/math.ts';
import {
  lengthOf,
  startOf,
  valveFault,
  type Bore,
  type Fingering,
  type Valve,
} from '../../../engine/parts/bore/geometry.ts';
import { bench } from '../../state/bench.svelte.ts';
import { notices } from '../../state/notices.svelte.ts';
import { freeLabel, tenths } from './holes.ts';

/** A new valve's passage, and what it adds, which is about a semitone: both as shares of the bore's length. */
const [PASSAGE, ADDED] = [0.015, 0.063];

function replace(valves: Valve[], chart: Fingering[]): void {
  bench.edit([
    { path: 'resonator.valves', value: valves },
    { path: 'resonator.chart', value: chart },
  ]);
}

/** At the first free place after the last one, and up in every fingering. */
export function addValve(bore: Bore): void {
  const passage = Math.max(1, tenths(PASSAGE * lengthOf(bore)));
  const first = (bore.valves.at(-1)?.reconnection ?? startOf(bore) + 0.4 * lengthOf(bore)) + passage / 2;
  for (
    let position = tenths(first);
    position < startOf(bore) + lengthOf(bore);
    position = tenths(position + passage)
  ) {
    const radius = Math.min(100, rounded(curveAt(bore.profile, position), 3));
    const length = tenths(passage + ADDED * lengthOf(bore));
    const valves = [
      ...bore.valves,
      {
        label: freeLabel('valve', bore.valves),
        pressed: 0,
        position,
        reconnection: tenths(position + passage),
        radius,
        length,
      },
    ];
    if (valveFault({ ...bore, valves })) continue;
    replace(
      valves,
      bore.chart.map((each) => (each.valves ? { ...each, valves: [...each.valves, 0] } : each)),
    );
    return bench.commit();
  }
  notices.add('info', 'There is no room for another valve after the last one.');
}

export function removeValve({ valves, chart }: Bore, index: number): void {
  replace(
    valves.toSpliced(index, 1),
    chart.map((each) => (each.valves ? { ...each, valves: each.valves.toSpliced(index, 1) } : each)),
  );
}

export function setValve(index: number, field: keyof Valve, value: number): void {
  bench.edit([{ path: `resonator.valves.${index}.${field}`, value }]);
}

/** Both its ends move. It stops at the next valve or hole. */
export function slideValve(bore: Bore, index: number, to: number): void {
  const valve = bore.valves[index];
  const position = tenths(clamp(to, startOf(bore), startOf(bore) + lengthOf(bore)));
  const moved = {
    ...valve,
    position,
    reconnection: rounded(position + valve.reconnection - valve.position, 9),
  };
  if (!valveFault({ ...bore, valves: bore.valves.with(index, moved) }))
    bench.edit(
      (['position', 'reconnection'] as const).map((field) => ({
        path: `resonator.valves.${index}.${field}`,
        value: moved[field],
      })),
    );
}
