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
  const doings = $derived(
    note
      ? [
          fingering && `fingers “${fingering}”`,
          (note.stretch !== 1 || !fingering) && `makes the length ×${rounded(note.stretch, 3)}`,
          Math.abs(note.effort - 1) > 0.005 && `blows ×${rounded(note.effort, 3)}`,
          Math.abs(note.tension - 1) > 0.005 && `tunes the lips ×${rounded(note.tension, 3)}`,
        ].filter((each): each is string => Boolean(each))
      : [],
  );
</script>

{#if note && bench.instrument.parts}
  <p
    data-testid="played"
    title="The key sets these for as long as it is held. The patch itself is unchanged."
  >
    For {noteName(note.key)} the player {new Intl.ListFormat('en-GB').format(doings)}{bench.patch.player
      .tuning
      ? ', by ear'
      : ''}.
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
