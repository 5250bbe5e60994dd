// What is true of any string, given the reflections from its two ends.
import { Complex, ONE } from '../dsp/complex.ts';
import { TWO_PI } from '../dsp/math.ts';
import { blankPicture, type Picture } from './picture.ts';

export type Wave = 'transverse' | 'torsional';
/** r̂ of the bridge's side and of the nut's, against Hz. */
export type Ends = (hz: number) => [Complex, Complex];

export interface FreeMode {
  frequency: number;
  quality: number;
}

const PICTURE_POINTS = 200;

/** The surface velocity for unit force at the bow's centre, in units of ½Y. */
export function bowPointAdmittance(endsOf: (wave: Wave) => Ends, torsion: number): (hz: number) => Complex {
  const [transverse, torsional] = [endsOf('transverse'), endsOf('torsional')];
  const driven = ([left, right]: [Complex, Complex]): Complex =>
    ONE.plus(left)
      .times(ONE.plus(right))
      .over(new Complex(1 + 1e-12).minus(left.times(right)));
  return (hz) => driven(transverse(hz)).plus(driven(torsional(hz)).scaled(torsion));
}

/** The free modes: where the phase round the string is a whole number of turns. Their Q follows from its gain. */
export function freeModesOf(ends: Ends, spacing: number, rate: number, count: number): FreeMode[] {
  const loop = (hz: number): Complex => ends(hz).reduce((left, right) => left.times(right));
  const modes: FreeMode[] = [];
  for (let hz = spacing; modes.length < count && hz < rate / 2; hz += spacing) {
    let groupDelay = 1 / spacing;
    for (let step = 0; step < 6; step++) {
      hz += loop(hz).angle / (TWO_PI * groupDelay);
      const turn = loop(hz + spacing / 200).over(loop(hz - spacing / 200)).angle;
      groupDelay = Math.max(-turn / ((TWO_PI * spacing) / 100), 0.2 / spacing);
    }
    const gain = loop(hz).magnitude;
    if (!(gain > 1e-3)) break;
    modes.push({ frequency: hz, quality: (Math.PI * hz * groupDelay) / Math.max(-Math.log(gain), 1e-9) });
  }
  return modes;
}

/** The displacement from bridge to nut, rebuilt from the waves that have left the bow, as if they met no loss. */
export function pictureOfString(
  period: number,
  position: number,
  left: (forBridge: boolean, stepsAgo: number) => number,
): Picture {
  const picture = blankPicture(PICTURE_POINTS);
  const { values } = picture;
  values[0] = 0;
  const oneWay = period / 2;
  const toBridge = position * oneWay;
  for (let k = 1; k < PICTURE_POINTS; k++) {
    const x = ((k - 0.5) / (PICTURE_POINTS - 1)) * oneWay;
    const nearBridge = x < toBridge;
    const fromBow = Math.abs(x - toBridge);
    const reflected = 2 * (nearBridge ? toBridge : oneWay - toBridge) - fromBow;
    const slope = left(nearBridge, 1 + Math.round(fromBow)) + left(nearBridge, 1 + Math.round(reflected));
    values[k] = values[k - 1] + ((nearBridge ? slope : -slope) * 0.5) / PICTURE_POINTS;
  }
  const drift = values[PICTURE_POINTS - 1] / (PICTURE_POINTS - 1);
  for (let k = 0; k < PICTURE_POINTS; k++) values[k] -= drift * k;
  return picture;
}
