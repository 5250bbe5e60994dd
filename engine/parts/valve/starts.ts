// Values from which a valve sounds on a resonator that it has not met. All are our choices.
import { clamp, rounded, spaced, TWO_PI } from '../../dsp/math.ts';
import { REFERENCE_TUBE } from '../../elements/air.ts';
import type { Load, Values } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import type { ScaledValve, SiValve, Valve } from './schema.ts';
import type { Blowing } from '../../patch/events.ts';

/** [γ, ζ]: a clarinettist's, then more air for weaker resonances. */
const BLOWINGS = [
  [0.52, 0.35],
  [0.6, 0.5],
  [0.7, 0.7],
  [0.85, 0.95],
];
/** Lips play above their own frequency, by more the more they are damped. */
const LIP_TUNINGS = [0.94, 0.97, 0.9, 0.85, 0.8];
/** The mouth pressure over the pressure that doubles the lips' opening. */
const LIP_PRESSURES = [2, 4];
/** Lips need less air than a reed, because they open further as they are blown. */
const LIP_ZETA = 0.08;
const LIP_LOSS = 0.05;

/** The width and opening that give a valve in SI this ζ, in the proportions of a clarinet's reed. */
function channelFor(zeta: number, closingPressure: number, { acousticImpedance, density }: Port): Values {
  const area = (1e6 * zeta) / (acousticImpedance * Math.sqrt(2 / (density * closingPressure)));
  const opening = clamp(rounded(Math.sqrt(area / 30), 2), 0.05, 3);
  return { opening, width: clamp(rounded(area / opening, 2), 1, 30) };
}

function reedStarts(spec: Valve, port: Port): Values[] {
  return BLOWINGS.map(([gamma, zeta]) => {
    if (spec.type === 'reed') return { gamma, zeta, mass: 0.005, damping: 0.07, reference: 220 };
    if (spec.type === 'valve') {
      const { closingPressure } = spec;
      const area = Math.min(100, rounded((100 * REFERENCE_TUBE) / port.acousticImpedance, 2));
      return {
        mouthPressure: rounded(gamma * closingPressure, 3),
        area,
        ...channelFor(zeta, closingPressure, port),
      };
    }
    const closing = spec.omega0 ** 2 / spec.drive;
    return {
      mouthPressure: Math.min(0.05, rounded(gamma * closing, 3)),
      flow: clamp(rounded(zeta * Math.sqrt(closing), 3), 0.001, 0.3),
      // A lightly damped reed would squeak on a resonator that reflects its frequency.
      sigma0: rounded(spec.omega0 / 2, 3),
    };
  });
}

function lipStarts(spec: SiValve | ScaledValve, { port, frequency }: Load): Values[] {
  const closing = spec.type === 'valve' ? 1000 : 0.007;
  return [1, 2, 4].flatMap((air) =>
    LIP_PRESSURES.flatMap((pressure) =>
      LIP_TUNINGS.map((tuning) => {
        const hz = clamp(rounded(tuning * frequency, 3), 32, 6000);
        const mouthPressure = pressure * closing;
        if (spec.type === 'valve') {
          const channel = channelFor(air * LIP_ZETA, closing, port);
          return {
            mouthPressure,
            frequency: hz,
            loss: LIP_LOSS,
            closingPressure: closing,
            area: 0,
            ...channel,
          };
        }
        const omega0 = rounded(TWO_PI * hz);
        const flow = rounded(air * LIP_ZETA * Math.sqrt(closing), 3);
        const sigma0 = Math.max(10, rounded((LIP_LOSS * omega0) / 2));
        return {
          mouthPressure,
          omega0,
          sigma0,
          drive: rounded(omega0 ** 2 / closing),
          flow,
          sweep: 0,
          omega1: 0,
        };
      }),
    ),
  );
}

export const valveStarts = (spec: Valve, load: Load): Values[] =>
  spec.type !== 'reed' && spec.blownOpen ? lipStarts(spec, load) : reedStarts(spec, load.port);

/** Players blow higher notes harder: the pressure goes as this power of the pitch. */
const HARDER = 0.4;
/** The registers crowd together as they rise, so the lips must come closer to each: their frequency goes as this power. */
const TIGHTER = 1.047;

export const higherLips = (ratio: number): Blowing => ({
  effort: ratio ** HARDER,
  tension: ratio ** TIGHTER,
});

export function lipBlowings(spec: SiValve | ScaledValve, { frequency }: Load): Blowing[] {
  const own = spec.type === 'valve' ? spec.frequency : spec.omega0 / TWO_PI;
  return spaced(0.76, 1.04, 15).map((tuning) => ({
    effort: (frequency / own) ** HARDER,
    tension: (tuning * frequency) / own,
  }));
}

/** Two stiff, short blades, which the lips damp heavily, and a duct that takes as much pressure as their tip. */
export const DOUBLE_REED = { confinement: 1, loss: 3, frequency: 2200 };
/** A bore whose wave impedance is this many times a clarinet's is too narrow for a mouthpiece. */
const NARROW = 4;

/** Single reeds first on a wide bore, and double reeds on a narrow one. Damping holds a reed to the first register. */
export function reedEmbouchures(port: Port): Values[] {
  const closingPressure = 5000;
  const area = Math.min(300, (100 * REFERENCE_TUBE) / port.acousticImpedance);
  const setting = (reed: Values, gamma: number, zeta: number, swept: number): Values => ({
    ...reed,
    closingPressure,
    embouchure: 1,
    mouthPressure: gamma * closingPressure,
    area: Math.min(600, rounded(swept * area, 2)),
    ...channelFor(zeta, closingPressure, port),
  });
  const blown = (reed: Values, swept: number): Values[] =>
    BLOWINGS.slice(0, 3).map(([gamma, zeta]) => setting(reed, gamma, zeta, swept));
  const single = [0.5, 2].flatMap((loss) => blown({ confinement: 0, loss, frequency: 2500 }, 1));
  const double = [3, 6].flatMap((loss) => [2, 5].flatMap((swept) => blown({ ...DOUBLE_REED, loss }, swept)));
  return port.acousticImpedance > NARROW * REFERENCE_TUBE ? [...double, ...single] : [...single, ...double];
}
