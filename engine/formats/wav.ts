// WAV, and its 64-bit form RF64 (EBU Tech 3306) for more than 4 GB. Written by hand because recordings are
// streamed, and their headers rewritten in place.
import { clamp } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { textOf } from './latin.ts';

export const SAMPLE_FORMATS = ['float', '24', '16'] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

export interface WavLayout {
  rate: number;
  channels: number;
  format: SampleFormat;
}

const BYTES = { float: 4, 24: 3, 16: 2 };
const [PCM, IEEE_FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
/** What follows the format's number in the extensible header's identifier. */
const SUBTYPE = '\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71';
/** The centre, or left and right. More channels are probes, which belong to no loudspeaker. */
const SPEAKERS: Partial<Record<number, number>> = { 1: 0x4, 2: 0x3 };
const LARGEST_CHUNK = 0xffffffff;
const DS64_BYTES = 28;

export const frameBytes = ({ channels, format }: WavLayout): number => channels * BYTES[format];

type Field = string | [bytes: 2 | 4 | 8, value: number];

function packed(fields: readonly Field[]): Uint8Array {
  const bytes = fields.flatMap((field) =>
    typeof field === 'string'
      ? [...field].map((letter) => letter.charCodeAt(0))
      : Array.from({ length: field[0] }, (_, i) => Math.floor(field[1] / 256 ** i) % 256),
  );
  return Uint8Array.from(bytes);
}

/** A `growing` file gets a header whose length stays the same when it passes 4 GB. */
export function wavHeader(layout: WavLayout, frames: number, growing = false): Uint8Array {
  const { rate, channels, format } = layout;
  const data = frames * frameBytes(layout);
  const huge = data > LARGEST_CHUNK - 1024;
  const float = format === 'float';
  const tag = float ? IEEE_FLOAT : PCM;
  const extensible = format === '24' || channels > 2;
  const description: Field[] = [
    'fmt ',
    [4, extensible ? 40 : float ? 18 : 16],
    [2, extensible ? EXTENSIBLE : tag],
    [2, channels],
    [4, rate],
    [4, rate * frameBytes(layout)],
    [2, frameBytes(layout)],
    [2, 8 * BYTES[format]],
  ];
  if (extensible)
    description.push([2, 22], [2, 8 * BYTES[format]], [4, SPEAKERS[channels] ?? 0], [2, tag], SUBTYPE);
  else if (float) description.push([2, 0]);
  if (float) description.push('fact', [4, 4], [4, huge ? LARGEST_CHUNK : frames]);
  const spacious = huge || growing;
  const total = 12 + (spacious ? 8 + DS64_BYTES : 0) + packed(description).length + data + (data % 2);
  const sizes: Field[] = huge
    ? ['ds64', [4, DS64_BYTES], [8, total], [8, data], [8, frames], [4, 0]]
    : ['JUNK', [4, DS64_BYTES], '\0'.repeat(DS64_BYTES)];
  return packed([
    huge ? 'RF64' : 'RIFF',
    [4, huge ? LARGEST_CHUNK : total],
    'WAVE',
    ...(spacious ? sizes : []),
    ...description,
    'data',
    [4, huge ? LARGEST_CHUNK : data],
  ]);
}

/** Whole-number formats are clipped to full scale. */
export function encodeSamples(samples: ArrayLike<number>, format: SampleFormat): Uint8Array {
  const size = BYTES[format];
  const bytes = new Uint8Array(samples.length * size);
  const view = new DataView(bytes.buffer);
  const scale = 2 ** (8 * size - 1);
  for (let i = 0; i < samples.length; i++) {
    if (format === 'float') {
      view.setFloat32(4 * i, samples[i], true);
      continue;
    }
    const value = clamp(Math.round(samples[i] * scale), -scale, scale - 1);
    for (let byte = 0; byte < size; byte++) bytes[size * i + byte] = value >> (8 * byte);
  }
  return bytes;
}

/** A whole file, piece by piece. `blocks` must hold exactly `frames` interleaved frames. */
export function* wavFile(
  layout: WavLayout,
  frames: number,
  blocks: Iterable<ArrayLike<number>>,
): Generator<Uint8Array> {
  yield wavHeader(layout, frames);
  for (const block of blocks) yield encodeSamples(block, layout.format);
  if ((frames * frameBytes(layout)) % 2 === 1) yield new Uint8Array(1);
}

/** Reads the start of a float recording. Its length is left to the file's size, which a crash cannot falsify. */
export function readWavHeader(bytes: Uint8Array): WavLayout & { dataOffset: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const tag = (at: number): string => textOf(bytes, at, 4);
  let layout: WavLayout | undefined;
  for (
    let at = 12;
    ['RIFF', 'RF64'].includes(tag(0)) && at + 8 <= bytes.length;
    at += 8 + 2 * Math.ceil(view.getUint32(at + 4, true) / 2)
  ) {
    if (tag(at) === 'data' && layout) return { ...layout, dataOffset: at + 8 };
    if (tag(at) !== 'fmt ' || at + 24 > bytes.length) continue;
    const [channels, rate] = [view.getUint16(at + 10, true), view.getUint32(at + 12, true)];
    if (
      view.getUint16(at + 22, true) === 32 &&
      view.getUint16(at + 8, true) !== PCM &&
      channels > 0 &&
      rate > 0
    )
      layout = { rate, channels, format: 'float' };
  }
  throw new InputError('This is not a 32-bit float WAV file.');
}
