// The passive nonlinear filter of Pierce & Van Duyne (1997): a first-order allpass whose coefficient is
// a₁ while its state is positive and a₂ while it is negative, as for a string ending on two springs.
import { flush } from '../dsp/math.ts';
import { number, type NumberDefinition } from '../patch/parameter.ts';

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

/** Eq 11, with the spring's stiffness in units of αR₀. */
export const coefficientOf = (stiffness: number): number => (stiffness - 1) / (stiffness + 1);
export const stiffnessOf = (coefficient: number): number => (1 + coefficient) / (1 - coefficient);

/** With the nonlinearity off, both springs take the mean coefficient, which keeps the tuning. */
export function springCoefficients({
  a1,
  a2,
  nonlinear,
}: {
  a1: number;
  a2: number;
  nonlinear: boolean;
}): [number, number] {
  return nonlinear ? [a1, a2] : [(a1 + a2) / 2, (a1 + a2) / 2];
}

export class GatedAllpass {
  form = 0;
  state = 0;
  a1 = 0;
  a2 = 0;
  c1 = 1;
  c2 = 1;

  set(form: FilterForm, a1: number, a2: number): void {
    this.form = FILTER_FORMS.indexOf(form);
    this.a1 = a1;
    this.a2 = a2;
    this.c1 = Math.sqrt(1 - a1 * a1);
    this.c2 = Math.sqrt(1 - a2 * a2);
  }

  /** What the filter would give out if its input stopped and its coefficient held. */
  get energy(): number {
    const c = this.state >= 0 ? this.c1 : this.c2;
    return (this.form === 0 ? this.state : this.form === 1 ? c * this.state : this.state / c) ** 2;
  }

  next(input: number): number {
    const { state } = this;
    const a = state >= 0 ? this.a1 : this.a2;
    if (this.form === 0) {
      // The normalised lattice is a rotation, so it conserves energy whenever the coefficient switches.
      const c = state >= 0 ? this.c1 : this.c2;
      this.state = flush(c * input - a * state);
      return a * input + c * state;
    }
    if (this.form === 1) {
      this.state = flush(input - a * state); // (14)
      return a * this.state + state; // (13)
    }
    const output = state + a * input; // (17)
    this.state = flush(input - a * output); // (18)
    return output;
  }
}
