// What a table can be taken for, and how each looks before it is accepted.
import { impedanceOfPatch } from '../../engine/analysis/impedance.ts';
import { trace } from '../../engine/curves/spline.ts';
import { decibels, spaced } from '../../engine/dsp/math.ts';
import { handlesOf } from '../../engine/elements/contact/characteristic.ts';
import type { Impedance } from '../../engine/elements/from-impedance.ts';
import type { AxisLabel } from '../../engine/figures/figure.ts';
import { readImpedance, type ImpedanceOptions } from '../../engine/formats/impedance-table.ts';
import { listsModes } from '../../engine/formats/modes-table.ts';
import type { Unit } from '../../engine/formats/openwind-lines.ts';
import { readTable } from '../../engine/formats/table.ts';
import { decodeText } from '../../engine/formats/text.ts';
import { importBore, importChart, importHoles } from '../../engine/importing/bore-imports.ts';
import { importImpedance, importModes } from '../../engine/importing/impedance-imports.ts';
import type { Imported } from '../../engine/importing/imported.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import { hasBore } from '../../engine/parts/bore/geometry.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import { lineThrough, type PlotLine } from '../plots/drawing.ts';
import { IMPEDANCE_AXIS, measuredLine, tapsLine } from '../plots/resonator-lines.ts';
import type { TableFile } from './opening.svelte.ts';
import * as imports from '../../engine/importing/imports.ts';

export interface Options extends ImpedanceOptions {
  timeUnit?: imports.TimeUnit;
  unit?: Unit;
}

export interface Preview extends Imported {
  x: AxisLabel;
  y: AxisLabel;
  lines: PlotLine[];
  measured?: Impedance;
}

/** A table of modes is shown up to this many times its first resonance. */
const MODES_SHOWN = 16;

type Reader = (patch: Patch, bytes: Uint8Array, options: Options) => Preview;

const curve: Reader = (before, bytes) => {
  const imported = imports.importCurve(before, bytes);
  const drawn = instrumentOf(imported.patch).characteristic?.(imported.patch);
  const lines = [lineThrough('', drawn ? trace(handlesOf(drawn)) : [], { colour: 'f' })];
  return { ...imported, x: { label: 'q' }, y: { label: 'F(q)' }, lines };
};

const reflection: Reader = (before, bytes, options) => {
  const { patch, notes } = imports.importReflection(before, bytes, options);
  const slots = instrumentOf(patch).reflections?.(patch) ?? [];
  const lines = slots.slice(0, 1).map((slot) => tapsLine(slot, stepRate(patch)));
  return { patch, notes, x: { label: 'Time (ms)' }, y: { label: 'r (1/ms)' }, lines };
};

const overlay: Reader = (patch, bytes, options) => {
  const measured = readImpedance(decodeText(bytes), options);
  const [x, lines] = [{ label: 'Frequency (Hz)' }, [measuredLine(measured)]];
  return { patch, notes: measured.notes, measured, x, y: IMPEDANCE_AXIS, lines };
};

/** What will be played, over the file's own rows if it has them. */
function played(imported: Imported, file?: Preview): Preview {
  const { patch } = imported;
  const rows = file?.lines[0].x;
  const top = rows?.[rows.length - 1] ?? MODES_SHOWN * (instrumentOf(patch).lowest?.(patch) ?? 0);
  const x = spaced(rows?.[0] ?? top / 100, Math.min(top, stepRate(patch) / 2), 1200);
  const impedance = impedanceOfPatch(patch);
  // A jet plays the admittance, which is turned back here to lie over the file.
  const sign = file && instrumentOf(patch).parts?.port(patch).kind === 'open mouth' ? -1 : 1;
  const y = x.map((hz) => sign * decibels(impedance(hz).magnitude));
  const lines: PlotLine[] = [...(file?.lines ?? []), { label: 'As it will play', x, y, colour: 'q' }];
  return { ...file, ...imported, x: { label: 'Frequency (Hz)' }, y: IMPEDANCE_AXIS, lines };
}

const impedance: Reader = (before, bytes, options) =>
  played(importImpedance(before, bytes, options), overlay(before, bytes, options));

const modes: Reader = (before, bytes, options) => {
  const imported = importModes(before, bytes, options);
  return played(
    imported,
    !options.form && listsModes(decodeText(bytes)) ? undefined : overlay(before, bytes, options),
  );
};

const boreReader =
  (read: (patch: Patch, bytes: Uint8Array, options: Options) => Imported): Reader =>
  (before, bytes, options) => {
    const { patch, notes } = read(before, bytes, options);
    const { profile = [], holes = [] } = hasBore(patch) ? patch.resonator : {};
    const lines = [lineThrough('Bore', trace(profile), { colour: 'q' })];
    if (holes.length > 0)
      lines.push({
        label: 'Holes',
        x: holes.map(({ position }) => position),
        y: holes.map(({ radius }) => radius),
        style: 'dots',
      });
    return { patch, notes, x: { label: 'Position (mm)' }, y: { label: 'Radius (mm)' }, lines };
  };

export const KINDS = {
  curve: { label: 'Nonlinear curve F(q)', read: curve, clue: /curve|flow|friction|f\(q\)/i },
  reflection: { label: 'Reflection function r(t)', read: reflection, clue: /reflection|time|r\(t\)/i },
  modes: {
    label: 'Impedance or modes, to play as modes',
    read: modes,
    clue: /modes|modal|pole|residue|quality/i,
  },
  impedance: { label: 'Impedance, to play as r(t)', read: impedance, clue: /impedance|freq|\bhz\b/i },
  overlay: { label: 'Impedance, to compare with', read: overlay, clue: undefined },
  bore: { label: 'Bore', read: boreReader(importBore), clue: /bore|radius|geom|\.ow\b|! *unit/i },
  holes: { label: 'Holes', read: boreReader(importHoles), clue: /holes|chimney/i },
  chart: { label: 'Fingering chart', read: boreReader(importChart), clue: /chart|finger/i },
};

export type Kind = keyof typeof KINDS;

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

/** From the file's name, then from its first lines, then from its number of columns. */
export function guessKind(patch: Patch, { name, bytes }: TableFile): Kind {
  const order: Kind[] = ['chart', 'holes', 'modes', 'impedance', 'reflection', 'bore', 'curve'];
  const hinted = (text: string): Kind[] => order.filter((kind) => KINDS[kind].clue?.test(text));
  const text = decodeText(bytes);
  const reads = (kind: Kind): boolean =>
    // Fitting and converting are slow, and add nothing to the guess.
    succeeds(() =>
      kind === 'impedance' ? listsModes(text) || readImpedance(text) : KINDS[kind].read(patch, bytes, {}),
    );
  const fromHead = hinted(text.slice(0, 400));
  const isWide = succeeds(() => readTable(text, { columns: 3, dropMissing: true }));
  const plain: Kind = isWide ? 'impedance' : hasBore(patch) ? 'bore' : 'curve';
  const kind =
    hinted(name).at(0) ?? [...fromHead, plain, 'bore' as const].find(reads) ?? fromHead[0] ?? plain;
  if (kind !== 'impedance') return kind;
  // Modes can be read and edited, so they come first, unless there is a bore to compare the measurement with.
  return hasBore(patch) && reads('overlay') ? 'overlay' : 'modes';
}
