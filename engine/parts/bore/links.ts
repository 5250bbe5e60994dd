// What a bore's chain of transfer matrices is made of. A link does at each frequency what no fingering changes, once.
import { curveAt } from '../../curves/spline.ts';
import { Complex, ONE, ZERO } from '../../dsp/complex.ts';
import { effectiveChimney, holeLengths, type Radiator } from './end-corrections.ts';
import type { Bore } from './geometry.ts';
import { entriesOf, newMatrix, setEntries, setTube, type Matrix, type Medium } from './matrices.ts';
import { cylinder, narrowed, type Section } from './sections.ts';

/** How each hole, each valve and the bell are set. */
export type Setting = Pick<Bore, 'holes' | 'valves' | 'bellOpening'>;

export interface Link {
  /** All that its matrices depend on, apart from the air. */
  sizes(): number[];
  tune(medium: Medium): void;
  matrix(setting: Setting): Matrix;
}

const sizesOf = (sections: readonly Section[]): number[] =>
  sections.flatMap((section) => Object.values(section) as number[]);

export function tubeLink(sections: readonly Section[]): Link {
  const matrix = newMatrix();
  return {
    sizes: () => sizesOf(sections),
    tune: (medium) => void setTube(matrix, medium, sections),
    matrix: () => matrix,
  };
}

/** The impedance of a mass of air: a tube of this radius and length, in metres. */
const massOf = ({ air, omega }: Medium, radius: number, length: number): Complex =>
  new Complex(0, (omega * air.density * length) / (Math.PI * radius * radius));

export function radiationAdmittance(
  { air, omega }: Medium,
  radius: number,
  { end, resistance }: Radiator,
): Complex {
  const area = Math.PI * radius * radius;
  return new Complex(
    (resistance * area) / (end * end * air.density * air.soundSpeed),
    -area / (omega * air.density * end * radius),
  );
}

/** A part-open hole is that share of an open one beside the rest of a closed one, as in Bilbao's eq 19b. */
export function holeLink(bore: Bore, index: number): Link {
  const hole = bore.holes[index];
  const [radius, boreRadius] = [hole.radius / 1000, curveAt(bore.profile, hole.position) / 1000];
  const { height, inner, series, outside } = holeLengths(hole, bore);
  const chimney = cylinder(height, hole.radius);
  const [shut, open, between] = [newMatrix(), newMatrix(), newMatrix()];

  /** A shunt between two halves of a series impedance. */
  function setTee(matrix: Matrix, half: Complex, shunt: Complex): void {
    const corner = ONE.plus(half.times(shunt));
    setEntries(matrix, corner, half.times(ONE.plus(corner)), shunt, corner);
  }
  function tune(medium: Medium): void {
    if (!bore.realHoles) {
      const { omega, air } = medium;
      const spring =
        (omega * Math.PI * radius * radius * hole.chimney) / (1000 * air.density * air.soundSpeed ** 2);
      setTee(shut, ZERO, new Complex(0, spring));
      return setTee(open, ZERO, ONE.over(massOf(medium, radius, effectiveChimney(hole) / 1000)));
    }
    const [a, b, c, d] = entriesOf(setTube(between, medium, chimney));
    const [turn, half] = [massOf(medium, radius, inner / 1000), massOf(medium, boreRadius, -series / 2000)];
    const end = radiationAdmittance(medium, radius, outside);
    const flow = c.plus(d.times(end));
    setTee(shut, half, c.over(a.plus(turn.times(c))));
    setTee(open, half, flow.over(a.plus(b.times(end)).plus(turn.times(flow))));
  }
  return {
    sizes: () => [radius, boreRadius, hole.chimney, effectiveChimney(hole)],
    tune,
    matrix({ holes }) {
      const { opening } = holes[index];
      if (opening === 0 || opening === 1) return opening ? open : shut;
      for (let i = 0; i < 8; i++) between[i] = shut[i] + opening * (open[i] - shut[i]);
      return between;
    },
  };
}

/** Part way down, the passage and the bypass are two tubes side by side, which share out the area. */
export function valveLink(bore: Bore, index: number, passage: readonly Section[]): Link {
  const bypass = cylinder(bore.valves[index].length, bore.valves[index].radius, bore.stretch);
  const [up, down, between] = [newMatrix(), newMatrix(), newMatrix()];
  let tuned: Medium;

  function sideBySide(pressed: number): Matrix {
    let [near, across, far] = [ZERO, ZERO, ZERO];
    for (const way of [
      passage.map((each) => narrowed(each, 1 - pressed)),
      bypass.map((each) => narrowed(each, pressed)),
    ]) {
      const [a, b, , d] = entriesOf(setTube(between, tuned, way));
      [near, across, far] = [near.plus(d.over(b)), across.plus(ONE.over(b)), far.plus(a.over(b))];
    }
    return setEntries(
      between,
      far.over(across),
      ONE.over(across),
      near.times(far).over(across).minus(across),
      near.over(across),
    );
  }
  return {
    sizes: () => sizesOf([...passage, ...bypass]),
    tune(medium) {
      tuned = medium;
      setTube(up, medium, passage);
      setTube(down, medium, bypass);
    },
    matrix({ valves }) {
      const { pressed } = valves[index];
      return pressed === 0 ? up : pressed === 1 ? down : sideBySide(pressed);
    },
  };
}
