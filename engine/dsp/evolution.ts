// The evolution strategy CMA-ES, with the settings of Hansen (2016). It needs no slopes, and a cost may jump, as it does
// where a note changes its register. Whoever uses it works out the costs, and so can do that in parallel.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { sum } from './math.ts';

/** Normal deviates from a seed, by the generator of Park and Miller. */
export function seededNormals(seed: number): () => number {
  let state = 1 + ((Math.abs(seed) * 7919) % 2147483646);
  const uniform = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export class Evolution {
  #mean: Matrix;
  #covariance: Matrix;
  /** Where the mean has lately been going, whitened and as it is. */
  #whitePath: Matrix;
  #path: Matrix;
  #drawn: { white: Matrix; step: Matrix }[] = [];

  constructor(
    mean: readonly number[],
    public spread: number,
    private readonly population: number,
    private readonly normal: () => number,
  ) {
    this.#mean = Matrix.columnVector([...mean]);
    this.#covariance = Matrix.eye(mean.length);
    [this.#whitePath, this.#path] = [Matrix.zeros(mean.length, 1), Matrix.zeros(mean.length, 1)];
  }

  /** The next points to try. */
  ask(): number[][] {
    const { eigenvectorMatrix: axes, realEigenvalues } = new EigenvalueDecomposition(this.#covariance, {
      assumeSymmetric: true,
    });
    const root = axes
      .mmul(Matrix.diag(realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0)))))
      .mmul(axes.transpose());
    this.#drawn = Array.from({ length: this.population }, () => {
      const white = Matrix.columnVector(Array.from({ length: root.rows }, this.normal));
      return { white, step: root.mmul(white) };
    });
    return this.#drawn.map(({ step }) => Matrix.mul(step, this.spread).add(this.#mean).getColumn(0));
  }

  /** Their costs, in the same order. */
  tell(costs: readonly number[]): void {
    const n = this.#mean.rows;
    const best = [...costs.keys()]
      .sort((a, b) => costs[a] - costs[b])
      .slice(0, this.population >> 1)
      .map((i) => this.#drawn[i]);
    const ranks = best.map((_, i) => Math.log((best.length + 0.5) / (i + 1)));
    const weights = ranks.map((rank) => rank / sum(ranks));
    const parents = 1 / sum(weights.map((weight) => weight * weight));
    const weighted = (of: (each: (typeof best)[number]) => Matrix): Matrix =>
      best.map((each, i) => Matrix.mul(of(each), weights[i])).reduce((total, each) => total.add(each));
    const followed = (path: Matrix, step: Matrix, rate: number): Matrix =>
      path.mul(1 - rate).add(Matrix.mul(step, Math.sqrt(rate * (2 - rate) * parents)));

    const move = weighted(({ step }) => step);
    const spreadRate = (parents + 2) / (n + parents + 5);
    const fromPath = 2 / ((n + 1.3) ** 2 + parents);
    const fromSteps = Math.min(1 - fromPath, (2 * (parents - 2 + 1 / parents)) / ((n + 2) ** 2 + parents));
    this.#mean.add(Matrix.mul(move, this.spread));
    this.#whitePath = followed(
      this.#whitePath,
      weighted(({ white }) => white),
      spreadRate,
    );
    this.#path = followed(this.#path, move, (4 + parents / n) / (n + 4 + (2 * parents) / n));
    this.#covariance
      .mul(1 - fromPath - fromSteps)
      .add(this.#path.mmul(this.#path.transpose()).mul(fromPath))
      .add(weighted(({ step }) => step.mmul(step.transpose())).mul(fromSteps));
    const expected = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
    const damping = 1 + spreadRate + 2 * Math.max(0, Math.sqrt((parents - 1) / (n + 1)) - 1);
    this.spread *= Math.exp((spreadRate / damping) * (this.#whitePath.norm() / expected - 1));
  }
}
