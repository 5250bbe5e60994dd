// Simulating again: a whole session, the recent past, or a session's gesture on another patch.
import { findDefinition } from '../../engine/editing/parameters.ts';
import { applyChanges } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import type { Stamped } from '../../engine/runtime/chunks.ts';
import { Recorder, replay, type Move } from '../../engine/runtime/recorder.ts';
import { tuned } from '../../engine/runtime/render.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { Synthesiser } from '../../engine/runtime/synthesiser.ts';
import { Tuner } from '../../engine/runtime/tuner.ts';
import type { ReplayReport } from '../../protocol/requests.ts';
import type { Recent } from './recent-past.ts';
import type { Session } from './session.ts';
import { SessionWriter } from './writer.ts';

const READ_AHEAD = 1 << 16;

/** The session's sound, simulated again, in blocks. `report` is filled in as they are taken. */
export function* replayedSound(session: Session, report: ReplayReport): Generator<Float32Array> {
  const { audio } = session;
  const synthesiser = session.startingSynthesiser(report.notes);
  let [sample, recordedFrom] = [0, 0];
  let recorded = audio.read(0, READ_AHEAD);
  for (const move of replay(synthesiser, session.events(), audio.frames)) {
    if ('event' in move) continue;
    const block = synthesiser.sound.subarray(0, Math.min(move.samples, audio.frames - sample));
    if (sample + block.length > recordedFrom + recorded.length)
      recorded = audio.read((recordedFrom = sample), READ_AHEAD);
    const differs =
      report.differsFrom === undefined
        ? block.findIndex((value, i) => value !== recorded[sample - recordedFrom + i])
        : -1;
    if (differs >= 0) report.differsFrom = sample + differs;
    sample += block.length;
    yield block;
  }
  synthesiser.dispose();
}

export interface Destination {
  folder: string;
  title: string;
  probes: string[];
}

/** Writes what the synthesiser does, from the moment at which `skip` samples have passed, as a new session. */
function writeSession(
  synthesiser: Synthesiser,
  moves: Iterable<Move>,
  { folder, title, probes }: Destination,
  skip = 0,
): void {
  const begin = (): { recorder: Recorder; writer: SessionWriter } => {
    const recorder = new Recorder(synthesiser, probes);
    return { recorder, writer: new SessionWriter(folder, title, recorder.start) };
  };
  let open = skip === 0 ? begin() : undefined;
  let passed = 0;
  for (const move of moves) {
    if ('event' in move) open?.recorder.handled(move.event);
    else if (open) open.recorder.advanced(move.steps, move.samples);
    else if ((passed += move.samples) >= skip) open = begin();
    if (open && open.recorder.samples - open.writer.samples > SOUND_RATE)
      open.writer.write(open.recorder.chunk());
  }
  open?.writer.write(open.recorder.chunk());
  open?.writer.close();
}

export function saveRecent({ start, events, skip, samples }: Recent, destination: Destination): void {
  const synthesiser = Synthesiser.restore(start);
  writeSession(synthesiser, replay(synthesiser, events, samples), destination, skip);
  synthesiser.dispose();
}

/** What a player did, as opposed to what was done to the instrument: a drawing or another preset is left out. */
function* gestureFor(patch: Patch, events: Iterable<Stamped>, skipped: Set<string>): Generator<Stamped> {
  const tuner = new Tuner(patch);
  const fits = ({ path, value }: { path: string; value: unknown }): boolean => {
    try {
      if (path !== 'rate' && path !== 'oversampling' && findDefinition(patch, path))
        return Boolean(applyChanges(patch, [{ path, value }]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    skipped.add(path);
    return false;
  };
  const adapted = (event: PlayEvent): PlayEvent | undefined => {
    if (event.type === 'change') return { ...event, changes: event.changes.filter(fits) };
    if (event.type === 'load' || event.type === 'orbit') return { type: 'restart' };
    // Each note is tuned afresh for the new patch.
    if (event.type === 'retune') return undefined;
    if (event.type !== 'noteOn') return event;
    if (!outOfRange(patch, event.note)) return tuned({ ...event, tuning: undefined }, tuner);
    skipped.add('notes out of range');
    return undefined;
  };
  for (const { sample, event } of events) {
    const played = adapted(event);
    if (played) yield { sample, step: Math.round((sample * stepRate(patch)) / SOUND_RATE), event: played };
  }
}

/** Plays a session's gesture on another patch, from rest, into a new session. Returns what the user should know. */
export function replayWithPatch(session: Session, patch: Patch, destination: Destination): string[] {
  const skipped = new Set<string>();
  const original = session.startingSynthesiser([]);
  const { player, step, model } = original.simulation;
  // A note that was already sounding when the recording began is part of the gesture.
  const held = player.state.keys.map(({ note, dynamic }): Stamped => ({
    step: 0,
    sample: 0,
    event: { type: 'noteOn', note, velocity: Math.max(1, Math.round(64 + 63 * dynamic)) },
  }));
  const synthesiser = new Synthesiser(patch, { idle: model.strike ? step > 0 : !player.state.droning });
  original.dispose();
  function* events(): Generator<Stamped> {
    yield* held;
    yield* session.events();
  }
  writeSession(
    synthesiser,
    replay(synthesiser, gestureFor(patch, events(), skipped), session.audio.frames),
    destination,
  );
  synthesiser.dispose();
  return skipped.size > 0
    ? [`Left out, because they do not apply to this patch or would replace it: ${[...skipped].join(', ')}.`]
    : [];
}
