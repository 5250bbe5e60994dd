// How a reflection function is split by delay. Both compilers read this file.

/** Outputs are computed this many at a time, so taps at shorter delays are summed step by step. */
export const GROUP = 8;
/** Taps at shorter delays, the head, are summed a group ahead. Later ones, the body, are summed a block ahead. */
export const HEAD = 32;
export const LONGEST_BLOCK = 128;
/** Taps from this delay on, the tail, can be convolved a whole partition ahead, so the transform adds no delay. */
export const PARTITION = 512;
/** Beyond this many taps the transform is cheaper than the direct sum. */
export const LONGEST_DIRECT = 768;
