// Fig 1 of McIntyre, Schumacher & Woodhouse (1983). The build writes these out for every pair of parts.
//
// A resonator has `points`, `impedance`, `plain`, `lookAhead`, `history`, `drive`, `endStep` and `catchUp`, and an exciter
// has `plain`, `solve` and `endStep`. docs/adding-an-instrument.md says what each does, and lists the optional members.
import { PortState } from '../kernels/generated/records.as';
import { Doubles, Numbers } from '../kernels/arrays.as';

@unmanaged
export class Port extends PortState {
  /** The two waves, for a resonator whose wave impedance is 1. */
  @inline static reportWaves(outgoing: Numbers<f64>, incoming: Numbers<f64>, at: i32, q: f64, f: f64): void {
    outgoing.report(at, 0.5 * (q + f));
    incoming.report(at, 0.5 * (q - f));
  }

  /** Takes the steps from `at` up to `stop`. If it is `plain`, the compiler leaves out whatever is rarely needed. */
  @inline run<Exciter, Resonator>(
    exciter: Exciter,
    resonator: Resonator,
    at: i32,
    stop: i32,
    gliding: bool,
    plain: bool,
  ): void {
    do {
      const turbulence = this.turbulence.nextFactor();
      const impedance = resonator.impedance;
      let total: f64 = 0;
      // A wide bow meets a string at several points. The probes are of the last to be solved, nearest the bridge.
      for (let point = plain ? 0 : resonator.points - 1; ; point--) {
        const qh = resonator.history(plain ? 0 : point, at, plain); // (11)
        const f = exciter.solve(plain ? 0 : point, qh, impedance, turbulence, plain); // (1), (10)
        resonator.drive(plain ? 0 : point, at, f, plain);
        total += f;
        if (!plain && point > 0) continue;

        const q = qh + impedance * f;
        this.q.set(at, q);
        if (!plain) this.f.report(at, total * this.flowUnit);
        exciter.endStep(at, qh, gliding, plain);
        resonator.endStep(at, q, f, gliding, plain);
        break;
      }
    } while (++at < stop);
  }

  /** The same plain steps, one stage at a time. It needs a run within which no wave comes back. */
  @inline runInStages<Exciter, Resonator>(
    exciter: Exciter,
    resonator: Resonator,
    start: i32,
    stop: i32,
  ): void {
    // Each q_h waits where its q will go.
    const q = this.q.address;
    for (let at = start; at < stop; at++) Doubles.set(q, at, resonator.history(0, at, true)); // (11)
    exciter.solveAll(q, resonator.impedance, this.flows.address, start, stop); // (1), (10)
    resonator.driveAll(q, this.flows.address, start, stop);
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
  const plain = !gliding && !port.f.address && resonator.points === 1 && exciter.plain && resonator.plain;
  if (plain) playPlainly<Exciter, Resonator>(port, exciter, resonator, at, end);
  else playFully<Exciter, Resonator>(port, exciter, resonator, at, end, gliding);
}

/** Apart from `playFully`, because sharing one function would cost both loops their registers. */
function playPlainly<Exciter, Resonator>(
  port: Port,
  exciter: Exciter,
  resonator: Resonator,
  at: i32,
  end: i32,
): void {
  while (at < end) {
    const stop = at + min(end - at, resonator.lookAhead(at));
    if (
      isDefined(exciter.solveAll) &&
      isDefined(resonator.driveAll) &&
      resonator.delayed &&
      port.turbulence.off
    )
      port.runInStages<Exciter, Resonator>(exciter, resonator, at, stop);
    else port.run<Exciter, Resonator>(exciter, resonator, at, stop, false, true);
    resonator.catchUp(at, stop);
    at = stop;
  }
}

function playFully<Exciter, Resonator>(
  port: Port,
  exciter: Exciter,
  resonator: Resonator,
  at: i32,
  end: i32,
  gliding: bool,
): void {
  while (at < end) {
    const stop = at + min(end - at, resonator.lookAhead(at));
    port.run<Exciter, Resonator>(exciter, resonator, at, stop, gliding, false);
    resonator.catchUp(at, stop);
    at = stop;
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
      const qh = resonator.history(0, at, false);
      const f = (port.imposed.get(at) - qh) / (resonator.impedance + z);
      const q = qh + resonator.impedance * f;
      // With no slope to the load line, the exciter simply follows q.
      exciter.solve(0, q, 0, 1, false);
      resonator.drive(0, at, f, false);
      exciter.endStep(at, qh, false, false);
      resonator.endStep(at, q, f, false, false);
    }
    resonator.catchUp(at - steps, at);
  }
}
