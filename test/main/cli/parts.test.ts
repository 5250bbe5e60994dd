import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { output, run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { ROOT } from '../../support/needs.ts';
import { pitchOf } from '../../support/pairs.ts';

const here = scratchFolders()();
cpSync(join(ROOT, 'test', 'fixtures', 'cases'), here, { recursive: true });
writeFileSync(join(here, 'modes.csv'), 'frequency,Q,height\n300,30,40\n900,40,20\n');
writeFileSync(join(here, 'unstable.csv'), 'pole_re,pole_im,residue\n5,1000,300\n');
writeFileSync(join(here, 'curve.csv'), 'q,f\n-1,0\n-0.48,0\n0.2,0.14\n0.4,0.11\n0.52,0\n1,-0.3\n');
const shown = async (line) => JSON.parse(await output(here, `show ${line}`));

describe.concurrent('joining parts', () => {
  test('--modes reads a table, whose modes --set can then reach', async () => {
    const patch = await shown('clarinet --modes modes.csv --set resonator.modes.0.frequency=310');
    expect(pitchOf(patch)).toSatisfy((hz) => hz > 295 && hz < 310);
  });

  test('--modes fits an impedance, and says how well', async () => {
    const { code, stdout, stderr } = await run(here, 'show trumpet --modes megaohms.csv');
    expect([code, JSON.parse(stdout).exciter.blownOpen]).toEqual([0, true]);
    expect(stderr).toMatch(/Fitted \d+ modes, stable and passive, .* error is [\d.]+ %/);
  });

  test('--resonator and --exciter join any pair', async () => {
    const { exciter, resonator } = await shown('saxophone --resonator modes --exciter lips');
    expect([exciter.type, exciter.blownOpen, resonator.type]).toEqual(['valve', true, 'modes']);
  });

  test.each([
    ['clarinet --exciter jet', 'flute'],
    ['flute --exciter reed', 'clarinet'],
  ])('%s plays a measurement in the register that %s does', async (joined, own) => {
    const [a, b] = await Promise.all(
      [joined, own].map(async (line) => pitchOf(await shown(`${line} --modes megaohms.csv --zc 8.19`))),
    );
    expect(a / b).toSatisfy((ratio) => ratio > 0.95 && ratio < 1.05);
  });

  test('--curve and --bore go together', async () => {
    const { exciter, resonator } = await shown('clarinet --curve curve.csv --bore tube.csv');
    expect([exciter.curve.length, resonator.type]).toEqual([6, 'bore']);
  });

  test.each([
    ['clarinet --modes unstable.csv', /unstable\.csv.*Line 2.*never decays/],
    ['gong --modes modes.csv', /wind or bowed instrument/],
    ['gong --exciter reed', /not blown or bowed/],
    ['clarinet --exciter kazoo', /Allowed choices are .*lips/],
  ])('%s is refused', async (line, message) => {
    const { code, stdout, stderr } = await run(here, `show ${line}`);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });
});
