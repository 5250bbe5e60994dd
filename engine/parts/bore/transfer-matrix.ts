// The input impedance of a bore by transfer matrices, worked from the bell back to the entrance, and how it changes
// with the bore. Time goes as e^(jωt).
import { curveAt, trace } from '../../curves/spline.ts';
import { Complex, ONE } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { airAt } from '../../elements/air.ts';
import { UNFLANGED } from './end-corrections.ts';
import { slidePosition, type Bore } from './geometry.ts';
import { holeLink, radiationAdmittance, tubeLink, valveLink, type Link, type Setting } from './links.ts';
import { carry, type Medium } from './matrices.ts';
import { cutsOf, cylinder, sectionsOf, wallBetween } from './sections.ts';

const LOWEST_HZ = 1e-4;
/** A link has no more sections than this, so that a small change to the bore leaves most links as they were. */
const SECTIONS_IN_A_LINK = 8;
/** Beyond this a state is scaled down, as it may need to be in a very long and narrow tube. */
const HUGE = 1e100;
/** The first chain of an impedance is good to this frequency, and each further one to this many times the last. */
const BANDS = { first: 1000, ratio: 2 };

interface Stop {
  kind: 'hole' | 'valve' | 'rejoin' | 'slide' | 'bell';
  index: number;
}

/** The order of a bore's stops, and how the wall before each is cut. */
interface Layout {
  stops: Stop[];
  cuts: number[][];
}

function positionOf(bore: Bore, { kind, index }: Stop): number {
  if (kind === 'hole') return bore.holes[index].position;
  if (kind === 'valve' || kind === 'rejoin')
    return bore.valves[index][kind === 'valve' ? 'position' : 'reconnection'];
  return kind === 'slide' ? slidePosition(bore) : bore.profile[bore.profile.length - 1][0];
}

function stopsOf(bore: Bore): Stop[] {
  const stops: Stop[] = [
    ...bore.holes.map((_, index): Stop => ({ kind: 'hole', index })),
    ...bore.valves.flatMap((_, index): Stop[] => [
      { kind: 'valve', index },
      { kind: 'rejoin', index },
    ]),
    { kind: 'slide', index: 0 },
    { kind: 'bell', index: 0 },
  ];
  return stops.sort((a, b) => positionOf(bore, a) - positionOf(bore, b));
}

/** A bore, ready for any fingering at frequencies up to `topHz`. Tune it to a frequency, and then ask. */
export class Chain {
  readonly #bore: Bore;
  readonly #layout: Layout;
  readonly #links: Link[] = [];
  readonly #medium: Medium;
  /** The pressure and the flow at the near end of each link, and at the bell. */
  readonly #states: Float64Array;

