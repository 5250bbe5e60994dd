// What we have added so that a bowed string stands on a measured body.
import {
  AGREEMENT,
  LAW_LABELS,
  limitLines,
  limitRows,
  limitsDiagram,
  SPEEDS,
  LAWS,
  type LimitRow,
} from '../analysis/bowing/limits-study.ts';
import { rounded } from '../dsp/math.ts';
import { presetPatch } from '../editing/presets.ts';
import { between, nearPercent, type Check, type Figure, type Paper } from './figure.ts';

const PRESET = 'steel-string';
/** What the friction curve gives, in kg/s, at any speed. */
const OF_THE_CURVE = { greatest: 0.53, least: 0.00082 };

function checkOf({ law, speed, limit, constant, measured, verdict }: LimitRow): Check {
  const quantity = `${LAW_LABELS[law].toLowerCase()}, ${100 * speed} cm/s: ${limit === 'least' ? 'least force × β²' : 'greatest force × β'} over speed (kg/s)`;
  const [low, high] = AGREEMENT[limit].map((ratio) => rounded(ratio * measured));
  return law === 'thermal' || verdict === 'agrees'
    ? { ...between(quantity, constant, low, high), evidence: 'measurement' }
    : nearPercent(`${quantity}, which misses the measured ${measured}`, constant, OF_THE_CURVE[limit], 15);
}

const steelString: Figure = {
  preset: PRESET,
  title: 'The limits of bow force, against a bowing machine',
  guide: 'Play, and change the bow force slowly either way until Helmholtz motion is lost.',
  caveat:
    'The measurements are those of Schoonderwaldt, Guettler & Askenfelt (2008), at second hand. We have their string’s impedance, but not its damping or what it stood on.',
  plot: () =>
    LAWS.map((law) => ({
      x: { label: 'Bow position β', log: true },
      y: { label: `${LAW_LABELS[law]}, 10 cm/s: force (N)`, log: true },
      lines: limitLines(limitsDiagram(presetPatch(PRESET), law, SPEEDS[1])),
    })),
  checks: () =>
    LAWS.flatMap((law) =>
      SPEEDS.flatMap((speed) => limitRows(limitsDiagram(presetPatch(PRESET), law, speed)).map(checkOf)),
    ),
};

export const REAL_STRINGS: Paper = {
  citation: 'Our additions for strings',
  title: 'Rosin that melts, on a measured body',
  figures: [steelString],
};
