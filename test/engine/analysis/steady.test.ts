import { describe, expect, it } from 'vitest';
import { component } from '../../../engine/dsp/pitch.ts';
import { orbitOfSignal, simulatedOrbit, steadied } from '../../../engine/analysis/steady/guesses.ts';
import { findThresholds, restOf } from '../../../engine/analysis/steady/rest.ts';
import { balance } from '../../../engine/analysis/steady/solve.ts';
import { bisect, cents } from '../../../engine/dsp/math.ts';
import { parsePatch } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { ComputationError, InputError } from '../../../engine/errors.ts';
import { variant } from '../../../engine/figures/figure.ts';
import type { Orbit } from '../../../engine/patch/events.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import { record, skip } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';

const fig14 = (gamma: number) => variant('farner-fig14', { 'exciter.gamma': gamma });

const DRAWN = parsePatch({
  exciter: {
    type: 'parabola',
    k: 1,
    curve: [
      [-5, 0],
      [-3.9, 0.62, 'smooth'],
      [-2.2, 1.1, 'smooth'],
      [-0.8, 0.7, 'smooth'],
      [0, 0],
      [2, -2],
    ],
    p: 3.2,
  },
  resonator: {
    type: 'gaussian',
    roundTrip: 150.3,
    shape: {
      curve: [
        [0.85, 0],
        [0.98, -5.2, 'smooth'],
        [1.1, -1.2, 'smooth'],
        [1.4, 0],
      ],
      pulses: [{ time: 0.45, width: 0.1, area: 0.03 }],
    },
  },
});

function expectSameTone(solved: Orbit, heard: Orbit) {
  expect(Math.abs(solved.harmonics[1][0] / heard.harmonics[1][0] - 1)).toBeLessThan(1e-3);
  expect(Math.abs(cents(solved.frequency, heard.frequency))).toBeLessThan(1);
}

describe('harmonic balance and the time domain agree within 0.1 % in P₁ and 1 cent', () => {
  it.each<[string, Patch]>([
    ['Fig 14', presetPatch('farner-fig14')],
    ['a drawn curve with a drawn reflection function', DRAWN],
    ['the 1983 clarinet', presetPatch('mcintyre-fig5b')],
    ['the 1983 flute', presetPatch('mcintyre-fig13')],
    ['the playable clarinet', presetPatch('clarinet')],
    ['a bore with a bell', variant('bilbao-fig5b', { 'exciter.mouthPressure': 0.014 })],
  ])('for %s, with no guess given', (_, patch) => {
    const solved = balance(patch);
    expectSameTone(solved, simulatedOrbit(patch, 0, { harmonics: 3, periods: 1000 })!);
    expect(solved.stable).not.toBe(false);
  });
});

describe('the loss of stability in Fig 14', () => {
  /** Started on the solution, the level an octave below it after some periods, over P₁. */
  function subharmonic(gamma: number, periods: number): number {
    const patch = steadied(fig14(gamma));
    const { frequency, harmonics } = balance(patch, { harmonics: 63 });
    const simulation = new Simulation(patch);
    simulation.startOn({ frequency, harmonics });
    skip(simulation, Math.round((periods * patch.rate) / frequency));
    const { q } = record(simulation, Math.round((40 * patch.rate) / frequency), ['q']);
    simulation.dispose();
    const pitch = orbitOfSignal(q, patch.rate, 1)!.frequency;
    return (
      component(q, (pitch > 0.75 * frequency ? pitch / 2 : pitch) / patch.rate).magnitude / harmonics[1][0]
    );
  }

  it('is near γ = 0.487 by counting Floquet exponents', () => {
    const onset = bisect((gamma) => balance(fig14(gamma), { harmonics: 15 }).stable === true, 0.48, 0.495, 6);
    expect(Math.abs(onset - 0.4867)).toBeLessThan(5e-4);
  });

  it('is there in the time domain too, and ends again above 0.502', () => {
    const doubled = [0.486, 0.488, 0.5, 0.506].map((gamma) => subharmonic(gamma, 3000) > 1e-3);
    expect(doubled).toEqual([false, true, true, false]);
  });

  it('is heard as an orbit that holds at first and then falls away', () => {
    expect(subharmonic(0.495, 0)).toBeLessThan(0.1 * subharmonic(0.495, 1000));
  });
});

describe('the state of rest', () => {
  it('loses its stability at γ = 1/3 without losses', () => {
    const [threshold, ...others] = findThresholds(presetPatch('farner-fig9'), 'exciter.gamma', 0.2, 0.6);
    expect(threshold).toMatchObject({ value: expect.closeTo(1 / 3, 4) as number, growsAbove: true });
    expect(others).toEqual([]);
  });

  it('is stable just where a simulation stays silent', () => {
    for (const gamma of [0.36, 0.38])
      expect(restOf(fig14(gamma))!.gain > 1).toBe(
        simulatedOrbit(fig14(gamma), 1e-3, { harmonics: 1 }) !== undefined,
      );
    expect([0.36, 0.38].map((gamma) => restOf(fig14(gamma))!.gain > 1)).toEqual([false, true]);
  });
});

describe('a solution', () => {
  it('starts from a saved one', () => {
    const start = balance(fig14(0.44), { harmonics: 15 });
    const next = balance(fig14(0.45), { harmonics: 15, start });
    expect(next.start).toBe('the saved solution');
    expect(next.harmonics[1][0]).toBeCloseTo(balance(fig14(0.45), { harmonics: 15 }).harmonics[1][0], 8);
  });

  it('is found for a bore with open holes', () => {
    const opened = variant('bilbao-fig9', { 'resonator.holes.0.opening': 1, 'exciter.mouthPressure': 0.014 });
    const [solved, heard] = [
      balance(opened, { harmonics: 32 }),
      simulatedOrbit(opened, 0, { harmonics: 3 })!,
    ];
    expect(Math.abs(solved.harmonics[1][0] / heard.harmonics[1][0] - 1)).toBeLessThan(1e-3);
    // The solver sees the holes through transfer matrices, and the simulation through its grid.
    expect(Math.abs(cents(solved.frequency, heard.frequency))).toBeLessThan(5);
  });

  it('has no verdict on stability in a nearly lossless bore', () => {
    expect(balance(presetPatch('farner-fig9'), { harmonics: 9 }).stable).toBeNull();
  });

  it('warns when the reed would hit the lay, which it leaves out', () => {
    const warnings = (pressure: number) =>
      balance(variant('bilbao-fig5b', { 'exciter.mouthPressure': pressure }), { harmonics: 16 }).warnings;
    expect(warnings(0.013)).toEqual([]);
    expect(warnings(0.02)).toHaveLength(1);
  });

  it('is never invented below the threshold: the failure says what was tried', () => {
    expect(() => balance(fig14(0.3))).toThrow(ComputationError);
    expect(() => balance(fig14(0.3))).toThrow(
      /simulation from rest.*linear analysis found silence stable.*blown harder/,
    );
  });

  it.each([
    ['violin', /sticking bow/],
    ['mcintyre-fig7', /sticking bow/],
    ['plucked', /only steady state is silence/],
    ['gong', /only steady state is silence/],
  ])('is refused for %s, with the reason', (name, reason) => {
    expect(() => balance(presetPatch(name))).toThrow(InputError);
    expect(() => balance(presetPatch(name))).toThrow(reason);
  });
});
