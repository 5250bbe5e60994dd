import { doubles, whole, type Declaration } from '../../kernels/declaration.ts';

/** A ring of past samples, whose length is a power of two. Delay 1 is the sample pushed last. */
export const DELAY: Declaration = {
  name: 'Delay',
  version: 1,
  state: { samples: doubles(), write: whole() },
};
