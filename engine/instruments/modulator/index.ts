// Pierce & Van Duyne (1997), section IV: the allpass outside any loop, with its coefficient swept by an oscillator.
import { z } from 'zod';
import { TWO_PI } from '../../dsp/math.ts';
import { Ramp } from '../../dsp/ramp.ts';
import { choice, number } from '../../patch/parameter.ts';
import type { Patch } from '../../patch/schema.ts';
import { FILTER_FORMS, GatedAllpass, type FilterForm } from '../../resonators/gated-allpass.ts';
import { probes, type Instrument, type Model, type Playing } from '../instrument.ts';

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
  readonly busy = false;
  readonly filter = new GatedAllpass();
  readonly level = new Ramp();
  readonly depth = new Ramp();
  form: FilterForm = 'fig6';
  square = false;
  inputPhase = 0;
  inputStep = 0;
  sweepPhase = 0;
  sweepStep = 0;

  update({ exciter, resonator, rate }: ModulatorPatch, playing: Playing): void {
    this.level.aim(playing.gate);
    this.depth.aim(resonator.depth);
    this.form = resonator.form;
    this.square = resonator.wave === 'square';
    this.inputStep = exciter.frequency / (rate * playing.stretch);
    this.sweepStep = resonator.frequency / rate;
  }

  process([q, f, qo, qi, out]: readonly Float64Array[], start: number, end: number): void {
    for (let i = start; i < end; i++) {
      const sweep = Math.sin(TWO_PI * this.sweepPhase);
      f[i] = this.depth.next() * (this.square ? Math.sign(sweep) : sweep);
      this.filter.set(this.form, f[i], f[i]);
      qi[i] = this.level.next() * Math.sin(TWO_PI * this.inputPhase);
      out[i] = qo[i] = this.filter.next(qi[i]);
      q[i] = qi[i] + qo[i];
      this.inputPhase = (this.inputPhase + this.inputStep) % 1;
      this.sweepPhase = (this.sweepPhase + this.sweepStep) % 1;
    }
  }
}

export const modulator: Instrument<ModulatorPatch> = {
  id: 'modulator',
  label: 'Swept allpass',
  exciters: [sine],
  resonators: [sweptAllpass],
  presets: [
    {
      name: 'pierce-fig13',
      summary: 'Sweeping an allpass makes sidebands',
      patch: {
        rate: 44100,
        exciter: { type: 'sine' },
        resonator: { type: 'sweptAllpass' },
        output: { gain: -30 },
      },
    },
  ],
  about: () =>
    'Pierce & Van Duyne (1997), Fig 13: an allpass whose coefficient is swept modulates the phase of its input. ' +
    'The sidebands show how the gated filter spreads energy to nearby modes.',
  probes: () =>
    probes({ q: ['force on the spring'], f: ['coefficient'], qo: ['output'], qi: ['input'], out: ['sound'] }),
  create: () => new ModulatorModel(),
  frequency: ({ exciter }) => exciter.frequency,
  coupling: () => 'This filter is driven from outside, so it has no steady state of its own to find.',
};
