import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRESETS, presetPatch } from '../../../engine/index.ts';
import { differenceOf, withDifference } from '../../../main/audio/patch-difference.ts';

const carried = (before, after) => withDifference(before, structuredClone(differenceOf(before, after)));

const handles = fc.array(
  fc.tuple(fc.nat(3), fc.nat(1), fc.boolean()).map(([x, y, smooth]) => (smooth ? [x, y, 'smooth'] : [x, y])),
  { maxLength: 6 },
);
const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1.5, 'a', true, null),
    handles,
    fc.array(tie('node'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'value', 'fields', '0'), tie('node'), { noNullPrototype: true }),
  ),
}));

test('any data arrives whole, and what it came from is left alone', () => {
  fc.assert(
    fc.property(node, node, (before, after) => {
      const copy = structuredClone(before);
      expect(carried(before, after)).toEqual(after);
      expect(before).toEqual(copy);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('every preset arrives after every other', () => {
  const patches = PRESETS.map(({ name }) => presetPatch(name));
  for (const before of patches) for (const after of patches) expect(carried(before, after)).toEqual(after);
});

test('moving one handle of 30,000 sends one handle', () => {
  const curve = Array.from({ length: 30_000 }, (_, i) => [i, Math.sin(i)]);
  expect(differenceOf({ curve }, { curve: structuredClone(curve).with(777, [777, 2]) })).toEqual({
    fields: { curve: { head: 777, tail: 29_222, handles: Float64Array.of(777, 2, 0) } },
  });
});
