// Reading a state of format 1, which was every field of release 1.0.0's objects and the raw records of its kernels.
// The names and offsets in this folder describe that release, so they never change.
import { z } from 'zod';
import { nextPowerOfTwo } from '../../dsp/math.ts';
import type { Saved } from '../../kernels/declaration.ts';
import { savedArray, savedRecord } from '../../kernels/snapshot.ts';

/** Unlike zod's own, it allows NaN. */
export const anyNumber = z.custom<number>((value) => typeof value === 'number');

export const numbers = <Name extends string>(...names: Name[]): Record<Name, typeof anyNumber> =>
  Object.fromEntries(names.map((name) => [name, anyNumber])) as Record<Name, typeof anyNumber>;

export const flags = <Name extends string>(...names: Name[]): Record<Name, z.ZodBoolean> =>
  Object.fromEntries(names.map((name) => [name, z.boolean()])) as Record<Name, z.ZodBoolean>;

export const oldDoubles = (length?: number): z.ZodType<Float64Array> =>
  z.custom<Float64Array>(
    (value) => value instanceof Float64Array && (length ?? value.length) === value.length,
  );

export const oldFloats = (length?: number): z.ZodType<Float32Array> =>
  z.custom<Float32Array>(
    (value) => value instanceof Float32Array && (length ?? value.length) === value.length,
  );

/** The 32-bit word at a byte offset in a kernel's record. */
export const wordAt = ({ buffer, byteOffset }: Float64Array, offset: number): number =>
  new DataView(buffer).getInt32(byteOffset + offset, true);

/** Format 1 becomes version 1 of each record, from which their own upgrades go on. */
export const made = (name: string, fields: Saved): Saved => savedRecord(name, 1, fields);

export const oldRamp = z.object(numbers('value', 'step', 'target'));
export type OldRamp = z.output<typeof oldRamp>;

export const rampFrom = ({ value, step, target }: OldRamp, factor = 1): Saved =>
  made('Ramp', { value: factor * value, step: factor * step, target: factor * target });

export const stillAt = (value: number): Saved => rampFrom({ value, step: 0, target: value });

export const ramp = oldRamp.transform((old) => rampFrom(old));

export const highPass = z.object(numbers('low', 'coefficient')).transform((old) => made('HighPass', old));

export const allpass = z
  .object(numbers('form', 'state', 'a1', 'a2', 'c1', 'c2'))
  .transform(({ state, ...rest }) => made('Allpass', { ...rest, held: state }));

export const delay = z
  .object({ samples: oldDoubles(), write: anyNumber })
  .refine(({ samples, write }) => samples.length === nextPowerOfTwo(samples.length) && write < samples.length)
  .transform(({ samples, write }) => made('Delay', { samples: savedArray(samples), write }));

export const oldNoise = z.object({
  bits: z.instanceof(Int32Array).refine(({ length }) => length === 1),
  value: anyNumber,
});

export const portFrom = ({ bits, value }: z.output<typeof oldNoise>, depth: number, flowUnit = 1): Saved =>
  made('Port', { turbulence: made('Noise', { bits: bits[0], value, depth }), flowUnit });

export interface Migrated {
  parts: Saved;
  /** A factor that was on the probe `out`, and is now on the sound. */
  level?: OldRamp;
}
