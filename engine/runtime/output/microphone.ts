// One smooth filter for where the microphone stands: a bass cut, a treble cut and a broad peak. Its work is in `output.as.ts`.
import { Complex } from '../../dsp/complex.ts';
import { fromDecibels } from '../../dsp/math.ts';
import { jumpFade } from '../../elements/signals/ramp.ts';
import type { LevelState } from '../../kernels/generated/records.ts';
import { MICROPHONE_OFF, type Microphone } from '../../patch/microphone.ts';

/** Of the peak. It is so broad that it cannot single out a harmonic. */
const PRESENCE_Q = 0.7;

const tangentOf = (hz: number, rate: number): number => Math.tan(Math.PI * Math.min(0.49, hz / rate));

export function tuneMicrophone(
  level: LevelState,
  { bassCut, trebleCut, presence, presenceAt }: Microphone,
  rate: number,
  starting: boolean,
): void {
  const on = bassCut !== MICROPHONE_OFF.bassCut || trebleCut !== MICROPHONE_OFF.trebleCut || presence !== 0;
  level.fade = (on ? 1 : -1) / jumpFade(rate);
  if (starting) level.share = Number(on);
  if (!on) return;
  const root = fromDecibels(presence / 2);
  level.bass = tangentOf(bassCut, rate);
  level.treble = tangentOf(trebleCut, rate);
  level.peak = tangentOf(presenceAt, rate);
  level.peakDamping = 1 / (PRESENCE_Q * root);
  level.peakAim = (root - 1 / root) / PRESENCE_Q;
  if (starting) level.peakGain = level.peakAim;
}

/** Against Hz. */
export function microphoneResponse(
  { bassCut, trebleCut, presence, presenceAt }: Microphone,
  rate: number,
): (hz: number) => Complex {
  const [bass, treble, peak] = [bassCut, trebleCut, presenceAt].map((hz) => tangentOf(hz, rate));
  const root = fromDecibels(presence / 2);
  const section = (x: number, damping: number): Complex => new Complex(1 - x * x, damping * x);
  return (hz) => {
    const own = tangentOf(hz, rate);
    const below = new Complex(1, -bass / own)
      .times(section(own / treble, Math.SQRT2))
      .times(section(own / peak, 1 / (PRESENCE_Q * root)));
    return section(own / peak, root / PRESENCE_Q).over(below);
  };
}
