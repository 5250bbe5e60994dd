// The commands that simulate to a file: render and replay.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { decibels } from '../../engine/dsp/math.ts';
import { ComputationError, InputError } from '../../engine/errors.ts';
import { csvLine } from '../../engine/formats/csv.ts';
import { SAMPLE_FORMATS, wavFile, type SampleFormat } from '../../engine/formats/wav.ts';
import type { TimedEvent } from '../../engine/patch/events.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import { renderBlocks, Score } from '../../engine/runtime/render.ts';
import { Simulation } from '../../engine/runtime/simulation.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { describeReplay, type ReplayReport } from '../../protocol/requests.ts';
import { replayedSound } from '../sessions/replays.ts';
import { Session } from '../sessions/session.ts';
import { loadPatch, numeric, takesPatch } from './options.ts';
import { performanceOf, takesPerformance, type PerformanceOptions } from './performance.ts';
import { addProgress, beginProgress, counted } from './progress.ts';
import { checkExtension, say, writeResult } from './terminal.ts';

interface RenderOptions extends PerformanceOptions {
  output?: string;
  steps?: number;
  rate?: number;
  format: SampleFormat;
}

const DEFAULT_SECONDS = 2;

function* signalLines(patch: Patch, steps: number, events?: TimedEvent[]): Generator<string> {
  const simulation = new Simulation(patch, { idle: events !== undefined });
  const score = new Score(patch, events);
  beginProgress('Rendering', steps);
  yield csvLine(['t', ...simulation.probes.map(({ name }) => name)]);
  while (simulation.step < steps) {
    const first = simulation.step;
    const count = Math.min(steps - first, score.play(first, simulation));
    simulation.run(count);
    addProgress(count);
    if (simulation.faultStep >= 0)
      throw new ComputationError(
        `The instrument blew up at step ${simulation.faultStep}. Some part of it makes energy: check that |r̂| stays below 1.`,
      );
    for (let i = 0; i < count; i++)
      yield csvLine([(first + i) / stepRate(patch), ...simulation.signals.map((signal) => signal[i])]);
  }
}

function render(source: string, options: RenderOptions): Promise<void> {
  const { output, steps, rate = SOUND_RATE, format } = options;
  const extension = checkExtension(output, 'render', '.wav', '.csv');
  const signals = extension === '.csv' || (extension === '' && steps !== undefined);
  if (signals && options.rate)
    throw new InputError(
      '--rate is the rate of a sound file. A CSV file has one row for each simulation step; set the parameter "oversampling" or "rate" to change those.',
    );
  if (!signals && !output && process.stdout.isTTY)
    throw new InputError('Name the sound file with -o, such as -o note.wav.');
  const patch = loadPatch(source, options);
  const { events, seconds = steps === undefined ? DEFAULT_SECONDS : steps / stepRate(patch) } = performanceOf(
    patch,
    options,
  );
  if (signals)
    return writeResult(output, signalLines(patch, steps ?? Math.round(seconds * stepRate(patch)), events));

  function* sound(): Generator<Float32Array> {
    beginProgress('Rendering', seconds * rate);
    const leastGain = yield* counted(renderBlocks(patch, { seconds, rate, events }));
    if (leastGain < 1)
      say(
        `The limiter turned the sound down by up to ${(-decibels(leastGain)).toFixed(1)} dB. Lower output.gain to avoid that.`,
      );
  }
  return writeResult(output, wavFile({ rate, channels: 1, format }, Math.round(seconds * rate), sound()));
}

async function replay(
  folder: string,
  { output, format }: Pick<RenderOptions, 'output' | 'format'>,
): Promise<void> {
  checkExtension(output, 'replay', '.wav');
  const session = new Session(folder);
  if (
    output &&
    existsSync(output) &&
    dirname(realpathSync(output)) === realpathSync(folder) &&
    /^(audio|probes(-\d+)?)\.wav$|\.(jsonl?|msgpack)$/i.test(basename(realpathSync(output)))
  ) {
    throw new InputError(
      `${output} is part of the session, and a recording is never overwritten. Choose another file.`,
    );
  }
  const report: ReplayReport = { notes: [] };
  beginProgress('Replaying', session.audio.frames);
  const blocks = counted(replayedSound(session, report));
  if (output)
    await writeResult(
      output,
      wavFile({ rate: SOUND_RATE, channels: 1, format }, session.audio.frames, blocks),
    );
  else while (!blocks.next().done);
  if (report.differsFrom !== undefined) throw new ComputationError(describeReplay(report));
  say(describeReplay(report));
}

export function addRendering(program: Command): void {
  const format = (): Option =>
    new Option('--format <format>', 'samples as 32-bit float, or 24-bit or 16-bit')
      .choices(SAMPLE_FORMATS)
      .default('float');
  takesPerformance(
    takesPatch(
      program.command('render').description('simulate to a sound file, or to a table of every probe'),
    ),
  )
    .addOption(numeric('--steps <n>', 'how many simulation steps', 1, 1e10, true).conflicts('seconds'))
    .addOption(numeric('--rate <hz>', `the sound file’s rate (default: ${SOUND_RATE})`, 8000, 384_000, true))
    .addOption(format())
    .option('-o, --output <file>', 'a .wav or .csv file')
    .action(render);
  program
    .command('replay')
    .description('simulate a session again, and compare it with its recording')
    .argument('<folder>', 'the session')
    .addOption(format())
    .option('-o, --output <file>', 'write the replay to this .wav file')
    .action(replay);
}
