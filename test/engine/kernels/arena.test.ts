import { expect, test } from 'vitest';
import { Arena } from '../../../engine/kernels/arena.ts';

test('an array made before the memory grows is still the one that the kernels read', () => {
  const arena = Arena.acquire();
  const early = arena.newDoubles(4);
  const late = arena.newDoubles(1_000_000);
  early.set([1, 2, 3, 4]);
  arena.kernels.copy(late.byteOffset, early.byteOffset, 4);
  expect([...late.subarray(0, 4)]).toEqual([1, 2, 3, 4]);
});

test('reused memory comes back empty', () => {
  const used = Arena.acquire();
  used.newDoubles(100).fill(7);
  used.release();
  expect([...Arena.acquire().newDoubles(100)]).toEqual(Array(100).fill(0));
});

test('releasing twice does not hand one arena to two owners', () => {
  const arena = Arena.acquire();
  arena.release();
  arena.release();
  expect(Arena.acquire()).not.toBe(Arena.acquire());
});
