// The 1983 loop, whose exciter was one of three drives.
import { z } from 'zod';
import type { Saved } from '../../kernels/declaration.ts';
import type { Patch } from '../../patch/schema.ts';
import { readState } from '../stored.ts';
import { contactFrom, drawingFrom, oldContact, oldRedrawing } from './contact.ts';
import { convolver } from './convolver.ts';
import {
  allpass,
  delay,
  flags,
  highPass,
  made,
  numbers,
  oldDoubles,
  oldNoise,
  oldRamp,
  portFrom,
  ramp,
  rampFrom,
  stillAt,
  type Migrated,
} from './fields.ts';

const curveDrive = z.object({
  contact: oldContact,
  redrawing: oldRedrawing,
  ...numbers('shear', 'closingDrop'),
});

const reedDrive = z.object({
  reed: z.object({
    gamma: ramp,
    zeta: ramp,
    massless: z.boolean(),
    ...numbers('direct', 'feedback1', 'feedback2', 'memory', 'memory2', 'root'),
  }),
  contact: oldContact,
  redrawing: oldRedrawing,
  ...numbers('weight', 'weightStep'),
});

const jetDrive = z.object({
  past: delay,
  delay: ramp,
  scale: oldRamp,
  h: ramp,
  k: ramp,
  l: ramp,
  redrawing: oldRedrawing,
  curve: oldDoubles(),
  previousCurve: oldDoubles(),
  ...numbers('fade', 'fadeStep'),
});

const loop = z.object({
  drive: z.unknown(),
  reflection: convolver,
  termination: allpass,
  radiation: highPass,
  noise: oldNoise,
  loudness: oldRamp,
  ...numbers('impedance', 'noisiness'),
  ...flags('terminated', 'stale'),
});

function valveFrom(
  { reed, contact, redrawing, weight, weightStep }: z.output<typeof reedDrive>,
  rate: number,
): Saved {
  // The reed was a biquad with the leading coefficient m + r + 1, where m and r are four times ours over k².
  const { direct, feedback1, feedback2, massless } = reed;
  const mass = 1 - feedback1 / (2 * direct);
  const damping = (1 - feedback2) / (2 * direct);
  const unit = 1 / rate ** 2;
  return made('Valve', {
    mouthPressure: reed.gamma,
    flow: reed.zeta,
    drive: stillAt(unit),
    stiffness: stillAt(unit),
    mass: massless ? 0 : (unit * mass) / 4,
    damping: massless ? 0 : (unit * damping) / 4,
    ...{ sweep: 0, collision: 0, alpha: 1, trapezoidal: true, restingGap: 1, gapUnit: 1 },
    // Any past that leaves the biquad's two memories as they were will do.
    pending: reed.memory,
    roughPending: reed.memory,
    pastDisplacement: 0,
    pastPush: reed.memory2 / direct,
    root: reed.root,
    pastRoot: reed.root,
    drawing: made('Drawing', {
      contact: contactFrom([contact], redrawing),
      share: weight,
      shareStep: weightStep,
    }),
  });
}

function exciterFrom(drive: unknown, impedance: number, { exciter, rate }: Patch): Saved {
  if (exciter.type === 'reed') return valveFrom(readState(reedDrive, drive, 'drive'), rate);
  if (exciter.type === 'jet') {
    const { scale, curve, previousCurve, fade, fadeStep, redrawing, ...same } = readState(
      jetDrive,
      drive,
      'drive',
    );
    const drawing = drawingFrom([curve, previousCurve], fade, fadeStep, redrawing);
    return made('Jet', { ...same, scale: rampFrom(scale, impedance), drawing });
  }
  const old = readState(curveDrive, drive, 'drive');
  const contact = contactFrom([old.contact], old.redrawing);
  return exciter.type === 'friction'
    ? made('Friction', {
        contact,
        shear: old.shear,
        onString: true,
        excess: 0,
        excessDecay: 0,
        release: 0,
        capture: 0,
      })
    : made('Curve', { contact, closingDrop: old.closingDrop });
}

export function loopFrom(model: unknown, patch: Patch): Migrated {
  const { drive, reflection, termination, radiation, terminated, ...old } = readState(loop, model, 'model');
  return {
    parts: {
      port: portFrom(old.noise, old.noisiness, 1 / old.impedance),
      exciter: exciterFrom(drive, old.impedance, patch),
      resonator: made('Reflection', {
        line: reflection,
        outdated: old.stale,
        terminated,
        termination,
        radiation,
      }),
    },
    level: old.loudness,
  };
}
