import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeMidi } from 'midi-file';
import { describe, expect, test } from 'vitest';
import { measurePitch, noteFrequency, presetPatch, simulate } from '../../../engine/index.ts';
import { output, rowsOf, run, start } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { withoutModules } from '../../support/isolation.ts';
import { firstDifference, peakOf, readWav } from '../../support/wav.ts';
import { midiFile } from '../../engine/formats/samples.ts';

const scratch = scratchFolders();
const here = scratch();
const cents = (hz: number | undefined, note: number) =>
  Math.abs(1200 * Math.log2((hz ?? 0) / noteFrequency(note)));

describe.concurrent('describing', () => {
  test('presets lists the playable ones, the clarinet first', async () => {
    const listed = JSON.parse(await output(here, 'presets --json'));
    const playable = listed.filter((preset) => preset.playable).map(({ name }) => name);
    expect(playable[0]).toBe('clarinet');
    expect(playable).toEqual(
      expect.arrayContaining(['violin', 'flute', 'saxophone', 'trumpet', 'plucked', 'gong']),
    );
  });

  test('show writes a patch that params reads back, with its settings', async () => {
    await output(here, 'show clarinet --set exciter.gamma=0.61 --set exciter.zeta=0.3 -o mine.json');
    const table = await output(here, 'params mine.json');
    expect(table).toMatch(/^exciter\.gamma +0\.61 /m);
    expect(table).toMatch(/^exciter\.zeta +0\.3 /m);
  });

  test('impedance peaks where the round trip says it should', async () => {
    const [header, ...rows] = rowsOf(
      await output(here, 'impedance mcintyre-fig5a --from 20 --to 400 --step 0.5'),
    );
    expect([header, rows.length]).toEqual([['frequency', 're', 'im'], 761]);
    const [peak] = rows.map((row) => row.map(Number)).sort((a, b) => b[1] - a[1]);
    const { rate, resonator } = presetPatch('mcintyre-fig5a');
    expect(Math.abs(peak[0] - rate / 2 / resonator.roundTrip)).toBeLessThanOrEqual(0.5);
  });

  test('verify sets computed values beside the published ones', async () => {
    const report = await output(here, 'verify mcintyre-fig5a');
    expect(report).toMatch(/quantity +published +computed +expected +evidence\nagrees .* paper$/m);
    expect(report).toMatch(/^Paper: we agree with [1-9]\d* and differ from 0 /m);
    expect(report).toMatch(/^Regression: ([1-9]\d*) of \1 match our own recomputation\.$/m);
  });

  test('verify shows where we differ from a paper, and still succeeds', async () => {
    const report = await output(here, 'verify mcintyre-fig13');
    expect(report).toMatch(/^DIFFERS +triangle.* 3\.84 +5\.7/m);
    expect(report).toMatch(/^Where we differ from a paper:\n.*\nmcintyre-fig13 +triangle/m);
    const [{ checks }] = JSON.parse(await output(here, 'verify mcintyre-fig13 --json'));
    expect(checks[0]).toMatchObject({
      published: '3.84',
      passed: true,
      differs: true,
      evidence: 'regression',
    });
  });

  test('devices keeps PortAudio’s chatter out of its result', async () => {
    expect(await run(here, 'devices --json')).toMatchObject({ code: 0, stdout: '[]\n' });
    const { code, stderr } = await run(here, 'devices', { env: withoutModules('naudiodon', 'speaker') });
    expect([code, stderr]).toEqual([0, expect.stringMatching(/^PortAudio is not available.*\n$/)]);
  });
});

