// The body, as the bridge's admittance in s/kg, with whatever is clamped to the bridge.
import { Complex, ONE } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import type { FiddleState, SectionState } from '../../kernels/generated/records.ts';
import type { BodyMode, Fiddle } from './schema.ts';

/** An eliminator's Q, and the band in which it looks for the wolf. A mute is a mass up to this resonance. Our choices. */
const ELIMINATOR = { quality: 4, belowHz: 800 };
const MUTE = { frequency: 12_000, quality: 1 };

export function modalAdmittance(modes: readonly BodyMode[], hz: number): Complex {
  let [re, im] = [0, 0];
  for (const { frequency, quality, height } of modes) {
    const detuning = quality * (hz / frequency - frequency / hz);
    const share = height / (1 + detuning * detuning);
    re += share;
    im -= share * detuning;
  }
  return new Complex(re, im);
}

/** The mean of the real part up to the highest mode. Under each mode lies an area of (π/2)·height·fₙ/Q. */
export function meanAdmittance(modes: readonly BodyMode[]): number {
  let area = 0;
  let highest = 1;
  for (let i = 0; i < modes.length; i++) {
    area += ((Math.PI / 2) * modes[i].height * modes[i].frequency) / modes[i].quality;
    highest = Math.max(highest, modes[i].frequency);
  }
  return area / highest;
}

function wolfFrequency({ modes }: Fiddle): number {
  let [frequency, tallest] = [ELIMINATOR.belowHz, 0];
  for (let i = 0; i < modes.length; i++) {
    if (modes[i].frequency > ELIMINATOR.belowHz || modes[i].height < tallest) continue;
    frequency = modes[i].frequency;
    tallest = modes[i].height;
  }
  return frequency;
}

/** The impedance of a mass that hangs on a spring and a dashpot. */
function hungMass(grams: number, frequency: number, quality: number, hz: number): Complex {
  const support = new Complex(1, hz / (frequency * quality));
  return new Complex(0, (TWO_PI * hz * grams) / 1000)
    .times(support)
    .over(support.minus(new Complex((hz / frequency) ** 2)));
}

export function bodyAdmittance(spec: Fiddle): (hz: number) => Complex {
  const wolf = wolfFrequency(spec);
  return (given) => {
    const hz = Math.max(given, 1e-6);
    const own = modalAdmittance(spec.modes, hz);
    const added = hungMass(spec.mute, MUTE.frequency, MUTE.quality, hz).plus(
      hungMass(spec.eliminator, wolf, ELIMINATOR.quality, hz),
    );
    return own.over(ONE.plus(own.times(added)));
  };
}

/** The bilinear transform, exact at this frequency, keeps a passive thing passive. */
const warped = (frequency: number, rate: number): number =>
  Math.tan(Math.PI * Math.min(0.48, frequency / rate));

function tuneMass(
  section: SectionState,
  grams: number,
  frequency: number,
  quality: number,
  rate: number,
): void {
  const t = warped(frequency, rate);
  const scale = (2 * rate * grams) / 1000 / (1 + t / quality + t * t);
  section.b0 = scale * (t * t + t / quality);
  section.b1 = (-2 * scale * t) / quality;
  section.b2 = scale * (t / quality - t * t);
  section.a1 = (2 * (t * t - 1)) / (1 + t / quality + t * t);
  section.a2 = (1 - t / quality + t * t) / (1 + t / quality + t * t);
}

/** Modes go in pairs, so an odd one has a silent partner. */
export function tuneBody(state: FiddleState, spec: Fiddle, rate: number): void {
  const count = spec.modes.length + (spec.modes.length % 2);
  if (state.last.length !== count) {
    state.last.clear(count);
    state.coming.clear(count);
  }
  const [gains, fromLast, fromOlder] = [
    state.gains.clear(count),
    state.fromLast.clear(count),
    state.fromOlder.clear(count),
  ];
  state.direct = 0;
  for (let i = 0; i < spec.modes.length; i++) {
    const { frequency, quality, height } = spec.modes[i];
    const t = warped(frequency, rate);
    const scale = 1 / (1 + t / quality + t * t);
    state.direct += gains[i] = (scale * height * t) / quality;
    fromLast[i] = 2 * scale * (1 - t * t);
    fromOlder[i] = -scale * (1 - t / quality + t * t);
  }
  tuneMass(state.mute, spec.mute, MUTE.frequency, MUTE.quality, rate);
  tuneMass(state.eliminator, spec.eliminator, wolfFrequency(spec), ELIMINATOR.quality, rate);
}
