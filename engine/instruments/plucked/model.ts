import type { Changed, Playing } from '../../elements/playing.ts';
import { tuneHighPass } from '../../elements/signals/filters.ts';
import { approach, BLOCK, TICK } from '../../elements/signals/ramp.ts';
import type { Arena } from '../../kernels/arena.ts';
import { PluckedState, type VoiceState } from '../../kernels/generated/records.ts';
import { stepRate } from '../../patch/schema.ts';
import type { Model, Stroke } from '../instrument.ts';
import { excitationOf } from './excitation.ts';
import type { PluckedPatch } from './schema.ts';
import { RINGING } from './state.ts';
import { isReleased, startVoice, tuneVoice } from './voice.ts';

const DAMPING_SECONDS = 0.03;
const SILENT_ENERGY = 1e-16;
/** The gated allpass rectifies, so much of the energy ends up at 0 Hz, where nothing radiates. */
const RADIATION_HZ = 25;

export class PluckedModel implements Model<PluckedPatch> {
  readonly records: { strings: PluckedState };

  constructor(patch: PluckedPatch, arena: Arena) {
    const strings = new PluckedState(arena);
    strings.arriving.resize(BLOCK);
    strings.leaving.resize(BLOCK);
    tuneHighPass(strings.radiation, RADIATION_HZ, stepRate(patch));
    this.records = { strings };
  }

  update(patch: PluckedPatch, playing: Playing, changed: Changed): boolean {
    const { strings } = this.records;
    let busy = false;
    strings.bend = playing.stretch;
    strings.stored = 0;
    for (let i = 0; i < strings.voices.length; i++) {
      const voice = strings.voices.items[i];
      if (!voice.sounding) continue;
      if (changed.resonator) tuneVoice(voice, patch, strings.bend);
      voice.kernels.measureVoice(voice.address);
      const energy = voice.energy / patch.oversampling;
      const spent = isReleased(voice) && voice.unmeasured === 0 && energy < SILENT_ENERGY;
      voice.sounding = voice.level.target > 0 && !spent;
      if (voice.damped) approach(voice.level, 0, TICK / (DAMPING_SECONDS * stepRate(patch)));
      strings.stored += energy * voice.level.value ** 2;
      busy ||= voice.sounding;
    }
    return busy;
  }

  strike(patch: PluckedPatch, { key, stretch, dynamic }: Stroke): void {
    const { strings } = this.records;
    const voices = strings.voices.items;
    const byEnergy = voices.toSorted((a, b) => a.energy - b.energy);
    for (const voice of voices) voice.damped ||= voice.key === key;
    const ringing = byEnergy.filter((voice) => voice.sounding && !voice.damped);
    // A string that is still being plucked holds little energy yet, but is not the one to stop.
    const quietest = ringing.find(isReleased) ?? ringing[0];
    if (ringing.length >= RINGING) quietest.damped = true;
    const voice =
      voices.find(({ sounding }) => !sounding) ?? (byEnergy.find(({ damped }) => damped) as VoiceState);
    startVoice(voice, key, stretch);
    voice.excitation.assign(excitationOf(patch, tuneVoice(voice, patch, strings.bend), dynamic));
  }

  retune(patch: PluckedPatch, key: number, stretch: number): void {
    const { voices, bend } = this.records.strings;
    for (const voice of voices.items) {
      if (!voice.sounding || voice.damped || voice.key !== key) continue;
      voice.stretch = stretch;
      tuneVoice(voice, patch, bend);
    }
  }

  damp(): void {
    for (const voice of this.records.strings.voices.items) voice.damped = true;
  }

  process(start: number, end: number): void {
    const { strings } = this.records;
    strings.kernels.ringStrings(strings.address, start, end);
  }
}
