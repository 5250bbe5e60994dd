// The slow part of starting a model, done on whichever thread has the time.
import { sameStructure } from '../editing/patches.ts';
import { Arena } from '../kernels/arena.ts';
import type { Saved } from '../kernels/declaration.ts';
import { ResamplerState } from '../kernels/generated/records.ts';
import { captureRecord } from '../kernels/snapshot.ts';
import type { Orbit, PlayEvent } from '../patch/events.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { tuneResampler } from './output/resampler.ts';
import { Simulation, type SimulationState } from './simulation.ts';
import { SOUND_RATE } from './sound-rate.ts';

/** Plain data, which can be posted to the audio thread. There a start is then a matter of copying. */
export interface Start {
  /** Images of the simulation just after its start, for each way that it may turn out to start. */
  sounding?: SimulationState;
  idle?: SimulationState;
  resampler: Saved;
}

/** The patch that an event leads to, already checked, and the new simulation if it needs one. */
export interface Prepared {
  patch: Patch;
  start?: Start;
}

function imageOf(patch: Patch, idle: boolean, orbit?: Orbit): SimulationState {
  const simulation = new Simulation(patch, { idle });
  try {
    if (orbit) simulation.startOn(orbit);
    return simulation.captureStart();
  } finally {
    simulation.dispose();
  }
}

const startsAfresh = ({ type }: PlayEvent, before: Patch, after: Patch): boolean =>
  type === 'load' ||
  type === 'restart' ||
  type === 'orbit' ||
  (type === 'change' && !sameStructure(before, after));

function resamplerFor(patch: Patch): Saved {
  const arena = Arena.acquire();
  const resampler = new ResamplerState(arena);
  tuneResampler(resampler, stepRate(patch), SOUND_RATE);
  const image = captureRecord(resampler, 'image');
  arena.release();
  return image;
}

/** For an event that leads from the patch `before` to this one. */
export function prepare(event: PlayEvent, before: Patch, patch: Patch): Prepared {
  if (!startsAfresh(event, before, patch)) return { patch };
  // After a change the new model waits for a note only if the old one did, which the audio thread alone knows.
  const [either, idle] = [event.type === 'change', 'idle' in event && event.idle === true];
  const start = {
    sounding: idle ? undefined : imageOf(patch, false, event.type === 'orbit' ? event.orbit : undefined),
    idle: idle || either ? imageOf(patch, true) : undefined,
    resampler: resamplerFor(patch),
  };
  return { patch, start };
}
