<script lang="ts">
  import { Pin as PinIcon, X } from '@lucide/svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Popover from '../controls/Popover.svelte';
  import { notices } from '../state/notices.svelte.ts';
  import type { Pin, Pins, Subject } from '../state/pins.svelte.ts';

  interface Props {
    /** Such as "spectrum". */
    what: string;
    pins: Pins;
    subject: Subject;
    /** The live result as it now stands. */
    lines: () => Pin['lines'];
  }

  const { what, pins, subject, lines }: Props = $props();

  function pin(): void {
    const now = lines();
    if (Object.keys(now).length > 0) pins.add({ ...subject, lines: now });
    else notices.add('warning', `There is no ${what} to pin yet. Press Space to play.`);
  }
</script>

{#if pins.all.length === 0}
  <IconButton label="Pin this {what}" icon={PinIcon} onclick={pin} />
{:else}
  <Popover label="Pinned beside the {what}" icon={PinIcon} lit>
    {@const names = pins.names(subject)}
    {@const quantities = Object.keys(lines())}
    <div class="stack">
      {#each pins.all as each, i (each.id)}
        <div class="row">
          <input
            type="checkbox"
            aria-label="Show {names[i]}"
            style:accent-color="var(--{pins.colourOf(each)})"
            checked={pins.isShown(each)}
            onchange={({ currentTarget }) => pins.show(each, currentTarget.checked)}
          />
          <input
            type="text"
            class="grow"
            aria-label="Name of pin {i + 1}"
            maxlength="80"
            value={names[i]}
            onchange={({ currentTarget }) => pins.change(each, { name: currentTarget.value.trim() })}
          />
          <IconButton label="Remove {names[i]}" icon={X} onclick={() => pins.remove(each)} />
        </div>
        {#if quantities.length > 0 && !quantities.some((quantity) => quantity in each.lines)}
          <p class="muted">It is of {Object.keys(each.lines)[0]}, which these axes do not show.</p>
        {/if}
      {/each}
      <button onclick={pin}>Pin this {what} too</button>
    </div>
  </Popover>
{/if}

<style>
  .stack {
    width: 290px;
  }
  .row {
    gap: 8px;
  }
</style>