  /** `longest` limits the sections, in millimetres. With a layout, the bore is cut just as another was. */
  constructor(bore: Bore, topHz: number, longest?: number, layout?: Layout) {
    this.#bore = bore;
    this.#medium = { air: airAt(bore), omega: 0, lossy: bore.wallLosses };
    this.#layout = layout ?? { stops: stopsOf(bore), cuts: [] };
    const points = trace(bore.profile);
    const wavenumber = (TWO_PI * topHz * bore.stretch) / (1000 * this.#medium.air.soundSpeed);
    let from = points[0][0];
    this.#layout.stops.forEach((stop, i) => {
      const to = Math.max(from, positionOf(bore, stop));
      const wall = wallBetween(points, from, to);
      const cuts = (this.#layout.cuts[i] ??= to > from ? cutsOf(wall, wavenumber, longest) : [1]);
      const sections = sectionsOf(wall, cuts, bore.stretch);
      from = to;
      if (stop.kind === 'rejoin') return void this.#links.push(valveLink(bore, stop.index, sections));
      for (let first = 0; first < sections.length; first += SECTIONS_IN_A_LINK)
        this.#links.push(tubeLink(sections.slice(first, first + SECTIONS_IN_A_LINK)));
      if (stop.kind === 'hole') this.#links.push(holeLink(bore, stop.index));
      if (stop.kind === 'slide')
        this.#links.push(
          tubeLink(cylinder(Math.max(bore.slide, 1e-12), curveAt(bore.profile, to), bore.stretch)),
        );
    });
    this.#states = new Float64Array(4 * (this.#links.length + 1));
  }

  tune(hz: number): void {
    this.#medium.omega = TWO_PI * Math.max(hz, LOWEST_HZ);
    for (const link of this.#links) link.tune(this.#medium);
  }

  /** Zc/Z at the entrance. */
  admittance(setting: Setting = this.#bore): Complex {
    const [links, states] = [this.#links, this.#states];
    const { re, im } = this.#bell(setting);
    states.set([1, 0, re, im], 4 * links.length);
    for (let i = links.length - 1, at = 4 * i; i >= 0; i--, at -= 4) {
      carry(links[i].matrix(setting), states, at + 4, at);
      if (Math.abs(states[at]) > HUGE) for (let j = at; j < states.length; j++) states[j] /= HUGE;
    }
    return this.#normalised(new Complex(states[2], states[3]).over(new Complex(states[0], states[1])));
  }

  /**
   * For a bore that differs slightly: a function that gives the change in the last `admittance`, at the cost of only
   * the links that differ. The chain is reciprocal, so it is its own adjoint: a link's share is p·δU − U·δp over p₀².
   */
  changeTo(bore: Bore): (setting?: Setting) => Complex {
    const other = new Chain(bore, 0, undefined, this.#layout);
    const sameAir = bore.temperature === this.#bore.temperature && bore.humidity === this.#bore.humidity;
    const differs = (link: Link, i: number): boolean => {
      const own = this.#links[i].sizes();
      return !sameAir || link.sizes().some((size, k) => Math.abs(size - own[k]) > 1e-12 * Math.abs(size));
    };
    const changed = other.#links.flatMap((link, i) => (differs(link, i) ? [i] : []));
    const moved = new Float64Array(8);
    return (setting = this.#bore) => {
      const states = this.#states;
      if (other.#medium.omega !== this.#medium.omega) {
        other.#medium.omega = this.#medium.omega;
        for (const i of changed) other.#links[i].tune(other.#medium);
      }
      const atBell = states[states.length - 4] ** 2;
      let { re, im } = other.#bell(setting).minus(this.#bell(setting)).scaled(atBell);
      for (const i of changed) {
        for (let j = 0; j < 4; j++) moved[4 + j] = states[4 * i + 4 + j];
        carry(other.#links[i].matrix(setting), moved, 4, 0);
        const at = 4 * i;
        re +=
          states[at] * moved[2] -
          states[at + 1] * moved[3] -
          (states[at + 2] * moved[0] - states[at + 3] * moved[1]);
        im +=
          states[at] * moved[3] +
          states[at + 1] * moved[2] -
          (states[at + 2] * moved[1] + states[at + 3] * moved[0]);
      }
      const pressure = new Complex(states[0], states[1]);
      const before = new Complex(states[2], states[3]).over(pressure);
      return other
        .#normalised(before.plus(new Complex(re, im).over(pressure.times(pressure))))
        .minus(this.#normalised(before));
    };
  }

  #bell({ bellOpening }: Setting): Complex {
    const { profile } = this.#bore;
    return radiationAdmittance(this.#medium, profile[profile.length - 1][1] / 1000, UNFLANGED).scaled(
      bellOpening,
    );
  }

  #normalised(admittance: Complex): Complex {
    const { air, omega } = this.#medium;
    const { profile, cavity } = this.#bore;
    const characteristic = (air.density * air.soundSpeed) / (Math.PI * (profile[0][1] / 1000) ** 2);
    return new Complex(
      characteristic * admittance.re,
      characteristic * admittance.im + (omega * cavity) / (1000 * air.soundSpeed),
    );
  }
}

/** Z/Zc at the entrance, against Hz. */
export function inputImpedance(bore: Bore): (hz: number) => Complex {
  const chains: Chain[] = [];
  return (hz) => {
    const band = Math.min(8, Math.max(0, Math.ceil(Math.log(hz / BANDS.first) / Math.log(BANDS.ratio))) || 0);
    const chain = (chains[band] ??= new Chain(bore, BANDS.first * BANDS.ratio ** band));
    chain.tune(hz);
    return ONE.over(chain.admittance());
  };
}
