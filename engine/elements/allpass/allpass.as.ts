// The passive nonlinear filter of Pierce & Van Duyne (1997). The lattice is written for vectors, so that a mesh's
// rim takes four filters at a time and a string's end takes one.
import { AllpassState } from '../../kernels/generated/records.as';
import { FLUSH } from '../signals/signals.as';

export const LATTICE = 0;
const FIG_6 = 1;

/** The normalised lattice is a rotation, so it conserves energy whenever the coefficient switches. */
export class Lattice {
  @inline static gate<T>(held: v128, pushed: v128, pulled: v128): v128 {
    return v128.bitselect(pushed, pulled, v128.ge<T>(held, v128.splat<T>(<T>0)));
  }

  @inline static held<T>(a: v128, c: v128, input: v128, held: v128): v128 {
    return v128.sub<T>(v128.mul<T>(c, input), v128.mul<T>(a, held));
  }

  @inline static output<T>(a: v128, c: v128, input: v128, held: v128): v128 {
    return v128.add<T>(v128.mul<T>(a, input), v128.mul<T>(c, held));
  }
}

@unmanaged
export class Allpass extends AllpassState {
  @inline next(input: f64): f64 {
    const held = this.held;
    const helds = f64x2.splat(held);
    const a = Lattice.gate<f64>(helds, f64x2.splat(this.a1), f64x2.splat(this.a2));
    if (this.form !== LATTICE) return this.asPrinted(input, f64x2.extract_lane(a, 0));
    const c = Lattice.gate<f64>(helds, f64x2.splat(this.c1), f64x2.splat(this.c2));
    const inputs = f64x2.splat(input);
    this.held = f64x2.extract_lane(Lattice.held<f64>(a, c, inputs, helds), 0) + FLUSH - FLUSH;
    return f64x2.extract_lane(Lattice.output<f64>(a, c, inputs, helds), 0);
  }

  @inline private asPrinted(input: f64, a: f64): f64 {
    const held = this.held;
    if (this.form === FIG_6) {
      this.held = input - a * held + FLUSH - FLUSH; // (14)
      return a * this.held + held; // (13)
    }
    const output = held + a * input; // (17)
    this.held = input - a * output + FLUSH - FLUSH; // (18)
    return output;
  }

  @inline tune(a1: f64, a2: f64): void {
    this.a1 = a1;
    this.a2 = a2;
    this.c1 = sqrt(1 - a1 * a1);
    this.c2 = sqrt(1 - a2 * a2);
  }

  /** What the filter would give out if its input stopped and its coefficient held. */
  get energy(): f64 {
    const c = this.held >= 0 ? this.c1 : this.c2;
    const wave = this.form === LATTICE ? this.held : this.form === FIG_6 ? c * this.held : this.held / c;
    return wave * wave;
  }
}

export function tuneAllpass(filter: Allpass, a1: f64, a2: f64): void {
  filter.tune(a1, a2);
}

export function allpassNext(filter: Allpass, input: f64): f64 {
  return filter.next(input);
}

export function allpassEnergy(filter: Allpass): f64 {
  return filter.energy;
}
