// What the window may ask of the workbench, and what it gets back. Every request is checked against its schema.
import { z } from 'zod';
import { planSchema } from '../engine/analysis/maps/map-file.ts';
import { axisSchema } from '../engine/analysis/maps/map.ts';
import type { Cobweb } from '../engine/analysis/maps/orbit-diagram.ts';
import type { Branch } from '../engine/analysis/steady/branch.ts';
import { ROLES } from '../engine/editing/models.ts';
import type { Check, Panel } from '../engine/figures/figure.ts';
import { VOICINGS, type Imported } from '../engine/importing/imported.ts';
import { eventSchema, type Orbit } from '../engine/patch/events.ts';
import type { Patch } from '../engine/patch/schema.ts';
import { SOUND_RATE } from '../engine/runtime/sound-rate.ts';
import type { BoreFit, Design, TuningRow } from '../engine/workshop/index.ts';
import type { Settings } from './settings.ts';
import { probeNames, watchSchema, type Excerpt } from './signals.ts';
import type { LimitsDiagram } from '../engine/analysis/bowing/limits-study.ts';
import type { WolfStudy } from '../engine/analysis/bowing/wolf-study.ts';
import { HARMONICS } from '../engine/analysis/timbre.ts';
import type { Recording, RecordingFit } from '../engine/recordings/index.ts';

/** One name within the library. It can never be a path. */
// eslint-disable-next-line no-control-regex -- control characters are exactly what is refused
const name = z.string().regex(/^[^./\\:\0-\x1f][^/\\:\0-\x1f]{0,254}$/, 'must be a plain name');
const nothing = z.object({});
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
const samples = z.custom<Float32Array>((value) => value instanceof Float32Array);
const session = z.object({ id: name });
const sample = z.int().min(0);
const stretch = session.extend({ from: sample, to: sample });
/** The window numbers its long computations, so that it can follow and cancel them. */
const job = z.int();

const design = z.object({
  job,
  patch: z.unknown(),
  free: z.array(z.string()).max(1000),
  enlargeOnly: z.boolean(),
  reach: z.number().positive(),
});

export const MOST_FITTED_NOTES = 12;
const tone = z.object({
  pitch: z.number().positive(),
  levels: z.array(z.number()).length(HARMONICS),
  level: z.number(),
  rise: z.number().or(z.nan()),
});

export const REQUESTS = {
  hello: nothing,
  watch: watchSchema,
  /** The window has drawn its frame of signals, and has time for another. */
  drawn: nothing,
  freeze: z.object({ frozen: z.boolean() }),
  /** Freezes once the next run has lasted this long, and answers whether it came to that. */
  captureNextRun: z.object({ seconds: z.number().positive() }),
  /** Without `from`, the newest steps, as far back as none is missing. */
  excerpt: z.object({ names: probeNames, from: z.number().optional(), steps: z.number().min(0) }),
  /** How much sound the window's own output has queued, and its underruns since it last said so. */
  queued: z.object({ seconds: z.number().min(0).max(10), underruns: z.int().min(0) }),
  play: z.object({ event: eventSchema }),
  score: z.object({
    events: z.array(z.object({ seconds: z.number().min(0), event: eventSchema })).max(2_000_000),
    /** In seconds: where to start, and where the piece ends. */
    from: z.number().min(0).optional(),
    length: z.number().min(0).optional(),
  }),
  loopScore: z.object({ loop: z.boolean() }),
  transport: z.object({ playing: z.boolean(), speed: z.number().min(0).max(1) }),
  step: z.object({ steps: z.int().min(1).max(1024) }),
  settings: z.object({ changes: z.record(z.string(), z.unknown()) }),
  devices: nothing,

  patches: nothing,
  readPatch: z.object({ folder: z.enum(['patches', 'recent']), name }),
  savePatch: z.object({ name: z.string().min(1).max(200), overwrite: z.boolean() }),
  /** Adds the patch on the bench to the recent ones. */
  rememberPatch: nothing,

  startRecording: nothing,
  stopRecording: nothing,
  keepRecent: nothing,
  sessions: nothing,
  session,
  editSession: session.extend({ title: z.string().max(200), notes: z.string().max(100_000) }),
  deleteSession: session,
  restoreSession: session,
  overview: stretch.extend({ columns: z.int().min(1).max(4096) }),
  readSession: session.extend({
    file: z.int().min(-1),
    from: sample,
    frames: z
      .int()
      .min(0)
      .max(1 << 20),
  }),
  listen: stretch.extend({ loop: z.boolean() }),
  /** Over and over, in place of the instrument. */
  listenTo: z.object({ sound: samples }),
  stopListening: nothing,
  continueSession: session.extend({ sample }),
  verifySession: session.extend({ job }),
  replayWithPatch: session.extend({ job }),

  join: z.object({ patch: z.unknown(), role: z.enum(ROLES), name: z.string() }),
  voice: z.object({ patch: z.unknown(), voicing: z.enum(VOICINGS) }),
  map: z.object({ job, plan: planSchema }),
  orbitDiagram: z.object({ job, patch: z.unknown(), axis: axisSchema, periods: z.int() }),
  cobweb: z.object({ patch: z.unknown(), periods: z.int() }),
  branch: z.object({
    job,
    patch: z.unknown(),
    name: z.string(),
    from: z.number(),
    to: z.number(),
    harmonics: z.int(),
  }),
  simulatedOrbits: z.object({
    job,
    patch: z.unknown(),
    name: z.string(),
    values: z.array(z.number()).max(100),
  }),
  tuningTable: z.object({ job, patch: z.unknown() }),
  optimise: design,
  fitBore: design,
  bowLimits: z.object({ job, patch: z.unknown() }),
  wolves: z.object({ job, patch: z.unknown() }),
  importBody: z.object({ patch: z.unknown(), bytes, sheet: z.string().optional() }),
  /** A file, or what the microphone took. */
  readRecording: z.object({ source: z.union([bytes, samples]) }),
  fitRecording: z.object({
    job,
    patch: z.unknown(),
    tones: z.array(tone).min(1).max(MOST_FITTED_NOTES),
    free: z.array(z.string()).max(100),
    seed: z.int().min(0).optional(),
  }),
  figure: z.object({ job, preset: z.string() }),
  cancel: z.object({ job }),
};

