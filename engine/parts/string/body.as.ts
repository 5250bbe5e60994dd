import { OFFSET } from '../../elements/signals/signals.as';
import { Numbers } from '../../kernels/arrays.as';
import { BodyState } from '../../kernels/generated/records.as';

@unmanaged
export class Body extends BodyState {
  /** Turns a stretch of bridge force into sound, in place. It is no longer than a convolver's block. */
  radiate(signal: Numbers<f64>, start: i32, end: i32): void {
    if (this.share.target === 0 && this.share.step === 0) return;
    const forces = signal.addressOf(start);
    const drives = this.drives.address;
    const sums = this.sums.address;
    const bytes = (<usize>(end - start)) << 3;
    let older = this.olderForce;
    let last = this.lastForce;
    for (let at: usize = 0; at < bytes; at += 8) {
      const force = load<f64>(forces + at);
      store<f64>(drives + at, force - older + OFFSET);
      v128.store(sums + 2 * at, f64x2.splat(0));
      older = last;
      last = force;
    }
    this.olderForce = older;
    this.lastForce = last;

    for (let mode = 0; mode < this.last.length; mode += 2) this.ring(mode, drives, sums, bytes);

    const step = this.share.step;
    let share = this.share.value;
    for (let at: usize = 0; at < bytes; at += 8, share += step) {
      const force = load<f64>(forces + at);
      store<f64>(
        forces + at,
        force + share * (load<f64>(sums + 2 * at) + load<f64>(sums + 2 * at, 8) - force),
      );
    }
    this.share.value = share;
  }

  /** Adds the motion of two modes to `sums`. */
  @inline private ring(mode: i32, drives: usize, sums: usize, bytes: usize): void {
    const gain = this.gains.lanes(mode);
    const fromLast = this.fromLast.lanes(mode);
    const fromOlder = this.fromOlder.lanes(mode);
    let last = this.last.lanes(mode);
    let older = this.older.lanes(mode);
    const end = drives + bytes;
    do {
      const fresh = f64x2.add(f64x2.mul(gain, v128.load64_splat(drives)), f64x2.mul(fromOlder, older));
      older = last;
      last = f64x2.add(fresh, f64x2.mul(fromLast, older));
      v128.store(sums, f64x2.add(v128.load(sums), last));
      sums += 16;
      drives += 8;
    } while (drives < end);
    this.last.setLanes(mode, last);
    this.older.setLanes(mode, older);
  }
}
