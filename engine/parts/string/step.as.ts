// The string of McIntyre, Schumacher & Woodhouse (1983), Appendix B, in units that make ½Y = 1.
import { OFFSET } from '../../elements/signals/signals.as';
import { BridgeState, TautStringState } from '../../kernels/generated/records.as';

const BRIDGE = 0;
const NUT = 1;

@unmanaged
export class Bridge extends BridgeState {
  /** Turns the main pulse that returns from the bridge into the whole reflection. */
  @inline reflect(pulse: f64, plain: bool): f64 {
    const tail = this.tail;
    const reflected = pulse + this.share * (tail - pulse);
    const drive = pulse + OFFSET;
    this.tail = drive + this.pole * (tail - drive);
    if (plain || this.gain === 0) return reflected;
    // The caption of Fig 15: last step's integral times exp[(jω − ω/2Q)Δt], plus this step's part.
    const re = this.re * this.turnRe - this.im * this.turnIm - drive;
    this.im = this.re * this.turnIm + this.im * this.turnRe;
    this.re = re;
    this.velocity = this.gain * (re + drive / 2);
    return reflected + this.velocity;
  }
}

@unmanaged
export class TautString extends TautStringState {
  @inline get points(): i32 {
    return this.contacts.length;
  }

  @inline get plain(): bool {
    const probed = this.qi.address | this.bridge.address | this.centre.address | this.bridgeVelocity.address;
    return this.transfers.length === 0 && this.support.gain === 0 && !probed;
  }

  @inline get impedance(): f64 {
    return 1 + this.torsion.value;
  }

  @inline lookAhead(at: i32): i32 {
    let steps = i32.MAX_VALUE;
    const last = this.points - 1;
    for (let i = 0; i <= last; i++) {
      const point = this.contacts.at(i);
      steps = min(steps, min(point.fromBridge.lookAhead(at), point.fromNut.lookAhead(at)));
      steps = min(steps, min(point.twistFromBridge.lookAhead(at), point.twistFromNut.lookAhead(at)));
    }
    // A wave comes back to the point that it left from an end, and otherwise goes on to the next.
    for (let i = 0; i <= last; i++) {
      const point = this.contacts.at(i);
      point.toBridge = i === 0 ? point.fromBridge.inputs : this.contacts.at(i - 1).fromNut.inputs;
      point.toNut = i === last ? point.fromNut.inputs : this.contacts.at(i + 1).fromBridge.inputs;
      point.twistToBridge =
        i === 0 ? point.twistFromBridge.inputs : this.contacts.at(i - 1).twistFromNut.inputs;
      point.twistToNut =
        i === last ? point.twistFromNut.inputs : this.contacts.at(i + 1).twistFromBridge.inputs;
    }
    for (let end = 0; end < this.transfers.length; end++) {
      const transfer = this.transfers.at(end);
      steps = min(steps, min(transfer.toTwist.lookAhead(at), transfer.fromTwist.lookAhead(at)));
    }
    return steps;
  }

  @inline history(index: i32, at: i32, plain: bool): f64 {
    const point = this.contacts.at(index);
    let fromBridge = point.fromBridge.output(at);
    this.pulse = fromBridge;
    if (index === 0) fromBridge = this.support.reflect(fromBridge, plain);
    let fromNut = point.fromNut.output(at);
    let twistFromNut = point.twistFromNut.output(at);
    let twistFromBridge = point.twistFromBridge.output(at);
    // (B14)
    if (!plain && this.transfers.length > 0) {
      if (index === 0) {
        fromBridge += this.transfers.at(BRIDGE).fromTwist.output(at);
        twistFromBridge += this.transfers.at(BRIDGE).toTwist.output(at);
      }
      if (index === this.points - 1) {
        fromNut += this.transfers.at(NUT).fromTwist.output(at);
        twistFromNut += this.transfers.at(NUT).toTwist.output(at);
      }
    }
    this.fromBridge = fromBridge;
    this.fromNut = fromNut;
    this.twistFromBridge = twistFromBridge;
    this.twistFromNut = twistFromNut;
    return fromBridge + fromNut + twistFromNut + twistFromBridge; // (B13)
  }

  @inline drive(index: i32, at: i32, f: f64, plain: bool): void {
    const point = this.contacts.at(index);
    const offset = (<usize>at) << 3;
    const twist = this.torsion.value * f;
    const twistToBridge = this.twistFromNut + twist; // (B11)
    const twistToNut = this.twistFromBridge + twist;
    const toBridge = this.fromNut + f; // (B10)
    const toNut = this.fromBridge + f;
    store<f64>(point.twistToBridge + offset, twistToBridge);
    store<f64>(point.twistToNut + offset, twistToNut);
    store<f64>(point.toBridge + offset, toBridge);
    store<f64>(point.toNut + offset, toNut);
    if (plain || this.transfers.length === 0) return;
    if (index === 0) {
      this.transfers.at(BRIDGE).toTwist.put(at, toBridge);
      this.transfers.at(BRIDGE).fromTwist.put(at, twistToBridge);
    }
    if (index === this.points - 1) {
      this.transfers.at(NUT).toTwist.put(at, toNut);
      this.transfers.at(NUT).fromTwist.put(at, twistToNut);
    }
  }

  @inline endStep(at: i32, _q: f64, f: f64, gliding: bool, plain: bool): void {
    const fromBridge = this.fromBridge;
    const toBridge = this.fromNut + f;
    // Force is the difference of the two waves over Y; the pulse is the incident wave, inverted.
    const force = -0.5 * (this.pulse + fromBridge);
    this.qo.report(at, toBridge);
    this.out.report(at, force);
    if (plain) return;
    this.qi.report(at, fromBridge);
    this.bridge.report(at, force);
    this.centre.report(at, fromBridge + toBridge);
    this.bridgeVelocity.report(at, this.support.velocity);
    if (gliding) this.torsion.advance();
  }

  @inline catchUp(start: i32, end: i32): void {
    const steps = end - start;
    for (let i = 0; i < this.points; i++) {
      const point = this.contacts.at(i);
      point.fromBridge.catchUp(steps);
      point.fromNut.catchUp(steps);
      point.twistFromBridge.catchUp(steps);
      point.twistFromNut.catchUp(steps);
    }
    for (let i = 0; i < this.transfers.length; i++) {
      this.transfers.at(i).toTwist.catchUp(steps);
      this.transfers.at(i).fromTwist.catchUp(steps);
    }
    if (this.out.address) this.body.radiate(this.out, start, end);
  }
}
