// Sound files of the usual kinds. Each decoder is loaded only when it is needed.
import { rms } from '../dsp/math.ts';
import { InputError, messageOf } from '../errors.ts';
import { checkFileSize, LIMITS } from '../limits.ts';
import { kindOfFile, kindOfSound, refuseKind } from './file-kinds.ts';
import { textOf } from './latin.ts';
import { afterLeadingTags, beforeTrailingTags } from './sound-tags.ts';

export interface Sound {
  samples: Float32Array;
  rate: number;
  notes: string[];
}

interface Decoded {
  channelData: Float32Array[];
  sampleRate: number;
  errors?: unknown[];
}
interface Decoder {
  decode(bytes: Uint8Array): Decoded;
  flush?(): Decoded;
  free(): void;
}

const CODECS: [
  name: string,
  mark: RegExp,
  load: () => Promise<{ decoder: () => Decoder | Promise<Decoder> }>,
][] = [
  ['WAV', /^(RIFF|RF64|BW64)....WAVE/s, () => import('@audio/decode-wav')],
  ['AIFF', /^FORM....AIF[FC]/s, () => import('@audio/decode-aiff')],
  ['FLAC', /^(fLaC|OggS.{22,40}\x7fFLAC)/s, () => import('@audio/decode-flac')],
  ['Ogg Opus', /^OggS.{22,40}OpusHead/s, () => import('@audio/decode-opus')],
  ['Ogg Vorbis', /^OggS(?!.{22,40}Speex)/s, () => import('@audio/decode-vorbis')],
  ['MP3', /^\xff[\xfa\xfb\xf2\xf3\xe2\xe3]/, () => import('@audio/decode-mp3')],
];

const ACCEPTED = 'A recording can be WAV, AIFF, FLAC, MP3 or Ogg.';
const RATES = [4000, 768_000];
/** A file is decoded in pieces of this size, so that one that is too long is refused before it fills the memory. */
const PIECE_BYTES = 1 << 16;

const codecOf = (bytes: Uint8Array): (typeof CODECS)[number] | undefined =>
  CODECS.find(([, mark]) => mark.test(textOf(bytes, 0, 64)));

interface Pieces {
  pieces: Uint8Array[];
  whole: boolean;
}

/** Only its format and its samples, because the decoder knows neither RF64 nor the padding after a chunk of odd length. */
function wavPieces(bytes: Uint8Array): Pieces {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const chunks = new Map<string, { bytes: Uint8Array; whole: boolean }>();
  for (let at = 12; at + 8 <= bytes.length;) {
    const [name, stated] = [textOf(bytes, at, 4), view.getUint32(at + 4, true)];
    // A recorder that streams, or that was stopped short, states no length.
    const size = name === 'data' && (stated === 0 || stated === 0xffffffff) ? bytes.length - at - 8 : stated;
    if (!chunks.has(name))
      chunks.set(name, { bytes: bytes.subarray(at, at + 8 + size), whole: at + 8 + size <= bytes.length });
    at += 8 + size + (size % 2);
  }
  const [format, data] = [chunks.get('fmt '), chunks.get('data')];
  if (!format || !data) throw new Error(`it has no ${format ? 'samples' : 'statement of its format'}`);
  const heading = [new TextEncoder().encode('RIFF\0\0\0\0WAVE'), format.bytes, data.bytes.subarray(0, 8)];
  return { pieces: [...heading, data.bytes.subarray(8)], whole: data.whole };
}

/** The decoder misreads two old kinds of AIFF. */
function aiffPieces(bytes: Uint8Array): Pieces {
  const common = textOf(bytes, 0, 4096).indexOf('COMM');
  const packing = textOf(bytes, 8, 4) === 'AIFC' ? textOf(bytes, common + 26, 4) : 'NONE';
  if (common >= 0 && (packing === 'ima4' || (bytes[common + 15] <= 8 && !/law/i.test(packing))))
    throw new Error('its samples have 8 bits or fewer. Save it with 16 or more');
  return { pieces: [bytes], whole: true };
}

/** These do not say where their sound ends, so a tag would be taken for a damaged frame. */
const streamPieces = (bytes: Uint8Array): Pieces => ({ pieces: [beforeTrailingTags(bytes)], whole: true });

