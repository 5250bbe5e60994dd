<script lang="ts">
  import { Download, Maximize2, Minimize2 } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import IconButton from '../controls/IconButton.svelte';
  import type { MenuItem } from '../controls/menu-item.ts';
  import Menu from '../controls/Menu.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { reporting } from '../state/notices.svelte.ts';
  import { collectPlots, exportCsv, exportPng } from './exporting.ts';

  interface Props {
    title: string;
    /** Shown in place of the title. */
    tabs?: readonly string[];
    tab?: string;
    /** Its share of the room. */
    grow?: number;
    exports?: MenuItem[];
    tools?: Snippet;
    children: Snippet;
  }

  let { title, tabs, tab = $bindable(), grow = 1, exports = [], tools, children }: Props = $props();
  let enlarged = $state(false);
  let body: HTMLElement;
  const plots = collectPlots();
  const items = $derived([
    { label: 'Picture (PNG)', run: () => exportPng(tab ?? title, plots, body) },
    { label: 'Numbers (CSV)', run: reporting(() => exportCsv(tab ?? title, plots)) },
    ...exports,
  ]);
</script>

<section class="card" class:enlarged style:flex={grow} aria-label={title}>
  <header class="row">
    {#if tabs}
      <Tabs label={title} options={tabs} bind:value={tab} />
    {:else}
      <h2 class="clip">{title}</h2>
    {/if}
    <div class="row tools">{@render tools?.()}</div>
    <Menu label="Export {title}" icon={Download} {items} />
    <IconButton
      label="{enlarged ? 'Shrink' : 'Enlarge'} {title}"
      icon={enlarged ? Minimize2 : Maximize2}
      onclick={() => (enlarged = !enlarged)}
    />
  </header>
  <div class="body" bind:this={body}>{@render children()}</div>
</section>

<style>
  section,
  .body {
    display: flex;
    flex-direction: column;
  }
  .enlarged {
    position: absolute;
    z-index: 5;
    inset: 0;
  }
  header {
    gap: 0;
    height: 30px;
    flex: none;
    padding: 0 3px 0 4px;
  }
  h2 {
    padding: 0 6px;
    font-weight: 600;
  }
  .tools {
    flex: 1 0 auto;
    justify-content: end;
    padding-right: 4px;
  }
  .body {
    flex: 1;
    min-height: 0;
    padding: 0 0 3px 2px;
  }
</style>
