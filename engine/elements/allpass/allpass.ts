// The passive nonlinear filter of Pierce & Van Duyne (1997): a first-order allpass whose coefficient is
// a₁ while its state is positive and a₂ while it is negative, as for a string ending on two springs.
import type { AllpassState } from '../../kernels/generated/records.ts';
import { number, type NumberDefinition } from '../../patch/parameter.ts';
import { oversampledCoefficient } from './spring.ts';

export const FILTER_FORMS = ['lattice', 'fig6', 'fig7'] as const;
export type FilterForm = (typeof FILTER_FORMS)[number];

export const LARGEST_COEFFICIENT = 0.99;

/** The parameters `a1` and `a2`, for each resonator that has the filter. */
export function coefficientParameters(
  when?: NumberDefinition['when'],
): Record<'a1' | 'a2', ReturnType<typeof number>> {
  const range = { min: -LARGEST_COEFFICIENT, max: LARGEST_COEFFICIENT, when };
  return {
    a1: number({
      ...range,
      label: 'Spring, pushed',
      symbol: 'a₁',
      default: 0.05,
      help: 'Allpass coefficient while the state is positive; −1 is slack and 1 rigid.',
    }),
    a2: number({
      ...range,
      label: 'Spring, pulled',
      symbol: 'a₂',
      default: -0.05,
      help: 'Allpass coefficient while the state is negative.',
    }),
  };
}

/** With the nonlinearity off, both springs take the mean coefficient, which keeps the tuning. */
export function springCoefficient(
  springs: { a1: number; a2: number; nonlinear: boolean },
  which: 'a1' | 'a2',
  oversampling = 1,
): number {
  return oversampledCoefficient(
    springs.nonlinear ? springs[which] : (springs.a1 + springs.a2) / 2,
    oversampling,
  );
}

export function setAllpass(filter: AllpassState, form: FilterForm, a1: number, a2: number): void {
  filter.form = FILTER_FORMS.indexOf(form);
  filter.kernels.tuneAllpass(filter.address, a1, a2);
}

/** The phase lag of the linear filter, at an angle in radians a step. */
export const allpassLag = (a: number, angle: number): number =>
  angle - 2 * Math.atan2(a * Math.sin(angle), 1 + a * Math.cos(angle));
