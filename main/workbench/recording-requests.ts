// The requests that read a recording, and fit the model to it.
import { parsePatch } from '../../engine/editing/patches.ts';
import { fitRecording } from '../../engine/recordings/fit.ts';
import { fitSteps, type Spare } from '../jobs/fit-steps.ts';
import type { Pool } from '../jobs/pool.ts';
import { asJob, type Handlers } from './context.ts';

export const recordingHandlers = (pool: Pool, spare: Spare): Handlers<'readRecording' | 'fitRecording'> => ({
  readRecording: ({ source }) => pool.run('readRecording', source),
  fitRecording: ({ job, patch, ...plan }, client) =>
    asJob(client, job, ({ signal, onProgress }) =>
      fitRecording({ ...plan, patch: parsePatch(patch) }, { ...fitSteps(pool, signal, spare), onProgress }),
    ),
});
