// Shard I of N holds pixels I − 1, I − 1 + N, and so on. It is the map's CSV with one more column, which says
// which shard of which study each row is.
import { createHash } from 'node:crypto';
import { pixelCount, type MapPlan } from '../../engine/analysis/maps/map.ts';
import { InputError } from '../../engine/errors.ts';
import { csvLine } from '../../engine/formats/csv.ts';
import { mapHeader, mapRow } from '../../engine/analysis/maps/map-file.ts';
import { causeOf, readLines } from '../files.ts';
import { VERSION } from '../paths.ts';

export interface Shard {
  index: number;
  count: number;
}

export function parseShard(text: string, plan: MapPlan): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count))
    throw new InputError(`--shard takes I/N with I from 1 to N, such as 2/8, not "${text}".`);
  if (count > pixelCount(plan))
    throw new InputError(`A map of ${pixelCount(plan)} pixels cannot be cut into ${count} shards.`);
  return { index, count };
}

/** The same for every run that would compute the same map. */
export const fingerprint = (plan: MapPlan): string =>
  createHash('sha256')
    .update(JSON.stringify([VERSION, plan]))
    .digest('hex')
    .slice(0, 12);

export function pixelsOf(plan: MapPlan, { index, count }: Shard): Uint32Array {
  return Uint32Array.from(
    { length: Math.ceil((pixelCount(plan) - index + 1) / count) },
    (_, i) => index - 1 + i * count,
  );
}

export function* shardCsv(plan: MapPlan, values: Float32Array, shard: Shard): Generator<string> {
  const label = `${shard.index}/${shard.count} of ${pixelCount(plan)} in ${fingerprint(plan)}`;
  yield csvLine([...mapHeader(plan), 'shard']);
  for (const pixel of pixelsOf(plan, shard)) yield csvLine([...mapRow(plan, values, pixel), label]);
}

function openShard(path: string): Shard & {
  path: string;
  header: string;
  label: string;
  study: string;
  pixels: number;
  nextRow: () => string | undefined;
} {
  const lines = readLines(path);
  const take = (): string | undefined => {
    try {
      return (lines.next().value as string | undefined) || undefined;
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
    }
  };
  const header = take()?.replace('\uFEFF', '') ?? '';
  let first = take();
  const match = /,((\d+)\/((\d+) of (\d+) in \w+))$/.exec(first ?? '');
  if (!header.endsWith(',shard') || !match)
    throw new InputError(`${path} is not a shard. Shards come from "map --shard I/N".`);
  const nextRow = (): string | undefined => {
    const row = first ?? take();
    first = undefined;
    return row;
  };
  return {
    path,
    header: header.slice(0, -',shard'.length),
    label: match[1],
    index: Number(match[2]),
    study: match[3],
    count: Number(match[4]),
    pixels: Number(match[5]),
    nextRow,
  };
}

/** The lines of the file that one run would have written. Shards may be given in any order. */
export function mergedCsv(paths: readonly string[]): Iterable<string> {
  const shards = paths.map(openShard).sort((a, b) => a.index - b.index);
  const [{ path, header, study, count, pixels }] = shards;
  const stranger = shards.find((shard) => shard.study !== study || shard.header !== header);
  if (stranger)
    throw new InputError(
      `${stranger.path} and ${path} do not match: they differ in patch, axes, periods, number of shards or version.`,
    );
  const twin = shards.find((shard, i) => i > 0 && shard.index === shards[i - 1].index);
  if (twin) throw new InputError(`Shard ${twin.index}/${count} is given twice, once as ${twin.path}.`);
  if (shards.length < count) {
    const missing = Array.from({ length: Math.min(count, shards.length + 10) }, (_, i) => i + 1).filter(
      (index) => !shards.some((shard) => shard.index === index),
    );
    throw new InputError(
      `${count - shards.length} of the ${count} shards ${count - shards.length === 1 ? 'is' : 'are'} missing: ${missing.join(', ')}${missing.length < count - shards.length ? ' and more' : ''}.`,
    );
  }
  return (function* (): Generator<string> {
    yield `${header}\n`;
    for (let pixel = 0; pixel < pixels; pixel++) {
      const shard = shards[pixel % count];
      const row = shard.nextRow();
      if (!row?.endsWith(`,${shard.label}`))
        throw new InputError(
          `${shard.path} is cut short or damaged at line ${Math.floor(pixel / count) + 2}.`,
        );
      yield `${row.slice(0, -shard.label.length - 1)}\n`;
    }
    const long = shards.find((shard) => shard.nextRow() !== undefined);
    if (long) throw new InputError(`${long.path} has more rows than its shard holds.`);
  })();
}
