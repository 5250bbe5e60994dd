import { trace } from '../../curves/spline.ts';
import type { Bore, Fingering } from '../../parts/bore/geometry.ts';
import { tidy } from './lengths.ts';

/** The three files, and the single file that holds them all. */
export function writeOpenWind(bore: Bore): Record<'bore' | 'holes' | 'chart' | 'single', string> {
  const word = (label: string): string =>
    label
      .replace(/[#♯]/g, '_sharp')
      .replace(/[\s,;"]+/g, '_')
      .replace(/^[!*=+@-]/, '_');
  const table = (rows: (string | number)[][]): string => rows.map((row) => `${row.join('\t')}\n`).join('');
  const options = '! unit = mm\n! diameter = False\n';
  const profile = table([
    ['# x', 'r'],
    ...trace(bore.profile).map(([x, r]) => [tidy(x * bore.stretch), tidy(r)]),
  ]);
  const holes = table([
    ['label', 'position', 'length', 'radius'],
    ...bore.holes.map((hole) => [
      word(hole.label),
      tidy(hole.position * bore.stretch),
      hole.chimney,
      hole.radius,
    ]),
  ]);
  const fingerings: Fingering[] =
    bore.chart.length > 0
      ? bore.chart
      : [{ label: 'note', bell: bore.bellOpening, openings: bore.holes.map(({ opening }) => opening) }];
  const state = (opening: number): string | number =>
    opening === 1 ? 'o' : opening === 0 ? 'x' : tidy(1 - opening);
  const stopped = fingerings.some(({ bell = 1 }) => bell < 1);
  const chart = table([
    ['label', ...fingerings.map(({ label }) => word(label))],
    ...bore.holes.map((hole, i) => [
      word(hole.label),
      ...fingerings.map(({ openings }) => state(openings[i])),
    ]),
    ...(stopped ? [['bell', ...fingerings.map(({ bell = 1 }) => state(bell))]] : []),
  ]);
  const sides =
    bore.holes.length > 0 || stopped ? `\n*** Side Components\n${holes}\n*** Fingering Chart\n${chart}` : '';
  return {
    bore: options + profile,
    holes: options + holes,
    chart,
    single: `${options}\n*** Main Bore\n${profile}${sides}`,
  };
}
