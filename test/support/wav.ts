// WAV files as a reader that is not ours sees them.
import { readFileSync } from 'node:fs';
import wavefile from 'wavefile';

export function readWav(path: string) {
  const wav = new wavefile.WaveFile(readFileSync(path));
  const { sampleRate, numChannels } = wav.fmt as { sampleRate: number; numChannels: number };
  const samples = wav.getSamples(false, Float32Array) as unknown;
  const channels = (numChannels === 1 ? [samples] : samples) as Float32Array[];
  return { rate: sampleRate, depth: wav.bitDepth, channels, sound: channels[0] };
}

export const peakOf = (sound: Float32Array) =>
  sound.reduce((peak, each) => Math.max(peak, Math.abs(each)), 0);

/** −1 if they are the same. Unlike `toEqual`, it is quick on long sounds and says where. */
export function firstDifference(a: Float32Array, b: Float32Array) {
  const at = a.findIndex((each, i) => each !== b[i]);
  return at < 0 && a.length !== b.length ? a.length : at;
}