describe.concurrent('render', () => {
  test('writes mono float sound of the note asked for, and 16 bits of the same', async () => {
    const command = 'render clarinet --note A4 --seconds 1 --rate 44100';
    await Promise.all([output(here, `${command} -o a.wav`), output(here, `${command} --format 16 -o b.wav`)]);
    const [float, short] = ['a.wav', 'b.wav'].map((name) => readWav(join(here, name)));
    expect([float.rate, float.depth, float.channels.length, float.sound.length]).toEqual([
      44_100,
      '32f',
      1,
      44_100,
    ]);
    expect(cents(measurePitch(float.sound.subarray(22_050), 44_100), 69)).toBeLessThan(5);
    expect(short.depth).toBe('16');
    expect(peakOf(float.sound.map((each, i) => each * 32_768 - short.sound[i]))).toBeLessThan(0.51);
  });

  test('writes every step of every probe at full precision', async () => {
    await output(here, 'render mcintyre-fig5a --steps 600 -o steps.csv');
    const [header, ...rows] = rowsOf(readFileSync(join(here, 'steps.csv'), 'utf8'));
    expect(header.slice(0, 6)).toEqual(['t', 'q', 'f', 'qo', 'qi', 'out']);
    const patch = presetPatch('mcintyre-fig5a');
    expect(rows.map((row) => Number(row[1]))).toEqual([...simulate(patch, 600).q]);
    expect(Number(rows[599][0])).toBe(599 / patch.rate);
  });

  test('says which part of a MIDI file it plays, and offers the others', async () => {
    writeFileSync(
      join(here, 'duet.mid'),
      midiFile(0, 96, [0, 0x90, 69, 64, 0, 0x93, 57, 64, 96, 0x80, 69, 0, 0, 0x83, 57, 0]),
    );
    const first = await run(here, 'render clarinet --midi duet.mid -o first.wav');
    expect(first.stderr).toContain(
      'Playing channel 1. For another part, use --channel 4; for all, --all-parts.',
    );
    await output(here, 'render clarinet --midi duet.mid --channel 4 -o second.wav');
    const { sound, rate } = readWav(join(here, 'second.wav'));
    expect(cents(measurePitch(sound.subarray(0.25 * rate, 0.5 * rate), rate), 57)).toBeLessThan(10);
  });

  test('plays a MIDI file’s notes in turn', async () => {
    const note = (noteNumber: number) => [
      { deltaTime: 0, type: 'noteOn', channel: 0, noteNumber, velocity: 80 },
      { deltaTime: 480, type: 'noteOff', channel: 0, noteNumber, velocity: 0 },
    ];
    const track = [...note(60), ...note(67), { deltaTime: 0, type: 'endOfTrack', meta: true }];
    const header = { format: 0, numTracks: 1, ticksPerBeat: 480 };
    writeFileSync(join(here, 'tune.mid'), Uint8Array.from(writeMidi({ header, tracks: [track] })));
    await output(here, 'render clarinet --midi tune.mid -o tune.wav');
    const { sound, rate } = readWav(join(here, 'tune.wav'));
    const between = (from: number, to: number) => sound.subarray(from * rate, to * rate);
    expect(sound).toHaveLength(2 * rate);
    expect(cents(measurePitch(between(0.25, 0.5), rate), 60)).toBeLessThan(10);
    expect(cents(measurePitch(between(0.75, 1), rate), 67)).toBeLessThan(10);
    expect(peakOf(between(1.875, 2))).toBeLessThan(0.01 * peakOf(sound));
  });

  test('sounds the same from an import as from the patch that saved it', async () => {
    const parabola = Array.from({ length: 51 }, (_, i) => i / 10 - 2).map(
      (q) => `${q};${0.2 * (3 - q) * (q + 2)}`,
    );
    writeFileSync(join(here, 'curve.csv'), ['q;f', ...parabola].join('\r\n'));
    await output(here, 'show mcintyre-fig5b --curve curve.csv -o drawn.json');
    await output(here, 'render mcintyre-fig5b --curve curve.csv --seconds 0.3 -o direct.wav');
    await output(here, 'render drawn.json --seconds 0.3 -o saved.wav');
    const [direct, saved] = ['direct.wav', 'saved.wav'].map((name) => readWav(join(here, name)).sound);
    expect(peakOf(direct)).toBeGreaterThan(0.01);
    expect(firstDifference(direct, saved)).toBe(-1);
  });
});

