// How the bores of clarinet-bb and saxophone-alto were designed: a rough draft from wavelengths, and then `optimise`.
// The reed and the fingering chart are the preset's own. Each takes about half a minute.
// Run it with: node examples/design-winds.js clarinet-bb > clarinet.json
import { noteFrequency, optimise, parseNote, parsePatch, presetPatch } from 'oscillarium';

/** In millimetres, in warm air. */
const wavelength = (note) => 347_000 / noteFrequency(note);

/**
 * A tone hole lies a little short of where its note's wave would end. A register hole lies at a pressure node of the
 * upper register, and is given the note that its fingerings would play without it.
 */
const DRAFTS = {
  'clarinet-bb': {
    leap: 19,
    profile: [
      [0, 7.4],
      [515, 7.4],
      [578, 11],
      [628, 28],
    ],
    toneHole: (wave) => ({ position: 0.98 * (wave / 4) - 20, radius: 4.2, chimney: 2.2 }),
    vent: (wave) => ({ position: wave / 12 - 15, radius: 1.6, chimney: 9 }),
  },
  'saxophone-alto': {
    leap: 12,
    profile: [
      [0, 7.3],
      [48, 7.3],
      [1052, 35.2],
    ],
    toneHole: (wave) => ({ position: 0.96 * (wave / 2) - 178, radius: 1.05 * (wave / 130 - 1), chimney: 4 }),
    vent: (wave) => ({ position: wave / 4 - 165, radius: 1.9, chimney: 2.5 }),
  },
};

const name = process.argv[2];
if (!Object.hasOwn(DRAFTS, name)) throw new Error(`Name ${Object.keys(DRAFTS).join(' or ')}.`);
const { leap, profile, toneHole, vent } = DRAFTS[name];
const preset = presetPatch(name);
const isVent = ({ label }) => label.startsWith('register');

const holes = preset.resonator.holes.map((hole, i) => {
  const notes = preset.resonator.chart
    .filter(({ openings }) => openings[i])
    .map(({ label }) => parseNote(label));
  if (isVent(hole)) return { ...hole, ...vent(wavelength((notes[0] + notes.at(-1)) / 2 - leap)) };
  return { ...hole, ...toneHole(wavelength(preset.player.lowestNote + i + 1)) };
});
const draft = parsePatch({ ...preset, resonator: { ...preset.resonator, profile, holes } });

// The tone holes come first, so that the register holes and the bore need then move only a little.
const places = holes.flatMap((hole, i) => (isVent(hole) ? [] : [`resonator.holes.${i}.position`]));
const rough = optimise({ patch: draft, free: ['length', ...places], reach: 120 });
const { patch, notes } = optimise({
  patch: rough.patch,
  free: ['length', 'profile', 'positions', 'sizes'],
  reach: 120,
});
console.error(notes.join('\n'));
console.log(JSON.stringify(patch));
