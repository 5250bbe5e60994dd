// Copies the state of a running instrument out and back in. State is every enumerable field, so a model
// needs no code of its own for this, and cannot forget a field.
import { ComputationError } from '../errors.ts';
import { KernelArray } from '../kernels/arena.ts';

/** Numbers, strings, booleans, null, typed arrays, and lists and records of those. */
export type State = unknown;

type Fields = Record<string, unknown>;

const isInstance = (value: unknown): value is Fields =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !ArrayBuffer.isView(value) &&
  Object.getPrototypeOf(value) !== Object.prototype;

export function captureState(value: unknown): State {
  if (value instanceof KernelArray) return value.values.slice();
  if (value instanceof Float64Array || value instanceof Float32Array || value instanceof Int32Array)
    return value.slice();
  if (Array.isArray(value)) return value.map(captureState);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, captureState(field)]));
}

function mismatch(): never {
  throw new ComputationError('The saved state does not fit this version of the instrument.');
}

/** Fills an object that was built from the same patch as the one that was captured. */
export function restoreState(target: object, state: State): void {
  const [fields, saved] = [target as Fields, state as Fields];
  if (typeof state !== 'object' || state === null || Object.keys(fields).join() !== Object.keys(saved).join())
    mismatch();
  for (const [key, field] of Object.entries(fields)) {
    if (field instanceof KernelArray)
      field.assign(ArrayBuffer.isView(saved[key]) ? (saved[key] as Float64Array) : mismatch());
    else if (isInstance(field) || (Array.isArray(field) && isInstance(field[0])))
      restoreState(field, saved[key]);
    else fields[key] = captureState(saved[key]);
  }
}
