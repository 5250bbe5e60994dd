import { presetPatch, PRESETS } from '../../engine/editing/presets.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Synthesiser } from '../../engine/runtime/synthesiser.ts';
import { reflection } from '../../engine/parts/registry.ts';
import { report } from './report.ts';
import { sounding } from './running.ts';
import { race } from './timing.ts';

const SECONDS = 0.25;
const CHORD = 8;

function leastSpeed(name: string, playable?: boolean) {
  const { parts, unpitched } = instrumentOf(presetPatch(name));
  if (parts?.resonator === reflection && (playable || name.startsWith('mcintyre'))) return 100;
  return !playable ? undefined : unpitched ? 8 : 20;
}

function strum(synthesiser: Synthesiser) {
  for (let i = 0; i < CHORD; i++)
    synthesiser.handle({
      type: 'noteOn',
      note: 40 + i,
      velocity: 64,
      tuning: { stretch: 2 - i / 5, fingering: -1 },
    });
}

export function presets() {
  // Struck instruments are struck again each time, because a silent one costs nothing.
  const restrike = (synthesiser: Synthesiser) => synthesiser.handle({ type: 'gate', on: true });
  const contestants = PRESETS.map(({ name }) => [name, sounding(presetPatch(name), SECONDS, restrike)]);
  const best = race(
    { ...Object.fromEntries(contestants), chord: sounding(presetPatch('plucked'), SECONDS, strum) },
    20,
  );
  for (const { name, playable } of PRESETS)
    report(`${name}, times real time`, SECONDS / best[name], '×', { least: leastSpeed(name, playable) });
  report(`plucked, ${CHORD} strings, times real time`, SECONDS / best.chord, '×', { least: 20 });
}
