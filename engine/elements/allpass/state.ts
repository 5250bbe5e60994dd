import { real, whole, type Declaration } from '../../kernels/declaration.ts';

/** `form` indexes FILTER_FORMS. c = √(1 − a²). */
export const ALLPASS: Declaration = {
  name: 'Allpass',
  version: 1,
  state: { form: whole(), held: real(), a1: real(), a2: real(), c1: real(1), c2: real(1) },
};
