// The audio thread: it steps the simulation for the output, and waits for nothing else.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../engine/errors.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Driver, Priority } from '../../protocol/notifications.ts';
import { raisePoolPriority, raisePriority } from '../system/priority.ts';
import { Audition } from './audition.ts';
import { AT, JournalWriter } from './journal.ts';
import type { EngineCommand, EngineReport, EngineStart, Listening } from './messages.ts';
import { Monitor } from './monitor.ts';
import { openOutput } from './outputs/choice.ts';
import { keyOf, type Output, type Source } from './outputs/output.ts';
import { WindowOutput } from './outputs/window.ts';
import { withDifference } from './patch-difference.ts';
import { Playback } from './playback.ts';
import { warmUp } from './warm-up.ts';

/** Why an output is closed: to open one from this driver on, or to end. */
/** `resized` names a device that is only being opened again with another buffer. */
type Next = { from: Driver; problem?: string; resized?: string } | undefined;

const VIEW_SAMPLES = SOUND_RATE / 64;
const STATUS_SAMPLES = SOUND_RATE / 12;

const port = parentPort as MessagePort;
const start = workerData as EngineStart;
const report = (message: EngineReport, transfer: ArrayBufferLike[] = []): void =>
  port.postMessage(message, transfer as ArrayBuffer[]);

const journal = new JournalWriter(start.journal);
journal.wanted = start.watched;
const playback = new Playback(start.patch, journal, (text) => report({ type: 'fault', text }));
const audition = new Audition(() => report({ type: 'auditionTaken' }));

/** The last that the main thread sent, even if the synthesiser refused it. */
let patch: Patch = start.patch;
let listening: Listening = start.listening;
let output: Output | undefined;
let leave: (next: Next) => void = () => undefined;
let quitting = false;
let crash: Error | undefined;
/** Those of the outputs that have been closed. */
let pastUnderruns = 0;

const framesFor = (key: string): number => listening.needs[key] ?? listening.bufferFrames;

function writeStatus({ queuedSeconds, underruns }: Output, level: number, load: number): void {
  const { entry } = journal;
  entry[AT.load] += 0.3 * (load - entry[AT.load]);
  entry[AT.queuedSeconds] = queuedSeconds;
  entry[AT.underruns] = pastUnderruns + underruns;
  entry[AT.level] = level;
  entry[AT.limiting] = !playback.silent && playback.synthesiser.output.limiter.envelope > 0 ? 1 : 0;
  entry[AT.listeningAt] = audition.position ?? -1;
  journal.status(playback.synthesiser);
}

function sourceFor(playing: Output): Source {
  const monitor = new Monitor(playing.block, playing.info.rate, playing.channels);
  const sound = new Float64Array(playing.block);
  const since = { view: 0, status: 0, busyMs: 0.5 };
  function next(): number {
    const began = performance.now();
    playback.fill(sound);
    audition.addTo(sound);
    const frames = monitor.process(sound, listening);
    if (start.watched && (since.view += sound.length) >= VIEW_SAMPLES) {
      playback.show();
      since.view = 0;
    }
    since.busyMs += performance.now() - began;
    if ((since.status += sound.length) >= STATUS_SAMPLES) {
      writeStatus(playing, monitor.level, (since.busyMs * SOUND_RATE) / 1000 / since.status);
      monitor.level = since.status = since.busyMs = 0;
    }
    if (playback.silent && playback.synthesiser.samples >= playback.stopAt) {
      playback.stopAt = Infinity;
      report({ type: 'finished' });
    }
    if (quitting && playback.silent) leave(undefined);
    return frames;
  }
  return { samples: monitor.samples, next };
}

/** Leaves the output if it no longer suits what is asked for. */
function checkOutput({ info }: Output, device: string): void {
  if (listening.device !== device) leave({ from: 'PortAudio' });
  else if (framesFor(keyOf(info)) !== info.bufferFrames) leave({ from: info.driver, resized: info.device });
}

function execute(command: EngineCommand): void {
  switch (command.type) {
    case 'event':
      patch = withDifference(patch, command.difference);
      return playback.handle(command.id, command.event, { patch, start: command.start });
    case 'restore':
      patch = withDifference(patch, command.difference);
      return playback.restore(command.id, { patch, state: command.image });
    case 'newScore':
      playback.newScore();
      return journal.mark(playback.synthesiser, command.id);
    case 'cues':
      return playback.cue(command.cues);
    case 'mark':
      return journal.mark(playback.synthesiser, command.id);
    case 'record':
      journal.wanted = true;
      return journal.state(playback.synthesiser, command.id);
    case 'transport':
      [playback.playing, playback.speed] = [command.playing, command.speed];
      playback.stopAt = playback.synthesiser.samples + Math.round((command.seconds ?? Infinity) * SOUND_RATE);
      return;
    case 'step':
      return playback.stepSilently(command.steps);
    case 'listening': {
      const { device } = listening;
      listening = command.listening;
      return output && checkOutput(output, device);
    }
    case 'queued':
      return output instanceof WindowOutput ? output.queued(command.seconds, command.underruns) : undefined;
    case 'audition':
      return audition.queue(command.piece);
    case 'quit':
      [quitting, playback.playing] = [true, false];
  }
}

/** Plays through one output until there is a reason to leave it. */
async function playThrough({ from, problem, resized }: NonNullable<Next>, priority: Priority): Promise<Next> {
  const { device } = listening;
  const opened = await openOutput({
    device,
    from,
    framesFor,
    toWindow: (samples, queueSeconds) => report({ type: 'sound', samples, queueSeconds }, [samples.buffer]),
  });
  const playing = (output = opened.output);
  const { driver, device: name } = playing.info;
  // A dying device underruns first, and then refuses its larger buffer.
  const refusal =
    resized && resized !== name && opened.problem
      ? `the output "${resized}" failed: ${opened.problem}`
      : opened.problem;
  report({ type: 'output', output: { ...playing.info, priority }, problem: problem ?? refusal });
  const next = await new Promise<Next>((resolve) => {
    leave = resolve;
    const failed = (cause: string): void =>
      resolve({
        from: driver === 'PortAudio' ? 'miniaudio' : 'window',
        problem: `the output "${name}" failed: ${cause}`,
      });
    try {
      playing.start(sourceFor(playing), failed);
    } catch (error) {
      failed(messageOf(error));
    }
    checkOutput(playing, device);
    if (crash) resolve(undefined);
  });
  output = undefined;
  pastUnderruns += playing.underruns;
  await playing.close();
  return next;
}

async function run(): Promise<void> {
  warmUp(start.patch, start.watched);
  const priority = raisePriority();
  await raisePoolPriority();
  port.on('message', (command: EngineCommand) => {
    try {
      execute(command);
    } catch (error) {
      report({ type: 'notice', level: 'error', text: messageOf(error) });
    }
  });
  // A thread that ends with its stream open is unloaded under PortAudio's callback, which kills the whole
  // process. So a crash waits until the stream is closed.
  process.on('uncaughtException', (error) => {
    crash ??= error;
    leave(undefined);
  });
  try {
    for (let next: Next = { from: 'PortAudio' }; next && !quitting && !crash;)
      next = await playThrough(next, priority);
  } finally {
    process.removeAllListeners('uncaughtException');
  }
  if (crash) throw crash;
  port.close();
}

void run();
