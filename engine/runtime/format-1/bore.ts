// The bore held Ψ itself at three steps, in Bilbao's scaled units whatever its valve.
import { z } from 'zod';
import { mix } from '../../dsp/math.ts';
import type { Saved } from '../../kernels/declaration.ts';
import { savedArray } from '../../kernels/snapshot.ts';
import type { Patch } from '../../patch/schema.ts';
import { readState } from '../stored.ts';
import { drawingFrom } from './contact.ts';
import {
  anyNumber,
  made,
  numbers,
  oldDoubles,
  oldFloats,
  oldNoise,
  oldRamp,
  portFrom,
  rampFrom,
  wordAt,
  type Migrated,
} from './fields.ts';

const [ORIGIN, HOLE_SIZE, RELAXATIONS, TABLE_SIZE] = [2, 16, 4, 4097];

const column = z
  .object({
    next: oldDoubles(),
    now: oldDoubles(),
    past: oldDoubles(),
    record: oldDoubles(11),
    losses: oldDoubles(),
    wallStates: oldFloats(),
    poles: oldFloats(2 * RELAXATIONS),
    toneholes: z.object({ holes: oldDoubles(), targets: z.array(anyNumber), moving: z.boolean() }),
    areas: oldDoubles(),
    ...numbers('cells', 'travel', 'bellSpring'),
  })
  .refine(({ next, now, past, losses, wallStates, toneholes, areas, cells }) => {
    const padded = 4 * Math.ceil((cells + 1) / 4);
    return (
      [next, now, past].every(({ length }) => length === padded + 2 * ORIGIN) &&
      losses.length === 3 * padded &&
      wallStates.length === RELAXATIONS * padded &&
      toneholes.holes.length === HOLE_SIZE * toneholes.targets.length &&
      areas.length === cells
    );
  });

const bore = z.object({
  column,
  reed: z.object({ record: oldDoubles(14), ramps: z.array(oldRamp).length(4) }),
  noise: oldNoise,
  radii: oldDoubles(TABLE_SIZE),
  targetRadii: oldDoubles(TABLE_SIZE),
  ...numbers('reshaping', 'noisiness', 'pressureUnit'),
});

function columnFrom(old: z.output<typeof column>, unit: number, timeStep: number): Saved {
  const { cells, record, poles, toneholes, bellSpring } = old;
  const [older, past, now] = [old.next, old.past, old.now].map((field) =>
    field.slice(ORIGIN, ORIGIN + cells + 1).map((value) => unit * value),
  );
  const rise = now.map((value, l) => value - past[l]);
  // A relaxation was driven by the rise over two steps. Now it holds what it will give back beyond this step's own.
  const wall = Float64Array.from({ length: RELAXATIONS * (cells + 1) }, (_, i) => {
    const [j, l] = [Math.floor(i / (cells + 1)), i % (cells + 1)];
    const held = unit * old.wallStates[16 * (l >> 2) + 4 * j + (l & 3)];
    return (
      (poles[j] * held + poles[RELAXATIONS + j] * (past[l] - older[l])) /
      (poles[RELAXATIONS] * (1 + poles[0]))
    );
  });
  const holes = toneholes.targets.map((target, i) => {
    const hole = toneholes.holes.subarray(HOLE_SIZE * i);
    const [
      left,
      value,
      step,
      conductance,
      memory,
      spring,
      ,
      ,
      flowToOutside,
      outsideDecay,
      outside,
      outsidePast,
      size,
    ] = hole;
    const node = wordAt(hole, 116) / 8;
    const under = (field: Float64Array): number => mix(field[node + 1], field[node], left);
    return made('Hole', {
      place: node + (1 - left),
      opening: rampFrom({ value, step, target }),
      ...{ conductance, memory, spring, flowToOutside, outsideDecay, size },
      potential: under(now),
      rise: under(rise),
      outside: unit * outside,
      outsidePast: unit * outsidePast,
    });
  });
  const [, bellGain, bellPast] = record;
  const bellMass = (2 * bellSpring) / (1 - bellGain - bellPast);
  return made('AirColumn', {
    timeStep,
    travel: old.travel,
    areas: savedArray(old.areas),
    wallLoss: (2 * old.losses[4] * Math.sqrt(old.areas[0])) / timeStep,
    bellResistance: bellSpring + bellPast * bellMass,
    bellSpring,
    rise: savedArray(rise),
    slope: savedArray(past.map((value, l) => (l < cells ? past[l + 1] - value : 0))),
    wall: savedArray(wall),
    bellPotential: now[cells],
    holes: savedArray(holes),
    holesMove: toneholes.moving,
    clock: wordAt(record, 80),
  });
}

export function boreFrom(model: unknown, { rate }: Patch): Migrated {
  const { reed, pressureUnit: unit, ...old } = readState(bore, model, 'model');
  const [flowUnit, gapUnit, restingGap] = old.column.record.subarray(7);
  const [sweep, damping, collision, alpha, y, past] = reed.record.subarray(8);
  const [mouthPressure, drive, flow, stiffness] = [unit, 1 / unit, Math.sqrt(unit), 1].map((factor, i) =>
    rampFrom({ ...reed.ramps[i], value: reed.record[2 * i] }, factor),
  );
  return {
    parts: {
      port: portFrom(old.noise, old.noisiness, flowUnit / unit),
      exciter: made('Valve', {
        ...{ mouthPressure, drive, flow, stiffness, damping, collision, alpha, restingGap, gapUnit },
        ...{ mass: 1, trapezoidal: false, pastPush: 0, root: 0, pastRoot: 0, roughPending: 0 },
        sweep: unit * sweep,
        pending: y,
        pastDisplacement: past,
        drawing: drawingFrom(),
      }),
      resonator: made('Bore', {
        column: columnFrom(old.column, unit, 1 / rate),
        radii: savedArray(old.radii),
        targetRadii: savedArray(old.targetRadii),
        reshaping: old.reshaping,
        ...{ open: false, mouthResistance: 0, mouthMobility: 0, mouthFlow: 0 },
      }),
    },
  };
}
