import { expect, test } from 'vitest';
import { fitSteps } from '../../../main/jobs/fit-steps.ts';

const runner = (name, threads) => ({ threads, run: () => Promise.resolve(name) });

test('a fit gives the spare thread its share, and nothing once the sound needs it', async () => {
  let silent = true;
  const { run } = fitSteps(runner('pool', 2), undefined, () => (silent ? runner('spare', 1) : undefined));
  const dealt = () => Promise.all([0, 1, 2].map(() => run('scoreAll', {})));
  expect(await dealt()).toEqual(['pool', 'pool', 'spare']);
  silent = false;
  expect(await dealt()).toEqual(['pool', 'pool', 'pool']);
});
