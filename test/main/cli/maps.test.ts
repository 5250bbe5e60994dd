import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { beforeAll, expect, test } from 'vitest';
import { mergedCsv } from '../../../main/cli/shards.ts';
import { output, rowsOf, run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';

const here = scratchFolders()();
const at = (name: string) => join(here, name);
const read = (name: string) => readFileSync(at(name), 'utf8');
const MAP = 'map schumacher-fig5 --x exciter.force=0.5:8:5:log --y exciter.initialRatio=0:2:4';

beforeAll(async () => {
  await output(here, `${MAP} --jobs 2 -o whole.csv`);
  await Promise.all([1, 2, 3].map((i) => output(here, `${MAP} --jobs 1 --shard ${i}/3 -o ${i}.csv`)));
  await output(here, `${MAP} --periods 50 --jobs 1 --shard 3/3 -o other.csv`);
});

test('a map has a row for each pixel, whose transient is empty unless it reaches Helmholtz motion', () => {
  const [header, ...rows] = rowsOf(read('whole.csv'));
  expect(header.slice(0, 4)).toEqual(['exciter.force', 'exciter.initialRatio', 'transient', 'regime']);
  expect(rows.slice(0, 6).map(([x]) => Number(x))).toEqual([0.5, 1, 2, 4, 8, 0.5]);
  expect(rows).toHaveLength(20);
  const regimes = (reached: boolean) =>
    rows.filter((row) => (row[2] !== '') === reached).map((row) => row[3].toLowerCase());
  expect(new Set(regimes(true))).toEqual(new Set(['helmholtz']));
  expect(regimes(false).length).toBeGreaterThan(0);
});

test('shards, in any order, merge into the very file that one run writes', async () => {
  await output(here, 'merge 3.csv 1.csv 2.csv -o merged.csv');
  expect(read('merged.csv')).toBe(read('whole.csv'));
});

test('merge refuses shards that are missing, doubled, foreign or no shards at all', () => {
  const merging =
    (...names: string[]) =>
    () => [...mergedCsv(names.map((name) => at(`${name}.csv`)))];
  expect(merging('1', '3')).toThrow('1 of the 3 shards is missing: 2.');
  expect(merging('1', '2', '2', '3')).toThrow('Shard 2/3 is given twice');
  expect(merging('1', '2', 'other')).toThrow('do not match');
  expect(merging('whole')).toThrow('is not a shard');
});

test('a shard that was cut short leaves the old output alone', async () => {
  writeFileSync(at('cut.csv'), read('3.csv').slice(0, -10));
  writeFileSync(at('old.csv'), 'precious');
  expect(await run(here, 'merge 1.csv 2.csv cut.csv -o old.csv')).toMatchObject({
    code: 2,
    stderr: 'oscillarium: cut.csv is cut short or damaged at line 7.\n',
  });
  expect(read('old.csv')).toBe('precious');
});

test.skipIf(process.platform === 'win32')(
  'an interrupted map goes on from where it was, to the same result',
  async () => {
    // A limit on the size of its journal stops it part-way, in the middle of a write, however fast the machine.
    const command = `${MAP} --jobs 1 -o resumed.csv`;
    expect((await run(here, command, { limits: ['-f 1'] })).code).not.toBe(0);
    expect(existsSync(at('resumed.csv'))).toBe(false);
    expect((await run(here, command)).stderr).toMatch(
      /^Resuming an interrupted run, with [1-9]\d of 20 pixels done/,
    );
    expect(read('resumed.csv')).toBe(read('whole.csv'));
    expect(existsSync(at('resumed.csv.partial'))).toBe(false);
  },
);

test('a map can be a picture', async () => {
  await output(here, `${MAP} -o map.png`);
  const { width, data } = PNG.sync.read(readFileSync(at('map.png')));
  expect(width).toBeGreaterThan(500);
  // A colour bar alone has this many.
  expect(new Set(new Uint32Array(Uint8Array.from(data).buffer)).size).toBeGreaterThan(100);
});
