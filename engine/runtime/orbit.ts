import { Complex, ONE, ZERO } from '../dsp/complex.ts';
import { analyse, synthesise } from '../dsp/fourier.ts';
import { mix, nextPowerOfTwo } from '../dsp/math.ts';
import type { Coupling } from '../instruments/instrument.ts';
import type { Orbit } from '../patch/events.ts';

/** The wave q + Zf that leaves the exciter on a periodic motion, for this many steps. */
export function outgoingWave(
  coupling: Coupling,
  { frequency, harmonics }: Orbit,
  rate: number,
  steps: number,
): Float64Array {
  const spectrum = harmonics.slice(0, Math.ceil(rate / 2 / frequency)).map(([re, im]) => new Complex(re, im));
  const size = nextPowerOfTwo(Math.max(2048, 16 * spectrum.length));
  const through = (response: (hz: number) => Complex): Float64Array =>
    synthesise(
      spectrum.map((value, k) => value.times(response(k * frequency))),
      size,
    );
  const [q, x] = [through(() => ONE), through((hz) => coupling.response(hz))];
  // The solution says nothing about the flow's harmonics beyond its own.
  const flow = synthesise(
    analyse(
      coupling.cycle?.(q, x, frequency) ?? q.map((p, i) => coupling.flow(p, x[i])),
      spectrum.length - 1,
    ),
    size,
  );
  const period = through((hz) => ONE.plus(coupling.admittance?.(hz) ?? ZERO)).map(
    (value, i) => value + flow[i],
  );
  return Float64Array.from({ length: steps }, (_, step) => {
    const place = (((step * frequency) / rate) % 1) * size;
    const whole = Math.floor(place);
    return mix(period[whole], period[(whole + 1) % size], place - whole);
  });
}
