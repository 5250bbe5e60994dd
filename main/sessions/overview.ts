// What the Sessions view draws: a waveform and spectrogram at any zoom, with markers and parameter lanes.
import { setImmediate as breathe } from 'node:timers/promises';
import { clamp, decibels, extent } from '../../engine/dsp/math.ts';
import { amplitudeSpectrum } from '../../engine/dsp/spectrum.ts';
import { axisCaption, pathLabel, titleOf } from '../../engine/editing/labels.ts';
import { findDefinition } from '../../engine/editing/parameters.ts';
import { parsePatch } from '../../engine/editing/patches.ts';
import { valueAt, withValue } from '../../engine/patch/paths.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Overview, SessionDetail } from '../../protocol/requests.ts';
import type { Session } from './session.ts';
import type { StoredWav } from './wav-files.ts';

/** Samples that one stored pair of extremes stands for. An hour then takes 1.4 MB. */
const PEAK_SPAN = 1024;
const [WINDOW, BINS] = [2048, 256];
const MOST_LANE_POINTS = 4000;

/** The lowest and highest sample of each span, read once in pieces. */
export async function scanPeaks(audio: StoredWav): Promise<Float32Array> {
  const peaks = new Float32Array(2 * Math.ceil(audio.frames / PEAK_SPAN));
  for (let from = 0; from < audio.frames; from += 256 * PEAK_SPAN) {
    const samples = audio.read(from, 256 * PEAK_SPAN);
    for (let at = 0; at < samples.length; at += PEAK_SPAN)
      peaks.set(extent(samples.subarray(at, at + PEAK_SPAN)), (2 * (from + at)) / PEAK_SPAN);
    await breathe();
  }
  return peaks;
}

/** With fewer samples than columns, there is one column for each sample. */
export async function overviewOf(
  audio: StoredWav,
  peaks: Float32Array,
  from: number,
  to: number,
  wanted: number,
): Promise<Overview> {
  const length = Math.max(0, Math.min(to, audio.frames) - from);
  const columns = Math.min(wanted, length);
  const samples = length < PEAK_SPAN * columns ? audio.read(from, length) : undefined;
  const [low, high, levels] = [
    new Float32Array(columns),
    new Float32Array(columns),
    new Float32Array(columns * BINS),
  ];
  for (let column = 0; column < columns; column++) {
    const [start, end] = [column, column + 1].map((edge) => Math.floor((edge * length) / columns));
    const spanned = (): Float32Array =>
      peaks.subarray(2 * Math.floor((from + start) / PEAK_SPAN), 2 * Math.ceil((from + end) / PEAK_SPAN));
    [low[column], high[column]] = extent(samples?.subarray(start, end) ?? spanned());
    const window = audio.read(
      clamp(from + ((start + end) >> 1) - WINDOW / 2, 0, Math.max(0, audio.frames - WINDOW)),
      WINDOW,
    );
    levels.set(
      amplitudeSpectrum(window, WINDOW)
        .subarray(0, BINS)
        .map((amplitude) => decibels(amplitude + 1e-9)),
      column * BINS,
    );
    // The window's own sound passes through this thread, and must not wait for a whole picture.
    if (column % 32 === 31) await breathe();
  }
  return { low, high, levels, bins: BINS, topHz: (BINS * SOUND_RATE) / WINDOW };
}

export function timelineOf(session: Session): Pick<SessionDetail, 'markers' | 'lanes' | 'patchName'> {
  const first = session.patch();
  let patch = first;
  /** The sample from which that patch holds. */
  let since = 0;
  const markers: SessionDetail['markers'] = [];
  const lanes = new Map<string, SessionDetail['lanes'][number]>();
  const gap = session.audio.frames / MOST_LANE_POINTS;
  const plot = (name: string, sample: number, value: number): void => {
    const initial = valueAt(patch, name);
    const label =
      name === 'note'
        ? 'Note (MIDI number)'
        : findDefinition(patch, name)
          ? axisCaption(patch, name)
          : pathLabel(patch, name);
    const lane =
      lanes.get(name) ??
      (typeof initial === 'number'
        ? { name, label, samples: [since], values: [initial] }
        : { name, label, samples: [], values: [] });
    lanes.set(name, lane);
    // Points too close to tell apart replace each other.
    const slot =
      lane.samples.length > 2 && sample - lane.samples[lane.samples.length - 2] < gap
        ? lane.samples.length - 1
        : lane.samples.length;
    [lane.samples[slot], lane.values[slot]] = [sample, value];
  };
  const mark = (sample: number, label: string): void => {
    const last = markers.at(-1);
    if (last?.label !== label || sample - last.sample > SOUND_RATE) markers.push({ sample, label });
  };
  for (const { sample, event } of session.events()) {
    if (event.type === 'marker') markers.push({ sample, label: event.label });
    if (event.type === 'restart') mark(sample, 'restart');
    if (event.type === 'load') [patch, since] = [parsePatch(event.patch), sample];
    if (event.type === 'load') mark(sample, titleOf(patch));
    if (event.type === 'noteOn') plot('note', sample, event.note);
    for (const { path, value } of event.type === 'change' ? event.changes : []) {
      if (typeof value === 'number') plot(path, sample, value);
      else mark(sample, pathLabel(patch, path));
      // The labels are those of the parts that are then in use.
      if (!path.includes('.')) patch = withValue(patch, path, value);
    }
  }
  return { markers, lanes: [...lanes.values()], patchName: titleOf(first) };
}
