// A design as a maker needs it: a drawing at true scale, and a table of the holes.
import { curveAt, trace } from '../curves/spline.ts';
import { extent, rounded, spaced } from '../dsp/math.ts';
import { csvLine } from '../formats/csv.ts';
import { lengthOf, startOf, type Bore } from '../parts/bore/geometry.ts';
import type { Patch } from '../patch/schema.ts';
import { boreOf } from './freedoms.ts';

export type ShopUnit = 'mm' | 'in';

const UNITS = { mm: { millimetres: 1, places: 2 }, in: { millimetres: 25.4, places: 4 } };
/** In millimetres on the paper. */
const [MARGIN, TEXT, GAUGE, USUAL_WALL] = [14, 2.6, 100, 4];

const inUnit = (millimetres: number, unit: ShopUnit): number =>
  Number((millimetres / UNITS[unit].millimetres).toFixed(UNITS[unit].places));

/** With the stretch made real, and from the entrance. */
function asBuilt(patch: Patch): Pick<Bore, 'profile' | 'holes'> {
  const bore = boreOf(patch).resonator;
  const along = (x: number): number => (x - startOf(bore)) * bore.stretch;
  return {
    profile: trace(bore.profile).map(([x, radius]) => [along(x), radius]),
    holes: bore.holes
      .map((hole) => ({ ...hole, position: along(hole.position) }))
      .sort((a, b) => a.position - b.position),
  };
}

/** It can be imported again as it stands. */
export function holeTable(patch: Patch, unit: ShopUnit = 'mm'): string {
  const rows = asBuilt(patch).holes.map(({ label, position, radius, chimney }) => [
    label,
    ...[position, 2 * radius, chimney].map((length) => inUnit(length, unit)),
  ]);
  return [['label', ...['position', 'diameter', 'chimney'].map((name) => `${name} (${unit})`)], ...rows]
    .map(csvLine)
    .join('');
}

const escaped = (text: string): string =>
  text.replace(/[<>&"]|\p{Cc}/gu, (mark) => (/\p{Cc}/u.test(mark) ? ' ' : `&#${mark.charCodeAt(0)};`));
const n = (value: number): number => Number(value.toFixed(3));
const path = (points: readonly number[][], look = ''): string =>
  `<path d="M${points.map(([x, y]) => `${n(x)} ${n(y)}`).join('L')}"${look}/>`;
const text = (x: number, y: number, words: string, look = ''): string =>
  `<text transform="translate(${n(x)} ${n(y)})${look}">${escaped(words)}</text>`;
const UPWARDS = ' rotate(-90)';
const FAINT = ' stroke="#888" stroke-dasharray="3 1 0.5 1"';

/** Labels that would overlap are pushed along. */
function spread(places: readonly number[]): number[] {
  let last = -Infinity;
  return places.map((place) => (last = Math.max(place, last + 1.15 * TEXT)));
}

/** One unit of the drawing is a millimetre. Below a section of the bore lies the outer wall, unrolled. */
export function blueprint(patch: Patch, unit: ShopUnit = 'mm'): string {
  const { profile, holes } = asBuilt(patch);
  const length = lengthOf({ profile });
  const size = (millimetres: number): string => String(rounded(inUnit(millimetres, unit), 6));
  const walls = holes.map(({ position, chimney }): [number, number] => [position, chimney]);
  const wallAt = (x: number): number =>
    walls.length === 0
      ? USUAL_WALL
      : x <= walls[0][0]
        ? walls[0][1]
        : x >= walls[walls.length - 1][0]
          ? walls[walls.length - 1][1]
          : curveAt(walls, x);
  const girth = spaced(0, length, 120).map((x) => [x, Math.PI * (curveAt(profile, x) + wallAt(x))]);
  const [widest, half] = [profile, girth].map((line) => extent(line.map(([, y]) => y))[1]);
  const axis = 42 + widest;
  const middle = axis + widest + 52 + half;
  const foot = middle + half + 12;

  const stations = profile.length <= 30 ? profile.map(([x]) => x) : spaced(0, length, 21);
  const labelled = (
    places: number[],
    y: number,
    to: (place: number) => number,
    words: (i: number) => string,
  ): string[] =>
    spread(places).flatMap((x, i) => [
      path(
        [
          [x, y + 0.8],
          [places[i], y + 4],
          [places[i], to(places[i])],
        ],
        ' stroke="#888"',
      ),
      text(x + TEXT / 3, y, words(i), UPWARDS),
    ]);
  const marks = [
    text(
      0,
      0,
      `${patch.name}: ${size(length)} ${unit} long. Distances are from the entrance, and Ø is a diameter.`,
    ),
    ...[1, -1].map((side) => path(profile.map(([x, radius]) => [x, axis + side * radius]))),
    ...[axis, middle].map((y) =>
      path(
        [
          [-3, y],
          [length + 3, y],
        ],
        FAINT,
      ),
    ),
    ...labelled(
      stations,
      34,
      (x) => axis - curveAt(profile, x),
      (i) => `${size(stations[i])}  Ø ${size(2 * curveAt(profile, stations[i]))}`,
    ),
    path([
      ...girth.map(([x, y]) => [x, middle - y]),
      ...girth.toReversed().map(([x, y]) => [x, middle + y]),
      [0, middle - girth[0][1]],
    ]),
    ...labelled(
      holes.map(({ position }) => position),
      middle - half - 6,
      () => middle,
      (i) => `${holes[i].label}: ${size(holes[i].position)}  Ø ${size(2 * holes[i].radius)}`,
    ),
    ...holes.flatMap(({ position, radius }) => [
      `<circle cx="${n(position)}" cy="${n(middle)}" r="${n(radius)}"/>`,
      path([
        [position, middle - radius - 2],
        [position, middle + radius + 2],
      ]),
    ]),
    path([
      [0, foot - 2],
      [0, foot],
      [GAUGE, foot],
      [GAUGE, foot - 2],
    ]),
    text(
      0,
      foot + 4,
      `Print at 100 %: this line is then ${GAUGE} mm long. Cut out the lower outline, and wrap it round the blank.`,
    ),
  ];
  const [width, height] = [n(Math.max(length, 150, ...spread(stations)) + 2 * MARGIN), n(foot + 2 * MARGIN)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" viewBox="${-MARGIN} ${-MARGIN} ${width} ${height}">`,
    `<style>path,circle{fill:none;stroke-width:0.18}text{stroke:none;font:${TEXT}px Helvetica,Arial,sans-serif;white-space:pre}</style>`,
    `<rect x="${-MARGIN}" y="${-MARGIN}" width="${width}" height="${height}" fill="#fff"/>`,
    '<g stroke="#000">',
    ...marks,
    '</g></svg>\n',
  ].join('\n');
}
