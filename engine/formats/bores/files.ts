// Bores, holes and charts from any file that may hold them.
import type { Handle } from '../../curves/spline.ts';
import { InputError } from '../../errors.ts';
import type { Fingering, Hole, Valve } from '../../parts/bore/geometry.ts';
import { holdsData } from '../tables/cells.ts';
import { tableSource, type SheetOptions } from '../tables/source.ts';
import { readChart } from './chart.ts';
import type { BoreOptions } from './columns.ts';
import { readHoles } from './holes.ts';
import { readBlocks, type Block } from './openwind.ts';
import { readProfile } from './profile.ts';
import { isXml, readInstrument, readTuning, type Mouth } from './widesigner.ts';

/** The names of the sheets in which a workbook is likely to keep each. */
export const SHEET_NAMES = {
  bore: /bore|profil|perce|bohrung|taladro|cameratura/i,
  holes: /hole|trou|l[oö]ch|agujero|fori/i,
  chart: /chart|finger|doigt|griff|digitaci|diteggiat/i,
};
export type BorePart = keyof typeof SHEET_NAMES;

export function blockOf(text: string, part: BorePart): Block {
  const blocks = readBlocks(text);
  return (
    part === 'bore' ? blocks[0] : part === 'holes' ? (blocks.at(1) ?? blocks[0]) : blocks.at(-1)
  ) as Block;
}

/**
 * The option `unit` overrules a header, and OpenWInD's line "! unit" overrules the option. Whichever gives no
 * instrument yields to the other, since one option may be meant for another of several files.
 */
function withEitherUnit<Read extends { notes: string[] }>(
  block: Block,
  options: BoreOptions,
  read: (block: Block, options: BoreOptions) => Read,
): Read {
  const { unit } = options;
  const noted = (result: Read, note: string): Read => ({ ...result, notes: [...result.notes, note] });
  try {
    const result = read(block, options);
    const outvoted = unit && block.unit && block.unit !== unit && !options.onlyUnstated;
    return outvoted
      ? noted(result, `The file’s own line "! unit" says ${block.unit}, which counts before --unit.`)
      : result;
  } catch (error) {
    if (!unit || !(error instanceof InputError)) throw error;
    try {
      return block.unit
        ? noted(
            read({ ...block, unit: undefined }, options),
            `In the file’s own ${block.unit} this is no instrument, so --unit was used.`,
          )
        : noted(
            read(block, { ...options, onlyUnstated: true }),
            `In ${unit} this is no instrument, so the file’s own unit was used.`,
          );
    } catch {
      throw error;
    }
  }
}

export interface BoreFile {
  profile: Handle[];
  holes: Hole[];
  valves: Valve[];
  /** What the file says of a whistle's or a flute's mouth. */
  mouth?: Mouth;
  chart: Fingering[];
  notes: string[];
}

/** A bore, with its holes and its chart if the file has them. */
export function readBoreFile(bytes: Uint8Array, options: BoreOptions): BoreFile {
  const source = tableSource(bytes, options, SHEET_NAMES.bore);
  if (isXml(source.text)) return { ...readInstrument(source.text), valves: [], chart: [] };
  const [boreBlock, holesBlock, chartBlock] = readBlocks(source.text) as [Block, Block?, Block?];
  const { profile, notes } = withEitherUnit(boreBlock, options, readProfile);
  const holes =
    holesBlock &&
    withEitherUnit(holesBlock, { ...options, columns: undefined }, (...given) =>
      readHoles(...given, profile),
    );
  const chart = chartBlock?.text.split('\n').some(holdsData)
    ? readChart(chartBlock, holes ?? { holes: [], valves: [] })
    : undefined;
  const all = [source.notes, notes, holes?.notes ?? [], chart?.notes ?? []].flat();
  return {
    profile,
    holes: holes?.holes ?? [],
    valves: holes?.valves ?? [],
    chart: chart?.chart ?? [],
    notes: [...new Set(all)],
  };
}

export function readHolesFile(
  bytes: Uint8Array,
  options: BoreOptions,
  profile: Handle[],
): Pick<BoreFile, 'holes' | 'valves' | 'notes'> {
  const source = tableSource(bytes, options, SHEET_NAMES.holes);
  if (isXml(source.text)) return { holes: readInstrument(source.text).holes, valves: [], notes: [] };
  const { holes, valves, notes } = withEitherUnit(blockOf(source.text, 'holes'), options, (...given) =>
    readHoles(...given, profile),
  );
  return { holes, valves, notes: [...source.notes, ...notes] };
}

export function readChartFile(
  bytes: Uint8Array,
  options: SheetOptions,
  bore: Pick<BoreFile, 'holes' | 'valves'>,
): Pick<BoreFile, 'chart' | 'notes'> {
  const source = tableSource(bytes, options, SHEET_NAMES.chart);
  const { chart, notes } = isXml(source.text)
    ? readTuning(source.text, bore.holes)
    : readChart(blockOf(source.text, 'chart'), bore);
  return { chart, notes: [...source.notes, ...notes] };
}
