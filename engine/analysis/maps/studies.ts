// Ready-made maps.
import { spaced } from '../../dsp/math.ts';
import { presetPatch } from '../../editing/presets.ts';
import { schellengLimits } from '../schelleng.ts';
import { axisValue, DEFAULT_PERIODS, type Axis, type MapPlan, type MeasureName } from './map.ts';

export interface Study {
  label: string;
  measure: MeasureName;
  plan(): MapPlan;
}

const axis = (name: string, from: number, to: number, count: number, log = false): Axis => ({
  name,
  from,
  to,
  count,
  log,
});

/** The plane of the 1995 Figs 10 and 11. */
export function transientPlan(preset: string, columns = 128, rows = 64, periods = DEFAULT_PERIODS): MapPlan {
  return {
    patch: presetPatch(preset),
    x: axis('exciter.force', 0.5, 20, columns, true),
    y: axis('exciter.initialRatio', 0, 2, rows),
    periods,
  };
}

export const STUDIES: readonly Study[] = [
  ...[...'abcdef'].map((letter): Study => ({
    label: `Schumacher & Woodhouse, Fig 11${letter}`,
    measure: 'transient',
    plan: () => transientPlan(`schumacher-fig11${letter}`),
  })),
  {
    label: 'Schumacher & Woodhouse, Fig 10',
    measure: 'correlation',
    plan: () => transientPlan('schumacher-fig10', 128, 64, 40),
  },
  {
    label: 'Schelleng diagram of the violin',
    measure: 'regime',
    plan: () => ({
      patch: presetPatch('violin'),
      x: axis('exciter.position', 0.03, 0.25, 64, true),
      y: axis('exciter.force', 0.1, 100, 48, true),
      periods: DEFAULT_PERIODS,
    }),
  },
  {
    label: 'Clarinet: pressure against reed opening',
    measure: 'amplitude',
    plan: () => ({
      patch: presetPatch('clarinet'),
      x: axis('exciter.gamma', 0.25, 1.25, 56),
      y: axis('exciter.zeta', 0.05, 0.9, 36),
      periods: DEFAULT_PERIODS,
    }),
  },
];

export interface TheoryLine {
  label: string;
  x: number[];
  y: number[];
}

/** Schelleng's limits, on any map of bow force against bow position with an analytic friction curve. */
export function theoryLines({ patch, x, y }: MapPlan): TheoryLine[] {
  const names = [x.name, y.name];
  const limits =
    names.includes('exciter.force') && names.includes('exciter.position') && schellengLimits(patch);
  if (!limits) return [];
  const along = x.name === 'exciter.position' ? x : y;
  const positions = spaced(axisValue(along, 0), axisValue(along, along.count - 1), 40, along.log);
  return (['greatest', 'least'] as const).map((limit) => {
    const forces = positions.map((position) => limits(position)[limit]);
    return {
      label: `Schelleng’s ${limit} force`,
      x: along === x ? positions : forces,
      y: along === x ? forces : positions,
    };
  });
}
