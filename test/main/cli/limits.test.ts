import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';

const here = scratchFolders()();
const table = (name: string, rows: number, row: (i: number) => string) =>
  writeFileSync(join(here, name), Array.from({ length: rows }, (_, i) => `${row(i)}\n`).join(''));

table('huge.csv', 1, () => '0,0');
truncateSync(join(here, 'huge.csv'), 50_000_001);
table('curve.csv', 100_001, (i) => `${i / 1e5},${i % 2}`);
table('dense.csv', 5_000_000, (i) => `${i},0`);
table('bore.csv', 100_001, (i) => `${i / 1e5} 0.007`);
table('echo.csv', 26, (i) => `${i / 10},${i === 0 ? 0 : -0.01}`);

/** Processor time rather than the clock's, which a busy machine stretches. */
const CAPS = {
  env: { NODE_OPTIONS: '--max-old-space-size=256' },
  limits: process.platform === 'linux' ? ['-t 10', '-d 1000000'] : [],
};

test.concurrent.for([
  ['show clarinet --curve huge.csv', '50 MB'],
  ['show clarinet --curve curve.csv', '100,000'],
  ['show clarinet --curve dense.csv', '100,000'],
  ['show saxophone --bore bore.csv', '100,000'],
  ['show clarinet --reflection echo.csv --time-unit s', '2 s'],
  ['balance clarinet --harmonics 4097', '4,096'],
  ['branch clarinet --vary exciter.gamma=0.4:0.5 --harmonics 1000000000', '4,096'],
  ['map clarinet --x exciter.gamma=0:1:2001 --y exciter.zeta=0.1:1:2000', '4,000,000'],
  ['map clarinet --x exciter.gamma=0:1:1000000000 --y exciter.zeta=0.1:1:1000000000', '4,000,000'],
])('%s is refused, in little memory and time, for the limit of %s', async ([line, limit], { expect }) => {
  const { code, stderr } = await run(here, line, CAPS);
  expect(stderr).toMatch(new RegExp(`^oscillarium: .*limit of ${limit}.*\\n$`));
  expect(code).toBe(2);
});
