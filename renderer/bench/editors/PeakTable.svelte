<script lang="ts">
  import { cents, decibels } from '../../../engine/dsp/math.ts';
  import type { Resonance } from '../../../engine/elements/resonances.ts';
  import { signed } from '../../../engine/plotting/scales.ts';
  import { offerTable } from '../../plots/exporting.ts';

  const NAMES = ['Peak (Hz)', 'Height (dB)', 'Harmonic', 'Inharmonicity (cents)'];

  const { peaks }: { peaks: Resonance[] } = $props();
  let element: HTMLElement;
  const rows = $derived(
    peaks.map(({ frequency, height }, _, [first]) => {
      const harmonic = Math.round(frequency / first.frequency);
      return [frequency, decibels(height), harmonic, cents(frequency, harmonic * first.frequency)];
    }),
  );

  offerTable(
    () => element,
    () => NAMES.map((name, i) => [name, rows.map((row) => Number(row[i].toFixed(2)))]),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="scrolls" tabindex="0" role="group" aria-label="Peaks" bind:this={element}>
  <table>
    <thead>
      <tr>
        {#each NAMES as name, i (name)}
          <th title={i === 3 ? 'How far each peak lies from that multiple of the first' : undefined}>
            {name}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as [frequency, height, harmonic, deviation], i (i)}
        <tr>
          <td>{frequency.toFixed(1)}</td><td>{height.toFixed(1)}</td><td>{harmonic}</td><td>
            {signed(deviation)}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  th,
  td {
    padding-inline: 5px;
  }
</style>
