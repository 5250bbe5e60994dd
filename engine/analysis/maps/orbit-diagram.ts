// One-parameter orbit diagrams, and the iterated map of the 1983 paper's Appendix A.
import type { Point } from '../../curves/spline.ts';
import { extent } from '../../dsp/math.ts';
import { applyChanges } from '../../editing/patches.ts';
import { outline } from '../../elements/contact/characteristic.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import { checkCount } from '../../limits.ts';
import type { Patch } from '../../patch/schema.ts';
import { record, skip } from '../../runtime/simulate.ts';
import { Simulation } from '../../runtime/simulation.ts';
import { axisValue, checkAxis, checkPeriods, type Axis } from './map.ts';
import { nominalPeriod } from './verdict.ts';

export interface OrbitPlan {
  patch: Patch;
  axis: Axis;
  periods: number;
}

export const ORBIT_POINTS = 48;
const MOST_COLUMNS = 10_000;

export function checkOrbitPlan(plan: OrbitPlan): OrbitPlan {
  checkCount(plan.axis.count, MOST_COLUMNS, 'columns');
  checkAxis(plan.patch, plan.axis);
  checkPeriods(plan.patch, plan.periods);
  return plan;
}

export const columnPatch = ({ patch, axis }: OrbitPlan, column: number): Patch =>
  applyChanges(patch, [{ path: axis.name, value: axisValue(axis, column) }]);

function settled(patch: Patch, settle: number, steps: number): Record<string, Float64Array> {
  const simulation = new Simulation(patch, { probes: ['q', 'qi'] });
  skip(simulation, settle);
  const signals = record(simulation, steps);
  simulation.dispose();
  return signals;
}

/** The lowest q in each of ORBIT_POINTS periods, after the transient. A periodic motion gives one value. */
function troughs(patch: Patch, periods: number): number[] {
  const period = nominalPeriod(patch);
  const { q } = settled(patch, Math.round(periods * period), Math.ceil(ORBIT_POINTS * period));
  return Array.from(
    { length: ORBIT_POINTS },
    (_, n) => extent(q.subarray(Math.floor(n * period), Math.ceil((n + 1) * period)))[0],
  );
}

export function computeColumns(plan: OrbitPlan, columns: ArrayLike<number>): Float32Array {
  return Float32Array.from(
    Array.from(columns).flatMap((column) => troughs(columnPatch(plan, column), plan.periods)),
  );
}

export interface Cobweb {
  /** What is iterated. */
  variable: string;
  iterates: number[];
  /** The map itself, where it is known in closed form. */
  curve: Point[];
}

/** With one echo and no delay in the exciter, the loop is exactly gₙ = A·H(gₙ₋₁), eq A1. Otherwise the troughs stand in. */
export function cobwebOf(patch: Patch, periods: number): Cobweb {
  const { parts, characteristic } = instrumentOf(patch);
  const echo = parts?.resonator.echo?.(patch.resonator, parts.port(patch));
  const curve = characteristic?.(patch);
  if (!echo || !curve || curve.delayed)
    return { variable: 'lowest q in a period', iterates: troughs(patch, periods), curve: [] };
  const trip = echo.steps;
  const { qi } = settled(patch, Math.round(2 * periods * trip), Math.ceil(2 * ORBIT_POINTS * trip));
  const iterates = Array.from({ length: 2 * ORBIT_POINTS }, (_, n) => 2 * qi[Math.floor((n + 0.5) * trip)]);
  const line = outline(curve, [curve.shift + curve.window[0], curve.shift + curve.window[1]]);
  const mapped = line.map(([q, f]): Point => [
    q - curve.loadImpedance * f,
    echo.area * (q + (curve.loadImpedance - 2 * curve.shear) * f),
  ]); // (A3), (A4)
  return { variable: 'g = q − f', iterates, curve: mapped };
}
