import { freeModesOf, type FreeMode, type Wave } from '../../elements/strings.ts';
import type { Port } from '../../port/port.ts';
import { endResponses } from './reflections.ts';
import type { TautString } from './schema.ts';

export function freeModes(spec: TautString, port: Port, wave: Wave, count: number): FreeMode[] {
  const spacing = (port.rate / port.roundTrip) * (wave === 'torsional' ? spec.torsionSpeed : 1);
  return freeModesOf(endResponses(spec, port, wave), spacing, port.rate, count);
}
