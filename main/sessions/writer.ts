import { closeSync, mkdirSync, openSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatJson } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { pack } from '../../engine/formats/binary.ts';
import type { Chunk, ProbeRun } from '../../engine/runtime/chunks.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { ProbeFile } from '../../protocol/requests.ts';
import { causeOf, writeAll } from '../files.ts';
import { VERSION } from '../paths.ts';
import { saveFileSync } from '../saving.ts';
import { FILES, readManifest, SESSION_FORMAT, writeManifest } from './format.ts';
import { GrowingWav } from './wav-files.ts';

/** Makes the folder for a new session. One that holds anything at all is left alone. */
export function claimFolder(folder: string): void {
  let entries: string[];
  try {
    mkdirSync(folder, { recursive: true });
    entries = readdirSync(folder);
  } catch (error) {
    throw new InputError(`Cannot record to ${folder}: ${causeOf(error)}.`);
  }
  if (entries.length > 0)
    throw new InputError(
      `${folder} already exists and is not empty. A session is never overwritten; choose a new folder.`,
    );
}

/** Writes with blocking calls, because the asynchronous ones share a thread pool with the sound card. */
export class SessionWriter {
  readonly #folder: string;
  readonly #events: number;
  readonly #audio: GrowingWav;
  #probes?: { wav: GrowingWav; description: ProbeFile };

  constructor(folder: string, title: string, { patch, state }: Snapshot) {
    this.#folder = folder;
    this.#events = openSync(join(folder, FILES.events), 'wx');
    writeFileSync(join(folder, FILES.patch), formatJson(patch));
    writeFileSync(join(folder, FILES.state), pack(state));
    this.#audio = new GrowingWav(join(folder, FILES.audio), SOUND_RATE, 1);
    writeManifest(folder, {
      format: SESSION_FORMAT,
      version: VERSION,
      title,
      notes: '',
      created: new Date().toISOString(),
      probeFiles: [],
    });
  }

  get samples(): number {
    return this.#audio.frames;
  }

  /** Events go first, so that whatever sound survives a crash can be replayed. */
  write({ events, sound, probes, checkpoint }: Chunk): void {
    writeAll(this.#events, Buffer.from(events.map((stamped) => `${JSON.stringify(stamped)}\n`).join('')));
    this.#audio.append(sound);
    for (const run of probes) this.#probeFileFor(run).append(run.values);
    if (!checkpoint) return;
    mkdirSync(join(this.#folder, FILES.checkpoints), { recursive: true });
    saveFileSync(
      join(this.#folder, FILES.checkpoints, `${checkpoint.sample}.msgpack`),
      Buffer.from(pack(checkpoint)),
    );
  }

  close(): void {
    closeSync(this.#events);
    this.#audio.close();
    this.#probes?.wav.close();
  }

  /** A WAV file has one rate and one set of channels, so a patch with others starts a new file. */
  #probeFileFor({ step, sample, rate, names }: ProbeRun): GrowingWav {
    const current = this.#probes;
    const continues =
      current?.description.rate === rate &&
      current.description.names.join() === names.join() &&
      current.description.step + current.wav.frames === step;
    if (continues) return current.wav;
    // Read afresh, because the title may have been edited meanwhile.
    const manifest = readManifest(this.#folder);
    const count = manifest.probeFiles.length;
    const description = {
      file: count === 0 ? 'probes.wav' : `probes-${count + 1}.wav`,
      step,
      sample,
      rate,
      names,
    };
    this.#probes = {
      wav: new GrowingWav(join(this.#folder, description.file), rate, names.length),
      description,
    };
    current?.wav.close();
    writeManifest(this.#folder, { ...manifest, probeFiles: [...manifest.probeFiles, description] });
    return this.#probes.wav;
  }
}
