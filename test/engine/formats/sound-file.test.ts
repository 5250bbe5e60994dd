import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { timbreDistance } from '../../../engine/analysis/timbre.ts';
import { InputError } from '../../../engine/errors.ts';
import { isSoundFile } from '../../../engine/formats/file-kinds.ts';
import { decodeSound } from '../../../engine/formats/sound-file.ts';
import { readRecording } from '../../../engine/index.ts';
import { ROOT } from '../../support/needs.ts';
import { levelsFrom, SAWTOOTH, toneAt, wavOf } from '../../support/recordings.ts';

// Each holds 0.6 s of `toneAt(220)`.
const fixture = (ending) => readFileSync(join(ROOT, 'test/fixtures/recordings', `tone.${ending}`));
const FILES = {
  wav: wavOf([toneAt(220, 0.6)]),
  ...Object.fromEntries(['aiff', 'flac', 'mp3', 'ogg', 'opus'].map((ending) => [ending, fixture(ending)])),
};

async function expectTheTone(bytes, dB = 0.1) {
  const { found, notes } = await readRecording(bytes);
  expect(found).toHaveLength(1);
  expect(found[0].pitch).toBeCloseTo(220, 1);
  expect(timbreDistance(found[0].levels, levelsFrom(SAWTOOTH))).toBeLessThan(dB);
  return notes;
}

function chunk(name, body) {
  const heading = Buffer.from(`${name}....`);
  heading.writeUInt32LE(body.length, 4);
  return Buffer.concat([heading, Buffer.from(body), Buffer.alloc(body.length % 2)]);
}

const beforeData = (wav, extra) =>
  Buffer.concat([wav.subarray(0, wav.indexOf('data')), extra, wav.subarray(wav.indexOf('data'))]);

describe('whole files', () => {
  test.each(Object.keys(FILES))('%s', async (ending) => {
    expect(await expectTheTone(FILES[ending], ['mp3', 'ogg', 'opus'].includes(ending) ? 0.5 : 0.1)).toEqual(
      [],
    );
  });

  test.each([
    ['8', 11025],
    ['16', 8000],
    ['24', 44100],
    ['32', 96000],
    ['32f', 192000],
    ['64', 22050],
    ['A-law', 16000],
    ['µ-law', 16000],
  ])('WAV of depth %s at %i Hz, mono and stereo, wherever its samples begin', async (depth, rate) => {
    const sound = toneAt(220, 0.6, rate);
    await expectTheTone(wavOf([sound], rate, depth));
    const stereo = beforeData(wavOf([sound, sound], rate, depth), chunk('LIST', 'INFOx'));
    expect(await expectTheTone(stereo)).toEqual([]);
  });

  test('of two channels that would cancel, or of which one is dead, the louder is taken', async () => {
    const sound = toneAt(220, 0.6);
    await expectTheTone(wavOf([sound, sound.map((sample) => -sample)]));
    expect(await expectTheTone(wavOf([sound.map(() => 0), sound]))).toEqual([
      'Took channel 2 of 2, which is the loudest.',
    ]);
  });

  test('a WAV file that states no length, and tagged MP3 and FLAC', async () => {
    const streamed = Buffer.from(FILES.wav);
    streamed.writeUInt32LE(0xffffffff, streamed.indexOf('data') + 4);
    expect(await expectTheTone(streamed)).toEqual([]);
    const tag = Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\x01\0'), Buffer.alloc(128, 'a')]);
    await expectTheTone(Buffer.concat([tag, FILES.mp3]), 0.5);
    await expectTheTone(Buffer.concat([tag, FILES.flac]));
  });
});

