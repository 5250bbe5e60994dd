import { mix, rounded } from '../../engine/dsp/math.ts';
import type { NumberDefinition } from '../../engine/patch/parameter.ts';

export const sliderRange = ({ slider, min, max }: NumberDefinition): readonly [number, number] =>
  slider ?? [min, max];

/** The value at a share of the slider's travel, from 0 to 1. */
export function valueAtShare(definition: NumberDefinition, share: number): number {
  const [low, high] = sliderRange(definition);
  const value = definition.log ? low * (high / low) ** share : mix(low, high, share);
  return definition.integer ? Math.round(value) : Math.min(high, Math.max(low, rounded(value, 4)));
}

export function shareOf(definition: NumberDefinition, value: number): number {
  const [low, high] = sliderRange(definition);
  return definition.log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}
