// How a part declares what it keeps in the kernels' memory. The build lays each declaration out and writes a class
// of accessors for both languages, and snapshots store its fields by these names.

export type Field =
  | { kind: 'scalar'; type: 'f64' | 'i32' | 'bool' | 'usize'; initial: number }
  | { kind: 'array'; type: 'f64' | 'f32' | 'i32'; length: number }
  | { kind: 'record'; of: Declaration }
  | { kind: 'list'; of: Declaration; length: number };

export type Fields = Readonly<Record<string, Field>>;

/** A record as a snapshot holds it. */
export type Saved = Record<string, unknown>;

export interface Declaration {
  /** The generated classes are `<name>State`. A kernel class called `<name>` extends one with behaviour. */
  name: string;
  /** Raise it whenever `state` changes in name or meaning, and add an upgrade. */
  version: number;
  /** Each turns a saved record of that version into one of the next. */
  upgrades?: Readonly<Record<number, (saved: Saved) => Saved>>;
  /** The build joins every exciter to every resonator. */
  role?: 'exciter' | 'resonator';
  /** What a snapshot stores. */
  state: Fields;
  /** What can be worked out from the state. It can be laid out afresh without touching a stored session. */
  derived?: Fields;
  /** What does not outlast a run of steps, addresses included. */
  scratch?: Fields;
  /** Signals, which get memory only if someone reads them. */
  probes?: readonly string[];
}

export const real = (initial = 0): Field => ({ kind: 'scalar', type: 'f64', initial });
export const whole = (initial = 0): Field => ({ kind: 'scalar', type: 'i32', initial });
export const flag = (): Field => ({ kind: 'scalar', type: 'bool', initial: 0 });
export const pointer = (): Field => ({ kind: 'scalar', type: 'usize', initial: 0 });

/** Arrays and lists that are declared with a length keep it. */
export const doubles = (length = 0): Field => ({ kind: 'array', type: 'f64', length });
export const floats = (length = 0): Field => ({ kind: 'array', type: 'f32', length });
export const integers = (length = 0): Field => ({ kind: 'array', type: 'i32', length });
export const listOf = (of: Declaration, length = 0): Field => ({ kind: 'list', of, length });
export const nested = (of: Declaration): Field => ({ kind: 'record', of });

/** The place of each field in a record that is all doubles, for a table of them in one array. */
export function columnsOf<Name extends string>({
  state,
}: {
  state: Record<Name, Field>;
}): Record<Name | 'count', number> {
  const names = Object.keys(state);
  const places = Object.fromEntries(names.map((name, place) => [name, place])) as Record<Name, number>;
  return { ...places, count: names.length };
}
