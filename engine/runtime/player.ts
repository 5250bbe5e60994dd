import { clamp, TWO_PI } from '../dsp/math.ts';
import type { Playing, Stroke } from '../instruments/instrument.ts';
import type { PlayEvent, Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';

interface Key extends Tuning {
  note: number;
  dynamic: number;
  /** Let go, but held by the pedal. */
  released: boolean;
}

const OWN_PITCH: Tuning = { stretch: 1, fingering: -1 };
/** Controllers arrive in coarse steps, so they are followed with this time constant. */
const CONTROLLER_SECONDS = 0.015;
/** Below this much breath the tone stops altogether. */
const FAINTEST_BREATH = 0.1;

const towards = (value: number, goal: number, most: number): number =>
  Math.abs(goal - value) <= most ? goal : value + Math.sign(goal - value) * most;
const eased = (value: number, goal: number, share: number): number =>
  Math.abs(goal - value) < 1e-5 ? goal : value + share * (goal - value);

/** Turns keys and controllers into what a player does: one note at a time with legato, or strokes that ring on. */
export class Player {
  /** The newest key sounds. */
  keys: Key[] = [];
  /** Sounding with no key, at the patch's own pitch. */
  droning = false;
  pedal = false;
  bend = 0;
  /** −1 until a breath controller has spoken. */
  breath = -1;
  aftertouch = 0;
  strokes: Stroke[] = [];
  damping = false;

  gate = 0;
  onset = 0;
  dynamic = 0;
  /** Base-2 logarithms of the stretch. */
  pitch = 0;
  targetPitch = 0;
  glideDistance = 0;
  bent = 0;
  fingering = -1;
  readonly #struck: boolean;

  constructor(struck: boolean) {
    this.#struck = struck;
  }

  handle(event: PlayEvent): void {
    switch (event.type) {
      case 'gate':
        this.droning = event.on && !this.#struck;
        this.keys = [];
        if (!this.#struck) break;
        if (event.on) this.strokes.push({ key: -1, stretch: 1, dynamic: 0 });
        else this.damping = true;
        break;
      case 'strike':
        this.strokes.push({ key: -1, stretch: 1, dynamic: 0, place: { x: event.x, y: event.y } });
        break;
      case 'noteOn': {
        const dynamic = (event.velocity - MEDIUM_VELOCITY) / (127 - MEDIUM_VELOCITY);
        const tuning = event.tuning ?? OWN_PITCH;
        this.droning = false;
        if (this.#struck) this.strokes.push({ key: event.note, stretch: tuning.stretch, dynamic });
        else
          this.keys = [
            ...this.keys.filter(({ note, released }) => note !== event.note && !released),
            { ...tuning, note: event.note, dynamic, released: false },
          ];
        break;
      }
      case 'noteOff':
        for (const key of this.keys) key.released ||= key.note === event.note;
        this.#dropReleased();
        break;
      case 'sustain':
        this.pedal = event.on;
        this.#dropReleased();
        break;
      case 'allNotesOff':
        Object.assign(this, {
          keys: [],
          strokes: [],
          droning: false,
          pedal: false,
          damping: true,
          bend: 0,
          breath: -1,
          aftertouch: 0,
        });
        break;
      case 'bend':
        this.bend = event.semitones;
        break;
      case 'breath':
        this.breath = event.amount;
        break;
      case 'aftertouch':
        this.aftertouch = event.amount;
        break;
    }
  }

  /** Moves on by `seconds` to the time `now`, and says whether anything is still moving. */
  advance({ player }: Patch, seconds: number, now: number, into: Playing): boolean {
    const key = this.keys.at(-1);
    const sounding = key !== undefined || this.droning;
    const fromSilence = this.gate === 0;
    const share = (time: number): number => (time === 0 ? Infinity : seconds / time);

    const breathing = this.breath < 0 ? 1 : Math.min(1, this.breath / FAINTEST_BREATH);
    const gate = sounding ? breathing : 0;
    const rising = gate > this.gate;
    this.gate = towards(this.gate, gate, share(rising ? player.attack : player.release));
    this.onset = rising || this.gate === 0 ? this.gate : this.onset;

    const effort = this.breath < 0 ? (key?.dynamic ?? 0) : 2 * this.breath - 1;
    const dynamic = sounding ? effort + this.aftertouch * (1 - effort) : this.dynamic;
    this.dynamic = fromSilence
      ? dynamic
      : eased(this.dynamic, dynamic, Math.min(1, share(CONTROLLER_SECONDS)));

    if (sounding) {
      const { stretch, fingering } = key ?? OWN_PITCH;
      if (Math.log2(stretch) !== this.targetPitch)
        this.glideDistance = Math.abs(Math.log2(stretch) - this.pitch);
      this.targetPitch = Math.log2(stretch);
      this.fingering = fingering;
    }
    const jumps = player.glide === 0 || now === 0;
    this.pitch = jumps
      ? this.targetPitch
      : towards(this.pitch, this.targetPitch, this.glideDistance * share(player.glide));
    this.bent = eased(this.bent, this.bend, Math.min(1, share(CONTROLLER_SECONDS)));
    const vibrato = (player.vibratoDepth / 100) * Math.sin(TWO_PI * player.vibratoRate * now);

    into.gate = this.gate;
    into.onset = this.onset;
    into.dynamic = clamp(this.dynamic, -1, 1);
    into.stretch = 2 ** (this.pitch - (this.bent + vibrato) / 12);
    into.fingering = this.fingering;
    return (
      this.gate !== gate ||
      this.dynamic !== dynamic ||
      this.pitch !== this.targetPitch ||
      this.bent !== this.bend ||
      player.vibratoDepth > 0
    );
  }

  /** Skips the attack. */
  arrive(): void {
    this.gate = this.onset = 1;
  }

  /** The pedal holds only the last note, because only one can sound. */
  #dropReleased(): void {
    const held = this.keys.filter(({ released }) => !released);
    this.keys = this.pedal && held.length === 0 ? this.keys.slice(-1) : held;
  }
}
