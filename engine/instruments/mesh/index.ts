import { stiffnessOf } from '../../elements/allpass/spring.ts';
import { DECAYING, probes, type Instrument } from '../instrument.ts';
import { MeshModel } from './model.ts';
import { malletSchema, meshSchema, type MeshPatch } from './schema.ts';

/** The gravest wavenumber of a circle over that of the square round it: 2j₀₁/π√2. */
const CIRCLE_OVER_SQUARE = 1.083;

/** The gravest mode of a membrane of the same outline, on which waves cross a cell in √2 steps. */
function frequency({ resonator: { shape, columns, rows, a1, a2 }, rate }: MeshPatch): number {
  // The rim's springs give way like this much more membrane.
  const rim = 1 / stiffnessOf((a1 + a2) / 2);
  const wavenumber =
    Math.hypot(1 / (columns + rim), 1 / (rows + rim)) * (shape === 'ellipse' ? CIRCLE_OVER_SQUARE : 1);
  return (rate * wavenumber) / (2 * Math.SQRT2);
}

export const mesh: Instrument<MeshPatch> = {
  exciters: [malletSchema],
  resonators: [meshSchema],
  struck: true,
  unpitched: true,
  about: () =>
    'A two-dimensional digital waveguide mesh with the passive nonlinear filter of Pierce & Van Duyne (1997) ' +
    'at every point of its rim. The filters move energy from the low modes up to the high ones. Keys strike it, but do not change its pitch.',
  probes: () =>
    probes({
      q: ['velocity at the pickup'],
      f: ['mallet force'],
      qo: ['wave leaving the pickup'],
      qi: ['wave arriving'],
      out: ['radiated sound'],
      energy: ['stored energy'],
    }),
  create: (patch, arena) => new MeshModel(patch, arena),
  frequency,
  coupling: () => DECAYING,
  structure: ({ resonator }) => [resonator.shape, resonator.columns, resonator.rows],
};
