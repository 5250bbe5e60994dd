// What the controls leave for the garbage collector while an instrument sounds.
import { getHeapSpaceStatistics } from 'node:v8';
import { median } from '../../engine/dsp/math.ts';
import { TICK } from '../../engine/elements/signals/ramp.ts';
import { presetPatch, withParameters, withResonator } from '../../engine/index.ts';
import { Simulation } from '../../engine/runtime/simulation.ts';
import { report } from './report.ts';

const TICKS = 100;

const young = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')!.space_used_size;

/** The median leaves out the turns in which the collector ran. */
function bytesFor(work: () => void) {
  const turns = Array.from({ length: 301 }, () => {
    const before = young();
    work();
    return young() - before;
  });
  return median(turns.slice(200));
}

export function allocation() {
  const patches = ['clarinet', 'violin', 'flute', 'saxophone', 'trumpet'].map((name) => [
    name,
    presetPatch(name),
  ]);
  const idle = bytesFor(() => {});
  for (const [name, patch] of [...patches, ['modes', withResonator(presetPatch('trumpet'), 'modes').patch]]) {
    // Vibrato moves the length at every tick, so everything is worked out anew.
    const simulation = new Simulation(withParameters(patch, { 'player.vibratoDepth': 20 }));
    const bytes = bytesFor(() => {
      for (let tick = 0; tick < TICKS; tick++) simulation.run(TICK);
    });
    report(`${name} with vibrato, heap taken by a tick`, (bytes - idle) / TICKS, 'bytes');
  }
}
