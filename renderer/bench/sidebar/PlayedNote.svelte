<script lang="ts">
  import { rounded } from '../../../engine/dsp/math.ts';
  import { noteName } from '../../../engine/patch/notes.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { played } from '../../state/played.svelte.ts';

  const { note } = $derived(played);
  const fingering = $derived(
    note && (valueAt(bench.patch, `resonator.chart.${note.fingering}.label`) as string | undefined),
  );
</script>

{#if note && bench.instrument.parts}
  <p
    data-testid="played"
    title="The key sets these for as long as it is held. The patch itself is unchanged."
  >
    For {noteName(note.key)} the player {fingering ? `fingers “${fingering}” and ` : ''}makes the length ×{rounded(
      note.stretch,
      3,
    )}.
  </p>
{/if}

<style>
  p {
    position: sticky;
    bottom: -10px;
    margin: 10px -12px -10px;
    padding: 7px 12px;
    border-top: 1px solid var(--line);
    background: var(--raised);
    color: var(--accent);
  }
</style>
