// Every note of each instrument, and of STK's counterpart, measured in the same way. STK corrects nothing by ear, so
// only our uncorrected rows compare with its rows.
import { Tuner } from '../../engine/runtime/tuner.ts';
import { median, peak } from '../../engine/dsp/math.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import { MEDIUM_VELOCITY, noteFrequency } from '../../engine/patch/notes.ts';
import { heldNote, render, tuned } from '../../engine/runtime/render.ts';
import { between, centsOff, inRegister, speakingTime } from '../support/listening.ts';
import { compiled, NO_STK } from './native.ts';
import { report, skipped, type Target } from './report.ts';

const SECONDS = 1.2;
const INSTRUMENTS: [preset: string, mostCents: number, counterpart?: string][] = [
  ['clarinet', 2, 'Clarinet'],
  ['violin', 2, 'Bowed'],
  ['flute', 2, 'Flute'],
  ['plucked', 2],
  ['saxophone', 5],
  ['trumpet', 5],
];

/** A note in another register, or with no steady pitch, is counted apart and fails the target. */
function sweep(
  label: string,
  notes: number[],
  rate: number,
  play: (note: number) => Float32Array,
  target?: Target,
) {
  const heard = notes.flatMap((note) => {
    const [sound, hz] = [play(note), noteFrequency(note)];
    const settled = between(sound, 0.7, SECONDS, rate);
    if (!inRegister(settled.subarray(-rate / 10), hz, rate, 100)) return [];
    return [{ error: Math.abs(centsOff(settled, hz, rate)), onset: speakingTime(sound, rate) }];
  });
  const errors = heard.map(({ error }) => error);
  const slowest = Math.round(1000 * peak(heard.map(({ onset }) => onset)));
  const detail = `median ${median(errors).toFixed(2)}, speaks in ${slowest} ms, ${heard.length} of ${notes.length} in register`;
  report(
    `${label}, worst note`,
    target && heard.length < notes.length ? NaN : peak(errors),
    'cents',
    target,
    detail,
  );
}

export function pitch() {
  const stk = compiled('stk.cpp', 'stk');
  for (const [name, most, counterpart] of INSTRUMENTS) {
    const patch = presetPatch(name);
    const { lowestNote, highestNote } = patch.player;
    const notes = Array.from({ length: highestNote - lowestNote + 1 }, (_, i) => lowestNote + i);
    const playing = (tuning: boolean) => {
      const played = { ...patch, player: { ...patch.player, tuning } };
      const tuner = new Tuner(played);
      const events = (note: number) =>
        heldNote(note, MEDIUM_VELOCITY).map(({ seconds, event }) => ({
          seconds,
          event: tuned(event, tuner),
        }));
      return (rate: number) => (note: number) =>
        render(played, { seconds: SECONDS, rate, events: events(note) });
    };
    const [corrected, uncorrected] = [true, false].map(playing);
    for (const rate of [44100, 48000, 96000])
      sweep(`${name} corrected, ${rate} Hz`, notes, rate, corrected(rate), { most });
    sweep(`${name} uncorrected, 48000 Hz`, notes, 48000, uncorrected(48000));
    if (!counterpart) continue;
    const label = `STK’s ${counterpart} uncorrected, 48000 Hz`;
    const play = (note: number) =>
      new Float32Array(Uint8Array.from(stk(['note', counterpart, noteFrequency(note), SECONDS])).buffer);
    if (stk) sweep(label, notes, 48000, play);
    else skipped(label, NO_STK);
  }
}
