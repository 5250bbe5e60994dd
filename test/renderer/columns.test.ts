import { expect, it } from 'vitest';
import { columnsOfPlot, distinctColumns } from '../../renderer/plots/columns.ts';

const axes = { x: { label: 'x' }, y: { label: 'y' } };

it('exports what is in view, with one x for lines that share it and a name for each that does not', () => {
  const lines = [
    { label: 'a', x: [0, 1, 2], y: [5, 6, 7] },
    { label: 'b', x: [0, 1, 2], y: [8, 9, 10] },
    { label: 'b', x: [1.5], y: [3] },
    { label: 'only a key', x: [], y: [] },
  ];
  expect(distinctColumns(columnsOfPlot({ ...axes, lines }, [1, 2]))).toEqual([
    ['x', [1, 2]],
    ['a: y', [6, 7]],
    ['b: y', [9, 10]],
    ['x of b', [1.5]],
    ['b: y 2', [3]],
  ]);
});

it('exports a picture as a row for each pixel, at its middle', () => {
  const image = {
    width: 2,
    values: Float32Array.of(1, 2, 3, 4),
    scale: { label: 'z' },
    x: [0, 4],
    y: [0, 2],
  };
  expect(columnsOfPlot({ ...axes, image }, [0, 4])[0].map(([name, values]) => [name, ...values])).toEqual([
    ['x', 1, 3, 1, 3],
    ['y', 1.5, 1.5, 0.5, 0.5],
    ['z', 1, 2, 3, 4],
  ]);
});
