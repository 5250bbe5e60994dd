<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, decibels, fromDecibels, rounded } from '../../../engine/dsp/math.ts';
  import { LOWEST_PLAYED_HZ } from '../../../engine/elements/resonances.ts';
  import { isPeak, modalImpedance } from '../../../engine/parts/modes/impedance.ts';
  import { MODE_RANGES, type Modes } from '../../../engine/parts/modes/schema.ts';
  import type { Frame } from '../../plots/frame.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import Grip from '../editors/Grip.svelte';

  let { spec, frame, chosen = $bindable() }: { spec: Modes; frame: Frame; chosen?: number } = $props();

  const placeOf = (index: number): Point => {
    const { frequency } = spec.modes[index];
    return [frequency / spec.stretch, decibels(modalImpedance(spec, frequency).magnitude)];
  };

  /** A mode that is buried under its neighbours has no peak to hold. The table still reaches it. */
  const shown = $derived(
    [...spec.modes.keys()].filter((index) => {
      const [mode, [hz, level]] = [spec.modes[index], placeOf(index)];
      const inside = frame.x(hz) >= frame.left && frame.x(hz) <= frame.right;
      return index === chosen || (inside && isPeak(mode) && mode.height > fromDecibels(level) / 3);
    }),
  );

  function grab(index: number): (to: Point) => void {
    const [{ height }, [, level]] = [spec.modes[index], placeOf(index)];
    const change = (field: 'frequency' | 'height', value: number): { path: string; value: number } => ({
      path: `resonator.modes.${index}.${field}`,
      value: clamp(rounded(value, 6), MODE_RANGES[field].min, MODE_RANGES[field].max),
    });
    chosen = index;
    // A peak that left the plot could not be fetched back.
    return ([x, y]) => {
      const hz = clamp(
        x,
        Math.max(LOWEST_PLAYED_HZ, frame.x.invert(frame.left)),
        frame.x.invert(frame.right),
      );
      const to = clamp(y, frame.y.invert(frame.bottom), frame.y.invert(frame.top));
      bench.edit([
        change('frequency', hz * spec.stretch),
        change('height', height * fromDecibels(to - level)),
      ]);
    };
  }
</script>

{#each shown as index (index)}
  <Grip
    {frame}
    at={placeOf(index)}
    name="mode {index + 1}"
    size={3.5}
    chosen={index === chosen}
    grab={() => grab(index)}
  />
{/each}
