// The bowed string of McIntyre, Schumacher & Woodhouse (1983), Appendix B, in units that make ½Y = 1.
import { Contact } from './contact';
import { Line } from './line';

/** The force transient is over once it is this small. */
const SETTLED = 1e-12;

/** One kind of wave on one side of a contact point. The crossed lines, s and s′ of (B14), may be null. */
@unmanaged
class Port {
  arriving: Line;
  leaving: Line;
  crossedIn: Line | null;
  crossedOut: Line | null;

  @inline direct(at: usize): f64 {
    return this.arriving.output(at);
  }

  @inline withCrossed(at: usize, wave: f64): f64 {
    const crossed = this.crossedIn;
    return crossed ? wave + crossed.output(at) : wave;
  }

  @inline send(at: usize, wave: f64): void {
    this.leaving.put(at, wave);
    const crossed = this.crossedOut;
    if (crossed) crossed.put(at, wave);
  }
}

const POINT_BYTES: usize = 68;

/** A contact point is its contact, then ports: transverse to the bridge and the nut, and torsional likewise. */
@unmanaged
class Point {
  contact: Contact;

  @inline port(index: usize): Port {
    return changetype<Port>(changetype<usize>(this) + 4 + 16 * index);
  }
}

@unmanaged
class BowedString {
  /** Y′/Y */
  torsion: f64;
  torsionStep: f64;
  /** The bow force over its final value, less one, and its decay a step. */
  excess: f64;
  excessDecay: f64;
  /** Cremer's bridge: the share of the pulse that returns as an exponential tail. */
  share: f64;
  pole: f64;
  tail: f64;
  /** The bridge's resonance. */
  gain: f64;
  turnRe: f64;
  turnIm: f64;
  re: f64;
  im: f64;
  velocity: f64;

  /** Turns the main pulse that returns from the bridge into the whole reflection. */
  @inline reflect(pulse: f64): f64 {
    const reflected = pulse + this.share * (this.tail - pulse);
    // The offset keeps a silent string away from subnormal numbers.
    const drive = pulse + 1e-30;
    this.tail = drive + this.pole * (this.tail - drive);
    if (this.gain === 0) return reflected;
    // The caption of Fig 15: last step's integral times exp[(jω − ω/2Q)Δt], plus this step's part.
    const re = this.re * this.turnRe - this.im * this.turnIm - drive;
    this.im = this.re * this.turnIm + this.im * this.turnRe;
    this.re = re;
    this.velocity = this.gain * (re + drive / 2);
    return reflected + this.velocity;
  }
}

/** The addresses of the probes that the kernel fills, and of the noise that multiplies the force. */
@unmanaged
class Signals {
  q: usize;
  f: usize;
  toBridge: usize;
  fromBridge: usize;
  stick: usize;
  bridgeForce: usize;
  centre: usize;
  vh: usize;
  bridgeVelocity: usize;
  noise: usize;
}

/** Takes `count` steps, and writes them to the signals from index `start`. The probes are of the first point. */
export function bowString(
  string: BowedString,
  points: usize,
  pointCount: i32,
  signals: Signals,
  start: i32,
  count: i32,
): void {
  const last = points + <usize>(pointCount - 1) * POINT_BYTES;
  for (let at: usize = 0, end = (<usize>count) << 3, out = (<usize>start) << 3; at < end; at += 8, out += 8) {
    const torsion = string.torsion;
    const modulation = (1 + string.excess) * load<f64>(signals.noise + out);
    string.torsion = torsion + string.torsionStep;
    string.excess = abs(string.excess) > SETTLED ? string.excess * string.excessDecay : 0;
    let force: f64 = 0;
    for (let address = last; ; address -= POINT_BYTES) {
      const point = changetype<Point>(address);
      const first = address === points;
      // (B14)
      const pulse = point.port(0).direct(at);
      const fromBridge = point.port(0).withCrossed(at, first ? string.reflect(pulse) : pulse);
      const fromNut = point.port(1).withCrossed(at, point.port(1).direct(at));
      const twistFromNut = point.port(3).withCrossed(at, point.port(3).direct(at));
      const twistFromBridge = point.port(2).withCrossed(at, point.port(2).direct(at));

      const vh = fromBridge + fromNut + twistFromNut + twistFromBridge; // (B13)
      const f = point.contact.solve(vh, 1 + torsion, modulation); // (B1)
      point.contact.endStep();
      force += f;

      point.port(0).send(at, fromNut + f); // (B10)
      point.port(1).send(at, fromBridge + f);
      point.port(2).send(at, twistFromNut + torsion * f); // (B11)
      point.port(3).send(at, twistFromBridge + torsion * f);
      if (!first) continue;

      store<f64>(signals.q + out, vh + (1 + torsion) * f);
      store<f64>(signals.f + out, force);
      store<f64>(signals.toBridge + out, fromNut + f);
      store<f64>(signals.fromBridge + out, fromBridge);
      store<f64>(signals.stick + out, <f64>point.contact.current.stuck);
      // Force is the difference of the two waves over Y; the pulse is the incident wave, inverted.
      store<f64>(signals.bridgeForce + out, -0.5 * (pulse + fromBridge));
      store<f64>(signals.centre + out, fromBridge + fromNut + f);
      store<f64>(signals.vh + out, vh);
      store<f64>(signals.bridgeVelocity + out, string.velocity);
      break;
    }
  }
}

export function setBridge(
  string: BowedString,
  share: f64,
  pole: f64,
  gain: f64,
  turnRe: f64,
  turnIm: f64,
): void {
  string.share = share;
  string.pole = pole;
  string.gain = gain;
  string.turnRe = turnRe;
  string.turnIm = turnIm;
  string.velocity = 0;
}

export function setStroke(string: BowedString, torsion: f64, torsionStep: f64, excessDecay: f64): void {
  string.torsion = torsion;
  string.torsionStep = torsionStep;
  string.excessDecay = excessDecay;
}

export function startStroke(string: BowedString, excess: f64): void {
  string.excess = excess;
}

export function excessForce(string: BowedString): f64 {
  return string.excess;
}
