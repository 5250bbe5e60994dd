// A parameter's name is its path in the patch, such as `exciter.p` or `resonator.holes.2.opening`.
import { InputError } from '../errors.ts';

type Tree = Record<string, unknown>;

/** One edit of a patch. A null value removes an optional field, such as a drawn curve. */
export interface Change {
  path: string;
  value: unknown;
}

export function childOf(node: unknown, key: string): unknown {
  return typeof node === 'object' && node !== null && Object.hasOwn(node, key)
    ? (node as Tree)[key]
    : undefined;
}

export function valueAt(root: object, path: string): unknown {
  return path.split('.').reduce<unknown>(childOf, root);
}

/** A copy that shares everything off the path with the original. It validates nothing. */
export function withValue<Root extends object>(root: Root, path: string, value: unknown): Root {
  const dot = path.indexOf('.');
  const key = dot < 0 ? path : path.slice(0, dot);
  const child = dot < 0 ? value : withValue((childOf(root, key) ?? {}) as object, path.slice(dot + 1), value);
  if (Array.isArray(root)) {
    if (!/^\d+$/.test(key) || Number(key) >= root.length)
      throw new InputError(`There is no item "${key}" in a list of ${root.length}, counted from 0.`);
    return root.with(Number(key), child) as Root;
  }
  const copy = { ...root, [key]: child } as Tree;
  if (child === null) delete copy[key];
  return copy as Root;
}

export function withChanges<Root extends object>(root: Root, changes: readonly Change[]): Root {
  return changes.reduce((result, { path, value }) => withValue(result, path, value), root);
}

export function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => sameData((a as Tree)[key], (b as Tree)[key]))
  );
}
