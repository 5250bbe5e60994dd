// Parting a note from the one before it: the tongue stops the air, or the bow stands still on the string, for long
// enough that the old note dies down. All the times are our choices.
import { z } from 'zod';
import { clamp } from '../dsp/math.ts';
import { noteFrequency } from '../patch/notes.ts';
import type { Family } from '../port/part.ts';

export const tonguingSchema = z.object({
  /** Seconds for which it is still to be held. */
  hold: z.number(),
  /** As `Playing.stopped`. */
  stopped: z.number(),
  /** The note that sounded last, and the time at which its breath or bow was gone. */
  note: z.int(),
  until: z.number(),
});
export type Tonguing = z.output<typeof tonguingSchema>;

export const untongued = (): Tonguing => ({ hold: 0, stopped: 0, note: -1, until: 0 });

/** A resonator loses about the same share of its sound in each period. That which a jet blows loses least. */
const PERIODS_HELD: Record<Family, number> = { reed: 5, bow: 6, lips: 10, jet: 13 };
const HOLD_SECONDS = { shortest: 0.022, longest: 0.06 };
export const STOPPING_SECONDS = 0.004;
/** A string that is left to ring takes this many times as long to die down as one under a bow that stands still. */
const RINGING = 6;

/** How long to hold back a note that starts at the time `now`. */
export function holdFor({ note, until }: Tonguing, now: number, family: Family): number {
  if (note < 0) return 0;
  const whole = clamp(
    PERIODS_HELD[family] / noteFrequency(note),
    HOLD_SECONDS.shortest,
    HOLD_SECONDS.longest,
  );
  return Math.max(0, whole - (now - until) / (family === 'bow' ? RINGING : 1));
}
