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

  /** Returns the bow force over its final value, and moves the stroke on by a step. */
  @inline nextStroke(): f64 {
    const excess = this.excess;
    this.torsion += this.torsionStep;
    this.excess = abs(excess) > SETTLED ? excess * this.excessDecay : 0;
    return 1 + excess;
  }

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
  toBridge: usize;
  fromBridge: usize;
  stick: usize;
  /** Zero in a lean run, which leaves the rest out. */
  f: usize;
  bridgeForce: usize;
  centre: usize;
  vh: usize;
  bridgeVelocity: usize;
  noise: usize;

  @inline write(at: usize, q: f64, toBridge: f64, fromBridge: f64, stuck: i32): void {
    store<f64>(this.q + at, q);
    store<f64>(this.toBridge + at, toBridge);
    store<f64>(this.fromBridge + at, fromBridge);
    store<f64>(this.stick + at, <f64>stuck);
  }

  @inline display(
    at: usize,
    f: f64,
    vh: f64,
    pulse: f64,
    fromBridge: f64,
    toBridge: f64,
    velocity: f64,
  ): void {
    store<f64>(this.f + at, f);
    // Force is the difference of the two waves over Y; the pulse is the incident wave, inverted.
    store<f64>(this.bridgeForce + at, -0.5 * (pulse + fromBridge));
    store<f64>(this.centre + at, fromBridge + toBridge);
    store<f64>(this.vh + at, vh);
    store<f64>(this.bridgeVelocity + at, velocity);
  }
}

/** The step of `bowString` for one point and no transfer functions, as in every map, with nothing left to look up. */
function bowAtOnePoint(string: BowedString, point: Point, signals: Signals, start: i32, count: i32): void {
  const contact = point.contact;
  const bridge = point.port(0).arriving;
  const nut = point.port(1).arriving;
  const twistBridge = point.port(2).arriving;
  const twistNut = point.port(3).arriving;
  for (let at: usize = 0, end = (<usize>count) << 3, out = (<usize>start) << 3; at < end; at += 8, out += 8) {
    const torsion = string.torsion;
    const modulation = string.nextStroke() * load<f64>(signals.noise + out);
    const pulse = bridge.output(at);
    const fromBridge = string.reflect(pulse);
    const fromNut = nut.output(at);
    const twistFromNut = twistNut.output(at);
    const twistFromBridge = twistBridge.output(at);

    const vh = fromBridge + fromNut + twistFromNut + twistFromBridge; // (B13)
    const f = contact.solve(vh, 1 + torsion, modulation); // (B1)
    twistBridge.put(at, twistFromNut + torsion * f); // (B11)
    twistNut.put(at, twistFromBridge + torsion * f);
    bridge.put(at, fromNut + f); // (B10)
    nut.put(at, fromBridge + f);
    contact.endStep();

    signals.write(out, vh + (1 + torsion) * f, fromNut + f, fromBridge, contact.current.stuck);
    if (signals.f) signals.display(out, f, vh, pulse, fromBridge, fromNut + f, string.velocity);
  }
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
  const only = changetype<Point>(points);
  if (pointCount === 1 && !only.port(0).crossedIn) {
    bowAtOnePoint(string, only, signals, start, count);
    return;
  }
  const last = points + <usize>(pointCount - 1) * POINT_BYTES;
  for (let at: usize = 0, end = (<usize>count) << 3, out = (<usize>start) << 3; at < end; at += 8, out += 8) {
    const torsion = string.torsion;
    const modulation = string.nextStroke() * load<f64>(signals.noise + out);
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

      signals.write(out, vh + (1 + torsion) * f, fromNut + f, fromBridge, point.contact.current.stuck);
      if (signals.f) signals.display(out, force, vh, pulse, fromBridge, fromNut + f, string.velocity);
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