export interface Transport {
  playing: boolean;
  /** 1 is real time, and anything less is silent slow motion. */
  speed: number;
  recording: boolean;
  /** A session or a recording is being listened to. */
  listening: boolean;
}

export interface Device {
  name: string;
  rate: number;
  isDefault: boolean;
}

export interface SessionSummary {
  id: string;
  title: string;
  notes: string;
  created: string;
  samples: number;
  deleted: boolean;
  /** Why it cannot be opened. */
  damage?: string;
}

export interface ProbeFile {
  file: string;
  /** Where it begins, in the session's steps and in the samples of its sound. */
  step: number;
  sample: number;
  rate: number;
  names: string[];
}

export interface SessionDetail extends SessionSummary {
  folder: string;
  patchName: string;
  markers: { sample: number; label: string }[];
  /** Each parameter that was moved, and the notes, against the sample. */
  lanes: { name: string; label: string; samples: number[]; values: number[] }[];
  probeFiles: (ProbeFile & { frames: number })[];
}

export interface Overview {
  /** The lowest and highest sample in each column. */
  low: Float32Array;
  high: Float32Array;
  /** Levels in dB, column by column, from 0 Hz to `topHz`. */
  levels: Float32Array;
  bins: number;
  topHz: number;
}

/** The first sample at which a replay differs from the recording, and anything else that the user should know. */
export interface ReplayReport {
  differsFrom?: number;
  notes: string[];
}

interface Answers {
  hello: {
    patch: Patch;
    modified: boolean;
    settings: Settings;
    transport: Transport;
    folder: string;
    notices: string[];
  };
  captureNextRun: boolean;
  excerpt: Excerpt;
  devices: Device[];
  patches: { patches: string[]; recent: string[]; unsaved: { name: string; time: number }[] };
  readPatch: Patch;
  /** False if a patch of that name exists and was left alone. */
  savePatch: boolean;
  keepRecent: string;
  sessions: SessionSummary[];
  session: SessionDetail;
  overview: Overview;
  readSession: Float32Array;
  verifySession: ReplayReport;
  replayWithPatch: { id: string; notes: string[] };
  join: Imported;
  voice: Imported;
  cobweb: Cobweb;
  branch: Branch;
  simulatedOrbits: (Orbit | null)[];
  tuningTable: TuningRow[];
  optimise: Design;
  fitBore: BoreFit;
  bowLimits: LimitsDiagram[];
  wolves: WolfStudy;
  importBody: Imported;
  readRecording: Recording;
  fitRecording: RecordingFit;
  figure: { panels: Panel[]; checks: Check[] };
}

export type RequestName = keyof typeof REQUESTS;
export type Arguments<Name extends RequestName> = z.output<(typeof REQUESTS)[Name]>;
export type Answer<Name extends RequestName> = Name extends keyof Answers ? Answers[Name] : void;

export const envelopeSchema = z.object({
  id: z.int(),
  name: z.enum(Object.keys(REQUESTS) as RequestName[]),
  args: z.unknown(),
});
export type Request = z.output<typeof envelopeSchema>;

export function describeReplay({ differsFrom, notes }: ReplayReport): string {
  const verdict =
    differsFrom === undefined
      ? 'The replay matches the recording sample for sample.'
      : `The replay differs from the recording from sample ${differsFrom} (${(differsFrom / SOUND_RATE).toFixed(3)} s) on. The recording is what was heard.`;
  return [...notes, verdict].join(' ');
}
