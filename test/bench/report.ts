import { rounded } from '../../engine/dsp/math.ts';

export interface Target {
  least?: number;
  most?: number;
}

export const missed: string[] = [];

/** Prints one figure, with its target if it has one. */
export function report(label: string, value: number, unit: string, target: Target = {}, detail = '') {
  const { least = -Infinity, most = Infinity } = target;
  const met = value >= least && value <= most;
  const bound = least > -Infinity ? `≥ ${least}` : most < Infinity ? `≤ ${most}` : '';
  const figure = `${String(rounded(value, met ? 3 : 4)).padStart(7)} ${unit}`;
  const verdict = bound && `${bound} ${met ? 'met' : 'MISSED'}`;
  if (!met) missed.push(label);
  console.log(`  ${label.padEnd(52)}${figure.padEnd(15)}${verdict.padEnd(14)}${detail}`.trimEnd());
}

export function skipped(label: string, reason: string) {
  console.log(`  ${label.padEnd(52)}SKIPPED: ${reason}`);
}
