<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, rounded } from '../../../engine/dsp/math.ts';
  import { LARGEST_COEFFICIENT, springCoefficient } from '../../../engine/elements/allpass/allpass.ts';
  import { coefficientOf, stiffnessOf } from '../../../engine/elements/allpass/spring.ts';
  import { lineThrough } from '../../../engine/plotting/drawing.ts';
  import NumberField from '../../controls/NumberField.svelte';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import Grip from '../editors/Grip.svelte';

  const { filter }: { filter: Parameters<typeof springCoefficient>[0] } = $props();

  /** a₁ acts on the positive side, and a₂ on the negative. */
  const sides = $derived(
    (['a1', 'a2'] as const).map((name, i) => {
      const stiffness = stiffnessOf(filter[name]);
      // A grip keeps its distance from the origin, so it stays in view at any stiffness.
      const reach = (i === 0 ? 0.85 : -0.85) / Math.hypot(1, stiffness);
      return { name, stiffness, label: i === 0 ? 'k₁' : 'k₂', at: [reach, reach * stiffness] as Point };
    }),
  );
  const line = $derived.by(() => {
    const [k1, k2] = (['a1', 'a2'] as const).map((name) => stiffnessOf(springCoefficient(filter, name)));
    return lineThrough(
      '',
      [
        [-1, -k2],
        [0, 0],
        [1, k1],
      ],
      { colour: 'f', width: 2 },
    );
  });

  function set(name: string, stiffness: number): void {
    const limit = LARGEST_COEFFICIENT;
    const value = clamp(rounded(coefficientOf(clamp(stiffness, 1e-6, 1e6)), 4), -limit, limit);
    bench.edit([{ path: `resonator.${name}`, value }]);
  }
</script>

<div class="row">
  <span class="muted">Stiffness (αR₀)</span>
  {#each sides as { name, label, stiffness } (name)}
    <span>{label}</span>
    <NumberField
      label="Stiffness {label}"
      value={rounded(stiffness, 4)}
      onchange={(typed) => (set(name, typed), bench.commit())}
    />
  {/each}
</div>
<Plot
  name="The spring's force against its displacement"
  x={{ label: 'Displacement', range: [-1, 1] }}
  y={{ label: 'Force', range: [-1, 1] }}
  lines={[line]}
  zooms="none"
>
  {#snippet overlay(frame)}
    {#each sides as { name, at } (name)}
      <Grip
        {frame}
        {name}
        {at}
        size={5}
        grab={() =>
          ([x, y]) =>
            set(name, Math.abs(y / (x || 1e-6)))}
      />
    {/each}
  {/snippet}
</Plot>

<style>
  .row {
    justify-content: end;
    gap: 6px;
    height: 26px;
    padding: 0 14px 2px;
  }
</style>