describe.concurrent('steady states', () => {
  test('balance gives P₀ to P_N, and can start from its own answer', async () => {
    await output(here, 'balance farner-fig14 --harmonics 9 --json -o first.json');
    const first = JSON.parse(readFileSync(join(here, 'first.json'), 'utf8'));
    expect(first).toMatchObject({ frequency: expect.any(Number), stable: true });
    expect(first.harmonics.map((pair) => pair.length)).toEqual(Array(10).fill(2));
    const second = JSON.parse(
      await output(here, 'balance farner-fig14 --harmonics 9 --json --start first.json'),
    );
    expect(second.frequency).toBeCloseTo(first.frequency, 5);
  });

  test('branch follows the solution to the end of its range', async () => {
    const [header, ...rows] = rowsOf(
      await output(here, 'branch farner-fig14 --vary exciter.gamma=0.3:0.45 --harmonics 9'),
    );
    expect(header).toEqual(expect.arrayContaining(['exciter.gamma', 'frequency', 'stable']));
    expect(rows.length).toBeGreaterThan(5);
    expect(rows.every((row) => row.length === header.length)).toBe(true);
    expect(Math.max(...rows.map((row) => Number(row[0])))).toBeCloseTo(0.45, 6);
  });
});

describe('bad input exits 2 with one message that names the cause', () => {
  writeFileSync(join(here, 'newer.json'), JSON.stringify({ ...presetPatch('clarinet'), format: 99 }));
  writeFileSync(join(here, 'typo.csv'), '0,0\n1,1\n2,oops\n3,1\n');
  test.concurrent.for([
    ['rendre', /"rendre" is not a command, a preset or a file/],
    ['render clarinet --loud', /unknown option '--loud'/],
    ['render clarinet --seconds soon -o x.wav', /--seconds must be a number, not "soon"/],
    ['render clarinet --set exciter.gamma=9 -o x.wav', /exciter\.gamma.*9/],
    ['render clarinet --note C0 -o x.wav', /C0/],
    ['render clarinet -o x.mp3', /render writes \.wav or \.csv, not \.mp3/],
    ['render clarinet -o typo.csv/x.wav', /Cannot write typo\.csv\/x\.wav/],
    ['show clarinet --curve typo.csv', /typo\.csv: .*line 3/i],
    ['show newer.json', /newer\.json: .*newer/],
    ['map violin --x exciter.force=1:2 --y exciter.force=1:2:2', /--x takes NAME=LO:HI:N/],
    ['merge .', /Cannot read \.: it is a folder/],
    ['replay nowhere', /Cannot read nowhere.session\.json/],
    ['play clarinet --seconds 1', /Cannot play, because /],
  ] as const)('%s', async ([line, cause], { expect }) => {
    const { code, stdout, stderr } = await run(here, line);
    expect(stderr).toMatch(/^oscillarium: .*\n$/);
    expect(stderr).toMatch(cause);
    expect([code, stdout]).toEqual([2, '']);
  });
});

describe.skipIf(process.platform === 'win32')('an existing output is replaced only by a complete one', () => {
  function precious() {
    const folder = scratch();
    writeFileSync(join(folder, 'x.wav'), 'precious');
    const left = () => [readdirSync(folder), readFileSync(join(folder, 'x.wav'), 'latin1').slice(0, 8)];
    return { folder, left };
  }

  test('when the disk fills up', async () => {
    const { folder, left } = precious();
    const { code, stderr } = await run(folder, 'render clarinet --seconds 2 -o x.wav', {
      limits: ['-f 100'],
    });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^oscillarium: Cannot write x\.wav: .*\n$/)]);
    expect(left()).toEqual([['x.wav'], 'precious']);
  });

  test('when it is interrupted', async () => {
    const { folder, left } = precious();
    const { child, done } = start(folder, 'render clarinet --seconds 3600 -o x.wav');
    await expect.poll(() => readdirSync(folder), { timeout: 60_000 }).toHaveLength(2);
    child.kill('SIGINT');
    await done;
    expect(left()).toEqual([['x.wav'], 'precious']);
  });
});
