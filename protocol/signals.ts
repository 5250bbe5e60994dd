// The workbench keeps the last seconds of every probe. The window says what it shows, and is sent only that.
import { z } from 'zod';
import type { Playing } from '../engine/elements/playing.ts';
import type { Picture } from '../engine/elements/picture.ts';
import type { Tuning } from '../engine/patch/events.ts';

export const KEPT_SECONDS = 10;
export const SPECTRUM_SECONDS = 1 / 30;
export const SPECTRUM_SIZES = [512, 1024, 2048, 4096, 8192, 16384, 32768];

const name = z.string().max(40);
export const probeNames = z.array(name).max(32);

/** Null takes an earlier wish back, and a field that is left out stays as it was. */
export const watchSchema = z.object({
  /** Times are in milliseconds from the trigger, which locks to `frequency` if there is one. */
  scope: z
    .object({
      names: probeNames,
      span: z.number().positive(),
      shown: z.tuple([z.number(), z.number()]),
      columns: z.number().min(1).max(8192),
      frequency: z.number().positive().optional(),
      cursor: z.number().optional(),
    })
    .nullish(),
  /** The strongest bin between each two edges, for several lists of edges. */
  spectrum: z
    .object({
      name,
      size: z.int().refine((size) => SPECTRUM_SIZES.includes(size)),
      edges: z.array(z.array(z.number().min(0)).min(2).max(2048)).max(4),
    })
    .nullish(),
  /** The newest steps of q and f. */
  trail: z.int().min(1).max(65_536).nullish(),
});
export type Watch = z.output<typeof watchSchema>;

/** Values at even times, in milliseconds. */
export interface Trace {
  first: number;
  spacing: number;
  values: Float32Array;
}

/** The steps from `start` up to `end` are kept. They count from the beginning of the run. */
export interface Kept {
  /** Changes whenever the simulation starts afresh. */
  run: number;
  rate: number;
  start: number;
  end: number;
}

/** The key that sounds, and how the player has set the instrument for it: with its bend, but without vibrato. */
export interface HeldNote extends Required<Pick<Tuning, 'stretch' | 'fingering' | 'effort' | 'tension'>> {
  key: number;
}

export interface Frame extends Kept {
  playing: Playing;
  note?: HeldNote;
  /** Whether anything has been changed or played since the run began. */
  touched: boolean;
  picture?: Picture;
  /** The newest value of each probe. */
  now: Record<string, number>;
  scope?: {
    /** The step at time zero. */
    origin: number;
    traces: Record<string, Trace>;
    cursor?: { time: number; values: Record<string, number> };
  };
  /** Amplitudes. It is left out of frames that fall within the same SPECTRUM_SECONDS as the last. */
  spectrum?: { name: string; column: number; bands: Float32Array[] };
  trail?: { q: Float32Array; f: Float32Array };
}

/** Every step of some probes, from the step `from` on. */
export interface Excerpt extends Kept {
  from: number;
  signals: Record<string, Float32Array>;
}
