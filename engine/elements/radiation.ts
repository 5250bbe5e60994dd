// How a resonator that is known only at its entrance is heard, and what an exciter in SI units needs to know of it.
import { clamp, rounded } from '../dsp/math.ts';
import { number } from '../patch/parameter.ts';
import { REFERENCE_TUBE } from './air.ts';
import type { Playing } from './playing.ts';

export const RADIATION_PARAMETERS = {
  radiation: number({
    label: 'Radiation cutoff',
    unit: 'Hz',
    min: 5,
    max: 8000,
    log: true,
    default: 10,
    help: 'The outgoing wave is radiated above this frequency. It shapes `out` only.',
  }),
  balance: number({
    label: 'Balance of notes',
    min: 0,
    max: 1,
    default: 0.65,
    help: 'High notes radiate more easily, so a note’s sound is multiplied by this power of its period. The probes are left alone. The default is ours, chosen to level the clarinet and flute.',
  }),
  zc: number({
    label: 'Wave impedance',
    symbol: 'Zc',
    unit: 'MPa·s/m³',
    min: 1e-4,
    max: 1e4,
    slider: [0.3, 30],
    log: true,
    default: rounded(REFERENCE_TUBE / 1e6, 3),
    port: { units: 'acoustic' },
    help: 'ρc over the area of the entrance. Only an exciter in pascals and millimetres needs it.',
  }),
};

/** A clarinet's cutoff, and the Zc that the exciter has had so far. */
export const startingRadiation = ({
  acousticImpedance,
}: {
  acousticImpedance: number;
}): Record<string, number> => ({
  radiation: 1200,
  balance: RADIATION_PARAMETERS.balance.parse(undefined),
  zc: clamp(rounded(acousticImpedance / 1e6, 6), 1e-4, 1e4),
});

/** Notes further below the patch's own than this ratio of periods are raised no further. */
const DEEPEST_BALANCED = 4;

export const balancedLevel = ({ balance }: { balance: number }, { stretch }: Playing): number =>
  Math.min(stretch, DEEPEST_BALANCED) ** balance;
