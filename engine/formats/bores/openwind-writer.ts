import { curveAt, trace, type Point } from '../../curves/spline.ts';
import {
  shareOf,
  slidePosition,
  slidLength,
  startOf,
  type Bore,
  type Fingering,
} from '../../parts/bore/geometry.ts';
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
  // OpenWInD has no slide, so it is written as it stands.
  const at = (position: number): number =>
    tidy((startOf(bore) + shareOf(bore, position) * slidLength(bore)) * bore.stretch);
  const [points, slide] = [trace(bore.profile), slidePosition(bore)];
  const slid =
    bore.slide > 0
      ? [0, bore.slide].map((more) => [
          tidy((slide + more) * bore.stretch),
          tidy(curveAt(bore.profile, slide)),
        ])
      : [];
  const rowsOf = (some: Point[]): number[][] => some.map(([x, r]) => [at(x), tidy(r)]);
  const profile = table([
    ['# x', 'r'],
    ...rowsOf(points.filter(([x]) => x <= slide)),
    ...slid,
    ...rowsOf(points.filter(([x]) => x > slide)),
  ]);
  const valved = bore.valves.length > 0;
  const holes = table([
    ['label', 'position', 'length', 'radius', ...(valved ? ['variety', 'reconnection'] : [])],
    ...bore.holes.map((hole) => [
      word(hole.label),
      at(hole.position),
      hole.chimney,
      hole.radius,
      ...(valved ? ['hole', '/'] : []),
    ]),
    ...bore.valves.map((valve) => [
      word(valve.label),
      at(valve.position),
      tidy(valve.length * bore.stretch),
      valve.radius,
      'valve',
      at(valve.reconnection),
    ]),
  ]);
  const fingerings: Fingering[] =
    bore.chart.length > 0
      ? bore.chart
      : [
          {
            label: 'note',
            bell: bore.bellOpening,
            openings: bore.holes.map(({ opening }) => opening),
            valves: bore.valves.map(({ pressed }) => pressed),
          },
        ];
  const state = (opening: number): string | number =>
    opening === 1 ? 'o' : opening === 0 ? 'x' : tidy(1 - opening);
  const stopped = fingerings.some(({ bell = 1 }) => bell < 1);
  const chart = table([
    ['label', ...fingerings.map(({ label }) => word(label))],
    ...bore.holes.map((hole, i) => [
      word(hole.label),
      ...fingerings.map(({ openings }) => state(openings[i])),
    ]),
    ...bore.valves.map((valve, i) => [
      word(valve.label),
      ...fingerings.map(({ valves }) => state(1 - (valves?.[i] ?? 0))),
    ]),
    ...(stopped ? [['bell', ...fingerings.map(({ bell = 1 }) => state(bell))]] : []),
  ]);
  const sides =
    bore.holes.length > 0 || valved || stopped
      ? `\n*** Side Components\n${holes}\n*** Fingering Chart\n${chart}`
      : '';
  return {
    bore: options + profile,
    holes: options + holes,
    chart,
    single: `${options}\n*** Main Bore\n${profile}${sides}`,
  };
}
