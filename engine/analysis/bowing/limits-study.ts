// A Schelleng diagram by the method of Schoonderwaldt, Guettler & Askenfelt (2008), for both laws of friction.
import { mean, spaced } from '../../dsp/math.ts';
import { parsePatch } from '../../editing/patches.ts';
import type { Part, Patch } from '../../patch/schema.ts';
import { checkBowed, sweptLimits } from './force-sweep.ts';
import type { ForceLimits } from './schelleng.ts';

/**
 * What they measured on a steel D string, which we have at second hand. For each speed in m/s: the greatest force
 * times β over the speed, and the least times β² over it, in kg/s.
 */
export const MEASURED_LIMITS: ReadonlyMap<number, ForceLimits> = new Map([
  [0.05, { greatest: 1, least: 0.007 }],
  [0.1, { greatest: 0.73, least: 0.0042 }],
  [0.2, { greatest: 0.75, least: 0.0018 }],
]);
export const SPEEDS = [...MEASURED_LIMITS.keys()];
export const POSITIONS = spaced(1 / 30, 1 / 6, 11, true);
const POWERS: ForceLimits = { greatest: 1, least: 2 };
const LIMIT_NAMES = ['greatest', 'least'] as const;
export const LAWS = ['thermal', 'curve'] as const;
export type FrictionLaw = (typeof LAWS)[number];

export const LAW_LABELS = { thermal: 'Thermal friction', curve: 'Friction curve' };

/** The ratios to the measurement that count as agreeing with it. Our choices. */
export const AGREEMENT = { greatest: [0.7, 1.3], least: [0.5, 2] } as const;

/** The curve is our hyperbola through the steady sliding of Smith & Woodhouse (2000). */
const BOWS: Record<FrictionLaw, Part & Record<string, unknown>> = {
  thermal: { type: 'thermalBow' },
  curve: { type: 'siBow', staticFriction: 1.2, dynamicFriction: 0.35, knee: 0.03 },
};

export interface LimitsDiagram {
  law: FrictionLaw;
  speed: number;
  /** At each of POSITIONS. */
  limits: ForceLimits[];
}

/** The patch's own bow serves for its law, if it is stated in newtons. */
export function limitsDiagram(patch: Patch, law: FrictionLaw, speed: number): LimitsDiagram {
  const bow = patch.exciter.type === BOWS[law].type ? patch.exciter : BOWS[law];
  const limits = POSITIONS.map((position) =>
    sweptLimits(
      parsePatch({ ...patch, gestures: [], exciter: { ...bow, speed, position, acceleration: 0 } }),
    ),
  );
  return { law, speed, limits };
}

export function limitsStudy(patch: Patch, onProgress?: (fraction: number) => void): LimitsDiagram[] {
  checkBowed(patch);
  return LAWS.flatMap((law) => SPEEDS.map((speed) => ({ law, speed }))).map(({ law, speed }, i, all) => {
    onProgress?.(i / all.length);
    return limitsDiagram(patch, law, speed);
  });
}

export interface LimitRow {
  law: FrictionLaw;
  speed: number;
  limit: keyof ForceLimits;
  /** In kg/s. Ours is the geometric mean over the positions at which there is a limit. */
  constant: number;
  measured: number;
  ratio: number;
  verdict: 'agrees' | 'misses';
}

export const limitRows = ({ law, speed, limits }: LimitsDiagram): LimitRow[] =>
  LIMIT_NAMES.map((limit) => {
    const logarithms = limits.map((each, i) =>
      Math.log((each[limit] * POSITIONS[i] ** POWERS[limit]) / speed),
    );
    const constant = Math.exp(mean(logarithms.filter(Number.isFinite)));
    const measured = MEASURED_LIMITS.get(speed)?.[limit] ?? NaN;
    const ratio = constant / measured;
    const agrees = ratio >= AGREEMENT[limit][0] && ratio <= AGREEMENT[limit][1];
    return { law, speed, limit, constant, measured, ratio, verdict: agrees ? 'agrees' : 'misses' };
  });

/** Ours and the measured, for the greatest force and then for the least. */
export const limitLines = ({
  speed,
  limits,
}: LimitsDiagram): { label: string; x: number[]; y: number[]; style?: 'dots' }[] =>
  LIMIT_NAMES.flatMap((limit) => {
    const measured = (MEASURED_LIMITS.get(speed)?.[limit] ?? NaN) * speed;
    const found = [...POSITIONS.keys()].filter((i) => limits[i][limit] > 0);
    return [
      {
        label: `Our ${limit}`,
        x: found.map((i) => POSITIONS[i]),
        y: found.map((i) => limits[i][limit]),
        style: 'dots',
      },
      {
        label: `Measured ${limit}`,
        x: POSITIONS,
        y: POSITIONS.map((position) => measured / position ** POWERS[limit]),
      },
    ];
  });
