import type { Patch } from '../../engine/patch/schema.ts';
import type { AudioStatus } from '../../protocol/notifications.ts';
import { FIRST_BUFFER, type Settings } from '../../protocol/settings.ts';
import type { BufferNeeds } from '../library/buffer-needs.ts';
import { AudioEngine, type EngineOwner } from './audio-engine.ts';
import { AutomaticBuffer } from './automatic-buffer.ts';
import type { Health } from './journal-reader.ts';
import type { EngineReport, Listening } from './messages.ts';
import { keyOf } from './outputs/output.ts';

export type SoundSettings = Pick<Settings, 'device' | 'bufferFrames' | 'automaticBuffer' | 'volume' | 'room'>;
export type SoundStatus = Omit<AudioStatus, 'recordedSeconds'>;

export interface SoundOwner extends Omit<EngineOwner, 'listening'> {
  settings(): SoundSettings;
  status(status: SoundStatus): void;
}

/** The audio thread with its output looked after: the status is put together here, and the buffer grown. */
export class LiveSound {
  readonly engine: AudioEngine;
  #output?: Extract<EngineReport, { type: 'output' }>['output'];
  /** In use now. What is remembered for the next start may be less. */
  #needs: Record<string, number>;
  readonly #automatic = new AutomaticBuffer();
  readonly #remembered: BufferNeeds;
  readonly #owner: SoundOwner;

  constructor(patch: Patch, remembered: BufferNeeds, owner: SoundOwner) {
    this.#owner = owner;
    this.#remembered = remembered;
    this.#needs = { ...remembered.values };
    this.engine = new AudioEngine(patch, {
      ...owner,
      listening: () => this.#listening(),
      receive: (report) => {
        if (report.type === 'output') this.#output = report.output;
        owner.receive(report);
      },
    });
    this.engine.followers.add({ checked: (health) => this.#checked(health) });
  }

  settingsChanged(): void {
    this.engine.send({ type: 'listening', listening: this.#listening() });
  }

  /** Has the automatic buffer of the present output start low again. */
  forgetBuffer(): void {
    if (!this.#output) return;
    this.#needs[keyOf(this.#output)] = FIRST_BUFFER;
    this.#remembered.set(keyOf(this.#output), FIRST_BUFFER);
  }

  #listening(): Listening {
    const { device, volume, room, automaticBuffer, bufferFrames } = this.#owner.settings();
    return automaticBuffer
      ? { device, volume, room, bufferFrames: FIRST_BUFFER, needs: this.#needs }
      : { device, volume, room, bufferFrames, needs: {} };
  }

  #checked(health: Health): void {
    const output = this.#output;
    if (!output) return;
    this.#owner.status({ ...output, ...health });
    const { now, later } = this.#automatic.observe(
      output.bufferFrames,
      health.underruns,
      health.load,
      performance.now(),
    );
    if (!this.#owner.settings().automaticBuffer) return;
    if (later) this.#remembered.set(keyOf(output), later);
    if (!now) return;
    this.#needs[keyOf(output)] = now;
    this.settingsChanged();
  }
}
