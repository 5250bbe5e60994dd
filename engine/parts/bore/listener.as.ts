// Each open hole and the bell send their sound on its way, to arrive late by their distance along the bore.
import { AirColumnState, ListenerState } from '../../kernels/generated/records.as';

/** The most that a lag changes in a step. Its Doppler shift is then under 9 cents. */
const PACE: f64 = 0.005;

function paced(lag: f64, target: f64): f64 {
  return lag + max(-PACE, min(PACE, target - lag));
}

@unmanaged
export class Listener extends ListenerState {
  /** `together` is the sound of them all, in step. */
  hear(column: AirColumnState, together: f64): f64 {
    this.entranceLag = paced(this.entranceLag, this.targetEntranceLag);
    this.bellLag = paced(this.bellLag, this.targetBellLag);
    const perCell = (this.bellLag - this.entranceLag) / <f64>column.areas.length;
    let bell = together;
    for (let i = 0; i < column.holes.length; i++) {
      const hole = column.holes.at(i);
      if (hole.open === 0) continue;
      const sound = hole.sound * column.perRise;
      this.send(sound, this.entranceLag + perCell * hole.place);
      bell -= sound;
    }
    this.send(bell, this.bellLag);

    const heard = this.arriving.get(this.clock);
    this.arriving.set(this.clock, 0);
    this.clock = (this.clock + 1) & (this.arriving.length - 1);
    return heard;
  }

  /** Shares it between the two steps that it falls between. */
  @inline private send(sound: f64, lag: f64): void {
    const arriving = this.arriving;
    const mask = arriving.length - 1;
    const steps = <i32>lag;
    const late = sound * (lag - <f64>steps);
    const first = (this.clock + steps) & mask;
    const second = (first + 1) & mask;
    arriving.set(first, arriving.get(first) + (sound - late));
    arriving.set(second, arriving.get(second) + late);
  }
}
