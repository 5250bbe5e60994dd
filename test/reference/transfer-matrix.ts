// The input impedance of a bore by exact transfer matrices of cones, worked from the bell back to the entrance. SI units.
import { curveAt, trace, type Point } from '../../engine/curves/spline.ts';
import { Complex, ONE, ZERO } from '../../engine/dsp/complex.ts';
import { mix, TWO_PI } from '../../engine/dsp/math.ts';
import { airAt, HEAT_RATIO, PRANDTL, type Air } from '../../engine/elements/air.ts';
import {
  effectiveChimney,
  holeLengths,
  UNFLANGED,
  type Radiator,
} from '../../engine/parts/bore/end-corrections.ts';
import { slidePosition, type Bore, type Hole, type Valve } from '../../engine/parts/bore/geometry.ts';

/** Wall losses are taken at a cone's mean radius, so a cone is cut where its radius has changed this much. */
const WIDEST_RATIO = 1.15;
const LOWEST_HZ = 1e-4;

interface Cone {
  length: number;
  near: number;
  far: number;
}

interface Medium {
  air: Air;
  omega: number;
  lossy: boolean;
}

/** 2·I₁(s)/(s·I₀(s)) for s = size·√j: the share of a tube's section that its boundary layer holds back. */
function boundaryLayer(size: number): Complex {
  const inverse = new Complex(Math.SQRT1_2 / size, -Math.SQRT1_2 / size);
  if (size > 10) {
    const series = ONE.minus(
      inverse.times(new Complex(0.5).plus(inverse.times(ONE.plus(inverse).scaled(0.125)))),
    );
    return inverse.times(series).scaled(2);
  }
  let ratio = new Complex(0);
  for (let order = 24; order > 0; order--) ratio = ONE.over(inverse.scaled(2 * order).plus(ratio));
  return inverse.times(ratio).scaled(2);
}

/** The propagation constant and wave impedance of a cylinder, after Zwikker and Kosten. */
function waveIn({ air, omega, lossy }: Medium, radius: number): { gamma: Complex; impedance: Complex } {
  const gamma = new Complex(0, omega / air.soundSpeed);
  const impedance = new Complex((air.density * air.soundSpeed) / (Math.PI * radius * radius));
  if (!lossy) return { gamma, impedance };
  const size = radius * Math.sqrt(omega / air.viscosity);
  const inertia = ONE.over(ONE.minus(boundaryLayer(size)));
  const compliance = ONE.plus(boundaryLayer(size * Math.sqrt(PRANDTL)).scaled(HEAT_RATIO - 1));
  const slowness = inertia.times(compliance).sqrt();
  return { gamma: gamma.times(slowness), impedance: impedance.times(slowness).over(compliance) };
}

/** The pressure and the flow at the near end, from those at the far end. */
type Matrix = [a: Complex, b: Complex, c: Complex, d: Complex];

function matrixOf(medium: Medium, { length, near, far }: Cone): Matrix {
  const mean = (near + far) / 2;
  const { gamma, impedance } = waveIn(medium, mean);
  const nearImpedance = impedance.scaled((mean / near) ** 2);
  const grow = gamma.scaled(length).exp();
  const shrink = ONE.over(grow);
  const [cosh, sinh] = [grow.plus(shrink).scaled(0.5), grow.minus(shrink).scaled(0.5)];
  const ratio = far / near;
  const taper = new Complex((ratio - 1) / length).over(gamma);
  const a = cosh.scaled(ratio).minus(taper.times(sinh));
  const b = nearImpedance.times(sinh).scaled(1 / ratio);
  const c = new Complex(ratio)
    .minus(taper.times(taper))
    .times(sinh)
    .plus(taper.times(cosh).scaled(ratio - 1))
    .over(nearImpedance);
  const d = cosh.plus(taper.times(sinh)).scaled(1 / ratio);
  return [a, b, c, d];
}

/** The admittance at the near end of a cone, given that at its far end. */
function admittanceThrough(medium: Medium, cone: Cone, load: Complex): Complex {
  const [a, b, c, d] = matrixOf(medium, cone);
  return c.plus(d.times(load)).over(a.plus(b.times(load)));
}

const chained = ([a, b, c, d]: Matrix, [e, f, g, h]: Matrix): Matrix => [
  a.times(e).plus(b.times(g)),
  a.times(f).plus(b.times(h)),
  c.times(e).plus(d.times(g)),
  c.times(f).plus(d.times(h)),
];

/** The admittance of a mass of air: a tube of this radius and length. */
function massAdmittance({ air, omega }: Medium, radius: number, length: number): Complex {
  return new Complex(0, (-Math.PI * radius * radius) / (omega * air.density * length));
}

function radiationAdmittance(medium: Medium, radius: number, { end, resistance }: Radiator): Complex {
  const conductance =
    ((resistance / end ** 2) * Math.PI * radius * radius) / (medium.air.density * medium.air.soundSpeed);
  return massAdmittance(medium, radius, end * radius).plus(new Complex(conductance));
}

const inSeries = (a: Complex, b: Complex): Complex => a.times(b).over(a.plus(b));

type Element = (medium: Medium, load: Complex) => Complex;