describe('tags and padding', () => {
  const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
  function ape(flags) {
    const heading = bytesOf('APETAGEX', Buffer.alloc(24));
    [2000, 32 + 16, 1, flags].forEach((value, i) => heading.writeUInt32LE(value, 8 + 4 * i));
    return heading;
  }
  const ITEM = '\x02\0\0\0\0\0\0\0Title\0hi';
  const ID3V1 = 'TAGhi'.padEnd(128, '\0');
  const ID3V2 = bytesOf('ID3\x04\0\x10\0\0\0\x05hello3DI\x04\0\x10\0\0\0\x05');
  const APE = bytesOf(ape(0xa0000000), ITEM, ape(0x80000000));
  const LYRICS = 'LYRICSBEGININD0000210000021LYRICS200';

  describe.each(['flac', 'mp3', 'ogg', 'opus'])('round %s change nothing', (ending) => {
    test.each([
      ['ID3v1', '', ID3V1],
      ['extended ID3v1', '', 'TAG+'.padEnd(227, 'a') + ID3V1],
      ['APEv2', '', APE],
      ['APE with no header', '', bytesOf(ITEM, ape(0))],
      ['Lyrics3', '', `LYRICSBEGINla laLYRICSEND${ID3V1}`],
      ['APEv2, Lyrics3v2 and ID3v1', '', bytesOf(APE, LYRICS, ID3V1)],
      ['ID3v2 at the end', '', ID3V2],
      ['zeros', Buffer.alloc(400), ''],
      ['two ID3v2 tags among zeros', bytesOf('\0\0', ID3V2, '\0', ID3V2, '\0'), ''],
    ])('%s', async (_, before, after) => {
      const bytes = bytesOf(before, FILES[ending], after);
      expect(isSoundFile(bytes)).toBe(true);
      expect(await decodeSound(bytes)).toEqual(await decodeSound(FILES[ending]));
    });
  });

  test.each([
    ['AAC', '\xff\xf1\x50\x40'],
    ['AAC', bytesOf(ID3V2, '\xff\xf9\x50\x40')],
    ['MP2', '\xff\xfd\xe0\xc4'],
    ['MP4', '\0\0\0\x18ftypmp42'],
    ['WebM', '\x1a\x45\xdf\xa3\x9f'],
    ['CAF', 'caff\0\x01\0\0desc'],
    ['AU', '.snd\0\0\0\x20'],
    ['WMA', '\x30\x26\xb2\x75\x8e\x66\xcf\x11'],
    ['Wave64', 'riff\x2e\x91\xcf\x11'],
    ['Speex', `${'OggS'.padEnd(28, '\0')}Speex   `],
    ['AMR', '#!AMR\n'],
    ['WavPack', 'wvpk\x10\x20\0\0'],
    ['Monkey', 'MAC \x96\x0f'],
  ])('%s, which is not read, is named, tagged or not', async (name, start) => {
    expect(isSoundFile(bytesOf(start))).toBe(true);
    await expect(decodeSound(bytesOf(start))).rejects.toThrow(
      new RegExp(`^This is .*${name}.* sound file\\. A recording can be WAV, AIFF, FLAC, MP3 or Ogg\\.$`),
    );
  });

  test.each(['\xff\xfef\0,\0', '\0f\0,', 'caffeine,1', 'MAC address', '\0\0\0'])('%j is no sound', (start) =>
    expect(isSoundFile(bytesOf(start))).toBe(false),
  );
});

describe('damaged files', () => {
  test('a free-format MP3 is refused as that', async () => {
    const free = Buffer.from(FILES.mp3);
    free[free.indexOf(0xff) + 2] &= 0x0f;
    await expect(decodeSound(free)).rejects.toThrow(/^This MP3 file cannot be read: it has a free-format/);
  });

  test('an MP3 with bad frames gets one warning, and its decoder prints nothing', async () => {
    const printed = vi.spyOn(console, 'error');
    const { notes } = await decodeSound(
      Buffer.concat([FILES.mp3.subarray(0, 2500), Buffer.alloc(5000, 'a')]),
    );
    expect(notes).toEqual([expect.stringMatching(/cut short or damaged/)]);
    expect(printed).not.toHaveBeenCalled();
    expect(console.error).toBe(printed);
    printed.mockRestore();
  });

  test.each(['wav', 'aiff', 'flac'])(
    '%s that is cut short gives what it has, and says so',
    async (ending) => {
      const { samples, rate, notes } = await decodeSound(
        FILES[ending].subarray(0, 0.8 * FILES[ending].length),
      );
      expect(samples.length / rate).toBeGreaterThan(0.2);
      expect(notes).toEqual([expect.stringMatching(/cut short or damaged, and only 0\.\d\d s/)]);
    },
  );

  test.each(Object.keys(FILES))('%s with nothing after its mark is refused', (ending) =>
    expect(decodeSound(FILES[ending].subarray(0, 20))).rejects.toThrow(/file cannot be read: /),
  );

  test.each(Object.keys(FILES))('%s, cut and overwritten anywhere, is read or refused in words', (ending) => {
    const { length } = FILES[ending];
    const place = fc.oneof(fc.nat(100), fc.nat(length - 1));
    return fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(place, fc.nat(255))), fc.nat(2 * length), async (changes, end) => {
        const bytes = Buffer.from(FILES[ending]);
        for (const [at, value] of changes) bytes[at] = value;
        await decodeSound(bytes.subarray(0, end)).then(
          ({ samples }) => expect(samples.length > 0 && samples.every(Number.isFinite)).toBe(true),
          (error) => expect(error).toBeInstanceOf(InputError),
        );
      }),
      { seed: 20, numRuns: 40 },
    );
  });

  test('what is no recording, or is too long, is named for what it is', async () => {
    const refused = (bytes, message) => expect(decodeSound(Buffer.from(bytes))).rejects.toThrow(message);
    await refused('', /This is empty\. A recording can be WAV/);
    await refused('f,re,im\n', /This is not a sound file/);
    await refused('\0\0\0\x1cftypM4A ', /This is an AAC sound file/);
    await refused(wavOf([new Float32Array(121 * 8000)], 8000), /longer than the limit of 120 s/);
    await refused(wavOf([Float32Array.of(0, NaN, 0)], 8000, '32f'), /not numbers/);
    const coarse = Buffer.from(FILES.aiff);
    coarse[coarse.indexOf('COMM') + 15] = 8;
    await refused(coarse, /8 bits or fewer/);
  });
});
