// The parameters of a patch, read from the schemas of its parts.
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { instrumentOf, typeOf } from '../instruments/registry.ts';
import {
  accepts,
  complaint,
  definitionOf,
  type Definition,
  type NumberDefinition,
  type Value,
} from '../patch/parameter.ts';
import { childOf, valueAt } from '../patch/paths.ts';
import { commonSchema, type Part, type PartSchema, type Patch } from '../patch/schema.ts';
import type { Port } from '../port/port.ts';

export interface Parameter<D extends Definition = Definition> {
  /** Its path in the patch. */
  name: string;
  definition: D;
  value: D['default'];
  /** False while a drawing or another setting leaves it without effect. */
  active: boolean;
}

const schemas = new Map<string, z.ZodObject>();
/** A drag looks its parameter up at every move. */
const found = new Map<string, Definition>();

/** The schema of a whole patch with these two parts. */
export function schemaOf(parts: { exciter: Part; resonator: Part }): z.ZodObject {
  const key = `${parts.exciter.type} ${parts.resonator.type}`;
  const known = schemas.get(key);
  if (known) return known;
  const { exciters, resonators } = instrumentOf(parts);
  const pick = (all: readonly PartSchema[], part: Part): PartSchema =>
    all.find((schema) => typeOf(schema) === part.type) as PartSchema;
  const { format, name, rate, oversampling, seed, ...rest } = commonSchema.shape;
  const schema = z.strictObject({
    format,
    name,
    rate,
    oversampling,
    seed,
    exciter: pick(exciters, parts.exciter),
    resonator: pick(resonators, parts.resonator),
    ...rest,
  });
  schemas.set(key, schema);
  return schema;
}

function unwrapped(schema: z.ZodType): z.ZodType {
  return schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault
    ? (schema.unwrap() as z.ZodType)
    : schema;
}

function childSchema(schema: z.ZodType, key: string): z.ZodType | undefined {
  const container = unwrapped(schema);
  if (container instanceof z.ZodArray)
    return /^\d+$/.test(key) ? (container.element as z.ZodType) : undefined;
  return container instanceof z.ZodObject
    ? (childOf(container.shape, key) as z.ZodType | undefined)
    : undefined;
}

function isActive(
  { replacedBy, when = {}, port: wanted = {} }: Definition,
  siblings: unknown,
  port?: Port,
): boolean {
  if (replacedBy && childOf(siblings, replacedBy)) return false;
  return (
    Object.entries(when).every(([name, values]) => values.includes(childOf(siblings, name) as string)) &&
    Object.entries(wanted).every(([name, value]) => childOf(port, name) === value)
  );
}

/** An object, or a list of them, such as a bore's holes. */
function mayHoldParameters(schema: z.ZodType): boolean {
  const container = unwrapped(schema);
  return (container instanceof z.ZodArray ? container.element : container) instanceof z.ZodObject;
}

function* walk(schema: z.ZodType, node: object, prefix: string, port?: Port): Generator<Parameter> {
  for (const [key, value] of Object.entries(node) as [string, unknown][]) {
    const child = childSchema(schema, key);
    const definition = child && definitionOf(child);
    if (definition)
      yield {
        name: prefix + key,
        definition,
        value: value as Value,
        active: isActive(definition, node, port),
      };
    else if (child && mayHoldParameters(child)) yield* walk(child, value as object, `${prefix}${key}.`, port);
  }
}

export function parametersOf(patch: Patch): Parameter[] {
  return [...walk(schemaOf(patch), patch, '', instrumentOf(patch).parts?.port(patch))];
}

/** Those that can glide, and so can be swept by a gesture, a map or a branch. */
export function continuousParameters(patch: Patch): Parameter<NumberDefinition>[] {
  return parametersOf(patch).filter(
    (parameter): parameter is Parameter<NumberDefinition> => glides(parameter.definition) && parameter.active,
  );
}

export function glides(definition: Definition | undefined): definition is NumberDefinition {
  return definition?.kind === 'number' && !definition.integer;
}

export function findDefinition(patch: Patch, name: string): Definition | undefined {
  if (valueAt(patch, name) === undefined) return undefined;
  const key = `${patch.exciter.type} ${patch.resonator.type} ${name}`;
  if (found.has(key)) return found.get(key);
  const schema = name
    .split('.')
    .reduce<z.ZodType | undefined>((parent, part) => parent && childSchema(parent, part), schemaOf(patch));
  const definition = schema && definitionOf(schema);
  if (definition) found.set(key, definition);
  return definition;
}

export function definitionFor(patch: Patch, name: string): Definition {
  const definition = findDefinition(patch, name);
  if (definition) return definition;
  const names = parametersOf(patch).map((parameter) => parameter.name);
  const last = name.split('.').at(-1)?.toLowerCase();
  const alike = names.find((known) => known.toLowerCase().split('.').at(-1) === last);
  const section = names.filter(
    (known) => known.split('.')[0] === name.split('.')[0] && known.split('.').length === 2,
  );
  const hint = alike
    ? `Did you mean ${alike}?`
    : `It has ${(section.length > 0 ? section : names.slice(0, 8)).join(', ')}${section.length > 0 ? '.' : ' and more.'}`;
  throw new InputError(`"${patch.name}" has no parameter "${name}". ${hint}`);
}

export function checkValue(patch: Patch, name: string, value: unknown): void {
  const definition = definitionFor(patch, name);
  if (!accepts(definition, value)) throw new InputError(`${name} ${complaint(definition, value)}.`);
}

/** A numeric parameter over a range, as a map axis or a branch needs. */
export function sweepable(patch: Patch, name: string, from: number, to: number): NumberDefinition {
  const definition = definitionFor(patch, name);
  if (!glides(definition))
    throw new InputError(`${name} cannot be swept, because it does not vary continuously.`);
  checkValue(patch, name, from);
  checkValue(patch, name, to);
  return definition;
}

/** Reads a value as it is typed on the command line. */
export function parseValue(patch: Patch, name: string, text: string): Value {
  const { kind } = definitionFor(patch, name);
  const switches: Record<string, boolean> = {
    true: true,
    on: true,
    yes: true,
    1: true,
    false: false,
    off: false,
    no: false,
    0: false,
  };
  const numeric = text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
  const value =
    kind === 'number'
      ? numeric
      : kind === 'switch'
        ? ((childOf(switches, text.toLowerCase()) as boolean | undefined) ?? text)
        : text;
  checkValue(patch, name, value);
  return value;
}

/** A parameter's name for people, with its symbol and unit: fit for an axis. */
export function captionOf({ label, symbol, unit }: NumberDefinition): string {
  return `${label}${symbol ? ` ${symbol}` : ''}${unit ? ` (${unit})` : ''}`;
}
