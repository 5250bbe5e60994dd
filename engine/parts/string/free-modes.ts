import type { Complex } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import type { FreeMode } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { endResponses, type Wave } from './reflections.ts';
import type { TautString } from './schema.ts';

/** The free modes: where the phase round the string is a whole number of turns. Their Q follows from its gain. */
export function freeModes(spec: TautString, port: Port, wave: Wave, count: number): FreeMode[] {
  const ends = endResponses(spec, port, wave);
  const loop = (hz: number): Complex => ends(hz).reduce((left, right) => left.times(right));
  const spacing = (port.rate / port.roundTrip) * (wave === 'torsional' ? spec.torsionSpeed : 1);
  const modes: FreeMode[] = [];
  for (let hz = spacing; modes.length < count && hz < port.rate / 2; hz += spacing) {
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
