// Maps as CSV, whole or in shards, and as the file that the window saves and reopens.
import { z } from 'zod';
import { axisSchema, axisValue, checkPlan, MEASURES, pixelCount, verdictAt, type MapPlan } from './map.ts';
import { REGIMES } from '../regimes.ts';
import { rounded } from '../../dsp/math.ts';
import { checkFormat, describeFault, parsePatch } from '../../editing/patches.ts';
import { InputError } from '../../errors.ts';
import { csvLine, type Cell } from '../../formats/csv.ts';

const MAP_FORMAT = 1;

export const mapHeader = ({ x, y }: MapPlan): string[] => [
  x.name,
  y.name,
  ...MEASURES.map(({ name }) => name),
];

export function mapRow({ x, y }: MapPlan, values: Float32Array, pixel: number): Cell[] {
  const verdict = verdictAt(values, pixel);
  return [
    axisValue(x, pixel % x.count),
    axisValue(y, Math.floor(pixel / x.count)),
    ...MEASURES.map(({ name }) => verdict?.[name]),
  ];
}

export function* mapCsv(plan: MapPlan, values: Float32Array): Generator<string> {
  yield csvLine(mapHeader(plan));
  for (let pixel = 0; pixel < pixelCount(plan); pixel++) yield csvLine(mapRow(plan, values, pixel));
}

export const planSchema = z.object({ patch: z.unknown(), x: axisSchema, y: axisSchema, periods: z.int() });

export const parsePlan = (plan: z.output<typeof planSchema>): MapPlan =>
  checkPlan({ ...plan, patch: parsePatch(plan.patch) });

const savedSchema = z.object({
  format: z.literal(MAP_FORMAT),
  plan: planSchema,
  values: z.array(z.number().nullable()),
});

export function formatSavedMap(plan: MapPlan, values: Float32Array): string {
  return JSON.stringify({
    format: MAP_FORMAT,
    plan,
    measures: MEASURES.map(({ name }) => name),
    values: Array.from(values, (value) => rounded(value, 6)),
  });
}

export function parseSavedMap(data: unknown): { plan: MapPlan; values: Float32Array } {
  checkFormat(data, MAP_FORMAT, 'map');
  const result = savedSchema.safeParse(data);
  if (!result.success) throw new InputError(`This is not a saved map. ${describeFault(result.error)}`);
  const plan = parsePlan(result.data.plan);
  const { values } = result.data;
  const regimesKnown = values.every(
    (value, i) => i % MEASURES.length !== 1 || value === null || value in REGIMES,
  );
  if (values.length !== pixelCount(plan) * MEASURES.length || !regimesKnown)
    throw new InputError('The saved map is damaged: its values do not fit its axes.');
  return { plan, values: Float32Array.from(values, (value) => value ?? NaN) };
}
