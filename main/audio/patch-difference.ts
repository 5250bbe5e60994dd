// A patch crosses to another thread as its difference from the last. A drawing can have tens of thousands of
// handles, which take over ten times as long to post as the same numbers in one array.
import type { Handle } from '../../engine/curves/spline.ts';
import { childOf } from '../../engine/patch/paths.ts';

export type Difference =
  | { value: unknown }
  /** Null removes a field. */
  | { fields: Record<string, Difference | null> }
  /** So many handles stay at each end, and these come between: x, y, and 1 if smooth. */
  | { head: number; tail: number; handles: Float64Array };

const NUMBERS = 3;

const isRecord = (node: unknown): node is Record<string, unknown> =>
  typeof node === 'object' && node !== null && !Array.isArray(node);

const isHandles = (node: unknown): node is Handle[] =>
  Array.isArray(node) &&
  node.length > 0 &&
  node.every(
    (item: unknown) =>
      Array.isArray(item) &&
      typeof item[0] === 'number' &&
      typeof item[1] === 'number' &&
      item.length === (item[2] === 'smooth' ? 3 : 2),
  );

const sameHandle = (a: Handle, b: Handle): boolean =>
  Object.is(a[0], b[0]) && Object.is(a[1], b[1]) && a.length === b.length;

function handlesDifference(before: readonly Handle[], after: readonly Handle[]): Difference | undefined {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && sameHandle(before[head], after[head])) head++;
  if (head === before.length && head === after.length) return undefined;
  while (head + tail < most && sameHandle(before[before.length - 1 - tail], after[after.length - 1 - tail]))
    tail++;
  const handles = new Float64Array(NUMBERS * (after.length - head - tail));
  for (let at = 0, i = head; at < handles.length; at += NUMBERS, i++) {
    [handles[at], handles[at + 1]] = after[i];
    handles[at + 2] = after[i].length - 2;
  }
  return { head, tail, handles };
}

/** Undefined if there is none. */
export function differenceOf(before: unknown, after: unknown): Difference | undefined {
  if (Object.is(before, after)) return undefined;
  if (isHandles(after)) return handlesDifference(isHandles(before) ? before : [], after);
  if (!isRecord(after)) return { value: after };
  const fields: Record<string, Difference | null> = {};
  for (const key of Object.keys(isRecord(before) ? before : {}))
    if (after[key] === undefined) fields[key] = null;
  for (const [key, value] of Object.entries(after)) {
    const difference =
      value === undefined
        ? undefined
        : differenceOf(isRecord(before) ? childOf(before, key) : undefined, value);
    if (difference) fields[key] = difference;
  }
  return isRecord(before) && Object.keys(fields).length === 0 ? undefined : { fields };
}

/** It shares whatever has not changed with `before`. */
export function withDifference<Data>(before: unknown, difference: Difference | undefined): Data {
  if (!difference) return before as Data;
  if ('value' in difference) return difference.value as Data;
  if ('handles' in difference) {
    const { head, tail, handles } = difference;
    const old = head + tail > 0 ? (before as Handle[]) : [];
    const all = old.slice(0, head);
    for (let at = 0; at < handles.length; at += NUMBERS)
      all.push(handles[at + 2] ? [handles[at], handles[at + 1], 'smooth'] : [handles[at], handles[at + 1]]);
    return all.concat(old.slice(old.length - tail)) as Data;
  }
  const after = { ...(isRecord(before) ? before : {}) };
  for (const [key, field] of Object.entries(difference.fields)) {
    if (field) after[key] = withDifference(after[key], field);
    else delete after[key];
  }
  return after as Data;
}
