// Transfer matrices beside the exact cones that are kept as their reference, and what is built on them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importBore } from '../../engine/importing/bore-imports.ts';
import { attachMeasurement, chooseFingering, fitBore, parsePatch, presetPatch } from '../../engine/index.ts';
import { inputImpedance } from '../../engine/parts/bore/transfer-matrix.ts';
import { resonanceRows } from '../../engine/workshop/tuning-table.ts';
import { referenceImpedance } from '../reference/transfer-matrix.ts';
import { hasMeasurements, MEASURED } from '../support/needs.ts';
import { report, skipped } from './report.ts';
import { race } from './timing.ts';

const sweep =
  (impedanceOf, bore, count = 2000) =>
  () => {
    const impedance = impedanceOf(bore);
    for (let i = 0; i < count; i++) impedance(30 + (3000 * i) / count);
  };
const milliseconds = (seconds) => `${(1000 * seconds).toPrecision(3)} ms`;
const scan = (points) => ({
  ...presetPatch('trumpet').resonator,
  profile: Array.from({ length: points }, (_, i) => [
    (660 * i) / points,
    7 + 0.05 * Math.sin(i * i) + 25 * (i / points) ** 12,
  ]),
});

/** The four-hole tube of Ernoult et al. (2021), or the same in proportion at another length. */
function tube(length) {
  const holes = [100, 130, 180, 240].map((place, i) => ({
    label: `${i}`,
    position: (place * length) / 287.5,
    radius: 1.5,
    chimney: 1.5,
  }));
  const chart = ['xxxx', 'xxxo', 'xxox', 'xoxx', 'oxxx'].map((label) => ({
    label,
    openings: [...label].map((state) => Number(state === 'o')),
  }));
  return parsePatch({
    ...presetPatch('chanter'),
    resonator: {
      type: 'bore',
      profile: [
        [0, 2],
        [length, 2],
      ],
      holes,
      chart,
    },
  });
}

export function workshop() {
  const truth = tube(287.5);
  const measured = truth.resonator.chart.reduce((patch, { label }) => {
    const impedance = inputImpedance(chooseFingering(truth, label).resonator);
    const rows = Array.from({ length: 2000 }, (_, i) => [
      50 + 2 * i,
      impedance(50 + 2 * i).re,
      impedance(50 + 2 * i).im,
    ]);
    return attachMeasurement(patch, Buffer.from(rows.join('\n')), label, label).patch;
  }, tube(150));
  const clarinet = presetPatch('clarinet-bb');
  const best = race(
    {
      sparse: sweep(inputImpedance, scan(990)),
      dense: sweep(inputImpedance, scan(99_000)),
      table: () => void resonanceRows(clarinet),
      one: sweep(referenceImpedance, clarinet.resonator, 200),
      fit: () =>
        void fitBore({ patch: measured, free: ['length', 'radius', 'positions', 'sizes', 'chimneys'] }),
      tube: sweep(referenceImpedance, truth.resonator),
    },
    4,
  );
  report(
    'a scan of 99,000 points, cost over one of 990',
    best.dense / best.sparse,
    '×',
    {},
    milliseconds(best.dense),
  );
  report(
    '40 fingerings on 24 holes, cost over one exact impedance',
    best.table / (10 * best.one),
    '×',
    { most: 0.25 },
    milliseconds(best.table),
  );
  report(
    'the tube’s inversion, in exact impedances of it',
    best.fit / best.tube,
    '×',
    {},
    milliseconds(best.fit),
  );
  if (!hasMeasurements) return skipped('the Besson trumpet', 'its files are not at hand');
  const besson = importBore(
    presetPatch('trumpet'),
    readFileSync(join(MEASURED, 'openwind/besson-trumpet/optimized_simplified.txt')),
  ).patch.resonator;
  const { fast, exact } = race(
    { fast: sweep(inputImpedance, besson), exact: sweep(referenceImpedance, besson) },
    2,
  );
  report(
    'the fitted Besson, speed over the exact cones',
    exact / fast,
    '×',
    { least: 50 },
    `${milliseconds(fast)} against ${milliseconds(exact)}`,
  );
}
