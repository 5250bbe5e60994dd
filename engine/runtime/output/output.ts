// From a simulation's steps to sound at a fixed rate. The work is in `output.as.ts`.
import { tuneHighPass } from '../../elements/signals/filters.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Saved } from '../../kernels/declaration.ts';
import { OutputState } from '../../kernels/generated/records.ts';
import { restoreRecord } from '../../kernels/snapshot.ts';
import { tuneResampler } from './resampler.ts';

const RELEASE_SECONDS = 0.2;

export interface OutputPlan {
  fromHz: number;
  toHz: number;
  /** Of the filter that takes away a steady offset, or 0 for none. */
  blockerHz: number;
  /** The most samples that go in at once. */
  most: number;
  /** An image of a resampler that has been set up for these rates elsewhere. */
  resampler?: Saved;
}

export function createOutput(
  arena: Arena,
  { fromHz, toHz, blockerHz, most, resampler }: OutputPlan,
): OutputState {
  const output = new OutputState(arena);
  if (resampler) restoreRecord(output.resampler, resampler, 'resampler', 'image');
  else tuneResampler(output.resampler, fromHz, toHz);
  tuneHighPass(output.blocker, blockerHz, toHz);
  output.limiter.release = Math.exp(-1 / (RELEASE_SECONDS * toHz));
  const capacity = Math.ceil((most * toHz) / fromHz) + 2;
  output.resampled.resize(capacity);
  output.sound.resize(capacity);
  return output;
}
