// The commands that use the sound card without a window: devices and play.
import { basename, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { formatJson } from '../../engine/editing/patches.ts';
import { ComputationError, InputError } from '../../engine/errors.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { describeDelay } from '../../protocol/notifications.ts';
import { BUFFER_SIZES, FIRST_BUFFER, settingsSchema } from '../../protocol/settings.ts';
import { findDevices } from '../audio/devices.ts';
import { LiveSound, type SoundSettings, type SoundStatus } from '../audio/live-sound.ts';
import type { EngineReport } from '../audio/messages.ts';
import { BufferNeeds } from '../library/buffer-needs.ts';
import { libraryFolder } from '../paths.ts';
import { describeOutcome, Recording } from '../sessions/recording.ts';
import { claimFolder } from '../sessions/writer.ts';
import { onInterrupt } from './inner-process.ts';
import { loadPatch, numeric, takesPatch } from './options.ts';
import { performanceOf, takesPerformance, type PerformanceOptions } from './performance.ts';
import { endProgress } from './progress.ts';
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

const AUTOMATIC = 'auto';

async function devices({ json }: { json?: boolean }): Promise<void> {
  const { devices: found, problem } = await findDevices();
  if (problem) say(`${problem}${found.length > 0 ? ', so only the default output can be used' : ''}.`);
  else if (found.length === 0) say('There is no output device.');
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

function settingsOf({ device, buffer, volume, room = false }: PlayOptions): SoundSettings {
  const automaticBuffer = buffer === AUTOMATIC;
  const bufferFrames = BUFFER_SIZES.find((size) => String(size) === buffer) ?? FIRST_BUFFER;
  return { device, automaticBuffer, bufferFrames, volume, room };
}

async function play(source: string, options: PlayOptions): Promise<void> {
  const patch = loadPatch(source, options);
  const { seconds, events } = performanceOf(patch, options);
  endProgress();
  const probes = chosenProbes(patch, options.probes);
  const folder = options.record;
  if (folder) claimFolder(folder);

  let status: SoundStatus | undefined;
  let recording: Recording | undefined;
  let begun = false;
  let end: (failure?: Error) => void = () => undefined;
  const ended = new Promise<Error | undefined>((settle) => (end = settle));

  const begin = (device: string): void => {
    begun = true;
    say(`Playing "${patch.name}" through "${device}"${seconds ? '' : '; press Ctrl-C to stop'}.`);
    if (events) engine.play({ type: 'restart', idle: true });
    if (folder)
      recording = new Recording(engine, {
        folder,
        title: basename(resolve(folder)),
        probes,
        diskBehind: () => end(),
      });
    void recording?.done.then(({ problem }) => problem && end());
    if (events) engine.cue(events);
    engine.send({ type: 'transport', playing: true, speed: 1, seconds });
  };
  const receive = (report: EngineReport): void => {
    if (report.type === 'finished') end();
    if (report.type === 'fault' || report.type === 'notice') end(new ComputationError(report.text));
    if (report.type !== 'output') return;
    const { output, problem } = report;
    if (output.device && !problem) return begun ? undefined : begin(output.device);
    end(
      new (begun ? ComputationError : InputError)(
        `Cannot play, because ${problem ?? 'there is no such device'}. "oscillarium render" needs no sound card.`,
      ),
    );
  };
  const needs = new BufferNeeds(libraryFolder());
  const { engine } = new LiveSound(patch, needs, {
    watched: false,
    settings: () => settingsOf(options),
    status: (latest) => (status = latest.device ? latest : status),
    receive,
    crashed: (cause) => end(new ComputationError(`The sound engine crashed: ${cause}.`)),
  });
  onInterrupt(() => end());

  const failure = await ended;
  const [outcome] = await Promise.all([recording?.stop(), engine.close(), needs.close()]);
  if (status) {
    print(
      `${status.underruns} underruns, load ${Math.round(100 * status.load)} %, latency ${Math.round(1000 * status.queuedSeconds)} ms at ${status.rate} Hz`,
    );
    say(describeDelay(status));
  }
  if (outcome?.problem) throw new ComputationError(describeOutcome(outcome, folder as string));
  if (outcome) say(describeOutcome(outcome, folder as string));
  if (failure) throw failure;
}

export function addPlaying(program: Command): void {
  program
    .command('devices')
    .description('list the sound outputs')
    .option('--json', 'as JSON')
    .action(devices);
  takesPerformance(
    takesPatch(program.command('play').description('play through the sound card with no window')),
  )
    .option('--record <folder>', 'record a session into this new folder')
    .option(
      '--probes <names>',
      `the probes to record, separated by commas (default: ${DEFAULTS.recordedProbes.join(',')})`,
    )
    .option('--device <name>', 'the output, as "devices" lists it', '')
    .addOption(
      new Option('--buffer <frames>', 'buffer size; auto grows it if the sound breaks')
        .choices([AUTOMATIC, ...BUFFER_SIZES.map(String)])
        .default(AUTOMATIC),
    )
    .addOption(numeric('--volume <v>', 'monitor volume', 0, 1).default(DEFAULTS.volume))
    .option('--room', 'add a small room to the monitor')
    .action(play);
}
