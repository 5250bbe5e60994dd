<script lang="ts">
  import { probeLabel } from '../../shared/labels.ts';
  import { probeToken } from '../../plots/colours.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { settings } from '../../state/settings.svelte.ts';

  let { shown = $bindable() }: { shown: string[] } = $props();
  const recorded = $derived(settings.values.recordedProbes);
  const toggled = (names: string[], name: string): string[] =>
    names.includes(name) ? names.filter((other) => other !== name) : [...names, name];
</script>

<table>
  <thead><tr><th class="words">Signal</th><th>Show</th><th>Record</th></tr></thead>
  <tbody>
    {#each bench.probes as probe (probe.name)}
      {@const { name } = probe}
      <tr>
        <th class="words" style:color="var(--{probeToken(name)})">{probeLabel(probe)}</th>
        <td>
          <input
            type="checkbox"
            aria-label="Show {name}"
            checked={shown.includes(name)}
            onchange={() => (shown = toggled(shown, name))}
          />
        </td>
        <td>
          <input
            type="checkbox"
            aria-label="Record {name}"
            checked={recorded.includes(name)}
            onchange={() => settings.change({ recordedProbes: toggled(recorded, name) })}
          />
        </td>
      </tr>
    {/each}
  </tbody>
</table>
