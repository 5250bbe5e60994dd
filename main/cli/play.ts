// The commands that use the sound card without a window: devices and play.
import { basename, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { Tuner } from '../../engine/runtime/tuner.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { ComputationError, InputError, messageOf } from '../../engine/errors.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { tuned } from '../../engine/runtime/render.ts';
import type { AudioStatus } from '../../protocol/notifications.ts';
import type { Device } from '../../protocol/requests.ts';
import { BUFFER_SIZES, settingsSchema } from '../../protocol/settings.ts';
import { AudioEngine } from '../audio/audio-engine.ts';
import type { EngineReport } from '../audio/messages.ts';
import { listDevices } from '../audio/portaudio.ts';
import { describeOutcome, startRecording, type RecordingOutcome } from '../sessions/recording.ts';
import { claimFolder } from '../sessions/writer.ts';
import { onInterrupt } from './inner-process.ts';
import { loadPatch, numeric, takesPatch } from './options.ts';
import { performanceOf, takesPerformance, type PerformanceOptions } from './performance.ts';
import { print, printTable, say } from './terminal.ts';

interface PlayOptions extends PerformanceOptions {
  record?: string;
  probes?: string;
  device: string;
  buffer: string;
  volume: number;
  room?: boolean;
}

const DEFAULTS = settingsSchema.parse({});

function devices({ json }: { json?: boolean }): void {
  let found: Device[] = [];
  try {
    found = listDevices();
    if (found.length === 0) say('There is no output device.');
  } catch (error) {
    say(`${messageOf(error)}.`);
  }
  if (json) print(formatJson(found).trimEnd());
  else if (found.length > 0)
    printTable(found.map(({ name, rate, isDefault }) => [name, `${rate} Hz`, isDefault ? 'default' : '']));
}

function chosenProbes(patch: Patch, list: string | undefined): string[] {
  const known = instrumentOf(patch)
    .probes(patch)
    .map(({ name }) => name);
  const chosen = list
    ?.split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  const unknown = chosen?.find((name) => !known.includes(name));
  if (unknown) throw new InputError(`"${patch.name}" has no probe "${unknown}". It has ${known.join(', ')}.`);
  return chosen ?? DEFAULTS.recordedProbes;
}

async function play(source: string, options: PlayOptions): Promise<void> {
  const patch = loadPatch(source, options);
  const { seconds, events } = performanceOf(patch, options);
  const tuner = new Tuner(patch);
  const score = events?.map(({ seconds: at, event }) => ({ seconds: at, event: tuned(event, tuner) }));
  const probes = chosenProbes(patch, options.probes);
  if (options.record) claimFolder(options.record);

  let status: AudioStatus | undefined;
  let recording: Promise<RecordingOutcome> | undefined;
  let begun = false;
  let end: (failure?: Error) => void = () => undefined;
  const ended = new Promise<Error | undefined>((settle) => (end = settle));

  const begin = (device: string): void => {
    begun = true;
    say(`Playing "${patch.name}" through "${device}"${seconds ? '' : '; press Ctrl-C to stop'}.`);
    if (score) engine.send({ type: 'event', event: { type: 'restart', idle: true } });
    if (options.record)
      recording = startRecording(engine, options.record, basename(resolve(options.record)), probes);
    void recording?.then(({ problem }) => problem && end());
    if (score) engine.send({ type: 'score', events: score });
    engine.send({ type: 'transport', playing: true, speed: 1, seconds });
  };
  const receive = (report: EngineReport): void => {
    if (report.type === 'status' || report.type === 'finished')
      status = report.status.device ? report.status : status;
    if (report.type === 'finished') end();
    if (report.type === 'fault' || report.type === 'notice') end(new ComputationError(report.text));
    if (report.type !== 'output') return;
    if (report.device && !report.problem) begin(report.device);
    else
      end(
        new (begun ? ComputationError : InputError)(
          `Cannot play, because ${report.problem ?? 'there is no such device'}. "oscillarium render" needs no sound card.`,
        ),
      );
  };
  const listening = {
    device: options.device,
    bufferFrames: Number(options.buffer),
    volume: options.volume,
    room: options.room ?? false,
  };
  const engine = new AudioEngine({
    start: () => ({ patch, listening, watched: false }),
    receive,
    crashed: (cause) => end(new ComputationError(`The sound engine crashed: ${cause}.`)),
  });
  onInterrupt(() => end());

  const failure = await ended;
  const [outcome] = await Promise.all([recording, engine.close()]);
  if (status)
    print(
      `${status.underruns} underruns, load ${Math.round(100 * status.load)} %, latency ${Math.round(1000 * status.latencySeconds)} ms at ${status.rate} Hz`,
    );
  if (outcome?.problem) throw new ComputationError(describeOutcome(outcome, options.record as string));
  if (outcome) say(describeOutcome(outcome, options.record as string));
  if (failure) throw failure;
}

export function addPlaying(program: Command): void {
  program
    .command('devices')
    .description('list the sound outputs')
    .option('--json', 'as JSON')
    .action(devices);
  takesPerformance(takesPatch(program.command('play').description('play through PortAudio with no window')))
    .option('--record <folder>', 'record a session into this new folder')
    .option(
      '--probes <names>',
      `the probes to record, separated by commas (default: ${DEFAULTS.recordedProbes.join(',')})`,
    )
    .option('--device <name>', 'the output, as "devices" lists it', '')
    .addOption(
      new Option('--buffer <frames>', 'buffer size')
        .choices(BUFFER_SIZES.map(String))
        .default(String(DEFAULTS.bufferFrames)),
    )
    .addOption(numeric('--volume <v>', 'monitor volume', 0, 1).default(DEFAULTS.volume))
    .option('--room', 'add a small room to the monitor')
    .action(play);
}
