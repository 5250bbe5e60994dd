import type { Complex } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { endResponses } from './reflections.ts';
import type { BowedPatch } from './schema.ts';

export interface Mode {
  frequency: number;
  quality: number;
}

/** The free modes: where the phase round the string is a whole number of turns. Their Q follows from its gain. */
export function stringModes(patch: BowedPatch, wave: 'transverse' | 'torsional', count: number): Mode[] {
  const ends = endResponses(patch, wave);
  const loop = (hz: number): Complex => ends(hz).reduce((left, right) => left.times(right));
  const { period, torsionSpeed } = patch.resonator;
  const spacing = (patch.rate / period) * (wave === 'torsional' ? torsionSpeed : 1);
  const modes: Mode[] = [];
  for (let hz = spacing; modes.length < count && hz < patch.rate / 2; hz += spacing) {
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

/** Schelleng's bow-force limits for Helmholtz motion at this bow position. The lower one takes the bridge as a dashpot. */
export function schellengLimits(patch: BowedPatch, position: number): { least: number; greatest: number } {
  const { exciter, resonator, rate } = patch;
  const fall = exciter.staticFriction - exciter.dynamicFriction;
  const [left, right] = endResponses(patch, 'transverse')(rate / resonator.period);
  const gain = left.times(right).magnitude;
  const speed = Math.abs(exciter.speed);
  return {
    least: (speed * (1 - gain)) / (1 + gain) / (4 * position * position * fall),
    greatest: speed / (position * (1 + resonator.torsion) * fall),
  };
}
