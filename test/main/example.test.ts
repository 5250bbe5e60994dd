import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rowsOf } from '../support/cli.ts';
import { ROOT } from '../support/needs.ts';

test('the example runs on the built library, and its thresholds part silence from sound', () => {
  const csv = execFileSync(process.execPath, [join(ROOT, 'examples', 'threshold-study.js')], {
    encoding: 'utf8',
  });
  const rows = rowsOf(csv)
    .slice(1)
    .map((row) => row.map(Number));
  expect(rows).toHaveLength(4);
  rows.forEach(([, threshold, , below, above], i) => {
    expect(threshold).toBeGreaterThan(i === 0 ? 1 / 3 : rows[i - 1][1]);
    expect(below).toBeLessThan(1e-3);
    expect(above).toBeGreaterThan(0.05);
  });
});
