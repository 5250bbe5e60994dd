// The tuner's thread. It works in slices of a few milliseconds, always on whatever is most urgent.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { outOfRange } from '../../engine/instruments/range.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Tuning } from '../../engine/patch/events.ts';
import { MEDIUM_VELOCITY } from '../../engine/patch/notes.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { fingeringsOf, playsByEar, Tuner, type TunedNote } from '../../engine/runtime/tuner.ts';
import { lessonOfNote, lessonOfResonance, type Lesson } from '../../engine/runtime/tuning-memory.ts';
import { withDifference, type Difference } from '../audio/patch-difference.ts';

export type TunerCommand =
  | { type: 'patch'; revision: number; difference?: Difference }
  /** Works out the resonances, and with `notes` the whole range, in quiet moments. */
  | { type: 'study'; notes: boolean }
  /** For a key that is down, and sounds with this guess. */
  | { type: 'refine'; id: number; note: number; velocity: number; guess: Tuning }
  /** For a note that is still to come. */
  | { type: 'prepare'; id: number; note: number; velocity: number };

export interface TunerReport {
  revision: number;
  lesson?: Lesson;
  /** Without `done`, a step on the way. */
  answer?: { id: number; done: boolean } & Partial<TunedNote>;
}

type Work = Generator<TunerReport | undefined, void>;

interface Subject {
  revision: number;
  patch: Patch;
  tuner: Tuner;
}

const port = parentPort as MessagePort;
/** Of the keys that wait, the oldest beyond this many have long been let go. */
const MOST_KEYS = 12;

let subject: Subject;
let keys: Work[] = [];
const coming: Work[] = [];
let study: Work[] = [];
let working = false;

function* resonances({ revision, patch, tuner }: Subject): Work {
  if (instrumentOf(patch).unpitched) return;
  for (const fingering of fingeringsOf(patch))
    yield { revision, lesson: lessonOfResonance(patch, tuner.resonance(fingering)) };
}

function* byEar(
  { tuner, revision }: Subject,
  note: number,
  velocity: number,
  guess: Tuning,
  id?: number,
): Generator<TunerReport | undefined, TunedNote> {
  const trials = tuner.trials(note, velocity, guess);
  for (let turn = trials.next(); ; turn = trials.next()) {
    if (turn.done) return turn.value;
    yield turn.value && id !== undefined
      ? { revision, answer: { id, done: false, tuning: turn.value } }
      : undefined;
  }
}

/**
 * A guess spares the wait for resonances. If it fails, the note is begun again from linear theory. So it is if the key
 * came too early for the right fingering to be known, but then out of hearing, since the note is already in tune.
 */
function* tune(of: Subject, note: number, velocity: number, id?: number, guess?: Tuning): Work {
  const { revision, patch, tuner } = of;
  let tuned = guess && playsByEar(patch) ? yield* byEar(of, note, velocity, guess, id) : undefined;
  if (tuned && id !== undefined) yield { revision, answer: { id, done: false, tuning: tuned.tuning } };
  yield* resonances(of);
  const linear = tuner.estimate(note);
  if (!tuned || tuned.complaint) {
    if (id !== undefined) yield { revision, answer: { id, done: false, tuning: linear } };
    tuned = yield* byEar(of, note, velocity, linear, id);
  } else if (tuned.tuning.fingering !== linear.fingering) {
    const refingered = yield* byEar(of, note, velocity, linear);
    if (!refingered.complaint) tuned = refingered;
  }
  const lesson =
    tuned.complaint || !playsByEar(patch) ? undefined : lessonOfNote(patch, note, velocity, tuned.tuning);
  yield { revision, lesson, answer: id === undefined ? undefined : { id, done: true, ...tuned } };
}

function* studyOf(of: Subject, notes: boolean): Work {
  const { patch } = of;
  yield* resonances(of);
  if (!notes || !playsByEar(patch) || instrumentOf(patch).unpitched) return;
  for (let note = patch.player.lowestNote; note <= 127 && !outOfRange(patch, note); note++)
    yield* tune(of, note, MEDIUM_VELOCITY);
}

/** A failure is the note's complaint, and does not end the thread. */
function* guarded(work: Work, id?: number): Work {
  const { revision } = subject;
  try {
    yield* work;
  } catch (error) {
    if (id !== undefined) yield { revision, answer: { id, done: true, complaint: (error as Error).message } };
  }
}

function takeTurn(): void {
  const queue = [keys, coming, study].find(({ length }) => length > 0);
  working = queue !== undefined;
  if (!queue) return;
  const turn = queue[0].next();
  if (turn.done) queue.shift();
  else if (turn.value) port.postMessage(turn.value);
  setImmediate(takeTurn);
}

port.on('message', (command: TunerCommand) => {
  if (command.type === 'patch') {
    const patch = withDifference<Patch>(subject?.patch, command.difference);
    [subject, study] = [{ revision: command.revision, patch, tuner: new Tuner(patch) }, []];
  } else if (command.type === 'study') {
    study = [guarded(studyOf(subject, command.notes))];
  } else {
    const { id, note, velocity } = command;
    const work = guarded(
      tune(subject, note, velocity, id, 'guess' in command ? command.guess : undefined),
      id,
    );
    if (command.type === 'refine') keys = [work, ...keys].slice(0, MOST_KEYS);
    else coming.push(work);
  }
  if (!working) setImmediate(takeTurn);
  working = true;
});
