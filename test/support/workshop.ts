// Simple instruments for the workshop to work on.
import * as imports from '../../engine/importing/bore-imports.ts';
import * as library from '../../engine/index.ts';
import { between, centsOff, inRegister } from './listening.ts';

const { chooseFingering, presetPatch, render } = library;

export const text = Buffer.from.bind(Buffer);
export const ALL = ['length', 'radius', 'positions', 'sizes', 'chimneys'];

/** Holes are [position, radius, chimney], and a fingering is its label and an x or an o for each. */
export function tube(length, radius, holes, chart, host = 'clarinet') {
  const bore = imports.importBore(
    presetPatch(host),
    text(`x (mm),radius (mm)\n0,${radius}\n${length},${radius}`),
  ).patch;
  const holed = imports.importHoles(
    bore,
    text(
      `label,position (mm),radius (mm),chimney (mm)\n${holes.map((hole, i) => `h${i},${hole}`).join('\n')}`,
    ),
  ).patch;
  return imports.importChart(
    holed,
    text(
      `note,${holes.map((_, i) => `h${i}`)}\n${chart.map(([label, states = label]) => `${label},${[...states]}`).join('\n')}`,
    ),
  ).patch;
}

/** From the rendered sound, with nothing corrected. */
export function heardCents(patch, label, target = library.noteFrequency(library.parseNote(label))) {
  const sound = between(render(chooseFingering(patch, label), { seconds: 1.2 }), 0.7, 1.2);
  return inRegister(sound, target, 48000, 150) ? centsOff(sound, target) : NaN;
}

export const SCALE = ['F3', 'G3', 'A3', 'Bb3', 'C4', 'D4', 'E4'];
export const chalumeau = (host = 'clarinet', labels = SCALE) =>
  tube(
    480,
    7,
    [0, 1, 2, 3, 4, 5].map((i) => [215 + 38 * i, 3.5, 4]),
    labels.map((label, i) => [label, 'x'.repeat(6 - i) + 'o'.repeat(i)]),
    host,
  );
