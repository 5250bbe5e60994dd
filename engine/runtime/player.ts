import { clamp, TWO_PI } from '../dsp/math.ts';
import type { Playing } from '../elements/playing.ts';
import { WIDEST_BEND, type PlayEvent, type Tuning } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import type { Family } from '../port/part.ts';
import { handsOff, ownBlowing, restingPlayer, type Key } from './player-state.ts';
import { accentAt, dynamicOf, effortAt, leaningOn, PIANISSIMO, softnessAt } from './softness.ts';
import { holdFor, STOPPING_SECONDS } from './tonguing.ts';

const OWN_PITCH: Tuning = { stretch: 1, fingering: -1 };
/** Controllers arrive in coarse steps, so they are followed with this time constant. */
const CONTROLLER_SECONDS = 0.015;
const VOLUME_SECONDS = 0.005;
const EMBOUCHURE_SECONDS = 0.008;
/** Below this much breath the tone stops altogether. */
const FAINTEST_BREATH = 0.1;

/** In semitones, the widest step and what a step across the break counts as; and the seconds of leaning for each. Our choices. */
const SLUR = { step: 2, crossing: 4, leaning: 0.015 };

/** The vibrato that the modulation wheel adds at most, as in General MIDI 2. */
const MODULATION_CENTS = 50;

const shareOf = (seconds: number, whole: number): number => (whole === 0 ? Infinity : seconds / whole);
const towards = (value: number, goal: number, most: number): number =>
  Math.abs(goal - value) <= most ? goal : value + Math.sign(goal - value) * most;
const eased = (value: number, goal: number, share: number): number =>
  Math.abs(goal - value) < 1e-5 ? goal : value + share * (goal - value);

/** Turns keys and controllers into what a player does: one note at a time with legato, or strokes that ring on. */
export class Player {
  state = restingPlayer();
  readonly #struck: boolean;
  readonly #family: Family;

  constructor(struck: boolean, family: Family = 'reed') {
    this.#struck = struck;
    this.#family = family;
  }

  /** Neither holding a key nor sounding by itself. */
  get resting(): boolean {
    return this.state.keys.length === 0 && !this.state.droning;
  }

