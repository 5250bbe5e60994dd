// A selection of a session as a file. It is read in pieces, which the browser may keep on disk.
import type { Point } from '../../engine/curves/spline.ts';
import { csvLine } from '../../engine/formats/csv.ts';
import { encodeSamples, frameBytes, wavHeader, type SampleFormat } from '../../engine/formats/wav.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { SessionDetail } from '../../protocol/requests.ts';
import type { MenuItem } from '../controls/menu-item.ts';
import { download } from '../shared/download.ts';
import { ask } from '../state/link.ts';

const PIECE = 1 << 17;
const SOUND = -1;
const FORMAT_NAMES: Record<SampleFormat, string> = { '16': '16-bit', '24': '24-bit', float: 'float' };

async function piecesOf(
  { id }: SessionDetail,
  file: number,
  [from, to]: Point,
  encode: (values: Float32Array, first: number) => Uint8Array | string,
): Promise<Blob[]> {
  const pieces: Blob[] = [];
  for (let at = from; at < to; at += PIECE) {
    const values = await ask('readSession', { id, file, from: at, frames: Math.min(PIECE, to - at) });
    pieces.push(new Blob([encode(values, at) as BlobPart]));
  }
  return pieces;
}

async function exportWav(session: SessionDetail, range: Point, format: SampleFormat): Promise<void> {
  const [layout, frames] = [{ rate: SOUND_RATE, channels: 1, format }, range[1] - range[0]];
  const pieces = await piecesOf(session, SOUND, range, (values) => encodeSamples(values, format));
  const padding = new Uint8Array((frames * frameBytes(layout)) % 2);
  download(session.title, 'wav', [wavHeader(layout, frames), ...pieces, padding]);
}

async function exportCsv(
  session: SessionDetail,
  file: number,
  range: Point,
  names: string[],
  secondsAt: (frame: number) => number,
): Promise<void> {
  const rows = (values: Float32Array, first: number): string =>
    Array.from({ length: values.length / names.length }, (_, row) =>
      csvLine([secondsAt(first + row), ...values.subarray(row * names.length, (row + 1) * names.length)]),
    ).join('');
  download(session.title, 'csv', [csvLine(['t', ...names]), ...(await piecesOf(session, file, range, rows))]);
}

export function exportsOf(session: SessionDetail, range: Point): MenuItem[] {
  const sounds = (['16', '24', 'float'] as const).map((format) => ({
    label: `Sound (${FORMAT_NAMES[format]} WAV)`,
    run: () => exportWav(session, range, format),
  }));
  // Each change of instrument or rate begins another file of probes.
  const signals = session.probeFiles.flatMap(({ sample, rate, names, frames }, file) => {
    const [from, to] = range.map((edge) => Math.round(((edge - sample) * rate) / SOUND_RATE));
    const within: Point = [Math.max(0, from), Math.min(frames, to)];
    const start = session.probeFiles.length > 1 ? ` from ${(sample / SOUND_RATE).toFixed(3)} s` : '';
    const run = (): Promise<void> =>
      exportCsv(session, file, within, names, (frame) => sample / SOUND_RATE + frame / rate);
    return within[1] > within[0] ? [{ label: `Signals ${names.join(', ')}${start} (CSV)`, run }] : [];
  });
  const table = (): Promise<void> =>
    exportCsv(session, SOUND, range, ['sound'], (frame) => frame / SOUND_RATE);
  return [...sounds, { label: 'Sound (CSV)', run: table }, ...signals];
}
