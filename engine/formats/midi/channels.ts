// Sixteen MIDI channels into one player. Each keeps its own notes and controllers, and the player follows the channel
// of the newest note. Files and keyboards both come through here.
import { clamp } from '../../dsp/math.ts';
import { WIDEST_BEND, type PlayEvent } from '../../patch/events.ts';

export type Message = ArrayLike<number> & Iterable<number>;

export const STATUS = {
  noteOff: 0x80,
  noteOn: 0x90,
  keyPressure: 0xa0,
  controller: 0xb0,
  pressure: 0xd0,
  bend: 0xe0,
};
const CONTROLLER = {
  modulation: 1,
  breath: 2,
  data: 6,
  volume: 7,
  expression: 11,
  fineData: 38,
  sustain: 64,
  unregisteredLow: 98,
  unregisteredHigh: 99,
  parameterLow: 100,
  parameterHigh: 101,
  allSoundOff: 120,
  reset: 121,
  allNotesOff: 123,
};
const PARAMETER = { bendRange: 0, zone: 6, none: 0x3fff };
const BEND_RANGE = { usual: 2, member: 48 };
/** General MIDI starts the volume here, so this plays the patch at its own level. */
const USUAL_VOLUME = 100;
const MASTERS = [0, 15];

/** What a controller sends to make channel 1 the master of MPE notes on all the others. */
export const MPE_ON: readonly Message[] = [
  [STATUS.controller, CONTROLLER.parameterHigh, 0],
  [STATUS.controller, CONTROLLER.parameterLow, PARAMETER.zone],
  [STATUS.controller, CONTROLLER.data, 15],
];

/** Whether a controller's number may be tied to a parameter: it neither sets up a channel nor is a channel mode. */
export const isFreeController = (number: number): boolean =>
  number < CONTROLLER.allSoundOff &&
  ![CONTROLLER.data, CONTROLLER.fineData].includes(number) &&
  (number < CONTROLLER.unregisteredLow || number > CONTROLLER.parameterHigh);

/** What "reset all controllers" puts back. The volume and the bend range stay. */
const RESET = {
  bend: 0,
  modulation: 0,
  expression: 1,
  pressure: 0,
  pedal: false,
  breath: -1,
  parameter: PARAMETER.none,
};
type Channel = typeof RESET & { volume: number; range: number; master?: number };

interface Key {
  channel: number;
  note: number;
  pressure: number;
  /** The bend that the player has been told is this note's alone. */
  bend: number;
}

const UNTOUCHED = { semitones: 0, breath: -1, aftertouch: 0, modulation: 0, gain: 1, pedal: false };

