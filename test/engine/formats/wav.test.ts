import { describe, expect, it } from 'vitest';
import wavefile from 'wavefile';
import {
  encodeSamples,
  readWavHeader,
  wavFile,
  wavHeader,
  type WavLayout,
} from '../../../engine/formats/wav.ts';
import { parseWav } from '../../support/wav.ts';

const SAMPLES = [0, 0.5, -0.25, 0.123456, -1, 1, 1.5];
const written = (layout: WavLayout, samples = SAMPLES) =>
  Buffer.concat([
    ...wavFile(layout, samples.length / layout.channels, [samples.slice(0, 2), samples.slice(2)]),
  ]);
const samplesOf = (file: wavefile.WaveFile) => Array.from(file.getSamples(true));

describe('a WAV file, as the wavefile package reads it', () => {
  it.each([
    ['float', '32f', SAMPLES.map(Math.fround)],
    ['24', '24', [0, 4194304, -2097152, 1035624, -8388608, 8388607, 8388607]],
    ['16', '16', [0, 16384, -8192, 4045, -32768, 32767, 32767]],
  ] as const)('has the right samples and sizes in the format %s', (format, depth, expected) => {
    const bytes = written({ rate: 44100, channels: 1, format });
    const file = new wavefile.WaveFile(bytes);
    expect(file.bitDepth).toBe(depth);
    expect(file.fmt).toMatchObject({ sampleRate: 44100, numChannels: 1 });
    expect(samplesOf(file)).toEqual(expected);
    expect([file.chunkSize + 8, bytes.length % 2]).toEqual([bytes.length, 0]);
  });

  it.each([
    ['16', 2, { audioFormat: 1 }],
    ['float', 2, { audioFormat: 3 }],
    [
      '24',
      1,
      {
        audioFormat: 0xfffe,
        validBitsPerSample: 24,
        dwChannelMask: 4,
        subformat: [1, 0x100000, 0xaa000080, 0x719b3800],
      },
    ],
    [
      'float',
      3,
      {
        audioFormat: 0xfffe,
        validBitsPerSample: 32,
        dwChannelMask: 0,
        subformat: [3, 0x100000, 0xaa000080, 0x719b3800],
      },
    ],
  ] as const)(
    'of format %s with %i channels is extensible only if it must be',
    (format, channels, expected) => {
      expect(
        new wavefile.WaveFile(written({ rate: 48000, channels, format }, [0, 0, 0, 0, 0, 0])).fmt,
      ).toMatchObject(expected);
    },
  );

  it('interleaves its channels', () => {
    const file = parseWav(written({ rate: 96000, channels: 3, format: 'float' }, [1, 2, 3, 4, 5, 6]));
    expect(file.fmt).toMatchObject({ numChannels: 3, blockAlign: 12, byteRate: 96000 * 12 });
    expect(file.getSamples(false)).toEqual(
      [
        [1, 4],
        [2, 5],
        [3, 6],
      ].map((channel) => Float64Array.from(channel)),
    );
  });

  it('has a header for recordings that keeps its length when it becomes RF64', () => {
    const layout: WavLayout = { rate: 48000, channels: 2, format: 'float' };
    const [small, huge] = [1, 2 ** 30].map((frames) => Buffer.from(wavHeader(layout, frames, true)));
    expect(
      samplesOf(new wavefile.WaveFile(Buffer.concat([small, encodeSamples([0.5, -0.5], 'float')]))),
    ).toEqual([0.5, -0.5]);
    expect([huge.length, huge.toString('latin1', 0, 4), huge.toString('latin1', 12, 16)]).toEqual([
      small.length,
      'RF64',
      'ds64',
    ]);
    expect([20, 28, 36].map((at) => Number(huge.readBigUInt64LE(at)))).toEqual([
      2 ** 33 + huge.length - 8,
      2 ** 33,
      2 ** 30,
    ]);
    expect(readWavHeader(huge)).toEqual({ ...layout, dataOffset: huge.length });
  });
});

describe('a WAV file that the wavefile package wrote', () => {
  const theirs = (depth: string) => {
    const file = new wavefile.WaveFile();
    file.fromScratch(1, 22050, depth, [1, 0]);
    return Buffer.from(file.toBuffer());
  };

  it('is read if it is 32-bit float', () => {
    const { dataOffset, ...layout } = readWavHeader(theirs('32f'));
    expect(layout).toEqual({ rate: 22050, channels: 1, format: 'float' });
    expect(theirs('32f').readFloatLE(dataOffset)).toBe(1);
  });

  it.each(['16', '32', '64'])('is refused at the depth %s', (depth) => {
    expect(() => readWavHeader(theirs(depth))).toThrow(/not a 32-bit float WAV/);
  });
});
