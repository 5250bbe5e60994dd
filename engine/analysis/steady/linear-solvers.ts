export type Operator = (vector: Float64Array) => Float64Array;

import { dot } from '../../dsp/math.ts';

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** a + factor·b */
export function added(
  a: Float64Array,
  b: Float64Array,
  factor: number,
  into: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let i = 0; i < a.length; i++) into[i] = a[i] + factor * b[i];
  return into;
}

const MOST_ITERATIONS = 150;

/** GMRES with right preconditioning. It returns its best answer even if the tolerance was not met. */
export function gmres(
  apply: Operator,
  precondition: Operator,
  target: Float64Array,
  tolerance: number,
): Float64Array {
  const size = norm(target);
  const basis: Float64Array[] = [target.map((value) => value / size)];
  const columns: number[][] = [];
  const rotations: [cos: number, sin: number][] = [];
  const residuals = [size];
  for (
    let j = 0;
    j < Math.min(MOST_ITERATIONS, target.length) && Math.abs(residuals[j]) > tolerance * size;
    j++
  ) {
    const next = apply(precondition(basis[j]));
    const column = basis.map((vector) => {
      const overlap = dot(next, vector);
      added(next, vector, -overlap, next);
      return overlap;
    });
    const length = norm(next);
    basis.push(next.map((value) => value / length));
    rotations.forEach(([cos, sin], i) => {
      [column[i], column[i + 1]] = [
        cos * column[i] + sin * column[i + 1],
        cos * column[i + 1] - sin * column[i],
      ];
    });
    const diagonal = Math.hypot(column[j], length);
    rotations.push([column[j] / diagonal, length / diagonal]);
    column[j] = diagonal;
    columns.push(column);
    residuals.push(-rotations[j][1] * residuals[j]);
    residuals[j] *= rotations[j][0];
  }
  const solution = new Float64Array(target.length);
  for (let j = columns.length - 1; j >= 0; j--) {
    const weight = residuals[j] / columns[j][j];
    for (let i = 0; i < j; i++) residuals[i] -= weight * columns[j][i];
    added(solution, basis[j], weight, solution);
  }
  return precondition(solution);
}

/** The logarithm of a complex determinant, as [log of its size, phase]. The matrix is row-major, and is destroyed. */
export function logDeterminant(re: Float64Array, im: Float64Array, size: number): [number, number] {
  let [logSize, phase] = [0, 0];
  for (let k = 0; k < size; k++) {
    const weight = (row: number): number => Math.abs(re[row * size + k]) + Math.abs(im[row * size + k]);
    let pivot = k;
    for (let row = k + 1; row < size; row++) if (weight(row) > weight(pivot)) pivot = row;
    if (pivot !== k) {
      for (const part of [re, im]) {
        const upper = part.slice(k * size, (k + 1) * size);
        part.copyWithin(k * size, pivot * size, (pivot + 1) * size).set(upper, pivot * size);
      }
      phase += Math.PI;
    }
    const top = k * size;
    const square = re[top + k] ** 2 + im[top + k] ** 2;
    logSize += Math.log(square) / 2;
    phase += Math.atan2(im[top + k], re[top + k]);
    for (let row = top + size; row < size * size; row += size) {
      const a = (re[row + k] * re[top + k] + im[row + k] * im[top + k]) / square;
      const b = (im[row + k] * re[top + k] - re[row + k] * im[top + k]) / square;
      for (let j = k + 1; j < size; j++) {
        re[row + j] -= a * re[top + j] - b * im[top + j];
        im[row + j] -= a * im[top + j] + b * re[top + j];
      }
    }
  }
  return [logSize, phase];
}
