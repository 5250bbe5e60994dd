// The numbers behind what plots show, under names that differ.
import type { Point } from '../../engine/curves/spline.ts';
import type { PlotContent } from '../../engine/plotting/plot.ts';
import type { Column } from '../../engine/plotting/sheet.ts';

/** A gap in a line has no x, and stays. */
export function columnsOfPlot(
  { x: across, y: up, lines = [], image }: PlotContent,
  [low, high]: Point,
): Column[][] {
  const drawn = lines.filter(({ x }) => x.length > 0);
  const ofLines = drawn.map(({ label, x, y }): Column[] => {
    const kept = [...Array(x.length).keys()].filter((i) => !(x[i] < low || x[i] > high));
    const named = label && !up.label.startsWith(label) && (drawn.length > 1 || !up.label);
    return [
      [across.label, kept.map((i) => x[i])],
      [named ? [label, up.label].filter(Boolean).join(': ') : up.label, kept.map((i) => y[i])],
    ];
  });
  if (!image?.values) return ofLines;
  const { width, values } = image;
  const centre = ({ range = [0, 1], log }: PlotContent['x'], [from, to] = range, share = 0): number =>
    log ? from * (to / from) ** share : from + share * (to - from);
  const cells: Column[] = [
    [across.label, values.map((_, i) => centre(across, image.x, ((i % width) + 0.5) / width))],
    [
      up.label,
      values.map((_, i) => centre(up, image.y, 1 - ((Math.floor(i / width) + 0.5) * width) / values.length)),
    ],
    [image.scale.label, values],
  ];
  return [cells, ...ofLines];
}

const alike = ([name, values]: Column, [otherName, others]: Column): boolean =>
  name === otherName &&
  values.length === others.length &&
  Array.from(values).every((value, i) => Object.is(value, others[i]));

/** Groups side by side. One that has the same x as the group before it leaves that out. */
export function distinctColumns(groups: readonly (readonly Column[])[]): Column[] {
  const taken = new Set<string>();
  const named = (wanted: string): string => {
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`;
    taken.add(name);
    return name;
  };
  const filled = groups.filter(({ length }) => length > 0);
  return filled.flatMap(([x, ...others], i) => {
    const owner = others.at(0)?.[0].split(': ')[0];
    const own: Column[] =
      i > 0 && alike(filled[i - 1][0], x) ? [] : [[taken.has(x[0]) ? `${x[0]} of ${owner}` : x[0], x[1]]];
    return [...own, ...others].map(([name, values]): Column => [named(name), values]);
  });
}
