<script lang="ts">
  import { Play, Repeat, SkipBack, Square, X } from '@lucide/svelte';
  import { labelOf } from '../../engine/formats/midi/parts.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Range from '../controls/Range.svelte';
  import { clock } from '../shared/labels.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { score } from '../state/score.svelte.ts';

  /** Where the slider is being held. */
  let held: number | undefined = $state();
  const seconds = $derived(held ?? score.seconds);

  const play = reporting((from?: number) => score.play(from));
  const choosePart = reporting((index: number) => {
    const part = score.file?.score.parts[index];
    return score.play(
      score.seconds,
      part ? { track: part.track, channel: part.channel } : { allParts: true },
    );
  });

  function letGo(): void {
    if (held === undefined) return;
    if (score.running) play(held);
    else score.seconds = held;
    held = undefined;
  }
</script>

{#if score.file}
  {@const { length, parts, played } = score.file.score}
  <section class="row" aria-label="MIDI file">
    <IconButton label="Replay from the start" icon={SkipBack} onclick={() => play(0)} />
    <IconButton
      label={score.running ? 'Stop the file' : 'Play the file'}
      icon={score.running ? Square : Play}
      onclick={() => (score.running ? score.stop() : play())}
    />
    <IconButton label="Loop" icon={Repeat} pressed={score.loop} onclick={() => score.toggleLoop()} />
    <span class="clip name" title={score.file.name}>{score.file.name}</span>
    <div class="grow row">
      <Range
        label="Position"
        share={seconds / length}
        text={clock(seconds)}
        oninput={(share) => (held = share * length)}
        oncommit={letGo}
        onreset={() => ((held = 0), letGo())}
      />
    </div>
    <span class="muted time" data-testid="position">{clock(seconds)} / {clock(length)}</span>
    {#if parts.length > 1}
      <select
        aria-label="Part"
        value={played.length > 1 ? -1 : parts.indexOf(played[0])}
        onchange={({ currentTarget }) => choosePart(Number(currentTarget.value))}
      >
        {#each parts as part, i (i)}
          <option value={i}>
            {labelOf(part, parts).words.replace(/^./, (first) => first.toUpperCase())}
          </option>
        {/each}
        <option value={-1}>All parts together</option>
      </select>
    {/if}
    <IconButton label="Close the file" icon={X} onclick={() => score.close()} />
  </section>
{/if}

<style>
  section {
    margin-top: var(--gap);
    padding: 3px 6px;
    border-radius: var(--radius);
    background: var(--panel);
  }
  .name,
  select {
    max-width: 240px;
  }
  .name,
  .time {
    margin: 0 6px;
    font-variant-numeric: tabular-nums;
  }
  div :global(input) {
    flex: 1;
  }
</style>
