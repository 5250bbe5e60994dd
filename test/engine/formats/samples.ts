// Small files of every kind that we read, made up or from a closed form.
import { Complex, impedanceOf } from '../../../engine/dsp/complex.ts';

/** A Standard MIDI File. Each track is its delta times and messages, as bytes. */
export function midiFile(format: number, division: number, ...tracks: number[][]): Uint8Array {
  const chunk = (tag: string, bytes: number[]) => [
    ...Buffer.from(tag),
    0,
    0,
    bytes.length >> 8,
    bytes.length & 255,
    ...bytes,
  ];
  return Uint8Array.from([
    ...chunk('MThd', [0, format, 0, tracks.length, division >> 8, division & 255]),
    ...tracks.flatMap((track) => chunk('MTrk', [...track, 0, 0xff, 0x2f, 0])),
  ]);
}

export const tempo = (microseconds: number): number[] => [
  0xff,
  0x51,
  3,
  microseconds >> 16,
  (microseconds >> 8) & 255,
  microseconds & 255,
];

/** Z/Zc of an open tube with wall losses, whose first resonance is a little under 200 Hz. */
export function tubeImpedance(hz: number): Complex {
  const loss = 0.06 * Math.sqrt(hz / 200);
  return impedanceOf(Complex.polar(-Math.exp(-loss - (hz / 4000) ** 2), (-Math.PI * hz) / 200 - loss));
}

export function impedanceText(cells: (z: Complex, hz: number) => number[], header = '', step = 2): string {
  const rows = Array.from({ length: 2000 / step }, (_, i) =>
    cells(tubeImpedance(40 + step * i), 40 + step * i),
  );
  return `${header}\n${rows.map((row) => row.map((value) => value.toPrecision(7)).join(',')).join('\n')}\n`;
}

export const CURVE = 'q,f\n-2,0\n-1,0.8\n0.5,1.25\n2,0.8\n3,0\n5,-2.8\n';
export const REFLECTION = 't (ms),r\n2.0,0\n2.25,-1.4\n2.5,-1.8\n2.75,-0.6\n3.0,0\n';
export const BORE = `! unit = mm
# x0 x1 r0 r1 shape
0 100 7 7 cylinder
100 400 7 9 cone
400 450 9 12 exponential
450 500 12 30 bessel 0.7
`;
export const HOLES = `! unit = mm
label position radius chimney
thumb 210 2.5 4
ring 305.5 3.5 3
`;
export const CHART = `label low middle high
thumb x x o
ring x 0.25 o
`;
export const SINGLE = `*** Main Bore\n${BORE}*** Holes\n${HOLES}*** Chart\n${CHART}`;
