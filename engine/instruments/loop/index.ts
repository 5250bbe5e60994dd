import { checkReflectionLength } from '../../limits.ts';
import { shapeEnd } from '../../resonators/drawn-reflection.ts';
import { probes, type Instrument, type Probe } from '../instrument.ts';
import { couplingOfLoop } from './coupling.ts';
import { characteristicOf } from './curves.ts';
import { LoopModel } from './model.ts';
import { PRESETS } from './presets.ts';
import { frequencyOfLoop, reflectanceOfLoop, reflectionSlot } from './reflection.ts';
import { RESONATORS } from './resonator-schemas.ts';
import { EXCITERS, type Exciter, type LoopPatch } from './schema.ts';

const WAVES = { qo: ['outgoing wave'], qi: ['incoming wave'], out: ['radiated sound'] } as const;

function probesOf({ exciter }: LoopPatch): Probe[] {
  if (exciter.type === 'jet') return probes({ q: ['air displacement'], f: ['jet flow'], ...WAVES });
  if (exciter.type === 'friction') {
    return probes({ q: ['string velocity'], f: ['friction force'], ...WAVES, stick: ['sticking'] });
  }
  const unit = exciter.type === 'reed' || exciter.type === 'cubicReed' ? 'pM' : '';
  return probes({
    q: ['mouthpiece pressure', unit],
    f: ['flow', unit && 'pM/Z'],
    qo: ['outgoing wave', unit],
    qi: ['incoming wave', unit],
    out: WAVES.out,
    reed: ['reed opening', 'H'],
  });
}

const ABOUT: Record<Exciter['type'], string> = {
  reed: 'The reed is a damped spring with Bernoulli flow (Farner et al., eqs 15 and 22). Pressures are in units of pM, which shuts it, and its opening in units of H, its opening at rest.',
  cubicReed:
    'The flow is the cubic expansion of the Bernoulli law (Farner et al., eq 25), which holds near the threshold only.',
  parabola: 'The flow is the parabola of eq 20, which has no stable soft tone.',
  cubic: 'The flow is the cubic of eq 24, whose asymmetry lets the tone be played softly.',
  friction:
    'The string is bowed at its midpoint. Where the load line meets the curve three times, the hysteresis rule chooses, and the pitch falls.',
  jet: 'The jet switches into and out of the pipe a delay τ after the air moves (eqs 25 and 28).',
};

export const loop: Instrument<LoopPatch> = {
  id: 'loop',
  label: 'Reflection-function loop',
  exciters: EXCITERS,
  resonators: RESONATORS,
  presets: PRESETS,
  about: ({ exciter }) =>
    'McIntyre, Schumacher & Woodhouse (1983): the outgoing wave returns convolved with r(t), and at each step ' +
    `q and f lie where the load line meets F(q). ${ABOUT[exciter.type]}`,
  probes: probesOf,
  create: (patch, arena) => new LoopModel(patch, arena),
  frequency: frequencyOfLoop,
  coupling: couplingOfLoop,
  check({ resonator, rate }) {
    if (resonator.shape) checkReflectionLength((shapeEnd(resonator.shape) * resonator.roundTrip) / rate);
  },
  structure: ({ resonator }) => [resonator.termination === 'none'],
  characteristic: characteristicOf,
  reflections: (patch) => [reflectionSlot(patch)],
  reflectance: reflectanceOfLoop,
};
