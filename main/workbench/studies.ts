// The requests that start long computations.
import { checkPeriods, coarseToFine } from '../../engine/analysis/maps/map.ts';
import { checkOrbitPlan } from '../../engine/analysis/maps/orbit-diagram.ts';
import { parsePatch } from '../../engine/editing/patches.ts';
import { parsePlan } from '../../engine/analysis/maps/map-file.ts';
import type { Pool } from '../jobs/pool.ts';
import { asJob, type Handlers } from './context.ts';

export function studyHandlers(
  pool: Pool,
): Handlers<
  | 'join'
  | 'voice'
  | 'map'
  | 'orbitDiagram'
  | 'cobweb'
  | 'branch'
  | 'simulatedOrbits'
  | 'tuningTable'
  | 'optimise'
  | 'fitBore'
  | 'bowLimits'
  | 'wolves'
  | 'importBody'
  | 'figure'
  | 'cancel'
> {
  return {
    join: ({ patch, role, name }) => pool.run('join', { patch: parsePatch(patch), role, name }),
    voice: ({ patch, voicing }) => pool.run('voice', { patch: parsePatch(patch), notes: [], voicing }),
    map: ({ job, plan: given }, client) =>
      asJob(client, job, ({ signal, onProgress }) => {
        const plan = parsePlan(given);
        return pool.spread(
          'pixels',
          plan,
          coarseToFine(plan),
          (pixels, values) => onProgress({ pixels, values }),
          signal,
        );
      }),
    orbitDiagram: ({ job, patch, axis, periods }, client) =>
      asJob(client, job, ({ signal, onProgress }) => {
        const plan = checkOrbitPlan({ patch: parsePatch(patch), axis, periods });
        const order = coarseToFine({ ...plan, x: axis, y: { ...axis, count: 1 } });
        return pool.spread(
          'columns',
          plan,
          order,
          (pixels, values) => onProgress({ pixels, values }),
          signal,
        );
      }),
    cobweb({ patch: given, periods }) {
      const patch = parsePatch(given);
      checkPeriods(patch, periods);
      return pool.run('cobweb', { patch, periods });
    },
    branch: ({ job, patch, ...plan }, client) =>
      asJob(client, job, (options) => pool.run('branch', { ...plan, patch: parsePatch(patch) }, options)),
    simulatedOrbits: ({ job, patch, ...rest }, client) =>
      asJob(client, job, (options) =>
        pool.run('simulatedOrbits', { ...rest, patch: parsePatch(patch) }, options),
      ),
    tuningTable: ({ job, patch }, client) =>
      asJob(client, job, (options) => pool.run('tuningTable', parsePatch(patch), options)),
    optimise: ({ job, patch, ...plan }, client) =>
      asJob(client, job, (options) => pool.run('optimise', { ...plan, patch: parsePatch(patch) }, options)),
    fitBore: ({ job, patch, ...plan }, client) =>
      asJob(client, job, (options) => pool.run('fitBore', { ...plan, patch: parsePatch(patch) }, options)),
    bowLimits: ({ job, patch }, client) =>
      asJob(client, job, (options) => pool.run('bowLimits', parsePatch(patch), options)),
    wolves: ({ job, patch }, client) =>
      asJob(client, job, (options) => pool.run('wolves', parsePatch(patch), options)),
    importBody: ({ patch, ...file }) => pool.run('importBody', { ...file, patch: parsePatch(patch) }),
    figure: ({ job, preset }, client) =>
      asJob(client, job, async ({ signal }) => {
        const [panels, checks] = await Promise.all([
          pool.run('panels', preset, { signal }),
          pool.run('checks', preset, { signal }),
        ]);
        return { panels, checks };
      }),
    cancel: ({ job }, client) => client.jobs.get(job)?.abort(),
  };
}
