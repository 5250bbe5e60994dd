// Fits to recorded notes, and how far the presets lie from them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../../engine/dsp/math.ts';
import {
  compareRecording,
  heldNote,
  longestNote,
  presetPatch,
  readRecording,
  render,
} from '../../engine/index.ts';
import { fitRecording } from '../../engine/recordings/fit.ts';
import { recordingOf } from '../../engine/recordings/recording.ts';
import { MEASURED } from '../support/needs.ts';
import { inRoom, VELOCITIES, VOICED } from '../support/recordings.ts';
import { report } from './report.ts';

/** On one thread, against a plain render of the same preset. */
export async function fitCost() {
  for (const name of Object.keys(VOICED)) {
    const patch = presetPatch(name);
    const samples = inRoom(render(patch, { seconds: 1.6, events: heldNote(67, 90) }));
    const tones = [longestNote(recordingOf({ samples, rate: 48000, notes: [] }))];
    const start = performance.now();
    const { simulated } = await fitRecording({ patch, tones });
    const fitted = performance.now();
    render(patch, { seconds: 30 });
    const plain = ((performance.now() - fitted) * simulated) / 30;
    report(`${name}, a fit simulates`, simulated, 's');
    report(
      `${name}, its time over rendering as much`,
      (fitted - start) / plain,
      '×',
      {},
      `${((fitted - start) / 1000).toFixed(0)} s on one thread`,
    );
  }
}

export async function distances() {
  if (!existsSync(join(MEASURED, 'recordings'))) return console.log('The recordings are not at hand.');
  for (const [name, instrument] of Object.entries(VOICED)) {
    const folder = join(MEASURED, 'recordings', instrument);
    const [voiced, fitted] = [[], []];
    for (const file of readdirSync(folder)) {
      const [patch, tone] = [
        presetPatch(name),
        longestNote(await readRecording(readFileSync(join(folder, file)))),
      ];
      voiced.push(compareRecording(patch, tone, VELOCITIES[file.split(/[-.]/)[1]]).distance);
      fitted.push((await fitRecording({ patch, tones: [tone] })).distance);
    }
    const listed = (all) => all.map((each) => each.toFixed(1)).join(' ');
    report(`${name}, median from real notes`, median(voiced), 'dB', { most: 7 }, listed(voiced));
    report(`${name}, fitted to each`, median(fitted), 'dB', { most: 4 }, listed(fitted));
  }
}
