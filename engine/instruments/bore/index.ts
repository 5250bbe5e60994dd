import { Complex, reflectanceOf } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { bernoulliFlow } from '../../exciters/bernoulli-reed.ts';
import { airAt } from '../../resonators/bore/air.ts';
import { boreSchema, checkBore, lengthOf, withFingering, type Bore } from '../../resonators/bore/geometry.ts';
import { inputImpedance } from '../../resonators/bore/transfer-matrix.ts';
import { findResonances, playedResonance } from '../../resonators/resonances.ts';
import { AT_REST, probes, type Coupling, type Instrument } from '../instrument.ts';
import { BoreModel } from './model.ts';
import { PRESETS } from './presets.ts';
import { reedConstants, unitsOf } from './scaling.ts';
import { EXCITERS, type BorePatch } from './schema.ts';

export function boreReflectance(bore: Bore, coarse: boolean): (hz: number) => Complex {
  const impedance = inputImpedance(bore, coarse);
  return (hz) => reflectanceOf(impedance(hz));
}

/** The first resonance of a plain cylinder of the same length. */
export const quarterWaveOf = (bore: Bore): number =>
  (250 * airAt(bore).soundSpeed) / (lengthOf(bore) * bore.stretch);

function frequency(patch: BorePatch, fingering = -1): number {
  const bore = withFingering(patch.resonator, fingering);
  const lowest = quarterWaveOf(bore);
  // Lips play a little above their own frequency, on the next resonance of the bore.
  const from = patch.exciter.blownOpen ? reedConstants(patch, AT_REST).omega0 / TWO_PI - lowest / 2 : 0;
  const peaks = findResonances(
    boreReflectance(bore, true),
    Math.max(from, lowest / 4),
    from + 10 * lowest,
    160,
    3,
  );
  return playedResonance(peaks)?.frequency ?? lowest;
}

function coupling(patch: BorePatch): Coupling {
  const reed = reedConstants(patch, AT_REST);
  const { pressure } = unitsOf(patch);
  const compliance = (omega: number): Complex =>
    new Complex(reed.drive / pressure).over(
      new Complex(reed.omega0 ** 2 - omega ** 2, 2 * reed.sigma0 * omega),
    ); // (6a)
  const bend = (reed.drive * reed.mouthPressure) / reed.omega0 ** 2;
  const reflectance = boreReflectance(patch.resonator, true);
  return {
    reflectance,
    response: (hz) => compliance(TWO_PI * hz),
    flow: (p, x) => pressure * reed.flow * bernoulliFlow(1 + x - bend, reed.mouthPressure - p / pressure), // (6c)
    admittance: (hz) => compliance(TWO_PI * hz).times(new Complex(0, -TWO_PI * hz * reed.sweep * pressure)), // (6e)
    amplitude: pressure * Math.max(reed.mouthPressure, 1e-3),
    caveat: (lowestX) =>
      reed.omega1 > 0 && lowestX - bend < -1
        ? 'The reed beats. Harmonic balance shuts off the flow but leaves out the push of the lay, so this solution is approximate.'
        : undefined,
  };
}

export const bore: Instrument<BorePatch> = {
  id: 'bore',
  label: 'Reed or lips on a bore',
  exciters: EXCITERS,
  resonators: [boreSchema],
  presets: PRESETS,
  about: () =>
    'Bilbao (2009): Webster’s equation is solved on a grid along the bore, between a one-mass reed that can ' +
    'strike the lay and a radiating bell. Toneholes open continuously. Wall losses and radiating holes are our additions.',
  probes({ exciter }) {
    const real = exciter.type === 'valve';
    const pressure = real ? 'Pa' : 'ρc²';
    const valve = exciter.blownOpen ? 'lip' : 'reed';
    return probes({
      q: ['mouthpiece pressure', pressure],
      f: ['flow', real ? 'L/s' : 'cS₀'],
      qo: ['outgoing wave', pressure],
      qi: ['incoming wave', pressure],
      out: ['radiated sound', pressure],
      reed: real ? [`${valve} opening`, 'mm'] : [`${valve} displacement`, 'H₀'],
    });
  },
  create: (patch, arena) => new BoreModel(patch, arena),
  frequency,
  coupling,
  check: ({ resonator }) => checkBore(resonator),
  structure: ({ exciter }) => [exciter.blownOpen],
  reflectance: ({ resonator }) => boreReflectance(resonator, false),
  fingerings: ({ resonator }) => resonator.chart.length,
};