export class Channels {
  readonly #channels = Array.from({ length: 16 }, (): Channel => ({
    ...RESET,
    volume: 1,
    range: BEND_RANGE.usual,
  }));
  /** The oldest first. A note that is struck again before it is let go stands here twice. */
  #keys: Key[] = [];
  /** The channel of the newest note, once there has been one. */
  #playing?: number;
  /** Notes have come on several channels, so a bend belongs to its own channel's notes. */
  #apart = false;
  #speaking = 0;
  #told = UNTOUCHED;

  /** The master channel of the MPE zone that this channel is a member of. */
  masterOf(channel: number): number | undefined {
    return this.#channels[channel].master;
  }

  /** For when the player has been told to let go of everything. */
  forget(): void {
    for (const channel of this.#channels) Object.assign(channel, RESET, { volume: 1 });
    [this.#keys, this.#playing, this.#apart, this.#told] = [[], undefined, false, UNTOUCHED];
  }

  /** For a player that has started afresh while the controllers stayed where they were. */
  retell(): PlayEvent[] {
    this.#told = UNTOUCHED;
    return this.#controllers();
  }

  /** What a message asks of the player. */
  receive([status, first = 0, second = 0]: Message): PlayEvent[] {
    const [kind, number, a, b] = [status & 0xf0, status & 15, first & 127, second & 127];
    const channel = this.#channels[number];
    const own = this.#keys.filter((key) => key.channel === number);
    let events: PlayEvent[] = [];
    if (kind === STATUS.noteOn && b > 0) return this.#press(number, a, b);
    if (kind === STATUS.noteOn || kind === STATUS.noteOff)
      events = this.#release(own.filter(({ note }) => note === a).slice(0, 1));
    else if (kind === STATUS.controller) events = this.#control(number, a, b);
    else if (kind === STATUS.bend) channel.bend = (128 * b + a - 8192) / 8192;
    else if (kind === STATUS.pressure) channel.pressure = a / 127;
    else if (kind === STATUS.keyPressure)
      for (const key of own) key.pressure = key.note === a ? b / 127 : key.pressure;
    else return [];
    this.#speaking = number;
    return [...events, ...this.#controllers(), ...this.#noteBends()];
  }

  #press(channel: number, note: number, velocity: number): PlayEvent[] {
    this.#apart ||= (this.#playing ?? channel) !== channel || this.masterOf(channel) !== undefined;
    this.#keys.push({ channel, note, pressure: 0, bend: 0 });
    return [...this.#controllers(), { type: 'noteOn', note, velocity }, ...this.#noteBends()];
  }

  /** A pitch sounds until the last of its keys is let go. */
  #release(keys: readonly Key[]): PlayEvent[] {
    this.#keys = this.#keys.filter((key) => !keys.includes(key));
    const ended = keys.map(({ note }) => note).filter((note) => !this.#keys.some((key) => key.note === note));
    return [...new Set(ended)].map((note) => ({ type: 'noteOff', note }));
  }

  #control(number: number, controller: number, value: number): PlayEvent[] {
    const channel = this.#channels[number];
    const reaches = (other: number): boolean => other === number || this.masterOf(other) === number;
    const keys = this.#keys.filter((key) => reaches(key.channel));
    if (controller === CONTROLLER.allSoundOff) {
      const alone = keys.length === this.#keys.length && reaches(this.#playing ?? number);
      return [...this.#release(keys), ...(alone ? [{ type: 'silence' } as const] : [])];
    }
    // The four changes of mode also end all notes.
    if (controller >= CONTROLLER.allNotesOff) return this.#release(keys);
    if (controller === CONTROLLER.reset) {
      this.#channels.forEach((each, other) => reaches(other) && Object.assign(each, RESET));
      for (const key of keys) key.pressure = 0;
    } else if (controller === CONTROLLER.modulation) channel.modulation = value / 127;
    else if (controller === CONTROLLER.breath) channel.breath = value / 127;
    else if (controller === CONTROLLER.volume) channel.volume = (value / USUAL_VOLUME) ** 2;
    else if (controller === CONTROLLER.expression) channel.expression = (value / 127) ** 2;
    else if (controller === CONTROLLER.sustain) channel.pedal = value >= 64;
    else this.#setUp(number, controller, value);
    return [];
  }

  #setUp(number: number, controller: number, value: number): void {
    const channel = this.#channels[number];
    const { parameter, master, range } = channel;
    const setRange = (semitones: number): void => {
      for (const each of this.#channels)
        if (each === channel || (master !== undefined && each.master === master)) each.range = semitones;
    };
    if (controller === CONTROLLER.parameterHigh) channel.parameter = (value << 7) | (parameter & 127);
    else if (controller === CONTROLLER.parameterLow) channel.parameter = (parameter & ~127) | value;
    else if (controller === CONTROLLER.unregisteredHigh || controller === CONTROLLER.unregisteredLow)
      channel.parameter = PARAMETER.none;
    else if (controller === CONTROLLER.data && parameter === PARAMETER.bendRange) setRange(value);
    else if (controller === CONTROLLER.fineData && parameter === PARAMETER.bendRange)
      setRange(Math.floor(range) + Math.min(value, 99) / 100);
    else if (controller === CONTROLLER.data && parameter === PARAMETER.zone && MASTERS.includes(number))
      this.#setZone(number, value);
  }

  #setZone(master: number, members: number): void {
    for (const [number, channel] of this.#channels.entries()) {
      const member = number !== master && Math.abs(number - master) <= members;
      if (member) Object.assign(channel, { master, range: BEND_RANGE.member });
      else if (number === master || channel.master === master)
        Object.assign(channel, { master: undefined, range: BEND_RANGE.usual });
    }
  }

  /** A zone's master bends all its notes together. */
  #bendsAlone(number: number): boolean {
    return this.#apart && !this.#channels.some(({ master }) => master === number);
  }

  #semitonesOf(number: number | undefined): number {
    const channel = number === undefined ? undefined : this.#channels[number];
    return channel ? clamp(channel.bend * channel.range, -WIDEST_BEND, WIDEST_BEND) + 0 : 0;
  }

  /** Whatever differs from what the player was last told. Before any note, every channel is heard. */
  #controllers(): PlayEvent[] {
    const key = this.#keys.at(-1);
    this.#playing = key?.channel ?? this.#playing;
    const number = this.#playing ?? this.#speaking;
    const own = this.#channels[number];
    const zone = own.master === undefined ? { ...RESET, volume: 1 } : this.#channels[own.master];
    const told = this.#told;
    const now = (this.#told = {
      semitones: this.#semitonesOf(own.master ?? (this.#bendsAlone(number) ? undefined : number)),
      breath: own.breath < 0 ? zone.breath : own.breath,
      aftertouch: Math.max(own.pressure, zone.pressure, key?.pressure ?? 0),
      modulation: Math.max(own.modulation, zone.modulation),
      gain: own.volume * own.expression * zone.volume * zone.expression,
      pedal: own.pedal || zone.pedal,
    });
    const changes: (PlayEvent | false)[] = [
      now.semitones !== told.semitones && { type: 'bend', semitones: now.semitones },
      now.breath !== told.breath &&
        (now.breath < 0 ? { type: 'breath' } : { type: 'breath', amount: now.breath }),
      now.aftertouch !== told.aftertouch && { type: 'aftertouch', amount: now.aftertouch },
      now.modulation !== told.modulation && { type: 'modulation', amount: now.modulation },
      now.gain !== told.gain && { type: 'volume', gain: now.gain },
      now.pedal !== told.pedal && { type: 'sustain', on: now.pedal },
    ];
    return changes.filter((event) => event !== false);
  }

  #noteBends(): PlayEvent[] {
    const newest = new Map(this.#keys.map((key) => [key.note, key]));
    return [...newest.values()].flatMap((key): PlayEvent[] => {
      const semitones = this.#bendsAlone(key.channel) ? this.#semitonesOf(key.channel) : 0;
      if (semitones === key.bend) return [];
      key.bend = semitones;
      return [{ type: 'bend', note: key.note, semitones }];
    });
  }
}
