import { impedanceOf, type Complex } from '../dsp/complex.ts';
import { InputError } from '../errors.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Patch } from '../patch/schema.ts';

/** Z/Zc at the exciter, against Hz. For a bowed string it is the admittance at the bow, over that of an endless string. */
export function impedanceOfPatch(patch: Patch): (hz: number) => Complex {
  const reflectance = instrumentOf(patch).reflectance?.(patch);
  if (!reflectance)
    throw new InputError(`"${patch.name}" has no input impedance: nothing drives it continuously.`);
  return (hz) => impedanceOf(reflectance(hz));
}