  handle(event: PlayEvent): void {
    const { state } = this;
    if (event.type === 'noteOn' || event.type === 'strike' || (event.type === 'gate' && event.on))
      state.muted = false;
    switch (event.type) {
      case 'gate':
        state.droning = event.on && !this.#struck;
        state.keys = [];
        if (!this.#struck) break;
        if (event.on) state.strokes.push({ key: -1, stretch: 1, dynamic: 0 });
        else state.damping = true;
        break;
      case 'strike':
        state.strokes.push({ key: -1, stretch: 1, dynamic: 0, place: { x: event.x, y: event.y } });
        break;
      case 'noteOn': {
        const dynamic = dynamicOf(event.velocity);
        const tuning = event.tuning ?? OWN_PITCH;
        const sounding = state.keys.at(-1);
        state.detached ||=
          !this.#struck && !event.slurred && !state.droning && (sounding?.note ?? event.note) === event.note;
        state.droning = false;
        if (this.#struck) state.strokes.push({ key: event.note, stretch: tuning.stretch, dynamic });
        else
          state.keys = [
            ...state.keys.filter(({ note, released }) => note !== event.note && !released),
            { ...tuning, note: event.note, dynamic, released: false, bend: 0 },
          ];
        break;
      }
      case 'retune':
        for (const key of state.keys)
          if (key.note === event.note) Object.assign(key, ownBlowing(), event.tuning);
        for (const due of state.strokes) if (due.key === event.note) due.stretch = event.tuning.stretch;
        break;
      case 'noteOff':
        for (const key of state.keys) key.released ||= key.note === event.note;
        this.#dropReleased();
        break;
      case 'sustain':
        state.pedal = event.on;
        this.#dropReleased();
        break;
      case 'allNotesOff':
        Object.assign(state, handsOff(), { damping: true });
        break;
      case 'silence':
        Object.assign(state, { keys: [], strokes: [], droning: false, damping: true, muted: true });
        break;
      case 'bend':
        if (event.note === undefined) state.bend = event.semitones;
        for (const key of state.keys) if (key.note === event.note) key.bend = event.semitones;
        break;
      case 'breath':
        state.breath = event.amount ?? -1;
        break;
      case 'modulation':
        state.modulation = event.amount;
        break;
      case 'volume':
        state.volume = event.gain;
        break;
      case 'aftertouch':
        state.aftertouch = event.amount;
        break;
    }
  }

  /** Moves on by `seconds` to the time `now`, and says whether anything is still moving. */
  advance({ player }: Patch, seconds: number, now: number, into: Playing): boolean {
    const { state } = this;
    const key = state.keys.length > 0 ? state.keys[state.keys.length - 1] : undefined;
    const sounding = key !== undefined || state.droning;
    const fromSilence = state.gate === 0;
    const following = Math.min(1, seconds / CONTROLLER_SECONDS);

    state.leaning = Math.max(0, state.leaning - seconds);
    if (key?.softAccent !== undefined) this.#slur(key);
    const tonguing = this.#tongue(key?.note, player.attack, seconds, now);
    const breathing = state.breath < 0 ? 1 : Math.min(1, state.breath / FAINTEST_BREATH);
    const gate = sounding ? breathing : 0;
    const rising = gate > state.gate;
    state.gate = towards(state.gate, gate, shareOf(seconds, rising ? player.attack : player.release));
    state.onset = rising || state.gate === 0 ? state.gate : state.onset;

    const effort = state.breath < 0 ? (key?.dynamic ?? 0) : 2 * state.breath - 1;
    const asked = Math.max(
      player.fullRange ? PIANISSIMO : -Infinity,
      effort + state.aftertouch * (1 - effort),
    );
    const share = (asked > 0 ? key?.loudShare : key?.softShare) ?? 1;
    const meant = sounding ? asked * share : state.dynamic;
    const leaning = key && state.leaning > 0 && player.accent > 0;
    const dynamic = leaning ? leaningOn(meant, key) : meant;
    const starting = fromSilence || state.tonguing.stopped === 1;
    const easing = Math.min(
      following,
      shareOf(seconds, dynamic < state.dynamic ? player.accent : player.accent / 2),
    );
    if (starting && sounding && player.accent > 0) {
      const accent = accentAt(dynamic, key ?? OWN_PITCH);
      state.dynamic = dynamic - Math.min(1, accent) * dynamic;
      state.push = Math.max(1, accent);
    } else {
      state.dynamic = fromSilence ? dynamic : eased(state.dynamic, dynamic, easing);
      state.push = eased(state.push, 1, Math.min(1, shareOf(seconds, player.accent)));
    }

    if (sounding) {
      const tuning: Tuning = key ?? OWN_PITCH;
      const { stretch, fingering, effort: wanted = 1, tension = 1, softTension = 1 } = tuning;
      state.targetBlowing.effort = wanted * effortAt(state.dynamic, tuning);
      state.targetBlowing.tension = tension * softTension ** softnessAt(state.dynamic, tuning);
      if (Math.log2(stretch) !== state.targetPitch)
        state.glideDistance = Math.abs(Math.log2(stretch) - state.pitch);
      state.targetPitch = Math.log2(stretch);
      state.fingering = fingering;
    }
    // The embouchure is set before the note starts.
    const { blowing, targetBlowing } = state;
    const setting = starting ? 1 : Math.min(1, seconds / EMBOUCHURE_SECONDS);
    blowing.effort = eased(blowing.effort, targetBlowing.effort, setting);
    blowing.tension = eased(blowing.tension, targetBlowing.tension, setting);
    const jumps = player.glide === 0 || now === 0;
    state.pitch = jumps
      ? state.targetPitch
      : towards(state.pitch, state.targetPitch, state.glideDistance * shareOf(seconds, player.glide));
    if (sounding) state.keyBend = key?.bend ?? 0;
    const bend = clamp(state.bend + state.keyBend, -WIDEST_BEND, WIDEST_BEND);
    state.bent = eased(state.bent, bend, following);
    state.modulated = eased(state.modulated, state.modulation, following);
    const volume = state.muted ? 0 : state.volume;
    state.gain = now === 0 ? volume : eased(state.gain, volume, Math.min(1, seconds / VOLUME_SECONDS));
    const depth = player.vibratoDepth + MODULATION_CENTS * state.modulated;
    const vibrato = (depth / 100) * Math.sin(TWO_PI * player.vibratoRate * now);

    into.gate = state.gate;
    into.onset = state.onset;
    into.stopped = state.tonguing.stopped;
    into.dynamic = player.dynamicRange * clamp(state.dynamic, -1, 1);
    into.stretch = 2 ** (state.pitch - (state.bent + vibrato) / 12);
    into.effort = blowing.effort * state.push;
    into.tension = blowing.tension;
    into.fingering = state.fingering;
    return (
      state.gate !== gate ||
      state.dynamic !== dynamic ||
      state.pitch !== state.targetPitch ||
      state.bent !== bend ||
      state.gain !== volume ||
      tonguing ||
      state.push !== 1 ||
      state.leaning > 0 ||
      blowing.effort !== targetBlowing.effort ||
      blowing.tension !== targetBlowing.tension ||
      state.modulated !== state.modulation ||
      depth > 0
    );
  }

  /** Skips the attack. */
  arrive(): void {
    this.state.gate = this.state.onset = 1;
  }

  /** Slurred, a leap across the break would stay in the old register, so it is tongued. */
  #slur({ note, register = 1, fingering }: Key): void {
    const { state } = this;
    const leap = state.tonguing.note < 0 ? 0 : Math.abs(note - state.tonguing.note);
    const crosses = register !== state.register;
    state.register = register;
    if (leap === 0 || state.gate === 0 || state.detached) return;
    if (crosses && leap > SLUR.step) state.detached = true;
    else if (fingering !== state.fingering)
      state.leaning = SLUR.leaning * (crosses ? SLUR.crossing : Math.min(12, leap));
  }

  /** Says whether the tongue is still at work. */
  #tongue(note: number | undefined, attack: number, seconds: number, now: number): boolean {
    const { state } = this;
    const { tonguing } = state;
    if (state.gate > 0) tonguing.until = now;
    if (state.detached) tonguing.hold = Math.max(tonguing.hold, holdFor(tonguing, now, this.#family));
    state.detached = false;
    tonguing.note = state.droning ? -1 : (note ?? tonguing.note);
    const held = tonguing.hold > 0;
    tonguing.hold = Math.max(0, tonguing.hold - seconds);
    const time = !held ? attack : state.gate > 0 ? STOPPING_SECONDS : 0;
    tonguing.stopped = towards(tonguing.stopped, Number(held), shareOf(seconds, time));
    return tonguing.stopped > 0;
  }

  /** The pedal holds only the last note, because only one can sound. */
  #dropReleased(): void {
    const { state } = this;
    const held = state.keys.filter(({ released }) => !released);
    state.keys = state.pedal && held.length === 0 ? state.keys.slice(-1) : held;
  }
}
