import { writeOpenWind } from '../../../engine/formats/bores/openwind-writer.ts';
import { blueprint, holeTable } from '../../../engine/workshop/blueprint.ts';
import { boreOf } from '../../../engine/workshop/freedoms.ts';
import type { MenuItem } from '../../controls/menu-item.ts';
import { download } from '../../shared/download.ts';
import { bench } from '../../state/bench.svelte.ts';

const OPENWIND = [
  ['single', 'Whole instrument (OpenWInD .ow)'],
  ['bore', 'Bore (OpenWInD)'],
  ['holes', 'Holes (OpenWInD)'],
  ['chart', 'Fingering chart (OpenWInD)'],
] as const;

/** Each is of the bore that is on the bench when it is chosen. */
export const boreExports = (): MenuItem[] => [
  ...(['mm', 'in'] as const).flatMap((unit) => [
    {
      label: `Drawing at true scale, in ${unit} (SVG)`,
      run: () => download(`${bench.patch.name} drawing`, 'svg', [blueprint(bench.patch, unit)]),
    },
    {
      label: `Holes, in ${unit} (CSV)`,
      run: () => download(`${bench.patch.name} holes`, 'csv', [holeTable(bench.patch, unit)]),
    },
  ]),
  ...OPENWIND.map(([part, label]) => ({
    label,
    run: () => {
      const { name, resonator } = boreOf(bench.patch);
      download(part === 'single' ? name : `${name}-${part}`, part === 'single' ? 'ow' : 'txt', [
        writeOpenWind(resonator)[part],
      ]);
    },
  })),
];
