import { doubles, flag, nested, pointer, real, whole, type Declaration } from '../../kernels/declaration.ts';
import { HEAD, LONGEST_BLOCK } from './sizes.ts';

/** One reflection function. */
export const FILTER: Declaration = {
  name: 'Filter',
  version: 1,
  state: { delay: whole(), weights: doubles() },
  derived: {
    /** Oldest first. */
    body: doubles(),
    bodyDelay: whole(LONGEST_BLOCK),
    /** Of the tail, and 0 if there is none. */
    partitions: whole(),
    newest: whole(),
    tailSpectra: doubles(),
    inputSpectra: doubles(),
    /** The tail's contribution to the present partition, in its second half. */
    tailOutput: doubles(),
  },
  scratch: { tailSum: doubles() },
};

/** The convolution of McIntyre et al. (1983), eq 4. New taps are cross-faded in. */
export const CONVOLVER: Declaration = {
  name: 'Convolver',
  version: 1,
  state: {
    /** Twice as long as what is kept, so that it has to be moved only now and then. */
    history: doubles(),
    write: whole(),
    first: nested(FILTER),
    second: nested(FILTER),
    secondIsCurrent: flag(),
    /** The weight of the previous taps. */
    fade: real(),
    fadeStep: real(),
    /** The two heads blended, oldest first. */
    head: doubles(HEAD),
    /** What older samples contribute to the present block. */
    ready: doubles(LONGEST_BLOCK),
    read: whole(),
    blockLength: whole(),
    /** Steps into the present partition at the end of the block. */
    phase: whole(),
  },
  derived: {
    /** Whether any tap within a group's delay is in use, and the delays between which the rest of the head lies. */
    hasRecent: flag(),
    headStart: whole(),
    headEnd: whole(),
  },
  scratch: { fadingOut: doubles(LONGEST_BLOCK), outputs: pointer(), inputs: pointer() },
};
