// One definition of each parameter. Each helper returns the schema that validates the parameter and files
// the definition under it, so sliders, `--set`, map axes and the reference page cannot drift from validation.
import { z } from 'zod';

interface Described {
  label: string;
  help: string;
  symbol?: string;
  /** Set by the player rather than the maker; the window groups these first. */
  played?: boolean;
  /** Chosen by the maker, but changed by a player's lips too, so a fit to a recording moves it. */
  byLips?: boolean;
  /** Has no effect once this sibling field holds a drawing. */
  replacedBy?: string;
  /** Has effect only while these sibling parameters have one of these values. */
  when?: Record<string, readonly (string | boolean)[]>;
  /** Has effect only while the port to the other part has these properties. */
  port?: Record<string, string | boolean>;
}

export interface NumberDefinition extends Described {
  kind: 'number';
  unit?: string;
  /** What a count stands for, besides a time: a tube's round trip, a note's period, or the way across a mesh. */
  spans?: 'tube' | 'period' | 'mesh';
  min: number;
  max: number;
  /** The useful part of the range, if the slider should not cover it all. */
  slider?: readonly [number, number];
  log?: boolean;
  integer?: boolean;
  default: number;
}

export interface ChoiceDefinition extends Described {
  kind: 'choice';
  options: readonly string[];
  default: string;
}

export interface SwitchDefinition extends Described {
  kind: 'switch';
  default: boolean;
}

export type Definition = NumberDefinition | ChoiceDefinition | SwitchDefinition;
export type Value = number | string | boolean;

const definitions = new WeakMap<object, Definition>();

function defined<Schema extends z.ZodType>(schema: Schema, definition: Definition): Schema {
  definitions.set(schema, definition);
  return schema;
}

export function definitionOf(schema: object): Definition | undefined {
  return definitions.get(schema);
}

/** What the parameter accepts, in words. */
export function rangeOf(definition: Definition): string {
  if (definition.kind === 'switch') return 'true or false';
  if (definition.kind === 'choice') return `one of ${definition.options.join(', ')}`;
  const { integer, min, max, unit } = definition;
  return `${integer ? 'a whole number' : 'a number'} from ${min} to ${max}${unit ? ` ${unit}` : ''}`;
}

export function accepts(definition: Definition, value: unknown): value is Value {
  if (definition.kind === 'switch') return typeof value === 'boolean';
  if (definition.kind === 'choice') return definition.options.includes(value as string);
  const inRange = typeof value === 'number' && value >= definition.min && value <= definition.max;
  return inRange && (!definition.integer || Number.isInteger(value));
}

export function complaint(definition: Definition, value: unknown): string {
  const shown = typeof value === 'number' ? String(value) : JSON.stringify(value)?.slice(0, 40);
  return `must be ${rangeOf(definition)}, not ${shown}`;
}

function schemaFor<T extends Value>(definition: Definition): z.ZodDefault<z.ZodType<T, T>> {
  const schema: z.ZodType<Value, Value> = z.custom<Value>((value) => accepts(definition, value), {
    error: (issue) => complaint(definition, issue.input),
  });
  return defined(schema.default(definition.default), definition) as z.ZodDefault<z.ZodType<T, T>>;
}

export function number(definition: Omit<NumberDefinition, 'kind'>): z.ZodDefault<z.ZodType<number, number>> {
  return schemaFor({ kind: 'number', ...definition });
}

export function choice<const Option extends string>(
  definition: Described & { options: readonly Option[]; default: NoInfer<Option> },
): z.ZodDefault<z.ZodType<Option, Option>> {
  return schemaFor({ kind: 'choice', ...definition });
}

export function toggle(
  definition: Omit<SwitchDefinition, 'kind'>,
): z.ZodDefault<z.ZodType<boolean, boolean>> {
  return schemaFor({ kind: 'switch', ...definition });
}
