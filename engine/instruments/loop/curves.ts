// The curve F(q) of each exciter of the loop.
import { cubicExpansion, STATIC_REED } from '../../exciters/bernoulli-reed.ts';
import { characteristic, type Characteristic } from '../../exciters/characteristic.ts';
import { hyperbolicFriction } from '../../exciters/friction.ts';
import { FAR, PieceList, piecesFromHandles, spansOf, type Pieces } from '../../exciters/pieces.ts';
import { AT_REST, type Playing } from '../instrument.ts';
import type { Exciter, Jet, LoopPatch, Reed } from './schema.ts';

/** The exciters whose F acts at once and has no state of its own. */
export type StaticExciter = Exclude<Exciter, Reed | Jet>;

/** Eq 25 of Farner et al. divides by γ. */
const LEAST_GAMMA = 1e-3;

/** C(u), where u = q − shift. */
export function piecesOf(exciter: StaticExciter): Pieces {
  if (exciter.curve) return piecesFromHandles(exciter.curve);
  if (exciter.type === 'friction') return hyperbolicFriction(1, 0, exciter.knee);
  if (exciter.type === 'cubicReed') return cubicExpansion(Math.max(exciter.gamma, LEAST_GAMMA));
  const span = exciter.p - exciter.qc;
  const shut = new PieceList().constant(-FAR, -span, 0);
  return exciter.type === 'parabola'
    ? shut.polynomial(-span, FAR, 0, [0, -span, -1, 0]).done() // (20)
    : shut.polynomial(-span, FAR, 0, [0, -2 * span * span, -3 * span, -1]).done(); // (24)
}

/** How the player places the curve. Stopping a curve with no breath of its own simply takes it away. */
export function placementOf(exciter: Exciter, { gate, dynamic }: Playing): { shift: number; scale: number } {
  switch (exciter.type) {
    case 'reed':
      return {
        shift: exciter.gamma * gate * (1 + 0.2 * dynamic),
        scale: exciter.zeta * (1 + 0.25 * dynamic),
      };
    case 'cubicReed':
      return { shift: exciter.gamma, scale: exciter.zeta * gate };
    case 'friction':
      return { shift: exciter.p * 2 ** dynamic, scale: exciter.force * gate * 2 ** dynamic };
    case 'jet':
      return { shift: 0, scale: gate * 2 ** (0.8 * dynamic) };
    default:
      return { shift: exciter.p, scale: exciter.k * gate * 2 ** (0.5 * dynamic) };
  }
}

/** Z of eq 10. It is 1 in the papers' units, except for the jet, where it is a time in steps. */
export function impedanceOfLoop({ exciter, resonator }: LoopPatch): number {
  return exciter.type === 'jet' ? exciter.z * resonator.roundTrip : 1;
}

export function characteristicOf(patch: LoopPatch, playing: Playing = AT_REST): Characteristic {
  const { exciter } = patch;
  const placed = { ...placementOf(exciter, playing), loadImpedance: impedanceOfLoop(patch) };
  const analytic = (): Parameters<typeof characteristic>[0] => {
    if (exciter.type === 'reed')
      return { ...placed, spans: STATIC_REED, window: [-1.35, 0.08], reach: [-2, 1] };
    if (exciter.type === 'jet') {
      const { h, k, l } = exciter;
      const spans = [{ from: -FAR, to: FAR, at: (q: number): number => h + k * Math.tanh(l * q) }]; // (28)
      return { ...placed, spans, window: [-5 / l, 5 / l], reach: [-5 / l, 5 / l], delayed: true };
    }
    const spans = spansOf(piecesOf({ ...exciter, curve: undefined }));
    if (exciter.type === 'cubicReed') return { ...placed, spans, window: [-1.2, 0.3], reach: [-2, 1] };
    if (exciter.type === 'friction') {
      const reach = 40 * Math.max(exciter.knee, 1);
      const shear = exciter.torsion;
      return { ...placed, spans, window: [-3.5, 1], reach: [-reach, reach], shear, loadImpedance: 1 + shear };
    }
    const span = Math.max(Math.abs(exciter.p - exciter.qc), 0.1);
    return { ...placed, spans, window: [-1.35 * span, 0.1 * span], reach: [-2 * span, span] };
  };
  return characteristic(analytic(), exciter.curve);
}
