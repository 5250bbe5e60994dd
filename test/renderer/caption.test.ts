import { expect, test } from 'vitest';
import { captionWidth, placeCaption } from '../../renderer/plots/caption.ts';

const TEXT = 'The reed lags, so it loops round the curve';
const area = (right, bottom = 120) => ({ left: 0, right, top: 0, bottom });
const upright = (x) => Array.from({ length: 121 }, (_, y) => [x, y]);

test('a caption takes one row at the bottom left, where there is room', () =>
  expect(placeCaption(TEXT, area(400), [])).toEqual([{ text: TEXT, x: 4, y: 112 }]));

test.each([
  ['a narrow plot', 150, []],
  ['a curve', 400, [...upright(150), ...upright(300)]],
])('it wraps to keep clear of %s', (_, width, marks) => {
  const rows = placeCaption(TEXT, area(width), marks);
  expect(rows.map(({ text }) => text).join(' ')).toBe(TEXT);
  for (const { text, x } of rows) expect(x + captionWidth(text)).toBeLessThan(150);
});

test('it moves to a free corner, and is left out if there is none', () => {
  expect(placeCaption(TEXT, area(400), upright(20))[0].x).toBeGreaterThan(20);
  expect(placeCaption(TEXT, area(400), [...upright(20), ...upright(380)])).toEqual([]);
  expect(placeCaption(TEXT, area(150, 20), [])).toEqual([]);
});
