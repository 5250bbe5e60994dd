// Ready-made maps.
import { withParameters } from '../../editing/patches.ts';
import { presetPatch } from '../../editing/presets.ts';
import type { Colouring } from './colours.ts';
import { DEFAULT_PERIODS, type Axis, type MapPlan } from './map.ts';

export interface Study {
  label: string;
  measure: Colouring;
  contours?: boolean;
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
    label: 'Schumacher & Woodhouse, Fig 12 over Fig 11c',
    measure: 'transient',
    contours: true,
    plan: () => transientPlan('schumacher-fig11c'),
  },
  { label: 'Terrain of Fig 11d', measure: 'terrain', plan: () => transientPlan('schumacher-fig11d') },
  {
    label: 'Guettler diagram of the violin’s G string',
    measure: 'transient',
    plan: () => ({
      // The bow is still gathering speed when the run ends.
      patch: withParameters(presetPatch('violin-measured'), {
        'resonator.pitch': 196,
        'exciter.speed': 3,
        'exciter.position': 0.11,
        'player.noise': 0,
      }),
      x: axis('exciter.acceleration', 0.1, 6, 64),
      y: axis('exciter.force', 0.05, 2.5, 48),
      periods: 40,
    }),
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
