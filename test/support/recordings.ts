// Sounds whose pitch and harmonics are known by construction.
import wavefile from 'wavefile';
import { seededNormals } from '../../engine/dsp/evolution.ts';

export const SAWTOOTH = Array.from({ length: 10 }, (_, k) => 0.3 / (k + 1));

export const toneAt = (hz: number, seconds: number, rate = 48000, amplitudes = SAWTOOTH) =>
  Float32Array.from({ length: Math.round(seconds * rate) }, (_, n) =>
    amplitudes.reduce((sum, each, k) => sum + each * Math.sin((2 * Math.PI * (k + 1) * hz * n) / rate), 0),
  );

export function levelsFrom(amplitudes: number[]) {
  const total = amplitudes.reduce((sum, each) => sum + each ** 2, 0);
  return amplitudes.map((each) => Math.max(-50, 10 * Math.log10(each ** 2 / total)));
}

export function noise(seconds: number, rms: number, seed = 1) {
  const normal = seededNormals(seed);
  return Float32Array.from({ length: Math.round(seconds * 48000) }, () => rms * normal());
}

export const inTurn = (...sounds: Float32Array[]) => Float32Array.from(sounds.flatMap((each) => [...each]));
export const mixed = (first: Float32Array, ...others: Float32Array[]) =>
  first.map((sample, n) => others.reduce((sum, each) => sum + each[n], sample));

/** Six early echoes, the first 12 dB down, and hiss 35 dB under a sound of −20 dB. */
export function inRoom(sound: Float32Array) {
  const echoes = [331, 587, 911, 1433, 2129, 3203].map((delay, i) => [delay, 0.25 * (-0.7) ** i]);
  const heard = sound.map((sample, n) =>
    echoes.reduce((sum, [delay, gain]) => sum + gain * (sound[n - delay] ?? 0), sample),
  );
  return mixed(heard, noise(sound.length / 48000, 10 ** (-55 / 20)));
}

/** By a writer that is not ours. */
export function wavOf(channels: Float32Array[], rate = 48000, depth = '16') {
  const wav = new wavefile.WaveFile();
  wav.fromScratch(channels.length, rate, '32f', channels.length > 1 ? channels : channels[0]);
  if (depth === 'A-law') wav.toALaw();
  else if (depth === 'µ-law') wav.toMuLaw();
  else if (depth !== '32f') wav.toBitDepth(depth);
  return Buffer.from(wav.toBuffer());
}

/** Each preset's folder among the real recordings, whose files are named by pitch and dynamic. */
export const VOICED = {
  'clarinet-bb': 'clarinet',
  flute: 'flute',
  'saxophone-alto': 'saxophone',
  'trumpet-bb': 'trumpet',
  'violin-measured': 'violin',
};
export const VELOCITIES = { pp: 16, p: 40, mf: 64, f: 100, ff: 127 };
