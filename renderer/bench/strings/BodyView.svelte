<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, decibels, fromDecibels, rounded } from '../../../engine/dsp/math.ts';
  import { bodyAdmittance, modalAdmittance } from '../../../engine/parts/fiddle/body.ts';
  import { BODY_RANGES, type Fiddle } from '../../../engine/parts/fiddle/schema.ts';
  import type { Frame } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { BODY_AXIS, BODY_BAND, bodyLine } from '../../plots/resonator-lines.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { pins } from '../../state/pins.svelte.ts';
  import Grip from '../editors/Grip.svelte';

  let { spec, chosen = $bindable() }: { spec: Fiddle; chosen?: number } = $props();
  const admittance = $derived(bodyAdmittance(spec));
  const pinned = $derived(pins.body.beside(BODY_AXIS.label, { patch: bench.patch }));
  const places = $derived(
    spec.modes.map(({ frequency }): Point => [frequency, decibels(admittance(frequency).magnitude)]),
  );

  /** A mode that is buried under its neighbours has no peak to hold. The table still reaches it. */
  const shownIn = ({ x, left, right }: Frame): number[] =>
    [...spec.modes.keys()].filter((index) => {
      const { frequency, height } = spec.modes[index];
      return (
        x(frequency) >= left &&
        x(frequency) <= right &&
        (index === chosen || height > modalAdmittance(spec.modes, frequency).magnitude / 2)
      );
    });

  function grab(index: number, { x, left, right }: Frame): (to: Point) => void {
    const [{ height }, [, level]] = [spec.modes[index], places[index]];
    chosen = index;
    return ([hz, to]) =>
      bench.edit(
        (
          [
            ['frequency', clamp(hz, x.invert(left), x.invert(right))],
            ['height', height * fromDecibels(to - level)],
          ] as const
        ).map(([field, value]) => ({
          path: `resonator.modes.${index}.${field}`,
          value: clamp(rounded(value, 5), BODY_RANGES[field].min, BODY_RANGES[field].max),
        })),
      );
  }
</script>

{#if spec.modes.length === 0}
  <p class="empty">The bridge is rigid. Drop a measured admittance here, or add a mode.</p>
{:else}
  <Plot
    name="Bridge admittance"
    x={{ label: 'Frequency (Hz)', log: true, range: BODY_BAND }}
    y={BODY_AXIS}
    lines={[...pinned.lines, { ...bodyLine(admittance), label: pinned.label ?? '' }]}
    legend
    zooms="x"
  >
    {#snippet overlay(frame)}
      {#each shownIn(frame) as index (index)}
        <Grip
          {frame}
          at={places[index]}
          name="mode {index + 1}"
          size={3}
          chosen={index === chosen}
          grab={() => grab(index, frame)}
        />
      {/each}
    {/snippet}
  </Plot>
{/if}
