// How the limits that were found for a note apply at a dynamic between them.
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, SOFTEST_VELOCITY } from '../patch/notes.ts';

export const dynamicOf = (velocity: number): number => (velocity - MEDIUM_VELOCITY) / (127 - MEDIUM_VELOCITY);
export const PIANISSIMO = dynamicOf(SOFTEST_VELOCITY);

/** From 0 at mf to 1 at pp. Near its threshold a note's level falls steeply, so that end is approached gently. */
export const softnessAt = (dynamic: number, { softShare = 1 }: Tuning): number =>
  dynamic > 0 ? 0 : 1 - Math.max(0, 1 - dynamic / softShare / PIANISSIMO) ** 2;

export function effortAt(dynamic: number, tuning: Tuning): number {
  const { softest = 1, loudest = 1, loudShare = 1 } = tuning;
  return dynamic > 0 ? loudest ** (dynamic / loudShare) : softest ** softnessAt(dynamic, tuning);
}

export function accentAt(dynamic: number, tuning: Tuning): number {
  const { accent = 1, softAccent = 1 } = tuning;
  return accent + (softAccent - accent) * softnessAt(dynamic, tuning);
}

/** A soft note can die as the holes move, so a slur leans towards mf, most where the note is hard to start. */
export const leaningOn = (dynamic: number, { softAccent = 0 }: Tuning): number =>
  dynamic < 0 ? dynamic * (1 - Math.min(1, softAccent) ** 2) : dynamic;
