import { HighPass } from '../../dsp/high-pass.ts';
import { TICK } from '../../dsp/ramp.ts';
import type { Changed, Model, Playing, Stroke } from '../instrument.ts';
import { excitationOf } from './excitation.ts';
import type { PluckedPatch } from './schema.ts';
import { Voice } from './voice.ts';

/** Beyond this many, the quietest string is damped. The spare voices give it time to fade. */
const RINGING = 12;
const SPARE = 4;
const DAMPING_SECONDS = 0.03;
const SILENT_ENERGY = 1e-16;
/** The gated allpass rectifies, so much of the energy ends up at 0 Hz, where nothing radiates. */
const RADIATION_HZ = 25;

export class PluckedModel implements Model<PluckedPatch> {
  readonly voices = Array.from({ length: RINGING + SPARE }, () => new Voice());
  readonly radiation = new HighPass();
  /** Pitch bend and vibrato, as a stretch. */
  bend = 1;
  energy = 0;

  constructor({ rate }: PluckedPatch) {
    this.radiation.tune(RADIATION_HZ, rate);
  }

  get busy(): boolean {
    return this.voices.some((voice) => voice.sounding);
  }

  update(patch: PluckedPatch, playing: Playing, changed: Changed): void {
    this.bend = playing.stretch;
    this.energy = 0;
    for (const voice of this.voices) {
      if (!voice.sounding) continue;
      if (changed.resonator) voice.tune(patch, this.bend);
      voice.measure();
      const { energy } = voice;
      const spent = voice.fed === voice.excitation.length && voice.unmeasured === 0 && energy < SILENT_ENERGY;
      voice.sounding = voice.level.target > 0 && !spent;
      if (voice.damped) voice.level.approach(0, TICK / (DAMPING_SECONDS * patch.rate));
      this.energy += energy * voice.level.value ** 2;
    }
  }

  strike(patch: PluckedPatch, { key, stretch, dynamic }: Stroke): void {
    const byEnergy = this.voices.toSorted((a, b) => a.energy - b.energy);
    for (const voice of this.voices) voice.damped ||= voice.key === key;
    const ringing = byEnergy.filter((voice) => voice.sounding && !voice.damped);
    // A string that is still being plucked holds little energy yet, but is not the one to stop.
    const quietest = ringing.find((voice) => voice.fed === voice.excitation.length) ?? ringing[0];
    if (ringing.length >= RINGING) quietest.damped = true;
    const voice =
      this.voices.find(({ sounding }) => !sounding) ?? (byEnergy.find(({ damped }) => damped) as Voice);
    voice.start(key, stretch);
    voice.excitation = excitationOf(patch.exciter, voice.tune(patch, this.bend), dynamic);
  }

  damp(): void {
    for (const voice of this.voices) voice.damped = true;
  }

  process(signals: readonly Float64Array[], start: number, end: number): void {
    const [force, velocity, leaving, arriving, out, energy] = signals;
    arriving.fill(0, start, end);
    leaving.fill(0, start, end);
    energy.fill(this.energy, start, end);
    for (const voice of this.voices) if (voice.sounding) voice.addTo(arriving, leaving, start, end);
    for (let i = start; i < end; i++) {
      force[i] = arriving[i] + leaving[i]; // (3)
      velocity[i] = arriving[i] - leaving[i]; // (2)
      out[i] = this.radiation.next(arriving[i]);
    }
  }
}
