import { reflectanceOf, ZERO, type Complex } from '../../dsp/complex.ts';
import { flowAt } from '../../exciters/characteristic.ts';
import { checkReflectionLength } from '../../limits.ts';
import { shapeEnd } from '../../resonators/drawn-reflection.ts';
import { probes, STICKING, type Instrument } from '../instrument.ts';
import { characteristicOf } from './bow.ts';
import { BowedModel } from './model.ts';
import { stringModes } from './modes.ts';
import { PRESETS } from './presets.ts';
import { bowPointAdmittance, reflectionSlots } from './reflections.ts';
import { bowSchema, stringSchema, type BowedPatch } from './schema.ts';
import { transfers } from './waves.ts';

function reflectance(patch: BowedPatch): (hz: number) => Complex {
  const admittance = bowPointAdmittance(patch);
  return (hz) => reflectanceOf(admittance(hz).scaled(1 / (1 + patch.resonator.torsion)));
}

const PROBES = probes({
  q: ['surface velocity'],
  f: ['friction force'],
  qo: ['wave to the bridge'],
  qi: ['wave from the bridge'],
  out: ['radiated sound'],
  stick: ['sticking'],
  bridge: ['bridge force'],
  centre: ['centre velocity'],
  vh: ['incident velocity'],
  vRelease: ['release limit'],
  vCapture: ['capture limit'],
  bridgeVelocity: ['bridge velocity'],
});

export const bowed: Instrument<BowedPatch> = {
  id: 'bowed',
  label: 'Bowed string',
  exciters: [bowSchema],
  resonators: [stringSchema],
  presets: PRESETS,
  about: () =>
    'McIntyre et al. (1983), Appendix B, and Schumacher & Woodhouse (1995): transverse and torsional waves ' +
    'leave the bow, return from the bridge and the nut, and meet a friction curve with hysteresis. ' +
    'Units make the transverse admittance 2.',
  probes: () => PROBES,
  create: (patch, arena, lean) => new BowedModel(patch, arena, lean),
  frequency(patch) {
    const { period, bridgeShape, nutShape } = patch.resonator;
    const drawn = (bridgeShape ?? nutShape) && stringModes(patch, 'transverse', 1).at(0)?.frequency;
    return drawn && drawn > 0 ? drawn : patch.rate / period;
  },
  coupling(patch) {
    const curve = characteristicOf(patch);
    return {
      reflectance: reflectance(patch),
      response: () => ZERO,
      flow: (p) => curve.loadImpedance * patch.exciter.contacts * flowAt(curve, p),
      amplitude: Math.abs(patch.exciter.speed) + 1,
      obstacle: patch.exciter.curve
        ? 'Harmonic balance does not cover the bowed string. Use a map instead.'
        : STICKING,
    };
  },
  check({ resonator, rate }) {
    for (const shape of [resonator.bridgeShape, resonator.nutShape]) {
      if (shape) checkReflectionLength((shapeEnd(shape) * resonator.period) / rate);
    }
  },
  structure: (patch) => [patch.exciter.contacts, transfers(patch)],
  characteristic: characteristicOf,
  reflections: reflectionSlots,
  reflectance,
  bowing: ({ exciter }) => exciter,
};
