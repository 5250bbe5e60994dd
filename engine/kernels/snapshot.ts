// Copies records out and back in, field by declared field.
import { ComputationError } from '../errors.ts';
import type { Declaration, Field, Saved } from './declaration.ts';
import { KernelArray, KernelRecord, RecordList, type NumberArray } from './record.ts';

/** A snapshot holds the state. An image, which never leaves this version of the program, holds what is derived too. */
export type Depth = 'state' | 'image';

type Members = Record<string, unknown>;

/** Arrays and lists are stored with their length, so that one that was cut short is noticed. */
export const savedArray = <Values extends ArrayLike<unknown>>(
  values: Values,
): { length: number; values: Values } => ({ length: values.length, values });

export const savedRecord = (record: string, version: number, fields: Saved): Saved => ({
  record,
  version,
  ...fields,
});

export function refuseState(reason: string): never {
  throw new ComputationError(`The saved state does not fit this instrument: ${reason}.`);
}

const fieldsOf = ({ state, derived }: Declaration, depth: Depth): [string, Field][] =>
  Object.entries(depth === 'image' ? { ...state, ...derived } : state);

export function captureRecord(record: KernelRecord, depth: Depth = 'state'): Saved {
  const { declaration } = record;
  const capture = (value: unknown): unknown => {
    if (value instanceof KernelArray) return savedArray((value as KernelArray).copy());
    if (value instanceof KernelRecord) return captureRecord(value as KernelRecord, depth);
    return value instanceof RecordList ? savedArray(value.items.slice(0, value.length).map(capture)) : value;
  };
  const fields = fieldsOf(declaration, depth).map(([name]) => [
    name,
    capture((record as unknown as Members)[name]),
  ]);
  return savedRecord(declaration.name, declaration.version, Object.fromEntries(fields) as Saved);
}

function upgraded({ name, version, upgrades }: Declaration, saved: unknown, place: string): Saved {
  let fields = (saved ?? {}) as Saved;
  if (fields.record !== name) refuseState(`${place} is not the state of a ${name}`);
  for (let from = fields.version as number; from !== version; from++) {
    const upgrade = upgrades?.[from];
    if (!upgrade) refuseState(`${place} is of version ${from}, and this program reads version ${version}`);
    fields = upgrade(fields);
  }
  return fields;
}

function wholeOf<Values extends ArrayLike<unknown>>(
  saved: unknown,
  declaredLength: number,
  isRightKind: (values: unknown) => values is Values,
  place: string,
): Values {
  const { length, values } = (saved ?? {}) as Members;
  if (!isRightKind(values)) refuseState(`${place} is missing`);
  const expected = declaredLength || length;
  if (values.length !== expected)
    refuseState(`${place} has ${values.length} of ${expected as number} values`);
  return values;
}

const isNumbers = (values: unknown): values is NumberArray => ArrayBuffer.isView(values);

/** `place` names the record in a refusal. */
export function restoreRecord(
  record: KernelRecord,
  saved: unknown,
  place: string,
  depth: Depth = 'state',
): void {
  const fields = upgraded(record.declaration, saved, place);
  const members = record as unknown as Members;
  for (const [name, field] of fieldsOf(record.declaration, depth)) {
    const [value, here] = [fields[name], `${place}.${name}`];
    if (field.kind === 'record') {
      restoreRecord(members[name] as KernelRecord, value, here, depth);
    } else if (field.kind === 'array') {
      const values = wholeOf(value, field.length, isNumbers, here);
      (members[name] as KernelArray).resize(values.length).set(values);
    } else if (field.kind === 'list') {
      const list = members[name] as RecordList<KernelRecord>;
      const items = wholeOf<unknown[]>(value, field.length, Array.isArray, here);
      list.resize(items.length);
      items.forEach((item, i) => restoreRecord(list.items[i], item, `${here}.${i}`, depth));
    } else {
      if (typeof value !== (field.type === 'bool' ? 'boolean' : 'number')) refuseState(`${here} is missing`);
      members[name] = value;
    }
  }
}
