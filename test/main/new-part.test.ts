// The test of the design: a copy of the engine gets one more folder and one more line, and nothing else.
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { ROOT } from '../support/needs.ts';

const copy = scratchFolders()();
const run = (...args) => execFileSync(process.execPath, args, { cwd: copy, encoding: 'utf8' });

const TRIAL = `
import * as library from './engine/index.ts';
import { Synthesiser } from './engine/runtime/synthesiser.ts';
const tube = library.withResonator(library.presetPatch('clarinet'), 'echo').patch;
const pitchOf = (patch) => library.measurePitch(library.simulate(patch, 20000, 50000).q, patch.rate);
const live = new Synthesiser(tube);
live.advance(999);
const next = (synthesiser) => [...synthesiser.sound.subarray(0, synthesiser.advance(999))];
const restored = Synthesiser.restore(live.snapshot());
const still = library.withParameters(tube, { 'resonator.time': 2.5, 'exciter.mass': 0, 'exciter.damping': 0 });
console.log(JSON.stringify({
  pitches: library.modelNames('exciter').map((name) => [name, pitchOf(library.withExciter(tube, name).patch)]),
  threshold: library.findThresholds(still, 'exciter.gamma', 0.2, 0.6)[0],
  sounds: [next(live), next(restored)],
}));`;

test('a new part is one folder and one line, and then every exciter and method works with it', () => {
  for (const name of ['engine', 'scripts', 'package.json', 'tsconfig.json', 'tsconfig.library.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');

  cpSync(join(ROOT, 'test', 'fixtures', 'new-part'), join(copy, 'engine', 'parts', 'echo'), {
    recursive: true,
  });
  appendFileSync(join(copy, 'engine', 'parts', 'registry.ts'), "export { echo } from './echo/index.ts';\n");

  run('--import', 'tsx', 'scripts/build-kernels.ts');
  run('node_modules/typescript/bin/tsc', '-p', 'tsconfig.library.json');
  writeFileSync(join(copy, 'trial.ts'), TRIAL);
  const { pitches, threshold, sounds } = JSON.parse(run('--import', 'tsx', 'trial.ts'));

  for (const [name, hz] of pitches) expect(Math.abs(1200 * Math.log2(hz / 222.6)), name).toBeLessThan(150);
  // A massless reed starts a little above 1/3, on the quarter wave.
  expect(threshold.value).toSatisfy((gamma) => gamma > 1 / 3 && gamma < 0.38);
  expect(threshold.frequency).toBeCloseTo(200, 2);
  expect(sounds[1]).toEqual(sounds[0]);
  expect(Math.max(...sounds[0])).toBeGreaterThan(0);
});
