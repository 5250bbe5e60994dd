// A program written against release 1.0.0 keeps working.
import { describe, expect, test } from 'vitest';
import * as library from '../../../engine/index.ts';
import { output, rowsOf } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { RELEASED, releasedJson } from '../../support/released.ts';

const { exports, commands, presets } = releasedJson('interface.json');
const here = scratchFolders()();

test('the library has every export', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(exports));
});

test.concurrent.for(Object.entries(commands))('%s has every flag', async ([command, flags], { expect }) => {
  const help = await output(here, `${command} --help`);
  expect(help).toContain(`oscillarium ${command}`);
  expect(help.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm)).toEqual(expect.arrayContaining(flags));
});

describe.each(Object.entries(presets))('%s', (name, { parameters, probes }) => {
  test('has every parameter, and takes a value for it', () => {
    const patch = library.presetPatch(name);
    const values = Object.fromEntries(library.parametersOf(patch).map((each) => [each.name, each.value]));
    expect(Object.keys(values)).toEqual(expect.arrayContaining(parameters));
    const released = Object.fromEntries(parameters.map((parameter) => [parameter, values[parameter]]));
    expect(library.withParameters(patch, released)).toEqual(patch);
  });

  test('has its probes in their order', () => {
    const signals = library.simulate(library.presetPatch(name), 1);
    expect(Object.keys(signals).slice(0, probes.length)).toEqual(probes);
  });
});

test('a table of probes has its columns in their order', async () => {
  const [header] = rowsOf(await output(here, 'render violin --steps 1'));
  expect(header.slice(0, 13)).toEqual(['t', ...presets.violin.probes]);
});

test('a saved steady state is a start for harmonic balance', async () => {
  const saved = releasedJson('steady-state.json');
  const found = JSON.parse(await output(RELEASED, 'balance farner-fig14 --start steady-state.json --json'));
  expect(found.start).toBe('the saved solution');
  expect(found.frequency / saved.frequency).toBeCloseTo(1, 2);
});
