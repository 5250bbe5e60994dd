// Telling what a file is from its first bytes, so that one which we do not read can be named.
import { InputError } from '../errors.ts';
import { latin } from './latin.ts';
import { afterLeadingTags } from './sound-tags.ts';

export const WORKBOOK = 'an Excel workbook';
export const MIDI_FILE = 'a MIDI file';
const ARCHIVE = 'a ZIP archive';

/* eslint-disable no-control-regex -- these are the files' own marks */
const KINDS: [name: string, mark: RegExp][] = [
  [ARCHIVE, /^PK(\x03\x04|\x05\x06)/],
  ['an old or password-protected Office file, such as .xls', /^\xd0\xcf\x11\xe0/],
  ['a PDF document', /^%PDF-/],
  ['an RTF document', /^\{\\rtf/],
  ['a PNG picture', /^\x89PNG/],
  ['a JPEG picture', /^\xff\xd8\xff/],
  ['a picture', /^(GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(heic|avif))/s],
  [MIDI_FILE, /^(MThd|RIFF....RMID)/s],
  ['a WAV sound file', /^(RIFF|RF64|BW64)....WAVE/s],
  ['a big-endian WAV sound file', /^RIFX....WAVE/s],
  ['a Wave64 sound file', /^riff\x2e\x91\xcf\x11/],
  ['an Ogg Speex sound file', /^OggS.{22,40}Speex/s],
  ['a sound file', /^(FORM....AIF[FC]|fLaC|OggS|ID3[\x02-\x04]|\xff[\xfa\xfb\xf2\xf3\xe2\xe3])/s],
  ['an AAC sound file', /^(....ftypM4[AB]|\xff[\xf0\xf1\xf8\xf9])/s],
  ['an MP2 sound file', /^\xff[\xfc\xfd\xf4\xf5]/],
  ['a Core Audio (CAF) sound file', /^caff\0\x01/],
  ['a Sun AU sound file', /^\.snd\0/],
  ['an AMR sound file', /^#!AMR(-WB)?\n/],
  ['a WavPack sound file', /^wvpk...\0/s],
  ['a Monkey’s Audio sound file', /^MAC .\x0f/s],
  ['a Windows Media (WMA) sound file', /^\x30\x26\xb2\x75\x8e\x66\xcf\x11/],
  ['a WebM or Matroska video or sound file', /^\x1a\x45\xdf\xa3/],
  ['an MP4 or QuickTime video or sound file', /^\0...ftyp/s],
  ['a MATLAB file', /^MATLAB \d/],
  ['a NumPy or HDF5 file', /^(\x93NUMPY|\x89HDF)/],
  ['a compressed archive', /^(\x1f\x8b|7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ)/],
  ['a CAD drawing or model', /^(ISO-10303|AC10\d\d|\s*0\s+SECTION\s|solid .*\s+facet normal)/],
  ['a web page', /^(\xef\xbb\xbf)?\s*<(!doctype html|html)/i],
  ['an SVG picture', /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!.*?>\s*)*<svg/s],
];
/* eslint-enable no-control-regex */

/** An archive is known by the names in its directory, which stands at its end. */
const ARCHIVES: [name: string, entry: string][] = [
  [WORKBOOK, 'xl/workbook.xml'],
  ['a binary Excel workbook', 'xl/workbook.bin'],
  ['an OpenDocument file', 'META-INF/manifest.xml'],
  ['a Word document', 'word/document.xml'],
  ['a PowerPoint presentation', 'ppt/presentation.xml'],
  ['an Apple Numbers or Pages document', 'Index/Document.iwa'],
];

/** With its article. Undefined for plain text, and for whatever is not known. */
export function kindOfFile(bytes: Uint8Array): string | undefined {
  const start = latin(bytes.subarray(0, 400));
  const kind = KINDS.find(([, mark]) => mark.test(start))?.[0];
  if (kind !== ARCHIVE) return kind;
  const names = start + latin(bytes.subarray(-200_000));
  return ARCHIVES.find(([, entry]) => names.includes(entry))?.[0] ?? kind;
}

/** `accepted` is a sentence. */
export function refuseKind(kind: string, accepted: string): never {
  throw new InputError(`This is ${kind}. ${accepted}`);
}

/** As `kindOfFile`, for sound alone, and it looks behind tags and padding. */
export const kindOfSound = (bytes: Uint8Array): string | undefined =>
  [afterLeadingTags(bytes), bytes].map(kindOfFile).find((kind) => kind?.endsWith('sound file'));

export const isSoundFile = (bytes: Uint8Array): boolean => kindOfSound(bytes) !== undefined;
