<script lang="ts">
  import { noteName } from '../../engine/patch/notes.ts';
  import { NOTE_KEYS, notes } from '../input/notes.svelte.ts';
  import { bench } from '../state/bench.svelte.ts';

  const isBlack = (note: number): boolean => [1, 3, 6, 8, 10].includes(note % 12);

  const lowest = $derived(bench.patch.player.lowestNote);
  const highest = $derived(bench.patch.player.highestNote);
  const keys = $derived(Array.from({ length: highest - lowest + 1 }, (_, i) => lowest + i));

  /** Nearer the front of the key is louder. */
  function press(event: PointerEvent & { currentTarget: HTMLElement }, note: number): void {
    if (event.buttons === 1)
      notes.press(note, Math.round(30 + (70 * Math.abs(event.offsetY)) / event.currentTarget.offsetHeight));
  }
</script>

<div role="group" aria-label="Keyboard">
  {#each keys as note (note)}
    <!-- The computer's own keys play these notes, so Tab passes them by. -->
    <button
      class:black={isBlack(note)}
      class:down-now={notes.down.has(note)}
      tabindex="-1"
      aria-label={noteName(note)}
      title={noteName(note)}
      onpointerdown={(event) => press(event, note)}
      onpointerenter={(event) => press(event, note)}
      onpointerup={() => notes.release(note)}
      onpointerleave={(event) => event.buttons === 1 && notes.release(note)}
    >
      {NOTE_KEYS[note - notes.base] ?? (note % 12 === 0 ? noteName(note) : '')}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    max-width: calc(100% - 440px);
    padding: 0 1px;
    user-select: none;
  }
  button,
  button:hover:enabled {
    flex: 0 1 auto;
    align-items: end;
    width: 21px;
    height: 38px;
    padding: 0;
    border-color: var(--page);
    border-width: 0 1px 0 0;
    border-radius: 0 0 3px 3px;
    background: light-dark(#fff, #c3c9d4);
    color: #39414e;
    font-size: 9px;
  }
  .black,
  .black:hover:enabled {
    z-index: 1;
    width: 14px;
    height: 23px;
    margin: 0 -7px;
    background: #20242d;
    color: #c3c9d4;
  }
  button.down-now,
  button.down-now:hover:enabled {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