/** A part-open hole is that share of an open one beside the rest of a closed one, as in Bilbao's eq 19b. */
function holeElement(hole: Hole, bore: Bore): Element {
  const radius = hole.radius / 1000;
  const blend = (open: Complex, closed: Complex): Complex =>
    open.scaled(hole.opening).plus(closed.scaled(1 - hole.opening));
  if (!bore.realHoles) {
    const volume = (Math.PI * radius * radius * hole.chimney) / 1000;
    return (medium, load) => {
      const spring = new Complex(
        0,
        (medium.omega * volume) / (medium.air.density * medium.air.soundSpeed ** 2),
      );
      return load.plus(blend(massAdmittance(medium, radius, effectiveChimney(hole) / 1000), spring));
    };
  }
  const { height, inner, series, outside } = holeLengths(hole, bore);
  const chimney: Cone = { length: height / 1000, near: radius, far: radius };
  const boreRadius = curveAt(bore.profile, hole.position) / 1000;
  return (medium, load) => {
    const branch = (end: Complex): Complex =>
      inSeries(admittanceThrough(medium, chimney, end), massAdmittance(medium, radius, inner / 1000));
    const shunt = blend(branch(radiationAdmittance(medium, radius, outside)), branch(new Complex(0)));
    const half = massAdmittance(medium, boreRadius, -series / 2000);
    return inSeries(inSeries(load, half).plus(shunt), half);
  };
}

/** Part way down, the passage and the bypass are two tubes side by side, which share out the area. */
function valveElement(
  { pressed, radius, length }: Valve,
  passage: readonly Cone[],
  stretch: number,
): Element {
  const bypass = [{ length: (length * stretch) / 1000, near: radius / 1000, far: radius / 1000 }];
  const narrowed = (cones: readonly Cone[], share: number): Cone[] =>
    cones.map((cone) => ({ ...cone, near: cone.near * Math.sqrt(share), far: cone.far * Math.sqrt(share) }));
  if (pressed === 0 || pressed === 1)
    return (medium, load) =>
      (pressed ? bypass : passage).reduceRight((far, cone) => admittanceThrough(medium, cone, far), load);
  const ways = [narrowed(passage, 1 - pressed), narrowed(bypass, pressed)];
  return (medium, load) => {
    let [near, across, far] = [ZERO, ZERO, load];
    for (const way of ways) {
      const [a, b, , d] = way.map((cone) => matrixOf(medium, cone)).reduce(chained);
      [near, across, far] = [near.plus(d.over(b)), across.plus(ONE.over(b)), far.plus(a.over(b))];
    }
    return near.minus(across.times(across).over(far));
  };
}

function conesBetween([x0, r0]: Point, [x1, r1]: Point, stretch: number): Cone[] {
  if (x1 - x0 < 1e-6) return [];
  const parts = Math.max(1, Math.ceil(Math.abs(Math.log(r1 / r0)) / Math.log(WIDEST_RATIO)));
  return Array.from({ length: parts }, (_, part) => {
    const [near, far] = [part, part + 1].map((end) => mix(r0, r1, end / parts) / 1000);
    return { length: ((x1 - x0) * stretch) / parts / 1000, near, far };
  });
}

/** Cones, holes, valves and the slide, from the entrance to the bell. */
function elementsOf(bore: Bore): Element[] {
  const points = trace(bore.profile);
  const elements: Element[] = [];
  /** Those since the last stop. */
  const cones: Cone[] = [];
  const addCones = (): void => {
    for (const cone of cones.splice(0))
      elements.push((medium, load) => admittanceThrough(medium, cone, load));
  };
  const stops: { position: number; reach: (radius: number) => void }[] = [
    ...bore.holes.map((hole) => ({
      position: hole.position,
      reach: () => (addCones(), elements.push(holeElement(hole, bore))),
    })),
    ...bore.valves.flatMap((valve) => [
      { position: valve.position, reach: addCones },
      {
        position: valve.reconnection,
        reach: () => elements.push(valveElement(valve, cones.splice(0), bore.stretch)),
      },
    ]),
    ...(bore.slide > 0
      ? [
          {
            position: slidePosition(bore),
            reach: (radius: number) => (
              cones.push(...conesBetween([0, radius], [bore.slide, radius], bore.stretch)),
              addCones()
            ),
          },
        ]
      : []),
  ].sort((a, b) => a.position - b.position);
  let from = points[0];
  for (const to of points.slice(1)) {
    while (stops.length > 0 && stops[0].position <= to[0]) {
      const [{ position, reach }] = stops.splice(0, 1);
      const along = to[0] > from[0] ? (position - from[0]) / (to[0] - from[0]) : 0;
      const here: Point = [position, mix(from[1], to[1], along)];
      cones.push(...conesBetween(from, here, bore.stretch));
      reach(here[1]);
      from = here;
    }
    cones.push(...conesBetween(from, to, bore.stretch));
    from = to;
  }
  addCones();
  return elements;
}

/** Z/Z_c at the entrance, against Hz, for time dependence e^(jωt). */
export function referenceImpedance(bore: Bore): (hz: number) => Complex {
  const air = airAt(bore);
  const elements = elementsOf(bore);
  const [entrance, bell] = [bore.profile[0][1] / 1000, bore.profile[bore.profile.length - 1][1] / 1000];
  const characteristic = (air.density * air.soundSpeed) / (Math.PI * entrance * entrance);
  return (hz) => {
    const medium = { air, omega: TWO_PI * Math.max(hz, LOWEST_HZ), lossy: bore.wallLosses };
    const admittance = elements.reduceRight(
      (load, element) => element(medium, load),
      radiationAdmittance(medium, bell, UNFLANGED).scaled(bore.bellOpening),
    );
    const cavity = new Complex(0, (medium.omega * bore.cavity) / (1000 * air.soundSpeed));
    return ONE.over(admittance.scaled(characteristic).plus(cavity));
  };
}
