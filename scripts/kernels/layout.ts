// Where each declared field lies in its record.
import { doubles, type Declaration, type Field } from '../../engine/kernels/declaration.ts';

export interface Placed {
  name: string;
  field: Field;
  offset: number;
}

/** An array or list is an address and a length. */
const HEADER_BYTES = 8;

function bytesOf(field: Field): number {
  if (field.kind === 'record') return layoutOf(field.of).bytes;
  if (field.kind === 'scalar') return field.type === 'f64' ? 8 : 4;
  return HEADER_BYTES;
}

const roundedUp = (bytes: number, multiple: number): number => multiple * Math.ceil(bytes / multiple);

export function layoutOf({ state, derived, scratch, probes = [] }: Declaration): {
  fields: Placed[];
  bytes: number;
} {
  const signals = Object.fromEntries(probes.map((name) => [name, doubles()]));
  let end = 0;
  const fields = Object.entries({ ...state, ...derived, ...scratch, ...signals }).map(([name, field]) => {
    const bytes = bytesOf(field);
    const offset = roundedUp(end, Math.min(bytes, 8));
    end = offset + bytes;
    return { name, field, offset };
  });
  return { fields, bytes: roundedUp(end, 8) };
}
