import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { progressLine } from '../../../main/cli/progress-line.ts';
import { start } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';

const scratch = scratchFolders();

test('the time that is left counts only the work of this run', () => {
  expect(progressLine({ doing: 'Computing', unit: 'pixels', resumed: 40 }, 50, 100, 6)).toBe(
    'Computing… ██████████░░░░░░░░░░ 50/100 pixels, 30 s left',
  );
  expect(progressLine({ doing: 'Balancing', resumed: 0 }, 0, 0, 200)).toBe('Balancing… 3 min so far');
});

// Each would take many minutes, far past the test's own limit, if it did not stop.
if (process.platform !== 'win32')
  test.concurrent.for([
    ['impedance clarinet --bore scan.csv --step 0.01 -o z.csv', /^(Computing|Preparing the patch)… /],
    ['render saxophone --seconds 86000 --rate 8000 -o long.wav', /^(Rendering|Preparing the patch)… /],
    [
      'branch farner-fig9 --vary exciter.gamma=0.3:0.5 --harmonics 4000 --budget 100000',
      /^(Tracing|Preparing the patch)… /,
    ],
  ])(
    '%s shows its progress, and Ctrl-C ends it and leaves no file',
    async ([line, shown], { expect, onTestFinished }) => {
      const folder = scratch();
      const rows = Array.from({ length: 10_000 }, (_, i) => `${i * 0.06},${7 + Math.sin(i / 300)}\n`);
      writeFileSync(join(folder, 'scan.csv'), `x (mm),radius (mm)\n${rows.join('')}`);
      const { child, heard, done } = start(folder, line);
      onTestFinished(() => void child.kill('SIGKILL'));
      await expect
        .poll(() => heard.stderr.split('\n').some((each) => shown.test(each)), { timeout: 60_000 })
        .toBe(true);
      child.kill('SIGINT');
      await done;
      expect([child.signalCode, readdirSync(folder)]).toEqual(['SIGINT', ['scan.csv']]);
    },
  );
