// What the figures of the 1983 paper share.
import type { Value } from '../patch/parameter.ts';
import { simulate, type Signals } from '../runtime/simulate.ts';
import { variant } from './figure.ts';

export const T = 128;
export const CYCLE = 2 * T;
export const TIME = 'Time (round trips)';

export const settled = (preset: string, values: Record<string, Value> = {}, cycles = 200): Signals =>
  simulate(variant(preset, values), 32 * CYCLE, cycles * CYCLE);
