import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeFault, parsePatch } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { unpack } from '../../engine/formats/binary.ts';
import { parseJson } from '../../engine/formats/text.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Synthesiser } from '../../engine/runtime/synthesiser.ts';
import { stampedSchema, type Checkpoint, type Stamped } from '../../engine/runtime/chunks.ts';
import { patchAfter, replay } from '../../engine/runtime/recorder.ts';
import { causeOf, readInput, readLines } from '../files.ts';
import { FILES, readManifest, type Manifest } from './format.ts';
import { StoredWav } from './wav-files.ts';

/** In format 1 no note was tongued. */
const slurred = (stamped: Stamped): Stamped =>
  stamped.event.type === 'noteOn' ? { ...stamped, event: { ...stamped.event, slurred: true } } : stamped;

/** A session on disk. Nothing long is ever loaded whole. */
export class Session {
  readonly manifest: Manifest;
  readonly audio: StoredWav;

  constructor(readonly folder: string) {
    this.manifest = readManifest(folder);
    this.audio = new StoredWav(join(folder, FILES.audio));
  }

  patch(): Patch {
    return readInput(join(this.folder, FILES.patch), (bytes) => parsePatch(parseJson(bytes)));
  }

  /** The events numbered from `from` up to `to`. A last line that a crash cut short is left out. */
  *events(from = 0, to = Infinity): Generator<Stamped> {
    const path = join(this.folder, FILES.events);
    if (!existsSync(path)) throw new InputError(`The session’s log of events, ${path}, is missing.`);
    let number = 0;
    let damage: string | undefined;
    for (const line of readLines(path)) {
      if (damage) throw new InputError(`${path}, line ${number}: ${damage}`);
      if (number++ < from || line.trim() === '') continue;
      if (number > to) return;
      let data: unknown;
      try {
        data = JSON.parse(line.replace('\uFEFF', ''));
      } catch {
        damage = 'this is not valid JSON.';
        continue;
      }
      const result = stampedSchema.safeParse(data);
      if (result.success) yield this.manifest.format === 1 ? slurred(result.data) : result.data;
      else damage = describeFault(result.error);
    }
  }

  /** A synthesiser in the starting state. If that state cannot be used, it starts from rest, and `notes` says so. */
  startingSynthesiser(notes: string[]): Synthesiser {
    const patch = this.patch();
    try {
      return Synthesiser.restore({ patch, state: unpack(readFileSync(join(this.folder, FILES.state))) });
    } catch (error) {
      notes.push(`The starting state cannot be used (${causeOf(error)}), so the replay starts from rest.`);
      return new Synthesiser(patch);
    }
  }

  /** A synthesiser in the exact state that the instrument had at this sample. */
  synthesiserAt(sample: number, notes: string[]): Synthesiser {
    const { synthesiser, ...from } = this.#checkpointBefore(sample) ?? {
      synthesiser: this.startingSynthesiser(notes),
      step: 0,
      sample: 0,
      events: 0,
    };
    const moves = replay(synthesiser, this.events(from.events), sample, from);
    while (!moves.next().done);
    return synthesiser;
  }

  /** Checkpoints only save time, so one that is damaged is passed over. */
  #checkpointBefore(sample: number): (Omit<Checkpoint, 'state'> & { synthesiser: Synthesiser }) | undefined {
    const folder = join(this.folder, FILES.checkpoints);
    const samples = existsSync(folder)
      ? readdirSync(folder).map((name) => Number(name.replace(/\.msgpack$/, '')))
      : [];
    for (const earlier of samples.filter((at) => at <= sample).sort((a, b) => b - a)) {
      try {
        const { state, ...place } = unpack(readFileSync(join(folder, `${earlier}.msgpack`))) as Checkpoint;
        return {
          ...place,
          synthesiser: Synthesiser.restore({
            patch: patchAfter(this.patch(), this.events(0, place.events)),
            state,
          }),
        };
      } catch {
        continue;
      }
    }
    return undefined;
  }
}
