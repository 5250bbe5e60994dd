<script lang="ts">
  import { X } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import IconButton from './IconButton.svelte';

  interface Props {
    title: string;
    width: number;
    onclose: () => void;
    children: Snippet;
  }

  const { title, width, onclose, children }: Props = $props();
</script>

<dialog
  class="stack"
  aria-label={title}
  style:width="{width}px"
  {onclose}
  {@attach (node) => node.showModal()}
>
  <h2 class="clip">{title}</h2>
  {@render children()}
  <div><IconButton label="Close" icon={X} onclick={onclose} /></div>
</dialog>

<style>
  dialog {
    gap: 12px;
    padding: 16px;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--panel);
    color: var(--text);
  }
  dialog::backdrop {
    background: rgb(0 0 0 / 0.5);
  }
  h2 {
    flex: none;
    padding-right: 24px;
    font-size: 14px;
    font-weight: 600;
  }
  div {
    position: absolute;
    top: 12px;
    right: 12px;
  }
</style>
