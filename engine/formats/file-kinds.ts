// Telling what a file is from its first bytes, so that one which we do not read can be named.
import { InputError } from '../errors.ts';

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
  ['a sound file', /^(FORM....AIF[FC]|fLaC|OggS|ID3[\x02-\x04]|\xff[\xfb\xf3\xf2])/s],
  ['an AAC sound file', /^....ftypM4A/s],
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

const latin = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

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

export const isSoundFile = (bytes: Uint8Array): boolean => kindOfFile(bytes)?.endsWith('sound file') ?? false;
