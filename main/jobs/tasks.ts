// The long computations, as they run in a worker. Each takes one argument and may report progress.
import { computePixels, type MapPlan } from '../../engine/analysis/maps/map.ts';
import { cobwebOf, computeColumns, type OrbitPlan } from '../../engine/analysis/maps/orbit-diagram.ts';
import { traceBranch, type BranchPlan } from '../../engine/analysis/steady/branch.ts';
import { simulatedOrbit } from '../../engine/analysis/steady/guesses.ts';
import { couplingOf } from '../../engine/analysis/steady/solve.ts';
import type { Role } from '../../engine/editing/models.ts';
import { withParameters } from '../../engine/editing/patches.ts';
import { figureOf } from '../../engine/figures/index.ts';
import { withModel } from '../../engine/importing/join.ts';
import { voiced } from '../../engine/importing/voicing.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { fitBore, optimise, tuningTable, type DesignPlan } from '../../engine/workshop/index.ts';
import type { Progress } from '../../protocol/notifications.ts';
import type { ReplayReport } from '../../protocol/requests.ts';
import type { Recent } from '../sessions/recent-past.ts';
import { replayedSound, replayWithPatch, saveRecent, type Destination } from '../sessions/replays.ts';
import { Session } from '../sessions/session.ts';
import { limitsStudy } from '../../engine/analysis/bowing/limits-study.ts';
import { wolfStudy } from '../../engine/analysis/bowing/wolf-study.ts';
import { importBody } from '../../engine/importing/index.ts';
import { FIT_STEPS } from '../../engine/recordings/fit.ts';
import { readRecording, recordingOf } from '../../engine/recordings/recording.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';

type Report = (progress: () => Progress) => void;

export const TASKS = {
  pixels: ({ plan, indices }: { plan: MapPlan; indices: Uint32Array }) => computePixels(plan, indices),
  columns: ({ plan, indices }: { plan: OrbitPlan; indices: Uint32Array }) => computeColumns(plan, indices),
  cobweb: ({ patch, periods }: { patch: Patch; periods: number }) => cobwebOf(patch, periods),
  branch: (plan: BranchPlan, report: Report) => traceBranch(plan, (points) => report(() => ({ points }))),
  simulatedOrbits: ({ patch, name, values }: { patch: Patch; name: string; values: number[] }) =>
    values.map((value) => {
      const varied = withParameters(patch, { [name]: value });
      return simulatedOrbit(varied, 1e-3 * couplingOf(varied).amplitude, { harmonics: 1 }) ?? null;
    }),
  join: ({ patch, role, name }: { patch: Patch; role: Role; name: string }) => withModel(patch, role, name),
  voice: voiced,
  tuningTable: (patch: Patch) => tuningTable(patch),
  optimise: (plan: DesignPlan, report: Report) => optimise(plan, (fraction) => report(() => ({ fraction }))),
  fitBore: (plan: DesignPlan, report: Report) => fitBore(plan, (fraction) => report(() => ({ fraction }))),
  bowLimits: (patch: Patch, report: Report) => limitsStudy(patch, (fraction) => report(() => ({ fraction }))),
  wolves: (patch: Patch, report: Report) => wolfStudy(patch, (fraction) => report(() => ({ fraction }))),
  importBody: ({ patch, bytes, sheet }: { patch: Patch; bytes: Uint8Array; sheet?: string }) =>
    importBody(patch, bytes, { sheet }),
  readRecording: async (source: Uint8Array | Float32Array) =>
    source instanceof Float32Array
      ? recordingOf({ samples: source, rate: SOUND_RATE, notes: [] })
      : readRecording(source),
  ...FIT_STEPS,
  checks: (preset: string) => figureOf(preset).checks(),
  panels: (preset: string) => figureOf(preset).plot(),

  verifySession(folder: string, report: Report): ReplayReport {
    const session = new Session(folder);
    const result: ReplayReport = { notes: [] };
    let done = 0;
    for (const { length } of replayedSound(session, result)) {
      if (result.differsFrom !== undefined) break;
      done += length;
      report(() => ({ fraction: done / session.audio.frames }));
    }
    return result;
  },
  imageAt({ folder, sample }: { folder: string; sample: number }) {
    const notes: string[] = [];
    const synthesiser = new Session(folder).synthesiserAt(sample, notes);
    const image = synthesiser.snapshot('image');
    synthesiser.dispose();
    return { image, notes };
  },
  saveRecent: ({ recent, destination }: { recent: Recent; destination: Destination }) =>
    saveRecent(recent, destination),
  replayWithPatch: ({
    folder,
    patch,
    destination,
  }: {
    folder: string;
    patch: Patch;
    destination: Destination;
  }) => replayWithPatch(new Session(folder), patch, destination),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
