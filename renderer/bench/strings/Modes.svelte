<script lang="ts">
  import { stringModes } from '../../../engine/instruments/bowed/modes.ts';
  import type { BowedPatch } from '../../../engine/instruments/bowed/schema.ts';
  import { words } from '../../shared/labels.ts';
  import type { PlotLine } from '../../plots/drawing.ts';
  import Plot from '../../plots/Plot.svelte';
  import { throttled } from '../../state/throttled.svelte.ts';

  const COUNTS = { transverse: 24, torsional: 4 };

  const { patch }: { patch: BowedPatch } = $props();
  const settled = throttled(() => patch);
  const lines = $derived(
    (['transverse', 'torsional'] as const)
      .slice(0, settled.current.resonator.torsion > 0 ? 2 : 1)
      .map((wave): PlotLine => {
        const modes = stringModes(settled.current, wave, COUNTS[wave]);
        return {
          label: words(wave),
          x: modes.map(({ frequency }) => frequency),
          y: modes.map(({ quality }) => quality),
          style: 'dots',
        };
      }),
  );
</script>

<Plot
  name="Modes of the string"
  x={{ label: 'Mode frequency (Hz)' }}
  y={{ label: 'Q factor', log: true }}
  {lines}
  legend
/>
