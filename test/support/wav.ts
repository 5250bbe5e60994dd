// WAV files as a reader that is not ours sees them.
import { readFileSync } from 'node:fs';
import wavefile from 'wavefile';

/** The package takes every extensible file for whole numbers, so it is told what the file's own subtype says. */
export function parseWav(bytes: Uint8Array) {
  const wav = new wavefile.WaveFile(bytes);
  if (wav.fmt.subformat[0] !== 3) return wav;
  const plain = Buffer.from(bytes);
  plain.writeUInt16LE(3, plain.indexOf('fmt ') + 8);
  return new wavefile.WaveFile(plain);
}

export function readWav(path: string) {
  const wav = parseWav(readFileSync(path));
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
