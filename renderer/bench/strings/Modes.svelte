<script lang="ts">
  import { words } from '../../../engine/editing/labels.ts';
  import { instrumentOf } from '../../../engine/instruments/registry.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import type { Patch } from '../../../engine/patch/schema.ts';
  import type { PlotLine } from '../../../engine/plotting/drawing.ts';
  import Plot from '../../plots/Plot.svelte';
  import { throttled } from '../../state/throttled.svelte.ts';

  const COUNTS = { transverse: 24, torsional: 4 };

  const { patch }: { patch: Patch } = $props();
  const settled = throttled(() => patch);
  const lines = $derived(
    (['transverse', 'torsional'] as const)
      .slice(0, valueAt(settled.current, 'resonator.torsion') ? 2 : 1)
      .map((wave): PlotLine => {
        const modes = instrumentOf(settled.current).freeModes?.(settled.current, wave, COUNTS[wave]) ?? [];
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
