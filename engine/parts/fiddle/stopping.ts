// The string that is played, and the delays and losses of its two kinds of wave. The step and the frequency response
// both use these. Times are in steps.
import { Complex, ONE } from '../../dsp/complex.ts';
import { clamp, TWO_PI } from '../../dsp/math.ts';
import type { Port } from '../../port/port.ts';
import { bodyAdmittance } from './body.ts';
import type { Fiddle, RealString } from './schema.ts';

export const ALLPASSES = 3;
/** A string still serves this far below its open pitch, so that vibrato and tuning do not change strings. */
const SLACK = 1.035;
/** The finger is fully down this far above the open pitch. */
const STOPPED = 1.04;
const [SHORTEST_PERIOD, LONGEST_PERIOD] = [16, 32_768];
const ORDER = { highest: 1, first: 1, second: 2, third: 3, fourth: 4 };
/** Torsion is damped as if by a treble cutoff at this many times its first mode. Our choice. */
const TWIST_CUTOFF = 8;

export const openPitch = ({ length, tension, mass }: RealString): number =>
  (500 / length) * Math.sqrt((1000 * tension) / mass);
export const waveImpedance = ({ tension, mass }: RealString): number => Math.sqrt((tension * mass) / 1000);

export function stringFor({ strings, string }: Fiddle, hz: number): RealString {
  let i = Math.max(0, strings.length - ORDER[string]);
  while (i > 0 && openPitch(strings[i]) > SLACK * hz) i--;
  return strings[i];
}

export const periodOf = (rate: number, hz: number): number =>
  clamp(rate / hz, SHORTEST_PERIOD, LONGEST_PERIOD);

export class Stopping {
  impedance = 0;
  /** Round trips to either end from the nearest contact point, and one way between two points. */
  bridge = 0;
  nut = 0;
  gap = 0;
  twistBridge = 0;
  twistNut = 0;
  twistGap = 0;
  /** What the nut's side keeps of a wave, its low-pass's pole, and the coefficient of its allpasses. */
  gain = 0;
  pole = 0;
  allpass = 0;
  twistGain = 0;
  twistPole = 0;
}

/** Solves D³ − D = c, for the delay of an allpass whose phase curves as a stiff string's does. */
function allpassDelay(c: number): number {
  let delay = 1 + Math.cbrt(c);
  for (let i = 0; i < 6; i++) delay -= (delay ** 3 - delay - c) / (3 * delay * delay - 1);
  return delay;
}

export function stoppingOf(
  spec: Fiddle,
  { rate, position, points, width }: Port,
  hz: number,
  into = new Stopping(),
): Stopping {
  const string = stringFor(spec, hz);
  const period = periodOf(rate, hz);
  const higher = Math.max(1, hz / openPitch(string));
  const twist = period / spec.torsionSpeed;
  into.impedance = waveImpedance(string);
  into.gap = points > 1 ? Math.max(1, (period * width) / (2 * (points - 1))) : 0;
  into.twistGap = points > 1 ? Math.max(1, into.gap / spec.torsionSpeed) : 0;
  into.bridge = Math.max(2, period * position - into.gap * (points - 1));
  into.twistBridge = Math.max(1, twist * position - into.twistGap * (points - 1));

  const room = period - into.bridge - 2 * into.gap * (points - 1);
  into.pole = Math.min(Math.exp((-TWO_PI * spec.cutoff) / rate), 1 - 4 / (4 + Math.max(0, room)));
  const delay = Math.max(
    1,
    Math.min(
      allpassDelay((1.5 * string.stiffness * higher ** 2 * period ** 3) / (ALLPASSES * Math.PI ** 2)),
      room / (2 * ALLPASSES),
    ),
  );
  into.allpass = (1 - delay) / (1 + delay);
  // The filters' own delays are those at the fundamental.
  const turn = TWO_PI / period;
  const lag =
    Math.atan2(into.pole * Math.sin(turn), 1 - into.pole * Math.cos(turn)) +
    2 * ALLPASSES * Math.atan(delay * Math.tan(turn / 2));
  into.nut = Math.max(2, room - lag / turn);
  into.gain =
    Math.exp(-Math.PI / string.quality) * (1 - spec.fingerLoss * Math.min(1, (higher - 1) / (STOPPED - 1)));

  into.twistPole = Math.exp((-TWO_PI * TWIST_CUTOFF) / twist);
  into.twistNut = Math.max(
    1,
    twist - into.twistBridge - 2 * into.twistGap * (points - 1) - into.twistPole / (1 - into.twistPole),
  );
  into.twistGain = Math.exp(-Math.PI / spec.torsionQuality);
  return into;
}

/** r̂ of the bridge's side and of the nut's, from the middle of the bow, against Hz. */
export function endResponses(
  spec: Fiddle,
  port: Port,
  wave: 'transverse' | 'torsional',
): (hz: number) => [Complex, Complex] {
  const own = stoppingOf(spec, port, spec.pitch);
  const body = bodyAdmittance(spec);
  return (hz) => {
    const delayed = (steps: number): Complex => Complex.polar(1, (-TWO_PI * hz * steps) / port.rate);
    const lowPass = (pole: number): Complex => new Complex(1 - pole).over(ONE.minus(delayed(1).scaled(pole)));
    const under = (wave === 'torsional' ? own.twistGap : own.gap) * (port.points - 1);
    if (wave === 'torsional')
      return [
        delayed(own.twistBridge + under).scaled(-1),
        delayed(own.twistNut + under)
          .times(lowPass(own.twistPole))
          .scaled(-own.twistGain),
      ];
    const yielding = body(hz).scaled(own.impedance);
    const allpass = delayed(1)
      .plus(new Complex(own.allpass))
      .over(ONE.plus(delayed(1).scaled(own.allpass)));
    return [
      delayed(own.bridge + under)
        .times(yielding.minus(ONE))
        .over(yielding.plus(ONE)),
      delayed(own.nut + under)
        .times(lowPass(own.pole))
        .times(Complex.polar(-own.gain, ALLPASSES * allpass.angle)),
    ];
  };
}
