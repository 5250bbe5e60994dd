import { findDefinition } from '../../engine/editing/parameters.ts';
import { Channels, isFreeController, MPE_ON, STATUS } from '../../engine/formats/midi/channels.ts';
import type { Definition, Value } from '../../engine/patch/parameter.ts';
import { valueAtShare } from '../shared/slider-scale.ts';
import { bench } from '../state/bench.svelte.ts';
import { notices } from '../state/notices.svelte.ts';
import { settings } from '../state/settings.svelte.ts';
import { transport } from '../state/transport.svelte.ts';
import { notes } from './notes.svelte.ts';

/** A knob that has rested this long has finished its gesture. */
const REST_MS = 400;

function valueOf(definition: Definition, share: number): Value {
  if (definition.kind === 'number') return valueAtShare(definition, share);
  if (definition.kind === 'switch') return share >= 0.5;
  return definition.options[Math.round(share * (definition.options.length - 1))];
}

class Midi {
  /** Undefined where MIDI is not to be had. */
  inputs: string[] | undefined = $state.raw();
  /** The parameter that the next controller to move will be tied to. */
  learning: string | undefined = $state();
  #channels = new Channels();
  #mpe = false;
  #resting?: ReturnType<typeof setTimeout>;

  async connect(): Promise<void> {
    const access = await navigator.requestMIDIAccess?.().catch(() => undefined);
    if (!access) return;
    transport.sent = ({ type }) => {
      if (type === 'allNotesOff') this.#channels.forget();
      if (type === 'restart' || type === 'load')
        for (const event of this.#channels.retell()) notes.play(event);
    };
    access.onstatechange = () => this.#listenTo(access);
    this.#listenTo(access);
  }

  controllerOf(name: string): string | undefined {
    return Object.entries(settings.values.controllers).find(([, tied]) => tied === name)?.[0];
  }

  /** Starts learning, or else stops it or unties the parameter. */
  toggle(name: string): void {
    if (this.controllerOf(name)) settings.change({ controllers: this.#without(name) });
    else this.learning = this.learning === name ? undefined : name;
  }

  #without(name: string): Record<string, string> {
    return Object.fromEntries(
      Object.entries(settings.values.controllers).filter(([, tied]) => tied !== name),
    );
  }

  #listenTo(access: MIDIAccess): void {
    const connected = [...access.inputs.values()].filter(({ state }) => state === 'connected');
    for (const input of connected) input.onmidimessage = ({ data }) => data && this.#receive(data);
    const names = connected.map(({ name }) => name ?? 'MIDI input');
    for (const name of names)
      if (this.inputs && !this.inputs.includes(name)) notices.add('info', `${name} is connected.`);
    // A keyboard that is pulled out never lets go of its keys.
    if (names.length < (this.inputs?.length ?? 0) && notes.down.size > 0) notes.silence();
    this.inputs = names;
  }

  #receive(message: Uint8Array): void {
    const [status, controller, amount] = message;
    const isController = (status & 0xf0) === STATUS.controller && isFreeController(controller);
    if (isController && this.#control(controller, amount / 127)) return;
    if (this.#mpe !== settings.values.mpe) this.#setUp(settings.values.mpe);
    for (const event of this.#channels.receive(message)) notes.play(event);
  }

  #setUp(mpe: boolean): void {
    if (notes.down.size > 0) notes.silence();
    [this.#mpe, this.#channels] = [mpe, new Channels()];
    if (mpe) for (const message of MPE_ON) this.#channels.receive(message);
  }

  #control(controller: number, share: number): boolean {
    if (this.learning) {
      settings.change({ controllers: { ...this.#without(this.learning), [controller]: this.learning } });
      this.learning = undefined;
    }
    const path = settings.values.controllers[controller] as string | undefined;
    const definition = path && findDefinition(bench.patch, path);
    if (!path || !definition) return false;
    bench.edit([{ path, value: valueOf(definition, share) }]);
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => bench.commit(), REST_MS);
    return true;
  }
}

export const midi = new Midi();
