// The tags and padding that players and editors put round a stream of sound, and which its decoder does not expect.
import { latin, textOf } from './latin.ts';

const ID3_HEADING = 10;
const APE_HEADING = 32;
const LONGEST_LYRICS = 5120;

/** Of a whole ID3v2 tag, from its header or its footer. */
const id3Length = (heading: Uint8Array): number =>
  heading.subarray(6, 10).reduce((size, part) => 128 * size + part, 0) +
  ID3_HEADING * (heading[5] & 0x10 ? 2 : 1);

/** Without its ID3v2 tags, and the zeros before and after them. */
export function afterLeadingTags(file: Uint8Array): Uint8Array {
  for (let at = 0; ; at += id3Length(file.subarray(at))) {
    while (file[at] === 0) at++;
    if (textOf(file, at, 3) !== 'ID3' || !(file[at + 3] <= 4)) return file.subarray(at);
  }
}

/** Of the tag that ends the file, or 0. */
function trailerLength(bytes: Uint8Array): number {
  const has = (mark: string, back: number): boolean =>
    back <= bytes.length && textOf(bytes, bytes.length - back, mark.length) === mark;
  if (has('APETAGEX', APE_HEADING)) {
    const footer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - APE_HEADING);
    // The top bit of its flags says that it has a header too.
    return footer.getUint32(12, true) + (footer.getUint32(20, true) >>> 31) * APE_HEADING;
  }
  if (has('LYRICS200', 9)) {
    const length = Number(textOf(bytes, bytes.length - 15, 6)) + 15;
    return has('LYRICSBEGIN', length) ? length : 0;
  }
  if (has('LYRICSEND', 9)) {
    const end = latin(bytes.subarray(-LONGEST_LYRICS));
    return end.includes('LYRICSBEGIN') ? end.length - end.lastIndexOf('LYRICSBEGIN') : 0;
  }
  if (has('3DI\x04', ID3_HEADING)) return id3Length(bytes.subarray(-ID3_HEADING));
  // ID3v1, which may have an extension before it.
  return has('TAG', 128) ? (has('TAG+', 355) ? 355 : 128) : 0;
}

/** Without ID3, APE and Lyrics3 tags at its end, in any order. */
export function beforeTrailingTags(file: Uint8Array): Uint8Array {
  for (let bytes = file; ;) {
    const length = trailerLength(bytes);
    if (length === 0 || length >= bytes.length) return bytes;
    bytes = bytes.subarray(0, -length);
  }
}
