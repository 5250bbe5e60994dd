// Reading, changing and comparing patches. Every patch that leaves here is valid.
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { checkCount, LIMITS } from '../limits.ts';
import { childOf, sameData, valueAt, withValue, type Change } from '../patch/paths.ts';
import { PATCH_FORMAT, stepRate, type Part, type Patch } from '../patch/schema.ts';
import { checkValue, definitionFor, findDefinition, glides, parametersOf, schemaOf } from './parameters.ts';

/** The first fault that a schema found, as a sentence that names its place. */
export function describeFault({ issues: [issue] }: z.ZodError): string {
  const path = issue.path.join('.');
  if (issue.code === 'unrecognized_keys')
    return `There is no field "${[path, issue.keys[0]].filter(Boolean).join('.')}".`;
  if (path && issue.message.endsWith('received undefined')) return `${path} is missing.`;
  return issue.code === 'custom'
    ? `${path} ${issue.message}.`
    : `${path || 'The document'}: ${issue.message.replace(/^\w/, (letter) => letter.toLowerCase())}.`;
}

/** Refuses a document that a later version wrote. */
export function checkFormat(data: unknown, newest: number, what: string): void {
  const format = childOf(data, 'format');
  if (typeof format === 'number' && format > newest) {
    throw new InputError(
      `This ${what} is in format ${format}, from a newer version of Oscillarium; this one reads up to format ${newest}.`,
    );
  }
}

function checkAcrossFields(patch: Patch): Patch {
  checkCount(stepRate(patch), LIMITS.stepRate, 'steps a second, which is the rate times the oversampling,');
  instrumentOf(patch).check?.(patch);
  for (const { target } of patch.gestures) {
    if (!glides(definitionFor(patch, target)))
      throw new InputError(`A gesture cannot move ${target}, which does not vary continuously.`);
  }
  return patch;
}

const partsSchema = z.object({
  exciter: z.object({ type: z.string() }),
  resonator: z.object({ type: z.string() }),
});

/** Validates a patch and fills in its defaults. */
export function parsePatch(data: unknown): Patch {
  checkFormat(data, PATCH_FORMAT, 'patch');
  const parts = partsSchema.safeParse(data);
  if (!parts.success)
    throw new InputError('This is not a patch: it needs an "exciter" and a "resonator", each with a "type".');
  const result = schemaOf(parts.data).safeParse(data);
  if (!result.success) throw new InputError(describeFault(result.error));
  return checkAcrossFields(result.data as Patch);
}

/** Parameters are checked one by one, so moving a slider never pays for validating a large drawing. */
export function applyChanges<P extends Patch>(patch: P, changes: readonly Change[]): P {
  let structural = false;
  let result = patch;
  for (const { path, value } of changes) {
    if (path.split('.').some((key) => key === '__proto__' || key === ''))
      throw new InputError(`"${path}" is not a path in a patch.`);
    if (!structural && findDefinition(result, path)) checkValue(result, path, value);
    else structural = true;
    result = withValue(result, path, value ?? null);
  }
  return (structural ? parsePatch(result) : checkAcrossFields(result)) as P;
}

/** Sets parameters by name. */
export function withParameters<P extends Patch>(
  patch: P,
  values: Record<string, number | string | boolean>,
): P {
  for (const name of Object.keys(values)) definitionFor(patch, name);
  return applyChanges(
    patch,
    Object.entries(values).map(([path, value]) => ({ path, value })),
  );
}

/** Takes an item out of a list. Its gestures go with it, and those of later items follow them. */
export function withoutItem(patch: Patch, list: string, index: number): Patch {
  const gestures = patch.gestures.flatMap((gesture) => {
    const [place, ...rest] = gesture.target.slice(list.length + 1).split('.');
    if (!gesture.target.startsWith(`${list}.`) || Number(place) < index) return [gesture];
    return Number(place) === index
      ? []
      : [{ ...gesture, target: [list, Number(place) - 1, ...rest].join('.') }];
  });
  const items = (valueAt(patch, list) as unknown[]).toSpliced(index, 1);
  return parsePatch(withValue({ ...patch, gestures }, list, items));
}

/** `listed` holds the paths of the lists, and of their items, that are made of parameters. */
function differences(from: unknown, to: unknown, path: string, depth: number, listed: Set<string>): Change[] {
  if (sameData(from, to)) return [];
  const descends = (node: unknown): node is object =>
    typeof node === 'object' && node !== null && (depth < 2 ? !Array.isArray(node) : listed.has(path));
  const alike =
    descends(from) &&
    descends(to) &&
    (from as Part).type === (to as Part).type &&
    childOf(from, 'length') === childOf(to, 'length');
  if (!alike) return [{ path, value: to ?? null }];
  const keys = new Set([...Object.keys(from), ...Object.keys(to)]);
  return [...keys].flatMap((key) =>
    differences(childOf(from, key), childOf(to, key), path ? `${path}.${key}` : key, depth + 1, listed),
  );
}

/** The changes that turn one patch into another, parameter by parameter where that is possible. */
export function changesBetween(from: Patch, to: Patch): Change[] {
  const listed = parametersOf(from).flatMap(({ name }) => /^((.+)\.\d+)\./.exec(name)?.slice(1) ?? []);
  return differences(from, to, '', 0, new Set(listed));
}

/** Whether a running instrument can pass from one patch to the other without starting afresh. */
export function sameStructure(a: Patch, b: Patch): boolean {
  const instrument = instrumentOf(a);
  const structure = (patch: Patch): unknown[] => [
    patch.exciter.type,
    patch.rate,
    patch.oversampling,
    patch.seed,
    instrument.structure?.(patch),
  ];
  return instrument === instrumentOf(b) && sameData(structure(a), structure(b));
}

/** JSON with one field a line and one point a line, so that patches read and compare well. */
export function formatJson(value: unknown): string {
  const innermostList = /\[\n[^[\]{}]*?\n\s*\]/g;
  return `${JSON.stringify(value, null, 2).replace(innermostList, (list) => list.replace(/\n\s*/g, ' ').replace('[ ', '[').replace(/ \]$/, ']'))}\n`;
}
