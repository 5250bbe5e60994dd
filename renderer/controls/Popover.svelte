<script lang="ts">
  import { ChevronDown } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import { clamp } from '../../engine/dsp/math.ts';
  import { settings } from '../state/settings.svelte.ts';
  import IconButton, { type Icon } from './IconButton.svelte';

  interface Props {
    label: string;
    /** The tooltip, where the label says too little. */
    hint?: string;
    icon?: Icon;
    /** On the button, where there is no icon. */
    text?: string;
    /** The icon shows that something is in force. */
    lit?: boolean;
    onopen?: () => void;
    children: Snippet<[close: () => void]>;
  }

  const { label, hint = label, icon, text, lit, onopen, children }: Props = $props();
  const id = $props.id();
  let sheet: HTMLElement;
  let open = $state(false);
  let [width, height] = $state([0, 0]);

  const place = $derived.by(() => {
    const button = open ? sheet.previousElementSibling?.getBoundingClientRect() : undefined;
    if (!button) return 'opacity: 0';
    const { scale } = settings;
    const [below, above] = [button.bottom / scale + 4, button.top / scale - 4 - height];
    const lowest = innerHeight / scale - height - 8;
    const top = below > lowest && above >= 0 ? above : clamp(below, 0, lowest);
    return `left: ${clamp(button.left / scale, 0, innerWidth / scale - width - 8)}px; top: ${top}px`;
  });

  function ontoggle({ newState }: ToggleEvent): void {
    open = newState === 'open';
    if (open) onopen?.();
  }
</script>

{#if icon}
  <IconButton
    {label}
    title={hint}
    {icon}
    popovertarget={id}
    style={lit ? 'color: var(--accent)' : undefined}
  />
{:else}
  <button type="button" title={hint} aria-label="{label}: {text}" popovertarget={id}>
    <span class="clip">{text}</span><ChevronDown size={13} aria-hidden="true" />
  </button>
{/if}
<div
  bind:this={sheet}
  bind:offsetWidth={width}
  bind:offsetHeight={height}
  {id}
  popover
  style={place}
  {ontoggle}
>
  {#if open}{@render children(() => sheet.hidePopover())}{/if}
</div>

<style>
  span {
    max-width: var(--longest, 220px);
  }
  div {
    max-height: calc(var(--window-height) - 56px);
  }
</style>
