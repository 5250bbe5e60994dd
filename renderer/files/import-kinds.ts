// What a table can be taken for, and how each looks before it is accepted.
import { impedanceOfPatch } from '../../engine/analysis/impedance.ts';
import { trace } from '../../engine/curves/spline.ts';
import { decibels, spaced } from '../../engine/dsp/math.ts';
import { handlesOf } from '../../engine/elements/contact/characteristic.ts';
import type { Impedance } from '../../engine/elements/from-impedance.ts';
import type { AxisLabel } from '../../engine/figures/figure.ts';
import type { BoreOptions } from '../../engine/formats/bores/columns.ts';
import { readImpedance, type ImpedanceOptions } from '../../engine/formats/impedance-table.ts';
import { listsModes } from '../../engine/formats/modes-table.ts';
import { tableSource } from '../../engine/formats/tables/source.ts';
import { importBore, importChart, importHoles } from '../../engine/importing/bore-imports.ts';
import { importImpedance, importModes } from '../../engine/importing/impedance-imports.ts';
import type { Imported } from '../../engine/importing/imported.ts';
import * as imports from '../../engine/importing/imports.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import { hasBore } from '../../engine/parts/bore/geometry.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import { lineThrough, type PlotLine } from '../../engine/plotting/drawing.ts';
import type { Painter } from '../../engine/plotting/pen.ts';
import { boreOf } from '../../engine/workshop/freedoms.ts';
import { attachMeasurement } from '../../engine/workshop/measurements.ts';
import { aimsOf } from '../../engine/workshop/resonances.ts';
import { importTargets } from '../../engine/workshop/targets.ts';
import { BODY_AXIS, IMPEDANCE_AXIS, measuredLine, tapsLine } from '../plots/resonator-lines.ts';
import { boreDrawing } from './bore-preview.ts';
import { readBody } from '../../engine/importing/body-imports.ts';

export interface Options extends ImpedanceOptions, BoreOptions {
  timeUnit?: imports.TimeUnit;
  /** Of a measurement: what it is of, and its file. */
  fingering?: string;
  name?: string;
}

export interface Preview extends Imported {
  x: AxisLabel;
  y: AxisLabel;
  lines: PlotLine[];
  paint?: Painter;
  measured?: Impedance;
}

/** A table of modes is shown up to this many times its first resonance. */
const MODES_SHOWN = 16;

type Reader = (patch: Patch, bytes: Uint8Array, options: Options) => Preview;

const curve: Reader = (before, bytes, options) => {
  const imported = imports.importCurve(before, bytes, options);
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
  const measured = readImpedance(tableSource(bytes, options).text, options);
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
    !options.form && listsModes(tableSource(bytes, options).text)
      ? undefined
      : overlay(before, bytes, options),
  );
};

const measurement: Reader = (before, bytes, options) => {
  const { x, y, lines } = overlay(before, bytes, options);
  return { ...attachMeasurement(before, bytes, options.name ?? '', options.fingering, options), x, y, lines };
};

const targets: Reader = (before, bytes, options) => {
  const imported = importTargets(before, bytes, options);
  const y = aimsOf(boreOf(imported.patch)).map(({ target = NaN }) => target);
  return {
    ...imported,
    x: { label: 'Fingering' },
    y: { label: 'Target (Hz)' },
    lines: [{ label: '', x: y.map((_, i) => i + 1), y, style: 'dots', width: 3 }],
  };
};

/** The fit takes seconds, so it waits for the import itself. */
const body: Reader = (patch, bytes, options) => {
  const { frequencies, values, notes } = readBody(patch, bytes, options);
  const lines = [
    { label: 'Measured', x: frequencies, y: values.map(({ magnitude }) => decibels(magnitude)) },
  ];
  return { patch, notes, x: { label: 'Frequency (Hz)', log: true }, y: BODY_AXIS, lines };
};

const boreReader =
  (read: (patch: Patch, bytes: Uint8Array, options: Options) => Imported): Reader =>
  (before, bytes, options) => {
    const imported = read(before, bytes, options);
    const drawing = hasBore(imported.patch) ? boreDrawing(imported.patch.resonator) : { lines: [] };
    return { ...imported, ...drawing, x: { label: 'Position (mm)' }, y: { label: 'Radius (mm)' } };
  };

export const KINDS = {
  curve: { label: 'Nonlinear curve F(q)', read: curve },
  reflection: { label: 'Reflection function r(t)', read: reflection },
  modes: { label: 'Impedance or modes, to play as modes', read: modes },
  impedance: { label: 'Impedance, to play as r(t)', read: impedance },
  overlay: { label: 'Impedance, to compare with', read: overlay },
  measurement: { label: 'Impedance of a fingering, for the workshop', read: measurement },
  targets: { label: 'Targets of the fingerings', read: targets },
  body: { label: 'Bridge admittance, as a body', read: body },
  bore: { label: 'Bore', read: boreReader(importBore) },
  holes: { label: 'Holes', read: boreReader(importHoles) },
  chart: { label: 'Fingering chart', read: boreReader(importChart) },
};

export type Kind = keyof typeof KINDS;

/** A file that replaces the resonator gives the patch its name. */
export function nameAfter(kind: Kind, before: string, fileName: string): string {
  if (!['bore', 'body', 'modes', 'impedance', 'reflection'].includes(kind)) return before;
  return fileName.replace(/(?<=.)\.\w{1,5}$/, '').slice(0, 100);
}
