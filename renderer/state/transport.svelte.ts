import type { PlayEvent } from '../../engine/patch/events.ts';
import type { AudioStatus } from '../../protocol/notifications.ts';
import type { Transport } from '../../protocol/requests.ts';
import { ask, on, tell } from './link.ts';
import { notices } from './notices.svelte.ts';

const STARTS: PlayEvent['type'][] = ['noteOn', 'allNotesOff', 'restart', 'orbit'];

/** Playing, stopping and recording. */
class TransportControls {
  state: Transport = $state.raw({ playing: false, speed: 1, recording: false, listening: false });
  status: AudioStatus | undefined = $state.raw();
  /** The breath is stopped or the bow is off the string, whether by hand or because keys have taken over. */
  lifted = $state(false);
  /** The last event that decided which note sounds, if any does. */
  lastStart: PlayEvent | undefined = $state.raw();
  /** Told of each event that has gone to the player. */
  sent?: (event: PlayEvent) => void;
  #markers = 0;

  constructor() {
    on('transport', ({ transport }) => (this.state = transport));
    on('status', ({ status }) => (this.status = status));
  }

  send(event: PlayEvent): void {
    if (event.type === 'gate') this.lifted = !event.on;
    if (event.type === 'restart' || event.type === 'orbit' || event.type === 'load') this.lifted = false;
    if (event.type === 'noteOn' || event.type === 'allNotesOff') this.lifted = true;
    if (STARTS.includes(event.type)) this.lastStart = event;
    tell('play', { event });
    this.sent?.(event);
  }

  /** Sends an event that is meant to be heard now, starting the transport if need be. */
  sound(event: PlayEvent): void {
    const plays = event.type === 'noteOn' || event.type === 'strike';
    if (plays && !this.state.playing) this.send({ type: 'restart', idle: true });
    this.send(event);
    this.run(true);
  }

  run(playing: boolean, speed = this.state.speed): void {
    if (playing === this.state.playing && speed === this.state.speed) return;
    this.state = { ...this.state, playing, speed };
    tell('transport', { playing, speed });
  }

  /** Play goes on from where Stop left off, except that a struck instrument is struck again. */
  toggle(struck: boolean): void {
    if (this.state.listening) return tell('stopListening', {});
    if (!this.state.playing && struck) this.send({ type: 'restart' });
    else if (!this.state.playing && this.lifted) this.send({ type: 'gate', on: true });
    this.run(!this.state.playing);
  }

  step(): void {
    this.run(false);
    tell('step', { steps: 1 });
  }

  async toggleRecording(): Promise<void> {
    if (this.state.recording) return ask('stopRecording', {});
    this.#markers = 0;
    await ask('startRecording', {});
    // A recording follows the simulation's time, which stands still while it is stopped.
    this.run(true);
  }

  async keep(): Promise<void> {
    notices.add('info', `What has just been played is kept in the session "${await ask('keepRecent', {})}".`);
  }

  mark(): void {
    this.send({ type: 'marker', label: `Marker ${++this.#markers}` });
    notices.add(
      'info',
      `Marker ${this.#markers} is set${this.state.recording ? '' : ', and is kept if you keep the last 30 seconds'}.`,
    );
  }
}

export const transport = new TransportControls();
