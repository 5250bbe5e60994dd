// Fig 1 of McIntyre, Schumacher & Woodhouse (1983). The build writes these out for every pair of parts.
//
// A resonator has `points`, `impedance`, `lookAhead`, `history`, `drive`, `endStep` and `catchUp`, and an exciter
// has `solve` and `endStep`. docs/adding-an-instrument.md says what each does.
import { PortState } from '../kernels/generated/records.as';
import { Numbers } from '../kernels/arrays.as';

@unmanaged
export class Port extends PortState {
  /** The two waves, for a resonator whose wave impedance is 1. */
  @inline static reportWaves(outgoing: Numbers<f64>, incoming: Numbers<f64>, at: i32, q: f64, f: f64): void {
    outgoing.report(at, 0.5 * (q + f));
    incoming.report(at, 0.5 * (q - f));
  }
}

export function play<Exciter, Resonator>(
  port: Port,
  exciter: Exciter,
  resonator: Resonator,
  at: i32,
  end: i32,
  gliding: bool,
): void {
  while (at < end) {
    const steps = min(end - at, resonator.lookAhead(at));
    for (const stop = at + steps; at < stop; at++) {
      const turbulence = port.turbulence.nextFactor();
      const impedance = resonator.impedance;
      let total: f64 = 0;
      // A wide bow meets a string at several points. The probes are of the last to be solved, nearest the bridge.
      for (let point = resonator.points - 1; ; point--) {
        const qh = resonator.history(point, at); // (11)
        const f = exciter.solve(point, qh, impedance, turbulence); // (1), (10)
        resonator.drive(point, at, f);
        total += f;
        if (point > 0) continue;

        const q = qh + impedance * f;
        port.q.set(at, q);
        port.f.report(at, total * port.flowUnit);
        exciter.endStep(at, qh, gliding);
        resonator.endStep(at, q, f, gliding);
        break;
      }
    }
    resonator.catchUp(at - steps, at);
  }
}

/** Leads a pair onto a motion by imposing the wave q + Z·f that leaves the exciter. `z` is that Z. */
export function lead<Exciter, Resonator>(
  port: Port,
  exciter: Exciter,
  resonator: Resonator,
  at: i32,
  end: i32,
  z: f64,
): void {
  while (at < end) {
    const steps = min(end - at, resonator.lookAhead(at));
    for (const stop = at + steps; at < stop; at++) {
      const qh = resonator.history(0, at);
      const f = (port.imposed.get(at) - qh) / (resonator.impedance + z);
      const q = qh + resonator.impedance * f;
      // With no slope to the load line, the exciter simply follows q.
      exciter.solve(0, q, 0, 1);
      resonator.drive(0, at, f);
      exciter.endStep(at, qh, false);
      resonator.endStep(at, q, f, false);
    }
    resonator.catchUp(at - steps, at);
  }
}
