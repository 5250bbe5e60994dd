import { Complex, impedanceOf, ONE, reflectanceOf, ZERO } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { bernoulliFlow } from '../../exciters/bernoulli-reed.ts';
import { flowAt, sticks } from '../../exciters/characteristic.ts';
import { STICKING, type Coupling } from '../instrument.ts';
import { characteristicOf, impedanceOfLoop } from './curves.ts';
import { reflectanceOfLoop } from './reflection.ts';
import type { LoopPatch } from './schema.ts';

function obstacleOf({ resonator }: LoopPatch, sticking: boolean, shear: number): string | undefined {
  if (sticking) return STICKING;
  if (shear > 0) return 'Torsion makes the friction law implicit. Set it to zero to solve this curve.';
  if (resonator.termination !== 'none')
    return 'The nonlinear end is a second nonlinearity; the method has room for one.';
  return undefined;
}

export function couplingOfLoop(patch: LoopPatch): Coupling {
  const { exciter, resonator, rate } = patch;
  const curve = characteristicOf(patch);
  const reflectance = reflectanceOfLoop(patch);
  const common = {
    reflectance,
    amplitude: (curve.window[1] - curve.window[0]) / 3,
    obstacle: obstacleOf(patch, !curve.delayed && sticks(curve), curve.shear),
  };

  if (exciter.type === 'jet') {
    const z = impedanceOfLoop(patch);
    const delaySeconds = (exciter.delay * resonator.roundTrip) / rate;
    return {
      ...common,
      response: (hz) => Complex.polar(1, -TWO_PI * hz * delaySeconds),
      flow: (_, x) => z * flowAt(curve, x),
    };
  }
  if (exciter.type === 'reed') {
    const { gamma, zeta, mass, damping, reference } = exciter;
    const bernoulli = (p: number, x: number): number => zeta * bernoulliFlow(1 + x - gamma, gamma - p); // (22)
    return {
      ...common,
      response: (hz) => ONE.over(new Complex(1 - mass * (hz / reference) ** 2, (damping * hz) / reference)), // (19)
      flow: exciter.curve ? (p, x) => flowAt(curve, p) + bernoulli(p, x) - bernoulli(p, p) : bernoulli,
    };
  }
  const sheared = (hz: number): Complex =>
    reflectanceOf(impedanceOf(reflectance(hz)).plus(new Complex(curve.shear)));
  return {
    ...common,
    reflectance: curve.shear > 0 ? sheared : reflectance,
    response: () => ZERO,
    flow: (p) => flowAt(curve, p),
  };
}
