import { readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import wavefile from 'wavefile';
import { withFile } from '../../../main/files.ts';
import { GrowingWav, StoredWav } from '../../../main/sessions/wav-files.ts';
import { scratchFolders } from '../../support/folders.ts';

const scratch = scratchFolders();

function headerOf(path: string) {
  const [bytes, wav] = [new Uint8Array(200), new wavefile.WaveFile()];
  withFile(path, 'r', (file) => readSync(file, bytes));
  wav.fromBuffer(bytes, false);
  return wav;
}

// The skipped part is a hole in the file, which Windows would fill with 4 GB of zeros.
test.skipIf(process.platform === 'win32')(
  'a recording becomes RF64 as it passes 4 GB, and its samples stay put',
  () => {
    const path = join(scratch(), 'long.wav');
    const wav = new GrowingWav(path, 48_000, 2);
    wav.append(Float32Array.of(1, 2));
    wav.frames = 2 ** 29 - 1000;
    wav.append(Float32Array.of(3, 4));
    expect(headerOf(path)).toMatchObject({ container: 'RIFF', chunkSize: statSync(path).size - 8 });
    wav.append(new Float32Array(4000).fill(5));
    wav.close();

    const { container, ds64 } = headerOf(path);
    const frames = 2 ** 29 + 1001;
    expect(container).toBe('RF64');
    // wavefile calls the first word of each size "High", though it is the less significant.
    expect(ds64.dataSizeHigh + 2 ** 32 * ds64.dataSizeLow).toBe(8 * frames);
    expect(ds64.riffSizeHigh + 2 ** 32 * ds64.riffSizeLow).toBe(statSync(path).size - 8);
    const stored = new StoredWav(path);
    expect([stored.frames, ...stored.read(0, 1), ...stored.read(frames - 1, 9)]).toEqual([
      frames,
      1,
      2,
      5,
      5,
    ]);
    expect(() => new GrowingWav(path, 48_000, 2)).toThrow(/EEXIST/);
  },
);