/** The decoder cannot find the frames of a stream that states no bit rate. */
function mp3Pieces(bytes: Uint8Array): Pieces {
  if (bytes[2] >> 4 === 0)
    throw new Error('it has a free-format bit rate. Save it at a standard one, or as WAV or FLAC');
  return streamPieces(bytes);
}

const PREPARED: Partial<Record<string, (bytes: Uint8Array) => Pieces>> = {
  WAV: wavPieces,
  AIFF: aiffPieces,
  MP3: mp3Pieces,
};

/** How many samples the header of a FLAC or an AIFF file promises, or 0. */
function promised(name: string, bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const common =
    name === 'AIFF' && textOf(bytes, 8, 4) === 'AIFF' ? textOf(bytes, 0, 4096).indexOf('COMM') : -1;
  return common >= 0 ? view.getUint32(common + 10) : textOf(bytes, 0, 4) === 'fLaC' ? view.getUint32(22) : 0;
}

/** The decoders print a line for each bad frame, and have no option against it. */
function quietly<Result>(work: () => Result): Result {
  const { error } = console;
  console.error = () => undefined;
  try {
    return work();
  } finally {
    console.error = error;
  }
}

function decodeAll(decoder: Decoder, pieces: readonly Uint8Array[]): { parts: Decoded[]; faulty: boolean } {
  const parts: Decoded[] = [];
  let [seconds, faulty] = [0, false];
  function keep(part?: Decoded): void {
    if (part?.errors?.length) faulty = true;
    if (!part?.channelData[0]?.length) return;
    if (!(part.sampleRate >= RATES[0] && part.sampleRate <= RATES[1]))
      throw new Error(`it states a rate of ${part.sampleRate} Hz`);
    seconds += part.channelData[0].length / part.sampleRate;
    if (seconds > LIMITS.recordingSeconds)
      throw new InputError(
        `The recording lasts longer than the limit of ${LIMITS.recordingSeconds} s. Cut out the notes that you want.`,
      );
    parts.push(part);
  }
  try {
    for (const piece of pieces)
      for (let at = 0; at < piece.length; at += PIECE_BYTES)
        // A copy, because samples of four bytes are read in place and must be aligned.
        keep(decoder.decode(new Uint8Array(piece.subarray(at, at + PIECE_BYTES))));
    keep(decoder.flush?.());
  } finally {
    decoder.free();
  }
  if (parts.length === 0) throw new Error('it holds no sound');
  return { parts, faulty };
}

/** Of several channels the loudest is taken, because their sum would cancel some harmonics. */
export async function decodeSound(file: Uint8Array): Promise<Sound> {
  checkFileSize(file.length);
  const bytes = afterLeadingTags(file);
  const [name, , load] =
    codecOf(bytes) ??
    refuseKind(
      file.length === 0 ? 'empty' : (kindOfSound(file) ?? kindOfFile(file) ?? 'not a sound file'),
      ACCEPTED,
    );
  const { decoder } = await load();
  try {
    const { pieces, whole } = (PREPARED[name] ?? streamPieces)(bytes);
    const opened = await decoder();
    const { parts, faulty } = quietly(() => decodeAll(opened, pieces));
    const [{ channelData, sampleRate: rate }] = parts;
    const powers = channelData.map((_, i) =>
      parts.reduce((total, part) => total + (rms(part.channelData[i] ?? []) || 0) ** 2, 0),
    );
    const channel = powers.indexOf(Math.max(...powers));
    const samples = new Float32Array(parts.reduce((length, part) => length + part.channelData[0].length, 0));
    parts.reduce(
      (at, part) => (samples.set(part.channelData[channel] ?? [], at), at + part.channelData[0].length),
      0,
    );
    if (!samples.every(Number.isFinite)) throw new Error('some of its samples are not numbers');
    const notes = [
      ...(powers.some((power) => power !== powers[0])
        ? [`Took channel ${channel + 1} of ${powers.length}, which is the loudest.`]
        : []),
      ...(whole && !faulty && samples.length >= promised(name, bytes)
        ? []
        : [
            `The file is cut short or damaged, and only ${(samples.length / rate).toFixed(2)} s could be read.`,
          ]),
    ];
    return { samples, rate, notes };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`This ${name} file cannot be read: ${messageOf(error).replace(/\.$/, '')}.`);
  }
}
