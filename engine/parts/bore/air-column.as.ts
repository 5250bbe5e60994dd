import { AirColumnState } from '../../kernels/generated/records.as';
import { sweep } from './field.as';
import { applyHoles, factoriseHoles } from './toneholes.as';

/** An inaudible slow square wave of flow keeps a silent bore away from subnormal numbers. */
const WHISPER = 1e-20;
const WHISPER_STEPS = 256;

/** Each step is `advance`, which gives the load line p = pressure + impedance·u at the entrance, then `inject`. */
@unmanaged
export class AirColumn extends AirColumnState {
  @inline get lossy(): bool {
    return this.wallLoss > 0;
  }

  /** Updates the field as if no flow came in, and returns the pressure at the entrance. */
  @inline advance(): f64 {
    return this.lossy ? this.advanceAs<f32>() : this.advanceAs<f64>();
  }

  @inline inject(flow: f64): void {
    const rise =
      2 * this.travel * this.impedance * (flow + (++this.clock & WHISPER_STEPS ? -WHISPER : WHISPER));
    const entrance = this.packed.address;
    if (this.lossy) store<f32>(entrance, <f32>(<f64>load<f32>(entrance) + rise));
    else store<f64>(entrance, load<f64>(entrance) + rise);
  }

  @inline private advanceAs<T>(): f64 {
    const entrance = this.packed.address;
    const bell = entrance + this.bellOffset;
    const entranceBefore = <f64>load<T>(entrance);
    const bellBefore = <f64>load<T>(bell);
    sweep<T>(this);
    const restoring = this.bellInertia * bellBefore - this.bellStiffness * this.bellPotential;
    store<T>(bell, <T>(this.bellGain * <f64>load<T>(bell) + restoring)); // (18)
    let outside: f64 = 0;
    if (this.holes.length > 0) {
      if (this.holesMove) factoriseHoles(this, true);
      outside = applyHoles<T>(this); // (19)
    }
    const bellRise = <f64>load<T>(bell);
    this.bellPotential += bellRise;
    this.radiated = ((bellRise + bellBefore) * this.bellOpening + outside) * this.perRise;
    return (<f64>load<T>(entrance) + entranceBefore) * this.perRise; // (14)
  }
}

/** The two halves of a step on their own, for figures and tests. */
export function advanceColumn(column: AirColumn): f64 {
  return column.advance();
}

export function injectFlow(column: AirColumn, flow: f64): void {
  column.inject(flow);
}
