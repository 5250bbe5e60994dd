// The waves of McIntyre, Schumacher & Woodhouse (1983), Appendix B, on delay lines, with a body that yields to them.
import { Delay } from '../../elements/delay/delay.as';
import { OFFSET } from '../../elements/signals/signals.as';
import { FiddleState, SectionState } from '../../kernels/generated/records.as';

/** Lagrange's cubic, for a delay of at least 2. A straight line would damp the partials by where the delay falls. */
function cubic(line: Delay, delay: f64): f64 {
  const whole = <i32>delay;
  const d = delay - <f64>whole;
  const outer = ((d + 1) * line.at(whole + 2) - (d - 2) * line.at(whole - 1)) * d * (d - 1);
  const inner = ((d - 1) * line.at(whole) - d * line.at(whole + 1)) * (d + 1) * (d - 2);
  return outer * (1.0 / 6) + inner * 0.5;
}

@unmanaged
export class Section extends SectionState {
  @inline take(input: f64): f64 {
    const output = this.b0 * input + this.next;
    this.next = this.b1 * input - this.a1 * output + this.later;
    this.later = this.b2 * input - this.a2 * output + OFFSET;
    return output;
  }
}

@unmanaged
export class Fiddle extends FiddleState {
  @inline get points(): i32 {
    return this.wakes.length;
  }

  @inline get plain(): bool {
    return !this.clamped && !(this.qi.address | this.bridge.address | this.bridgeVelocity.address);
  }

  @inline get impedance(): f64 {
    return 1 + this.torsion.value;
  }

  @inline lookAhead(_at: i32): i32 {
    return i32.MAX_VALUE;
  }

  /** The bridge moves with the two waves together, and their difference is the force on it. */
  @inline private offTheBridge(arriving: f64, plain: bool): f64 {
    const z = this.stringImpedance;
    const held = plain ? 0 : this.mute.next + this.eliminator.next;
    const velocity = (this.direct * (2 * z * arriving - held) + this.coasting) * this.yielding;
    this.force = z * (2 * arriving - velocity);
    this.velocity = velocity;
    this.ring(plain ? this.force : this.force - this.mute.take(velocity) - this.eliminator.take(velocity));
    return velocity - arriving;
  }

  /** Steps the modes, two at a time, and sums what they will do with no further force. */
  @inline private ring(force: f64): void {
    const drive = f64x2.splat(force - this.olderForce + OFFSET);
    let sum = f64x2.splat(0);
    for (let mode = 0; mode < this.last.length; mode += 2) {
      const last = this.last.lanes(mode);
      const now = f64x2.add(f64x2.mul(this.gains.lanes(mode), drive), this.coming.lanes(mode));
      const next = f64x2.add(
        f64x2.mul(this.fromLast.lanes(mode), now),
        f64x2.mul(this.fromOlder.lanes(mode), last),
      );
      this.last.setLanes(mode, now);
      this.coming.setLanes(mode, next);
      sum = f64x2.add(sum, next);
    }
    this.coasting = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) - this.direct * this.lastForce;
    this.olderForce = this.lastForce;
    this.lastForce = force;
  }

  @inline private offTheNut(arriving: f64): f64 {
    const a = this.allpass;
    const low = arriving + this.pole * (this.low - arriving) + OFFSET;
    const first = a * low + this.firstAllpass;
    const second = a * first + this.secondAllpass;
    const third = a * second + this.thirdAllpass;
    this.low = low;
    this.firstAllpass = low - a * first;
    this.secondAllpass = first - a * second;
    this.thirdAllpass = second - a * third;
    return -this.gain * third;
  }

  /** Points are solved from the nut's side, so that neighbour's waves are already a step further on. */
  @inline history(index: i32, _at: i32, plain: bool): f64 {
    const wake = this.wakes.at(index);
    if (plain || index === this.points - 1) {
      const twist = wake.twistToNut.between(this.twistNut.value);
      this.twistLow = twist + this.twistPole * (this.twistLow - twist) + OFFSET;
      this.twistFromNut = -this.twistGain * this.twistLow;
      this.fromNut = this.offTheNut(cubic(wake.toNut, this.nutDelay.value));
    } else {
      this.twistFromNut = this.wakes.at(index + 1).twistToBridge.between(this.twistGap.value + 1);
      this.fromNut = this.wakes.at(index + 1).toBridge.between(this.gap.value + 1);
    }
    if (plain || index === 0) {
      this.twistFromBridge = -wake.twistToBridge.between(this.twistBridge.value);
      this.fromBridge = this.offTheBridge(cubic(wake.toBridge, this.bridgeDelay.value), plain);
    } else {
      this.twistFromBridge = this.wakes.at(index - 1).twistToNut.between(this.twistGap.value);
      this.fromBridge = this.wakes.at(index - 1).toNut.between(this.gap.value);
    }
    return this.fromBridge + this.fromNut + this.twistFromNut + this.twistFromBridge; // (B13)
  }

  @inline drive(index: i32, _at: i32, f: f64, _plain: bool): void {
    const wake = this.wakes.at(index);
    const twist = this.torsion.value * f;
    wake.toBridge.push(this.fromNut + f); // (B10)
    wake.toNut.push(this.fromBridge + f);
    wake.twistToBridge.push(this.twistFromNut + twist); // (B11)
    wake.twistToNut.push(this.twistFromBridge + twist);
  }

  @inline endStep(at: i32, _q: f64, f: f64, gliding: bool, plain: bool): void {
    this.qo.report(at, this.fromNut + f);
    this.out.report(at, this.heardVelocity.value * this.velocity + this.heardForce.value * this.lastForce);
    if (plain) return;
    this.qi.report(at, this.fromBridge);
    this.bridge.report(at, this.force);
    this.bridgeVelocity.report(at, this.velocity);
    if (!gliding) return;
    this.bridgeDelay.advance();
    this.nutDelay.advance();
    this.gap.advance();
    this.twistBridge.advance();
    this.twistNut.advance();
    this.twistGap.advance();
    this.torsion.advance();
    this.heardVelocity.advance();
    this.heardForce.advance();
  }

  @inline catchUp(_start: i32, _end: i32): void {}
}
