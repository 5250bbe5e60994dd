import { expect, test } from 'vitest';
import { readAdmittance } from '../../../engine/formats/admittance-table.ts';

const table = (negative) =>
  [
    'frequency,re,im',
    ...Array.from({ length: 80 }, (_, i) => `${200 + 40 * i},0.02,${i % 4 ? negative : 0.01}`),
  ].join('\n');

test('real and imaginary parts are read as they stand', () => {
  const { frequencies, values, hasPhase } = readAdmittance(table('-0.01'));
  expect([frequencies[1], values[1].re, values[1].im, hasPhase]).toEqual([240, 0.02, -0.01, true]);
});

test.each(['(0.01)', '0.01-'])('a column with negatives written %s is refused, not left out', (negative) =>
  expect(() => readAdmittance(table(negative))).toThrow(`Line 3: "${negative}" is not a number.`),
);
