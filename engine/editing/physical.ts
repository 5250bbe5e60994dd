// What a count of samples comes to in time and length.
import { rounded } from '../dsp/math.ts';
import { ROOM, soundSpeedIn } from '../elements/air.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import type { Parameter } from './parameters.ts';

function duration(seconds: number): string {
  if (seconds >= 1) return `${rounded(seconds, 3)} s`;
  return seconds >= 1e-4 || seconds === 0
    ? `${rounded(1e3 * seconds, 3)} ms`
    : `${rounded(1e6 * seconds, 3)} µs`;
}

/** Undefined for a parameter that is not counted in samples, round trips or junctions. */
export function inPhysicalUnits(patch: Patch, { definition, value }: Parameter): string | undefined {
  if (definition.kind !== 'number' || typeof value !== 'number') return undefined;
  const { unit, spans } = definition;
  const roundTrip = unit === 'T' && instrumentOf(patch).parts?.port(patch).roundTrip;
  if (roundTrip) return duration((value * roundTrip) / stepRate(patch));
  const seconds = value / patch.rate;
  // A wave crosses a square mesh at one junction in √2 samples.
  if (spans === 'mesh') return `crossed in ${duration(Math.SQRT2 * seconds)}`;
  if (unit !== 'samples') return undefined;
  if (spans === 'tube')
    return `${duration(seconds)}, a tube of ${rounded(500 * seconds * soundSpeedIn(ROOM), 3)} mm`;
  return spans === 'period' ? `${duration(seconds)}, or ${rounded(1 / seconds)} Hz` : duration(seconds);
}
