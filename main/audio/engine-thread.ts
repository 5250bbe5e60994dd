// The engine thread: runs the simulation and feeds the output. It waits for nothing but the output.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../engine/errors.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { AudioStatus } from '../../protocol/notifications.ts';
import { WINDOW_OUTPUT } from '../../protocol/settings.ts';
import { Audition } from './audition.ts';
import type { EngineCommand, EngineReport, EngineStart, Listening, Replies } from './messages.ts';
import { Monitor } from './monitor.ts';
import { listDevices, PortAudioOutput } from './portaudio.ts';
import { ScopeFeed } from './scope-feed.ts';
import { Playback } from './playback.ts';
import { warmUp } from './warm-up.ts';
import { WindowOutput } from './window-output.ts';

type Output = PortAudioOutput | WindowOutput;

const FRAME_SAMPLES = SOUND_RATE / 64;
const STATUS_SAMPLES = SOUND_RATE / 12;

const port = parentPort as MessagePort;
const start = workerData as EngineStart;
const report = (message: EngineReport, transfer: ArrayBufferLike[] = []): void =>
  port.postMessage(message, transfer as ArrayBuffer[]);

const scope = start.watched
  ? new ScopeFeed(start.framesInFlight, (frame) =>
      report(
        { type: 'frame', frame },
        frame.signals.map(({ buffer }) => buffer),
      ),
    )
  : undefined;
const playback = new Playback(start.patch, scope, {
  fault: (text) => report({ type: 'fault', text }),
  diskBehind: () =>
    report({
      type: 'notice',
      level: 'error',
      text: 'The disk cannot keep up, so the recording ends here. What it holds is still being written.',
    }),
});
const audition = new Audition(() => report({ type: 'auditionTaken' }));
const windowOutput = (): WindowOutput =>
  new WindowOutput((samples) => report({ type: 'sound', samples }, [samples.buffer]));

let listening: Listening = start.listening;
let output: Output;
let reopen = false;
let quitting = false;
let load = 0;
let crash: Error | undefined;

function openOutput(): Output {
  const problems: string[] = [];
  // A remembered device that is not plugged in gives way to the default one.
  for (const name of listening.device === WINDOW_OUTPUT ? [] : new Set([listening.device, ''])) {
    try {
      const opened = new PortAudioOutput(name, listening.bufferFrames);
      report({ type: 'output', device: opened.device, problem: problems.at(0) });
      return opened;
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  report({ type: 'output', problem: problems.at(-1) });
  return windowOutput();
}

function statusOf(monitor: Monitor): AudioStatus {
  const { device, rate, latencySeconds, underruns } = output;
  const recordedSeconds = (playback.recorderFeed?.recorder.samples ?? 0) / SOUND_RATE;
  const limiting = !playback.silent && playback.synthesiser.output.limiter.envelope > 0;
  return {
    device,
    rate,
    load,
    latencySeconds,
    underruns,
    level: monitor.level,
    limiting,
    recordedSeconds,
    listeningAt: audition.position,
  };
}

/** Plays until the output has to change. */
async function play(): Promise<void> {
  const monitor = new Monitor(output.frames, output.rate, output.channels);
  const sound = new Float64Array(output.frames);
  let [sinceFrame, sinceStatus, busyMs] = [0, 0, 0];
  while (!reopen && !crash && !(quitting && playback.silent)) {
    const began = performance.now();
    playback.fill(sound);
    audition.addTo(sound);
    ({ volume: monitor.volume, room: monitor.room } = listening);
    const samples = monitor.process(sound);
    if ((sinceFrame += sound.length) >= FRAME_SAMPLES) {
      scope?.flush(playback.synthesiser.simulation);
      sinceFrame = 0;
    }
    busyMs += performance.now() - began;
    if ((sinceStatus += sound.length) >= STATUS_SAMPLES) {
      load += 0.3 * ((busyMs * SOUND_RATE) / 1000 / sinceStatus - load);
      report({ type: 'status', status: statusOf(monitor) });
      monitor.level = sinceStatus = busyMs = 0;
    }
    if (playback.silent && playback.synthesiser.samples >= playback.stopAt) {
      playback.stopAt = Infinity;
      report({ type: 'finished', status: statusOf(monitor) });
    }
    try {
      await output.write(samples);
    } catch (error) {
      report({ type: 'output', problem: `the output "${output.device}" failed: ${messageOf(error)}` });
      void output.close();
      output = windowOutput();
      return;
    }
  }
}

function devices(): Replies['devices'] {
  try {
    return listDevices();
  } catch (error) {
    return messageOf(error);
  }
}

function execute(command: EngineCommand): void {
  switch (command.type) {
    case 'event':
      return playback.handle(command.event, command.prepared);
    case 'score':
      return playback.playScore(command.events);
    case 'restore':
      return playback.restore(command.snapshot);
    case 'transport':
      [playback.playing, playback.speed] = [command.playing, command.speed];
      playback.stopAt = playback.synthesiser.samples + Math.round((command.seconds ?? Infinity) * SOUND_RATE);
      return;
    case 'step':
      return playback.stepSilently(command.steps);
    case 'listening':
      reopen ||=
        command.listening.device !== listening.device ||
        command.listening.bufferFrames !== listening.bufferFrames;
      listening = command.listening;
      return;
    case 'queued':
      return output instanceof WindowOutput ? output.queued(command.seconds, command.underruns) : undefined;
    case 'record':
      return playback.record(command.line, command.probes);
    case 'stopRecording':
      return playback.stopRecording();
    case 'audition':
      return audition.queue(command.piece);
    case 'ask':
      return report({
        type: 'reply',
        question: command.question,
        value: command.question === 'devices' ? devices() : playback.past.recall(),
      });
    case 'quit':
      [quitting, playback.playing] = [true, false];
      return playback.stopRecording();
  }
}

async function run(): Promise<void> {
  warmUp(start.patch, start.watched);
  output = openOutput();
  port.on('message', (command: EngineCommand) => {
    try {
      execute(command);
    } catch (error) {
      report({ type: 'notice', level: 'error', text: messageOf(error) });
    }
  });
  // A thread that ends with its stream open is unloaded under PortAudio's callback, which kills the whole
  // process. So a crash waits until the stream is closed.
  process.on('uncaughtException', (error) => (crash ??= error));
  try {
    while (!quitting && !crash) {
      await play();
      if (!reopen) continue;
      reopen = false;
      await output.close();
      output = openOutput();
    }
  } finally {
    await output.close();
    process.removeAllListeners('uncaughtException');
  }
  if (crash) throw crash;
  port.close();
}

void run();
