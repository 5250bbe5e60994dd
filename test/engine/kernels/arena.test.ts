import { expect, test } from 'vitest';
import { Arena } from '../../../engine/kernels/arena.ts';

test('an array made before the memory grows is still the one that the kernels read', () => {
  const arena = Arena.acquire();
  const early = arena.doubles(4);
  arena.doubles(1_000_000);
  early.values.set([1, 2, 3, 4]);
  expect(arena.kernels.dot(early.address, early.address, 4)).toBe(30);
});

test('reused memory comes back empty', () => {
  const used = Arena.acquire();
  used.doubles(100).values.fill(7);
  used.release();
  expect([...Arena.acquire().doubles(100).values]).toEqual(Array(100).fill(0));
});

test('releasing twice does not hand one arena to two owners', () => {
  const arena = Arena.acquire();
  arena.release();
  arena.release();
  expect(Arena.acquire()).not.toBe(Arena.acquire());
});
