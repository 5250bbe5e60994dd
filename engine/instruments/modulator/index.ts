// Pierce & Van Duyne (1997), section IV: the allpass outside any loop, with its coefficient swept by an oscillator.
import { z } from 'zod';
import { FILTER_FORMS, setAllpass } from '../../elements/allpass/allpass.ts';
import type { Playing } from '../../elements/playing.ts';
import { aim } from '../../elements/signals/ramp.ts';
import type { Arena } from '../../kernels/arena.ts';
import { ModulatorState } from '../../kernels/generated/records.ts';
import { choice, number } from '../../patch/parameter.ts';
import { stepRate, type Patch } from '../../patch/schema.ts';
import { probes, type Instrument, type Model } from '../instrument.ts';
import { breathOf } from '../../elements/playing.ts';

const sine = z.strictObject({
  type: z.literal('sine'),
  frequency: number({
    label: 'Input frequency',
    unit: 'Hz',
    min: 20,
    max: 20000,
    log: true,
    default: 8000,
    played: true,
    help: 'Of the sine wave that enters the filter.',
  }),
});

const sweptAllpass = z.strictObject({
  type: z.literal('sweptAllpass'),
  form: choice({
    label: 'Filter form',
    options: FILTER_FORMS,
    default: 'fig6',
    help: 'The lattice, or the forms of Figs 6 and 7.',
  }),
  wave: choice({
    label: 'Sweep shape',
    options: ['sine', 'square'],
    default: 'sine',
    help: 'A square sweep is closer to the gated filter.',
  }),
  frequency: number({
    label: 'Sweep frequency',
    unit: 'Hz',
    min: 1,
    max: 10000,
    log: true,
    default: 2000,
    help: 'The spacing of the sidebands.',
  }),
  depth: number({
    label: 'Sweep depth',
    min: 0,
    max: 0.95,
    default: 0.3,
    help: 'The coefficient swings this far either side of zero.',
  }),
});

type ModulatorPatch = Patch<z.output<typeof sine>, z.output<typeof sweptAllpass>>;

class ModulatorModel implements Model<ModulatorPatch> {
  readonly records: { modulator: ModulatorState };

  constructor(arena: Arena) {
    this.records = { modulator: new ModulatorState(arena) };
  }

  update(patch: ModulatorPatch, playing: Playing): boolean {
    const { exciter, resonator } = patch;
    const state = this.records.modulator;
    aim(state.level, breathOf(playing));
    aim(state.depth, resonator.depth);
    setAllpass(state.filter, resonator.form, 0, 0);
    state.square = resonator.wave === 'square';
    state.oversampling = patch.oversampling;
    state.inputStep = exciter.frequency / (stepRate(patch) * playing.stretch);
    state.sweepStep = resonator.frequency / stepRate(patch);
    return false;
  }

  process(start: number, end: number): void {
    const state = this.records.modulator;
    state.kernels.modulate(state.address, start, end);
  }
}

export const modulator: Instrument<ModulatorPatch> = {
  exciters: [sine],
  resonators: [sweptAllpass],
  about: () =>
    'Pierce & Van Duyne (1997), Fig 13: an allpass whose coefficient is swept modulates the phase of its input. ' +
    'The sidebands show how the gated filter spreads energy to nearby modes.',
  probes: () =>
    probes({ q: ['force on the spring'], f: ['coefficient'], qo: ['output'], qi: ['input'], out: ['sound'] }),
  create: (_, arena) => new ModulatorModel(arena),
  frequency: ({ exciter }) => exciter.frequency,
  coupling: () => 'This filter is driven from outside, so it has no steady state of its own to find.',
};
