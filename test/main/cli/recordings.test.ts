import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { output, rowsOf, run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { inTurn, noise, toneAt, wavOf } from '../../support/recordings.ts';

const newFolder = scratchFolders();

function withRecordings() {
  const folder = newFolder();
  writeFileSync(join(folder, 'tune.wav'), wavOf([inTurn(toneAt(220, 0.5), toneAt(293.66, 0.9))]));
  writeFileSync(join(folder, 'hiss.wav'), wavOf([noise(1, 0.1)]));
  writeFileSync(join(folder, 'text.wav'), 'not sound');
  return folder;
}

describe('with --recording', () => {
  it('compare finds a patch no distance from its own render, and lists the notes of a tune', async () => {
    const folder = withRecordings();
    await output(folder, 'render clarinet --note D4 --velocity 90 --seconds 2 -o own.wav');
    const [own] = JSON.parse(
      await output(folder, 'compare clarinet --recording own.wav --velocity 90 --json'),
    );
    expect(own).toMatchObject({ recording: 'own.wav', note: 'D4' });
    expect(own.distance).toBeLessThan(0.1);

    const { stdout, stderr } = await run(folder, 'compare clarinet --recording tune.wav');
    expect(stderr).toMatch(/Took the longest of its notes, D4 at .* It has A3 at .*choose with --stretch/);
    expect(rowsOf(stdout)[0].slice(0, 4)).toEqual(['recording', 'note', 'distance', 'cents']);
    const both = await output(
      folder,
      'compare clarinet --recording tune.wav --stretch 0.1:0.4 --stretch 0.6:1',
    );
    expect(rowsOf(both).map((row) => row[1])).toEqual(['note', 'A3', 'D4']);
  }, 60_000);

  it('fit writes a patch that plays the note as it stands, the same on any number of threads', async () => {
    const folder = withRecordings();
    const line = 'fit violin --recording tune.wav --trials 64 --seed 3';
    const { stderr } = await run(folder, `${line} --jobs 2 -o fitted.json`);
    const [, distance] = /tune\.wav: D4, ([\d.]+) dB/.exec(stderr);
    expect(stderr).toMatch(/Best so far[^]*one solution among several/);
    expect(JSON.parse(await output(folder, `${line} --jobs 1`))).toEqual(
      JSON.parse(readFileSync(join(folder, 'fitted.json'), 'utf8')),
    );
    await output(folder, 'render fitted.json --seconds 2 -o fitted.wav');
    const [heard] = JSON.parse(await output(folder, 'compare fitted.json --recording fitted.wav --json'));
    expect(heard.pitch).toBeCloseTo(293.66, 0);
    const [again] = JSON.parse(await output(folder, 'compare fitted.json --recording tune.wav --json'));
    expect(again.distance).toBeCloseTo(Number(distance), 0.9);
  }, 120_000);

  it.each([
    ['compare clarinet --recording hiss.wav', /hiss\.wav: The recording is noise/],
    ['fit clarinet --recording text.wav', /text\.wav: This is not a sound file/],
    ['fit clarinet --recording absent.wav', /absent\.wav/],
    ['compare clarinet --recording tune.wav --stretch 3:4', /within the recording’s 1\.40/],
    ['fit clarinet --recording tune.wav -o ./tune.wav', /tune\.wav is being read/],
    ['fit whistle --measured D5=text.wav -o text.wav', /text\.wav is being read/],
    ['fit gong --recording tune.wav', /is struck/],
    ['fit clarinet --recording tune.wav --free sizes', /not "sizes"/],
  ])('%s is refused', async (line, cause) =>
    expect(await run(withRecordings(), line)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(cause),
    }),
  );
});
