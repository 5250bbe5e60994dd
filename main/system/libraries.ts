// Calls into the system's own libraries, through the optional package koffi.
import { createRequire } from 'node:module';

export interface NativeFunction {
  (...args: unknown[]): unknown;
  /** Calls it in a thread of Node's pool. The last argument is a callback. */
  async(...args: unknown[]): void;
}

interface Library {
  func(prototype: string): NativeFunction;
}

/** A library is unloaded once it is collected. */
const loaded = new Map<string, Library>();

/** Undefined where koffi, the library or the function is missing. */
export function nativeFunction(path: string, prototype: string): NativeFunction | undefined {
  try {
    const koffi = createRequire(import.meta.url)('koffi') as { load(path: string): Library };
    const library = loaded.get(path) ?? koffi.load(path);
    loaded.set(path, library);
    return library.func(prototype);
  } catch {
    return undefined;
  }
}
